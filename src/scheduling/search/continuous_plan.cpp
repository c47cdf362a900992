// A piece of a continuous search is one release pattern, searched by branch and bound.

#include <algorithm>
#include <cmath>
#include <string>

#include "scheduling/search/enclosing.hpp"
#include "scheduling/search/plan.hpp"
#include "scheduling/search/run_type.hpp"
#include "support/error.hpp"

namespace proviso::search {
namespace {

/// Keeps each exact simplex run short, as the deadline is read only between them.
constexpr int max_alpha_bits = 256;

/// Floating point chooses where to branch. Only exact bounds prune, and only the simulator's
/// ratios count as found. The tree does not depend on the worst instance known, only its pruning
/// does, so the first leaf with the greatest ratio is the same in every run.
class BranchAndBound {
 public:
  BranchAndBound(const RunType& type, std::int64_t rank, const schedule::Algorithm& algorithm,
                 SearchTally& tally, const Deadline& deadline)
      : type_(type),
        rank_(rank),
        algorithm_(algorithm),
        tally_(tally),
        deadline_(deadline),
        solver_(type.relaxation()),
        alpha_(solver_.program().alpha.approximate()),
        bar_(tally.worst.ratio.exact().value()) {}

  /// `parent` is an estimate for the program without its last rows.
  void explore(const Choices& choices, const Estimate* parent) {
    if (deadline_.passed()) {
      throw schedule::OutOfTime();
    }
    ++tally_.visited;
    const std::optional<Estimate> estimate = solver_.estimate(parent);
    if (estimate && is_bounded_away(*estimate)) {
      ++tally_.pruned_types;
    } else if (estimate) {
      branch(choices, *estimate);
    } else {
      settle_exactly(choices, parent);
    }
  }

 private:
  [[nodiscard]] bool loses(const Rational& bound) const {
    return tally_.worst.rank <= rank_ ? bound <= bar_ : bound < bar_;
  }

  [[nodiscard]] bool is_bounded_away(const Estimate& estimate) const {
    if (-estimate.value > bar_.approximate() + 1e-9) {
      return false;
    }
    if (loses(solver_.quick_bound(estimate))) {
      return true;
    }
    const std::optional<Rational> bound = solver_.tight_bound(estimate);
    return bound && loses(*bound);
  }

  void branch(const Choices& choices, const Estimate& estimate) {
    const auto cases = type_.split(choices, estimate.point);
    if (!cases) {
      settle_exactly(choices, &estimate);
      return;
    }
    for (const Case& next : *cases) {
      const bool same_optimum =
          std::all_of(next.rows.begin(), next.rows.end(), [&](const Constraint& row) {
            return value_at<double>(row.form, estimate.point, alpha_) <= row.bound + 1e-9;
          });
      solver_.push(next.rows);
      if (same_optimum) {
        branch(next.choices, estimate);
      } else {
        explore(next.choices, &estimate);
      }
      solver_.pop(next.rows.size());
    }
  }

  void settle_exactly(const Choices& choices, const Estimate* estimate) {
    const ExactOptimum optimum = solver_.maximise_exactly(estimate);
    if (loses(optimum.value)) {
      ++tally_.pruned_types;
      return;
    }
    if (const auto cases = type_.split(choices, optimum.point)) {
      for (const Case& next : *cases) {
        solver_.push(next.rows);
        explore(next.choices, estimate);
        solver_.pop(next.rows.size());
      }
      return;
    }
    Worst found = replay(type_.instance_at(optimum.point), algorithm_, deadline_);
    found.rank = rank_;
    if (found.ratio.exact().value() < optimum.value) {
      // The strict inequalities cannot all hold at this point, which takes α = 0. The value is
      // then no ratio, and stays a bound until an instance reaches it.
      tally_.ceiling = std::max(tally_.ceiling, optimum.value);
    } else if (!loses(found.ratio.exact().value()) && tally_.offer(found)) {
      bar_ = found.ratio.exact().value();
    }
  }

  const RunType& type_;
  std::int64_t rank_;
  const schedule::Algorithm& algorithm_;
  SearchTally& tally_;
  const Deadline& deadline_;
  LinearSolver solver_;
  double alpha_;
  Rational bar_;
};

class ContinuousPlan final : public Plan {
 public:
  explicit ContinuousPlan(const Problem& problem) : Plan(problem) {
    if (problem.parameters.lock) {
      throw InputError("a continuous search takes no --lock", {}, "use --grid or --adversary");
    }
    if (!algorithm().is_static() && !continuous_applies(algorithm())) {
      throw InputError("a continuous search needs an alpha of at most 1", {},
                       "use --grid or --adversary");
    }
    if (!continuous_applies(algorithm())) {
      throw InputError(
          "a continuous search needs a rational alpha of at most 1, with at most 75 digits", {},
          "give a fraction or a decimal, or use --grid or --adversary");
    }
    for (int jobs = 1; jobs <= problem.jobs; ++jobs) {
      add_stage(count_patterns(jobs), seconds_for(jobs));
    }
  }

  [[nodiscard]] double estimate_seconds() const override { return seconds_for(problem().jobs); }

 private:
  /// Fitted to runs with m = 3 and 4, and up to 10 jobs.
  [[nodiscard]] double seconds_for(int jobs) const {
    return 2e-4 * static_cast<double>(count_patterns(jobs)) *
           std::pow(2, std::max(0, jobs - algorithm().machines()));
  }

  void cover(const Piece& piece, SearchTally& tally, const Deadline& deadline) const override {
    const bool is_static = algorithm().is_static();
    const RunType type(pattern_numbered(piece.index, piece.jobs), piece.jobs,
                       algorithm().machines(),
                       is_static ? algorithm().alpha().exact() : std::nullopt);
    if (is_static) {
      BranchAndBound(type, piece.number, algorithm(), tally, deadline).explore({}, nullptr);
    } else {
      enclose_runs(type, piece.number, algorithm(), tally, deadline);
    }
  }
};

}  // namespace

bool continuous_applies(const schedule::Algorithm& algorithm) {
  if (!algorithm.is_static()) {
    return !algorithm.parameters().lock &&
           within(compare(algorithm.alpha(), 1), Signs::nonpositive);
  }
  const std::optional<Rational> alpha = algorithm.alpha().exact();
  return alpha && *alpha <= 1 && alpha->bits() <= max_alpha_bits;
}

std::unique_ptr<Plan> make_continuous_plan(const Problem& problem) {
  if (problem.jobs < 1 || problem.jobs > max_continuous_jobs) {
    throw InputError("a continuous search takes 1 to " + std::to_string(max_continuous_jobs) +
                         " jobs; more would take months or years",
                     {}, "use --adversary for larger instances");
  }
  return std::make_unique<ContinuousPlan>(problem);
}

}  // namespace proviso::search
