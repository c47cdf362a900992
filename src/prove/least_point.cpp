#include "prove/least_point.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// A tree with n leaves has 2n - 1 nodes.
constexpr int most_integer_boxes = 10'000;
/// On more, the boxes would mostly be spent in vain.
constexpr std::int64_t most_integer_points = 1'000'000;
constexpr Precision rival_precision = 512;

/// The box without what the facts evidently rule out, so that k in 1..m has an end.
Box narrowed_by_limits(Search& search, Goal goal) {
  const std::vector<Limit> limits = limits_of(search, goal);
  for (std::size_t round = 0; round < goal.box.size() && !is_bounded(goal.box); ++round) {
    for (const Limit& limit : limits) {
      const Interval value = search.kernel().enclose({goal.box, {}, {}}, limit.value).value;
      for (const Edge edge : {Edge::lower, Edge::upper}) {
        const std::optional<Rational> end = edge == Edge::lower ? value.lower() : value.upper();
        if (const auto part = end && (limit.equality || limit.edge == edge)
                                  ? goal.range_of(limit.variable)->cut(edge, *end)
                                  : std::nullopt) {
          goal = goal.with(limit.variable, *part);
        }
      }
    }
  }
  return goal.box;
}

Rational width_of_side(const Side& side) { return *side.range.upper - *side.range.lower; }

bool has_few_points(const Box& box) {
  Rational points = 1;
  for (const Side& side : box) {
    points *= side.range.members ? Rational(side.range.members->size()) : width_of_side(side) + 1;
  }
  return points <= most_integer_points;
}

/// Lets the one point of `box` compete. False if it cannot be told whether that is in the region.
bool offer_point(Search& search, const Goal& goal, const Box& box,
                 std::optional<LeastPoint>& least) {
  Assignment point;
  for (const Side& side : box) {
    point.emplace(side.name, *side.range.lower);
  }
  const Sample sample = sample_at(point);
  if (!is_in_region(search, goal, sample)) {
    return std::ranges::any_of(goal.facts,
                               [&](const Fact& fact) { return is_wrong_at(search, fact, sample); });
  }
  const Enclosure value = value_at(search, goal.claim.expr, sample);
  if (value.defined != Defined::everywhere) {
    return value.defined == Defined::nowhere;
  }
  const Signs order = least ? compare(value.value, least->value) : Signs::negative;
  if (order == Signs::negative) {
    least = {point, value.value};
  } else if (overlap(order, Signs::negative)) {
    const auto at = [&](const Assignment& where) {
      return substitute(goal.claim.expr, substitution_of(where));
    };
    const Signs exact = sign_of(at(point) - at(least->point), rival_precision);
    least = {exact == Signs::negative ? point : least->point, min(value.value, least->value),
             least->has_rival || !is_known(exact)};
  }
  return true;
}

}  // namespace

std::optional<LeastPoint> least_point(Search& search, const Goal& goal) {
  const auto is_discrete = [](const Side& side) {
    return side.range.integer || side.range.is_point();
  };
  if (!std::ranges::all_of(goal.box, is_discrete)) {
    return std::nullopt;
  }
  std::vector<Box> open{is_bounded(goal.box) ? goal.box : narrowed_by_limits(search, goal)};
  if (!is_bounded(open[0]) || !has_few_points(open[0])) {
    return std::nullopt;
  }
  std::optional<LeastPoint> least;
  for (int boxes = 0; !open.empty(); ++boxes) {
    if (boxes == most_integer_boxes || search.out_of_time()) {
      return std::nullopt;
    }
    Box box = std::move(open.back());
    open.pop_back();
    const Enclosure values =
        search.kernel().enclose(box, goal.facts, {&goal.claim.expr, 1}, default_precision).front();
    if (values.signs == Signs::none ||
        (least && !overlap(compare(values.value, least->value), Signs::negative))) {
      continue;
    }
    const auto widest = std::ranges::max_element(box, {}, width_of_side);
    if (widest == box.end() || widest->range.is_point()) {
      if (!offer_point(search, goal, box, least)) {
        return std::nullopt;
      }
      continue;
    }
    const Range whole = widest->range;
    const Rational middle = floor((*whole.lower + *whole.upper) / 2);
    for (const auto& half :
         {whole.cut(Edge::lower, middle, true), whole.cut(Edge::upper, middle)}) {
      widest->range = half.value();
      open.push_back(box);
    }
  }
  return least;
}

}  // namespace proviso::proof
