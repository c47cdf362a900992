// Taylor models of high order, for a bounded box of several variables. In n variables, an error
// that falls twice as fast with the width saves far more boxes than the larger models cost.

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <utility>

#include "expr/function.hpp"
#include "kernel/boxes.hpp"
#include "numeric/models/cover_search.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// A higher order saves few boxes more, as the series of a root or an arctangent converges slowly.
constexpr int highest_model_order = 5;
// Models of order 1 are no better than the mean value form.
constexpr int lowest_model_order = 2;
// With this many variables and a function, no other method is likely to do better.
constexpr std::size_t many_model_variables = 4;
// Multiplications of doubles in a unit of work. Other methods are given up sooner than this one,
// which ends unless the claim is nearly false.
constexpr std::int64_t multiplications_in_unit = 1000;
// A box that reaches further takes too many halvings.
constexpr double farthest_model_end = 1e12;
// Laying the clause out, and its tables of monomials.
constexpr std::int64_t model_layout_work = 1000;

/// A search for one goal's cuts, which is kept between turns.
struct ModelSearch {
  Cover rule;
  std::unique_ptr<const GoalClause> stated;
  numeric::CoverSearch cuts;
  bool finished = false;

  ModelSearch(const Goal& goal, const Cover& uncut, int threads)
      : rule(uncut), stated(clause_of(goal, rule)), cuts(stated->clause, stated->box, threads) {}
};

using ModelSearches = std::unordered_map<Goal, std::shared_ptr<ModelSearch>, GoalHash>;

Cover uncut_cover(const Goal& goal) {
  Cover rule{{}, highest_model_order, {}};
  for (const Side& side : moving_sides(goal)) {
    rule.variables.push_back(side.name);
  }
  while (!numeric::Monomials::fit(rule.variables.size(), static_cast<std::size_t>(rule.order))) {
    --rule.order;
  }
  return rule;
}

bool can_be_modelled(Search& /*search*/, const Goal& goal) {
  const Box sides = moving_sides(goal);
  const auto fits_doubles = [](const Side& side) {
    return abs(FastInterval(side.range.lower, side.range.upper, FastInterval::bits))
               .upper_double() < farthest_model_end;
  };
  const auto is_real = [](const Side& side) { return !side.range.integer; };
  return sides.size() > 1 && std::ranges::all_of(sides, fits_doubles) &&
         std::ranges::any_of(sides, is_real) && goal.claim.signs != Signs::zero &&
         numeric::Monomials::fit(sides.size(), lowest_model_order);
}

bool is_hard_box(Search& search, const Goal& goal) {
  if (!can_be_modelled(search, goal) || moving_sides(goal).size() < many_model_variables) {
    return false;
  }
  return std::ranges::any_of(all_parts(clause_terms(goal)), [](const Expr& node) {
    const bool is_root = node.op() == Op::pow &&
                         !(node.operand(1).is_number() && node.operand(1).number().is_integer());
    return !node.is_constant() && (is_root || (node.op() == Op::call && !has_corner(node)));
  });
}

// A plain point close to the spot at which the search stopped.
Assignment point_at_spot(const Goal& goal, const ModelSearch& models, int digits) {
  Assignment point;
  for (std::size_t i = 0; i < models.rule.variables.size(); ++i) {
    const Range& range = *goal.range_of(models.rule.variables[i]);
    const Rational spot = Rational::from_double(models.cuts.spot()[i]);
    const Rational near = (*range.upper - *range.lower) * pow(Rational(2), -digits);
    const Rational inside = std::clamp(spot, *range.lower, *range.upper);
    const Rational plain = simplest_between(std::max(inside - near, *range.lower),
                                            std::min(inside + near, *range.upper));
    point.emplace(models.rule.variables[i], range.integer ? floor(plain + Rational(1, 2)) : plain);
  }
  return completed(goal.box, std::move(point));
}

Outcome by_models(Search& search, const Goal& goal) {
  using State = numeric::CoverSearch::State;
  std::shared_ptr<ModelSearch>& kept = search.memory<ModelSearches>()[goal];
  if (!kept) {
    kept = std::make_shared<ModelSearch>(goal, uncut_cover(goal), search.kernel().threads);
    search.spend(model_layout_work +
                 10 * static_cast<std::int64_t>(kept->stated->clause.tape.size()));
  }
  ModelSearch& models = *kept;
  while (models.cuts.state() == State::open && !search.exhausted()) {
    const std::int64_t before = models.cuts.testers().work();
    models.cuts.advance();
    search.spend((models.cuts.testers().work() - before) / multiplications_in_unit + 1);
  }
  if (models.cuts.state() == State::open || std::exchange(models.finished, true)) {
    return {};
  }
  if (models.cuts.state() == State::covered) {
    models.rule.cuts = models.cuts.cuts();
    return {search.leaf(goal, models.rule)};
  }
  for (const int digits : {6, 12, 24, 50}) {
    if (auto point = counterexample_near(search, goal, point_at_spot(goal, models, digits))) {
      return {nullptr, std::move(point)};
    }
  }
  return {};
}

}  // namespace

Method models_method() {
  return {.name = "models",
          .meaning =
              "The range is split, and on each part the margin is close to a positive polynomial.",
          .turns = {{.stage = Stage::opening,
                     .place = 5,
                     .run = by_models,
                     .applies = is_hard_box,
                     .percent = 95},
                    {.stage = Stage::closing,
                     .place = 5,
                     .run = by_models,
                     .applies = can_be_modelled,
                     .percent = 60}}};
}

}  // namespace proviso::proof
