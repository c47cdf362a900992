#include "kernel/points/scan.hpp"

#include <algorithm>

#include "numeric/balls.hpp"

namespace proviso::pointwise {
namespace {

// A claim that is stuck once is likely to be stuck everywhere, and can no longer hold.
constexpr Precision precision_once_stuck = 256;

Ball ball_of(const Rational& integer) {
  const auto small = integer.bits() <= 53 ? integer.to_int64() : std::nullopt;
  return small ? Ball{{static_cast<double>(*small), 0}, 0} : Ball::around(Interval(integer, 128));
}

std::vector<Expr> margins_of_all(const std::vector<const Claim*>& claims) {
  std::vector<Expr> margins;
  for (const Claim* claim : claims) {
    const std::vector<Expr> own = all_margins(*claim);
    margins.insert(margins.end(), own.begin(), own.end());
  }
  return margins;
}

}  // namespace

/// One call of a Scanner.
class Scanner::Pass {
 public:
  Pass(const Scanner& scanner, std::span<const Row> rows, std::span<const Tally> before,
       const Deadline& deadline)
      : scanner_(scanner),
        rows_(rows),
        before_(before),
        deadline_(deadline),
        registers_(scanner.registers_),
        tallies_(before.size()),
        progress_(before.size()) {}

  std::vector<Tally> run() {
    for (Spot next; next.row < rows_.size();) {
      const std::size_t count = load(next);
      if (deadline_.passed()) {
        for (Tally& tally : tallies_) {
          tally.note_stuck(values_at(spots_[0]), Lack::time);
        }
        break;
      }
      numeric::run_in_balls(scanner_.tape_, registers_);
      for (std::size_t lane = 0; lane < count; ++lane) {
        admitted_[lane] = admission(lane);
      }
      for (std::size_t claim = 0; claim < tallies_.size(); ++claim) {
        tallies_[claim].points += count;
        for (std::size_t lane = 0; lane < count; ++lane) {
          visit(claim, lane);
        }
      }
    }
    for (std::size_t claim = 0; claim < tallies_.size(); ++claim) {
      finish(claim);
    }
    return std::move(tallies_);
  }

 private:
  struct Spot {
    std::size_t row = 0;
    std::size_t offset = 0;
  };

  /// The part of a claim's tally that is kept in machine numbers until the end.
  struct Progress {
    Lowest<DoubleDouble, Spot> margin;
    Spot run_start;
    std::size_t run_length = 0;
  };

  [[nodiscard]] Values values_at(const Spot& spot) const { return rows_[spot.row].at(spot.offset); }

  // Puts the points from `next` on into the variables' registers, and tells how many there were.
  std::size_t load(Spot& next) {
    const std::size_t variables = rows_[0].first.size();
    Balls offsets = Balls::all({});
    std::size_t count = 0;
    for (; count < Balls::size && next.row < rows_.size(); ++count) {
      const Row& row = rows_[next.row];
      for (std::size_t i = 0; i < variables; ++i) {
        const bool is_new_row = count == 0 || next.offset == 0;
        registers_[i].set(count, is_new_row ? ball_of(row.first[i]) : registers_[i][count - 1]);
      }
      offsets.high[count] = static_cast<double>(next.offset);
      spots_[count] = next;
      if (++next.offset == row.count) {
        next = {next.row + 1, 0};
      }
    }
    if (variables > 0) {
      registers_[variables - 1] = registers_[variables - 1] + offsets;
    }
    return count;
  }

  // Holds, fails or unsettled. A ball with one sign has a value.
  [[nodiscard]] Status status_in_balls(std::span<const Test> tests, std::size_t lane) const {
    Status status = Status::holds;
    for (const Test& test : tests) {
      const Signs signs = registers_[test.place][lane].signs();
      if (signs == Signs::any) {
        return Status::unsettled;
      }
      status = within(signs, test.wanted) ? status : Status::fails;
    }
    return status;
  }

  [[nodiscard]] Status admission(std::size_t lane) const {
    for (const Test& assumption : scanner_.assumptions_) {
      if (const Status status = status_in_balls({&assumption, 1}, lane); status != Status::holds) {
        return status;
      }
    }
    return Status::holds;
  }

