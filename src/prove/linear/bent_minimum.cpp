#include "prove/linear/bent_minimum.hpp"

#include <cmath>
#include <utility>

#include "prove/linear/curve_search.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace arithmetic {
namespace {

/// Strict inequalities hold by this much, which the diagnosis can tell from 0.
const Rational rough_room(1, 5'000'000);
/// A case that cannot gain more than this is left out.
constexpr double least_rough_gain = 1e-7;

/// Branch and bound on the last side of the box.
class RoughSearch final : public CurveSearch {
 public:
  RoughSearch(Search& search, const Goal& goal, std::vector<Bend> bends, std::int64_t work)
      : CurveSearch(search, goal, std::move(bends), work, work) {}

  std::optional<RoughMinimum> run(double ceiling) {
    best_ = std::isfinite(ceiling) ? std::optional(RoughMinimum{ceiling, {}}) : std::nullopt;
    const int aim = static_cast<int>(box_.size());
    relaxation_.add_columns(aim + 1);
    relaxation_.aim_at(aim);
    relaxation_.solver().set_bounds(0, {rough_room, rough_room});
    assume_first_lines();
    Ids facts;
    for (const Fact& fact : goal_.facts) {
      const Id id = system_.fact(fact);
      const Ids& parts = system_.cases(id).size() == 1 ? system_.cases(id).front() : Ids{id};
      facts.insert(facts.end(), parts.begin(), parts.end());
    }
    return explore_region(facts) ? best_ : std::nullopt;
  }

 private:
  // The plan only tells which cases the bound rests on.
  SharedPlan closed_by(const linear::Estimate& estimate) {
    const auto bound =
        linear::confirm_multipliers(relaxation_.solver().program(), estimate, budget_);
    if (bound) {
      return leaf_plan(system_, relaxation_.combination(*bound));
    }
    return std::make_shared<const Plan>(Plan{Bound{}, {}, assumed_.givens});
  }

  SharedPlan explore() override {
    while (spend(std::ssize(assumed_.givens))) {
      const linear::Estimate estimate = relaxation_.solver().estimate(budget_, &basis_);
      const std::vector<double>& point = estimate.point;
      basis_ = estimate.basis;
      if (estimate.status != linear::Status::optimal) {
        return estimate.status == linear::Status::infeasible ? closed_by(estimate) : nullptr;
      }
      if (best_ && estimate.value > best_->value - least_rough_gain) {
        return closed_by(estimate);
      }
      if (assume_tangents(point)) {
        continue;
      }
      const std::optional<Flaw> flaw = flaw_at(system_, assumed_, point);
      if (flaw && flaw->kind != Flaw::Kind::nonlinear) {
        return repair(*flaw);
      }
      const std::optional<Id> line = flaw ? line_against(*flaw, point) : std::nullopt;
      if (!line) {
        best_ = {estimate.value, {point.begin() + 1, point.begin() + std::ssize(box_)}};
        return closed_by(estimate);
      }
      assume(*line);
      if (system_[*line].has_cases) {
        return repair({.given = *line});
      }
    }
    return nullptr;
  }

  std::optional<RoughMinimum> best_;
};

}  // namespace
}  // namespace arithmetic

std::optional<RoughMinimum> rough_minimum(Search& search, const Goal& goal, std::int64_t work,
                                          double ceiling) {
  std::optional<RoughMinimum> least;
  search.limited(search.work_left(), [&] {
    const std::string name = new_name(goal);
    const Goal bounded =
        goal.with(name, {}).given({Expr::variable(name) - goal.claim.expr, Signs::nonnegative});
    if (std::vector<arithmetic::Bend> bends = arithmetic::bends_of(search, bounded);
        !bends.empty()) {
      least = arithmetic::RoughSearch(search, bounded, std::move(bends), work).run(ceiling);
    }
    return Outcome{};
  });
  return least;
}

Outcome is_at_least_by_lines(Search& search, const Goal& goal, const Rational& level,
                             std::int64_t work) {
  const Goal above = goal.claiming(goal.claim.expr - level, Signs::nonnegative);
  return search.limited(search.work_left(), [&] {
    return arithmetic::CurveSearch(search, above, arithmetic::bends_of(search, above), work, work)
        .decide();
  });
}

Rational level_beside(double value, double gap) {
  return arithmetic::moved_by(Rational::from_double(value), gap > 0 ? 1 : -1,
                              Rational::from_double(std::abs(gap)));
}

}  // namespace proviso::proof
