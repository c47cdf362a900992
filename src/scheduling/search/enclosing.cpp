// Branch and bound under dynamic locking. Each lock is a column, held between tangents and the
// secant of its job's sector. A lock that is too short gets a tangent, and one that is too long has
// its sector cut in two.

#include "scheduling/search/enclosing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

#include "numeric/linear/proposer.hpp"
#include "scheduling/search/lock_bounds.hpp"
#include "scheduling/search/sketch.hpp"

namespace proviso::search {
namespace {

/// A lock or a rule that is off by less than this counts as met; GLPK itself allows 1e-9.
constexpr double enclosing_tolerance = 1e-8;
/// The weight of a secant that does not hold the optimum down, against one that does.
constexpr double idle_secant_weight = 1e-3;
/// No path to a leaf is nearly this long, unless floating point has broken down.
constexpr std::size_t most_enclosing_rows = 2000;

using LockRow = linear::Row<double>;

/// The sector of one job, and the row of its secant.
struct LockCell {
  Sector sector;
  std::size_t row = 0;
};

/// Upper bounds are rounded up to whole steps, and the result is the first leaf on the highest
/// step. The tree does not depend on what is known, so that leaf is the same in every run.
class Encloser {
 public:
  Encloser(const RunType& type, std::int64_t rank, const schedule::Algorithm& algorithm,
           SearchTally& tally, const Deadline& deadline)
      : type_(type),
        rank_(rank),
        algorithm_(algorithm),
        locks_(algorithm),
        tally_(tally),
        deadline_(deadline),
        root_(type.relaxation()),
        bar_(steps_known()) {
    for (int column = 0; column < root_.columns; ++column) {
      solver_.add_column({.lower = 0.0});
    }
    solver_.set_cost(row_of({Form{} - root_.objective}).entries);
    add_rows(root_.rows);
    cells_.resize(type.jobs());
    for (int job = 0; job < type.jobs(); ++job) {
      set_sector(job, {});
      solver_.add_row(plane_row(job, locks_.tangent(0), -1));
    }
  }

  void run() { explore({}, nullptr, enclosure_steps * (root_.largest_coordinate + 1)); }

 private:
  [[nodiscard]] std::int64_t steps_known() const {
    return floor(tally_.worst.bound * enclosure_steps).to_int64().value();
  }
  [[nodiscard]] std::size_t row_count() const { return solver_.program().rows.size(); }

  [[nodiscard]] LockRow row_of(const Constraint& constraint) const {
    LockRow row{.bounds = {.upper = constraint.bound}};
    for (int column = 0; column < root_.columns; ++column) {
      if (const int value = int{constraint.form.coefficients[column]}; value != 0) {
        row.entries.push_back({column, static_cast<double>(value)});
      }
    }
    return row;
  }

  void add_rows(const std::vector<Constraint>& rows) {
    for (const Constraint& row : rows) {
      solver_.add_row(row_of(row));
    }
  }

  /// sign (lock - plane) <= 0.
  [[nodiscard]] LockRow plane_row(int job, const LockPlane& plane, double sign) const {
    return {{{job, -sign * plane.per_size},
             {type_.start_column(job), sign * plane.per_start},
             {type_.lock_column(job), sign}},
            {.upper = 0.0}};
  }

  void set_sector(int job, const Sector& sector) {
    cells_[job] = {sector, row_count()};
    solver_.add_row(plane_row(job, locks_.secant(sector), 1));
  }

  /// As LinearSolver::quick_bound, in intervals.
  [[nodiscard]] std::int64_t proved_steps(const Estimate& estimate) const {
    std::array<FastInterval, max_columns> excess;
    for (const auto& [column, value] : solver_.program().cost) {
      excess[column] = FastInterval::at(-value);
    }
    FastInterval bound;
    for (std::size_t index = 0; index < estimate.multipliers.size(); ++index) {
      if (const double dual = -estimate.multipliers[index]; dual > 0) {
        const LockRow& row = solver_.program().rows[index];
        const FastInterval weight = FastInterval::at(dual);
        bound = bound + weight * FastInterval::at(row.bounds.upper.value());
        for (const auto& [column, value] : row.entries) {
          excess[column] = excess[column] - weight * FastInterval::at(value);
        }
      }
    }
    for (int column = 0; column < root_.columns; ++column) {
      bound =
          bound + max(excess[column], FastInterval()) * FastInterval::at(root_.largest_coordinate);
    }
    const double steps = (bound * FastInterval::at(enclosure_steps)).upper_double();
    return static_cast<std::int64_t>(std::ceil(std::min(steps, 0x1p50)));
  }

  [[nodiscard]] bool loses(std::int64_t steps) const {
    return tally_.worst.rank <= rank_ ? steps <= bar_ : steps < bar_;
  }

  /// `steps` bounds the program without its last rows, for which `parent` is an estimate.
  void explore(const Choices& choices, const Estimate* parent, std::int64_t steps) {
    if (deadline_.passed()) {
      throw schedule::OutOfTime();
    }
    if (loses(steps)) {
      return;
    }
    ++tally_.visited;
    Budget budget(std::numeric_limits<std::int64_t>::max());
    const Estimate estimate =
        solver_.estimate(budget, parent != nullptr ? &parent->basis : nullptr);
    steps = std::min(steps, proved_steps(estimate));
    if (loses(steps)) {
      ++tally_.pruned_types;
    } else if (estimate.status != linear::Status::optimal || row_count() > most_enclosing_rows) {
      leave_open(steps);
    } else {
      branch(choices, estimate, steps);
    }
  }

