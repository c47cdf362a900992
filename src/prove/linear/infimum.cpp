// Branch and bound. A new variable that is at least the expression is minimised over the closure
// of each case that has a point.

#include "prove/linear/infimum.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "prove/linear/linear_search.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace arithmetic {
namespace {

/// About 40 seconds, and for integers without bounds, which may never end, 50 milliseconds.
constexpr std::int64_t infimum_work = 160'000'000;
constexpr std::int64_t unbounded_infimum_work = 200'000;

std::int64_t most_bits(const std::vector<Rational>& numbers) {
  std::int64_t bits = 0;
  for (const Rational& number : numbers) {
    bits = std::max(bits, number.bits());
  }
  return bits;
}

class InfimumSearch final : public CaseSearch {
 public:
  /// The last side of the box is minimised.
  InfimumSearch(Search& search, const Goal& goal)
      : CaseSearch(search, goal, infimum_work), aim_(static_cast<int>(goal.box.size())) {}

  std::optional<LinearInfimum> run() {
    Ids facts;
    facts.reserve(goal_.facts.size());
    for (const Fact& fact : goal_.facts) {
      facts.push_back(system_.fact(fact));
    }
    const bool is_finished = explore_region(facts) != nullptr;
    return is_finished || (best_ && !best_->value) ? best_ : std::nullopt;
  }

 private:
  [[nodiscard]] bool is_no_better(const linear::Solution<Rational>& bound) const {
    return bound.status == linear::Status::infeasible ||
           (bound.status == linear::Status::optimal && best_ && bound.value >= *best_->value);
  }

  SharedPlan closed_by(const linear::Solution<Rational>& bound) {
    return leaf_plan(system_, relaxation_.combination(bound));
  }

  SharedPlan mend(const Flaw& flaw) {
    const bool is_endless = flaw.kind == Flaw::Kind::fraction &&
                            infimum_work - budget_.left() > unbounded_infimum_work &&
                            std::ranges::any_of(box_, [&](const Side& side) {
                              return !side.range.is_bounded() && flaw.whole.mentions(side.name);
                            });
    return is_endless || flaw.kind == Flaw::Kind::nonlinear ? nullptr : repair(flaw);
  }

  SharedPlan explore() override {
    linear::Solver& solver = relaxation_.solver();
    relaxation_.aim_at(aim_);
    const linear::Estimate estimate = solver.estimate(budget_, &basis_);
    basis_ = estimate.basis;
    const double bar = best_ ? best_->value->approximate() : 0;
    if (estimate.status != linear::Status::optimal ||
        (best_ && estimate.value > bar - 1e-9 * (1 + std::abs(bar)))) {
      const auto bound = linear::confirm_multipliers(solver.program(), estimate, budget_);
      if (bound && is_no_better(*bound)) {
        return closed_by(*bound);
      }
    } else if (const std::optional<Flaw> flaw = flaw_at(system_, assumed_, estimate.point)) {
      return mend(*flaw);
    }
    const linear::Solution<Rational> least =
        linear::solve_exactly(solver.program(), basis_, budget_);
    if (least.status == linear::Status::unfinished) {
      return nullptr;
    }
    return is_no_better(least) ? closed_by(least) : approach(least);
  }

  /// More binary digits than a vertex or a crossing of two terms can have.
  [[nodiscard]] std::int64_t ample_bits(const std::vector<Rational>& point) const {
    std::int64_t bits = most_bits(point);
    for (Id id = 0; id < system_.size(); ++id) {
      bits = std::max(bits, system_[id].form.constant.bits());
      for (const auto& entry : system_[id].form.entries) {
        bits = std::max(bits, entry.value.bits());
      }
    }
    return 128 + 2 * (bits + 1) * std::min<std::int64_t>(system_.columns(), 32);
  }

  /// Looks at the points of the case next to `least`, a vertex of its closure.
  SharedPlan approach(const linear::Solution<Rational>& least) {
    linear::Solver& solver = relaxation_.solver();
    const bool is_bounded = least.status == linear::Status::optimal;
    const Rational tiny = pow(Rational(2), -ample_bits(least.point));
    const Relaxation::Mark mark = relaxation_.mark();
    // Without strict inequalities the case is its own closure.
    const bool is_closed_set = std::ranges::all_of(assumed_.givens, [&](Id id) {
      return system_[id].has_cases || overlap(system_[id].fact.signs, Signs::zero);
    });
    if (is_bounded && is_closed_set) {
      return reach(least, least.point, true);
    }
    // Next to the vertex the strict inequalities have the most room, if they have any.
    const Rational ceiling = is_bounded ? least.value : -1 / tiny;
    relaxation_.aim_at(0);
    relaxation_.require({{{aim_, -1}}, ceiling}, Signs::nonnegative, -1);
    linear::Solution<Rational> inner = solver.solve(budget_, &basis_);
    relaxation_.undo(mark);
    const bool attained = !Relaxation::is_closed(inner);
    if (!attained) {
      inner = solver.solve(budget_, &basis_);
      if (Relaxation::is_closed(inner)) {
        return closed_by(inner);
      }
      for (std::size_t i = 0; i < inner.point.size(); ++i) {
        inner.point[i] = least.point[i] + tiny * (inner.point[i] - least.point[i]);
      }
    }
    if (inner.status != linear::Status::optimal || (!attained && !is_bounded)) {
      return nullptr;
    }
    return reach(least, inner.point, attained);
  }

  /// `point` meets the linear program strictly, and is as low as `least` or next to it.
  SharedPlan reach(const linear::Solution<Rational>& least, const std::vector<Rational>& point,
                   bool attained) {
    if (const std::optional<Flaw> flaw = flaw_at(system_, assumed_, point)) {
      return mend(*flaw);
    }
    if (least.status == linear::Status::unbounded) {
      best_ = LinearInfimum{};
      return nullptr;
    }
    best_ = {least.value, assignment_at(attained ? point : least.point), attained};
    return closed_by(least);
  }

  int aim_;
  std::optional<LinearInfimum> best_;
};

std::optional<LinearInfimum> infimum_of(Search& search, const Goal& goal) {
  Expander expander;
  if (!survey_of(goal, expander).is_linear || !has_value(search, goal, goal.claim.expr)) {
    return std::nullopt;
  }
  const std::string name = new_name(goal);
  const Goal bounded =
      goal.with(name, {}).given({Expr::variable(name) - goal.claim.expr, Signs::nonnegative});
  std::optional<LinearInfimum> infimum = InfimumSearch(search, bounded).run();
  if (!infimum) {
    return infimum;
  }
  infimum->at.erase(name);
  if (infimum->value && !infimum->attained) {
    // Another case may attain what this one only approaches.
    const Goal above = goal.claiming(goal.claim.expr - *infimum->value, Signs::positive);
    Outcome outcome = LinearSearch(search, above, infimum_work, unbounded_infimum_work).settle();
    if (!outcome.settled()) {
      return std::nullopt;
    }
    infimum->attained = outcome.counterexample.has_value();
    infimum->at = outcome.counterexample.value_or(infimum->at);
  }
  return infimum;
}

}  // namespace
}  // namespace arithmetic

std::optional<LinearInfimum> linear_infimum(Search& search, const Goal& goal) {
  try {
    return arithmetic::infimum_of(
        search, search.kernel().premises(goal, Pin{}, default_precision).value().front());
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace proviso::proof
