#include <algorithm>
#include <limits>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr std::int64_t max_leaf_terms = 2000;
constexpr std::int64_t few_points = 500;
constexpr std::int64_t first_boxes = 40;
constexpr std::int64_t all_boxes = std::numeric_limits<std::int64_t>::max();

bool has_point_side(const Goal& goal) {
  return std::any_of(goal.box.begin(), goal.box.end(),
                     [](const Side& side) { return side.range.is_point(); });
}

// Turns <, <= and a != that seems to keep its sign into > or >=.
std::optional<Combine> turned_upward(Search& search, const Goal& goal) {
  const auto& [expr, wanted] = goal.claim;
  Signs signs = wanted;
  if (wanted == Signs::nonzero) {
    signs = signs_seen(search, goal, expr) & Signs::nonzero;
    if (signs == Signs::positive) {
      return Combine{expr, {{expr, signs}}};
    }
  }
  if (signs == Signs::negative || signs == Signs::nonpositive) {
    return Combine{-1 * -expr, {{-expr, negated(signs)}}};
  }
  return std::nullopt;
}

Outcome by_integrality(Search& search, const Goal& goal) { return search.apply(goal, Integral{}); }

Outcome by_some_subdivision(Search& search, const Goal& goal) {
  return search.limited(search.work_left() / 4,
                        [&] { return by_subdivision(search, goal, all_boxes); });
}

// Whether subdivision will end: it isolates roots among the integers, or there are few points, or
// the box is bounded and the claim nowhere seems to touch 0.
bool looks_comfortable(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  Rational points = 1;
  for (const auto& [name, range] : sides) {
    points *=
        range.integer && range.is_bounded() ? *range.upper - *range.lower + 1 : few_points + 1;
  }
  const Shape& shape = search.shape(goal.claim.expr);
  if (points <= few_points || (shape.polynomial && sides.size() == 1 && sides[0].range.integer)) {
    return true;
  }
  Goal closure = goal;
  for (Side& side : closure.box) {
    side.range.lower_open = side.range.upper_open = false;
  }
  return std::all_of(sides.begin(), sides.end(),
                     [](const Side& side) { return side.range.is_bounded(); }) &&
         !search.glance(closure.claiming(goal.claim.expr, Signs::positive)).counterexample &&
         !overlap(signs_seen(search, closure, goal.claim.expr), Signs::zero);
}

Outcome by_structure(Search& search, const Goal& goal, const std::optional<Box>& stuck) {
  const Shape shape = search.shape(goal.claim.expr);
  Outcome outcome;
  if (is_constrained(goal)) {
    outcome = first_of(search, goal, {by_dropping_facts, by_elimination, by_multiplier});
  }
  if (!outcome.settled()) {
    outcome = search.tentatively([&] { return by_corners(search, goal); });
  }
  if (outcome.settled() || shape.corners) {
    return outcome;
  }
  bool simplified = false;
  outcome = search.tentatively([&] {
    auto result = by_laws(search, goal, [&](const Goal& simpler) { return search.solve(simpler); });
    simplified = result.has_value();
    return result.value_or(Outcome{});
  });
  if (outcome.settled() || simplified) {
    return outcome;
  }
  outcome = shape.rational ? first_of(search, goal, {by_factors, by_polynomial_structure})
                           : first_of(search, goal, {by_factors, by_logarithms, by_removing_roots});
  // A ratio is settled by its factors or not at all.
  if (outcome.settled() || goal.claim.expr.is_constant() || (shape.rational && !shape.polynomial)) {
    return outcome;
  }
  outcome = search.tentatively([&] { return by_touching_zeros(search, goal, stuck); });
  if (outcome.settled()) {
    return outcome;
  }
  return shape.rational ? first_of(search, goal, {by_diagonals, by_ends, by_integrality})
                        : first_of(search, goal, {by_ends, by_diagonals, by_integrality});
}

// The steps that lose nothing, so that no other needs to be tried. Nothing if none applies.
std::optional<Outcome> by_safe_step(Search& search, const Goal& goal) {
  if (goal.claim.signs == Signs::any || !search.kernel().evidently(goal, {goal.claim.expr})) {
    return by_obligations(search, goal);
  }
  if (is_constrained(goal) || goal.claim.signs == Signs::zero) {
    if (Outcome matched = first_of(search, goal, {by_matching_fact}); matched.settled()) {
      return matched;
    }
  }
  if (auto narrowed = by_narrowing(search, goal)) {
    return narrowed;
  }
  if (const auto upward = turned_upward(search, goal)) {
    return search.apply(goal, *upward);
  }
  return std::nullopt;
}

}  // namespace

Outcome first_of(Search& search, const Goal& goal, std::initializer_list<Method> methods) {
  for (const Method method : methods) {
    if (Outcome outcome = search.tentatively([&] { return method(search, goal); });
        outcome.settled()) {
      return outcome;
    }
  }
  return {};
}

Proof by_one_leaf(Search& search, const Goal& goal) {
  if (Proof proof = search.leaf(goal, Bound{})) {
    return proof;
  }
  if (goal.claim.signs == Signs::any || goal.claim.expr.is_constant() ||
      search.shape(goal.claim.expr).dense_terms > max_leaf_terms) {
    return nullptr;
  }
  return search.leaf(goal, Coefficients{}, 256);
}

Outcome by_any_method(Search& search, const Goal& goal) {
  if (has_point_side(goal)) {
    return search.apply(goal, Pin{});
  }
  const bool constant = goal.claim.expr.is_constant();
  Outcome outcome = search.tentatively([&] {
    return constant ? by_precision(search, goal, 1024) : by_clearing_denominators(search, goal);
  });
  if (outcome.settled() || (outcome = search.glance(goal)).settled()) {
    return outcome;
  }

  bool took_safe_step = false;
  outcome = search.limited(search.work_left() * 7 / 8, [&] {
    auto result = by_safe_step(search, goal);
    took_safe_step = result.has_value();
    return result.value_or(Outcome{});
  });
  if (!outcome.settled() && !took_safe_step) {
    const Outcome probe = by_subdivision(search, goal, first_boxes);
    outcome = probe;
    if (!outcome.settled() && looks_comfortable(search, goal)) {
      outcome = by_some_subdivision(search, goal);
    }
    if (!outcome.settled()) {
      const std::optional<Box> stuck = outcome.stuck ? outcome.stuck : probe.stuck;
      outcome = search.limited(search.work_left() * 7 / 8,
                               [&] { return by_structure(search, goal, stuck); });
    }
  }
  if (!outcome.settled() && constant) {
    outcome = by_precision(search, goal, max_precision);
  }
  return outcome.settled() || (took_safe_step && outcome.stuck)
             ? outcome
             : by_subdivision(search, goal, all_boxes);
}

}  // namespace proviso::proof