  void branch(const Choices& choices, const Estimate& estimate, std::int64_t steps) {
    if (!split_rules(choices, estimate, steps) && !add_tangents(choices, estimate, steps) &&
        !cut_sector(choices, estimate, steps)) {
      realise(estimate, steps);
    }
  }

  bool split_rules(const Choices& choices, const Estimate& estimate, std::int64_t steps) {
    const auto cases = type_.split(choices, estimate.point, enclosing_tolerance);
    if (!cases) {
      return false;
    }
    const std::size_t rows = row_count();
    for (const Case& next : *cases) {
      const bool same_optimum = std::ranges::all_of(next.rows, [&](const Constraint& row) {
        return value_at<double>(row.form, estimate.point, 0) <= row.bound + 1e-9;
      });
      add_rows(next.rows);
      if (!same_optimum) {
        explore(next.choices, &estimate, steps);
      } else if (!loses(steps)) {
        branch(next.choices, estimate, steps);
      }
      solver_.keep_rows(rows);
    }
    return true;
  }

  [[nodiscard]] double slope_at(const Estimate& estimate, int job) const {
    return std::max(estimate.point[type_.start_column(job)], 0.0) / estimate.point[job];
  }

  /// The program's lock less the true one.
  [[nodiscard]] double lock_error(const Estimate& estimate, int job) const {
    const double size = estimate.point[job];
    return size < enclosing_tolerance
               ? 0
               : estimate.point[type_.lock_column(job)] -
                     algorithm_.approximate_lock(slope_at(estimate, job) * size, size);
  }

  bool add_tangents(const Choices& choices, const Estimate& estimate, std::int64_t steps) {
    const std::size_t rows = row_count();
    for (int job = 0; job + 1 < type_.jobs(); ++job) {
      if (lock_error(estimate, job) < -enclosing_tolerance) {
        solver_.add_row(plane_row(job, locks_.tangent(slope_at(estimate, job)), -1));
      }
    }
    if (row_count() == rows) {
      return false;
    }
    explore(choices, &estimate, steps);
    solver_.keep_rows(rows);
    return true;
  }

  /// The job whose excess of lock is worth most to the makespan.
  [[nodiscard]] std::optional<int> overlocked_job(const Estimate& estimate) const {
    std::optional<int> chosen;
    double most = 0;
    for (int job = 0; job + 1 < type_.jobs(); ++job) {
      const double error = lock_error(estimate, job);
      const double worth =
          error * std::max(-estimate.multipliers[cells_[job].row], idle_secant_weight);
      if (error > enclosing_tolerance && worth > most) {
        chosen = job;
        most = worth;
      }
    }
    return chosen;
  }

  bool cut_sector(const Choices& choices, const Estimate& estimate, std::int64_t steps) {
    const std::optional<int> job = overlocked_job(estimate);
    if (!job) {
      return false;
    }
    const LockCell whole = cells_[*job];
    const double cut = locks_.cut(whole.sector, slope_at(estimate, *job));
    if (!(whole.sector.low < cut && cut < whole.sector.high)) {
      return false;
    }
    const std::size_t rows = row_count();
    for (const double side : {1.0, -1.0}) {
      solver_.add_row({{{*job, -side * cut}, {type_.start_column(*job), side}}, {.upper = 0.0}});
      set_sector(*job, side > 0 ? Sector{whole.sector.low, cut} : Sector{cut, whole.sector.high});
      explore(choices, &estimate, steps);
      solver_.keep_rows(rows);
    }
    cells_[*job] = whole;
    return true;
  }

  /// The point is a run, up to the tolerance. Only the simulator's ratio counts as found.
  void realise(const Estimate& estimate, std::int64_t steps) {
    constexpr int places = 9;
    const Sketch<Rational> sketch = without_jobs_up_to(
        rounded(type_.sketch_at(estimate.point), places), Rational(1, 100'000'000));
    const Rational bound(steps, enclosure_steps);
    try {
      Worst found = sketch.empty() ? Worst{} : replay(instance_of(sketch), algorithm_, deadline_);
      if (compare(found.ratio, bound - Rational(2, enclosure_steps), tie_precision) ==
          Signs::positive) {
        found.rank = rank_;
        found.bound = bound;
        tally_.offer(found);
        bar_ = steps_known();
      }
    } catch (const schedule::Unsettled&) {
      // An instance that cannot be replayed shows nothing, and the bound stands without it.
    }
    leave_open(steps);
  }

  void leave_open(std::int64_t steps) {
    tally_.ceiling = std::max(tally_.ceiling, Rational(steps, enclosure_steps));
  }

  const RunType& type_;
  std::int64_t rank_;
  const schedule::Algorithm& algorithm_;
  LockBounds locks_;
  SearchTally& tally_;
  const Deadline& deadline_;
  LinearProgram root_;
  linear::Proposer solver_;
  std::vector<LockCell> cells_;
  std::int64_t bar_;
};

}  // namespace

void enclose_runs(const RunType& type, std::int64_t rank, const schedule::Algorithm& algorithm,
                  SearchTally& tally, const Deadline& deadline) {
  Encloser(type, rank, algorithm, tally, deadline).run();
}

}  // namespace proviso::search