  void visit(std::size_t claim, std::size_t lane) {
    if (admitted_[lane] == Status::fails) {
      return;
    }
    const std::vector<Test>& links = scanner_.links_[claim];
    const Spot& spot = spots_[lane];
    Status status =
        admitted_[lane] == Status::holds ? status_in_balls(links, lane) : Status::unsettled;
    if (status == Status::unsettled) {
      status = judge_exactly(claim, values_at(spot));
    } else {
      std::optional<DoubleDouble> least;
      for (const Test& link : links) {
        if (link.is_inequality) {
          const DoubleDouble bound = registers_[link.place][lane].lower();
          least = least ? std::min(*least, bound) : bound;
        }
      }
      if (least) {
        progress_[claim].margin.offer(*least, spot);
      }
    }
    record(claim, spot, status);
  }

  Status judge_exactly(std::size_t claim, const Values& point) {
    Tally& tally = tallies_[claim];
    if (deadline_.passed()) {
      tally.note_stuck(point, Lack::time);
      return Status::unsettled;
    }
    const bool stuck = tally.stuck_at || before_[claim].stuck_at;
    const auto ruling =
        scanner_.judges_[claim](point, stuck ? precision_once_stuck : max_precision);
    if (ruling.status == Status::unsettled) {
      tally.note_stuck(point, Lack::precision);
    } else if (ruling.margin) {
      tally.margin.offer(*ruling.margin, point);
    } else if (ruling.status != Status::excluded) {
      tally.margin_is_complete = false;
    }
    return ruling.status;
  }

  void record(std::size_t claim, const Spot& spot, Status status) {
    if (status == Status::excluded || status == Status::unsettled) {
      return;
    }
    Tally& tally = tallies_[claim];
    Progress& progress = progress_[claim];
    tally.has_point = true;
    if (spot.row == 0 && spot.offset == 0) {
      tally.start = values_at(spot);
    }
    if (status != Status::holds) {
      if (!tally.offence) {
        tally.offence = {values_at(spot), status};
      }
    } else if (spot.row == progress.run_start.row &&
               spot.offset == progress.run_start.offset + progress.run_length) {
      ++progress.run_length;
    } else {
      close_run(claim);
      progress.run_start = spot;
      progress.run_length = 1;
    }
  }

  void close_run(std::size_t claim) {
    const Progress& progress = progress_[claim];
    if (progress.run_length > 0 && rows_[0].first.size() == 1 && tallies_[claim].holds_on) {
      const Rational first = values_at(progress.run_start)[0];
      tallies_[claim].note_run(first, first + (progress.run_length - 1));
    }
  }

  void finish(std::size_t claim) {
    close_run(claim);
    const auto& margin = progress_[claim].margin;
    for (const auto& bound : {margin.least, margin.second}) {
      if (bound) {
        tallies_[claim].margin.offer(bound->exact(), values_at(margin.at));
      }
    }
  }

  const Scanner& scanner_;
  std::span<const Row> rows_;
  std::span<const Tally> before_;
  const Deadline& deadline_;
  std::vector<Balls> registers_;
  std::array<Spot, Balls::size> spots_;
  std::array<Status, Balls::size> admitted_{};
  std::vector<Tally> tallies_;
  std::vector<Progress> progress_;
};

Scanner::Scanner(const std::vector<const Claim*>& claims)
    : tape_(margins_of_all(claims), names_of(claims.front()->variables)),
      registers_(numeric::ball_registers(tape_)),
      assumptions_(tests_of(ordered_assumptions(*claims.front()))) {
  for (const Claim* claim : claims) {
    links_.push_back(tests_of(claim->links));
    judges_.emplace_back(*claim);
  }
}

std::vector<Scanner::Test> Scanner::tests_of(const std::vector<Comparison>& comparisons) const {
  std::vector<Test> tests;
  tests.reserve(comparisons.size());
  for (const Comparison& each : comparisons) {
    tests.push_back({tape_.place_of(each.margin()), each.wanted(), each.is_inequality()});
  }
  return tests;
}

std::vector<Tally> Scanner::operator()(std::span<const Row> rows, std::span<const Tally> before,
                                       const Deadline& deadline) const {
  return Pass(*this, rows, before, deadline).run();
}

}  // namespace proviso::pointwise
