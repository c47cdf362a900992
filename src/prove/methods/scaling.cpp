// A claim that keeps its sign when its unbounded variables are all scaled alike depends only on
// their ratios to one of them, which then factors out.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// Whether doubling the variables is seen to multiply the claim by a factor, and doubling them again
// by the same one.
bool looks_homogeneous(Search& search, const Goal& goal, const Box& scaled) {
  std::vector<Interval> values;
  for (const int factor : {1, 2, 4}) {
    Assignment point;
    for (const auto& [name, range] : goal.box) {
      const bool inner = range.is_bounded() && !range.integer;
      point[name] = inner ? (4 * *range.lower + 7 * *range.upper) / 11 : typical_value(range);
    }
    for (std::size_t i = 0; i < scaled.size(); ++i) {
      point[scaled[i].name] = Rational(factor * (13 + 7 * i * i + 4 * i)) / 17;
    }
    const Enclosure value = value_at(search, goal.claim.expr, sample_at(point));
    if (value.defined != Defined::everywhere || !value.value.is_accurate_to(60)) {
      return false;
    }
    values.push_back(value.value);
  }
  return overlap(compare(values[1] * values[1], values[0] * values[2]), Signs::zero) &&
         overlap((values[0] * values[1]).signs(), Signs::positive);
}

Outcome over_pivot(Search& search, const Goal& goal, const Expr& pivot,
                   std::span<const Side> others) {
  if (others.empty()) {
    return search.solve(goal);
  }
  const auto& [name, range] = others.front();
  const Expr variable = Expr::variable(name);
  Range ratios;
  if (range.lower >= 0) {
    ratios = {0, std::nullopt, range.lower_open || range.lower > 0};
  }
  const std::string fresh = new_name(goal);
  return search.apply(
      goal, Change{variable, pivot * Expr::variable(fresh), {{{fresh, ratios}, variable / pivot}}},
      [&](const Goal& rest) { return over_pivot(search, rest, pivot, others.subspan(1)); });
}

// A homogeneous claim depends on the ratios of its variables alone.
Outcome by_scaling(Search& search, const Goal& goal) {
  Box scaled = moving_sides(goal);
  std::erase_if(scaled, [](const Side& side) { return side.range.upper.has_value(); });
  const auto pivot =
      std::max_element(scaled.begin(), scaled.end(), [](const Side& a, const Side& b) {
        return std::pair(a.range.lower, a.range.lower_open) <
               std::pair(b.range.lower, b.range.lower_open);
      });
  if (scaled.size() < 2 || !(pivot->range.lower >= 0) || is_constrained(goal) ||
      !looks_homogeneous(search, goal, scaled)) {
    return {};
  }
  const Side unit = *pivot;
  scaled.erase(pivot);
  const Search::Tactic divide = [&](const Goal& positive) {
    return over_pivot(search, positive, Expr::variable(unit.name), scaled);
  };
  return unit.range.contains(0) ? search.apply(goal, Split{unit.name, 0, true}, divide)
                                : divide(goal);
}

}  // namespace

Method scaling_method() {
  return {.name = "scaling",
          .meaning = "A homogeneous claim depends on the ratios of its variables alone.",
          .turns = {
              {.stage = Stage::competing, .place = 80, .run = by_scaling, .applies = has_corners},
              {.stage = Stage::restating, .place = 30, .run = by_scaling, .applies = has_functions},
              {.stage = Stage::structural,
               .place = 80,
               .run = by_scaling,
               .applies = is_polynomial_claim}}};
}

}  // namespace proviso::proof
