#include <algorithm>
#include <limits>

#include "prove/methods/expansions.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace {

constexpr std::int64_t max_leaf_terms = 2000;
constexpr std::int64_t few_points = 500;
constexpr std::int64_t few_boxes = 400;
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
  const auto is_clear = [&](const Sample& sample) {
    const Enclosure value = value_at(search, goal.claim.expr, sample);
    return value.defined == Defined::everywhere && !overlap(value.signs, Signs::zero);
  };
  if (!is_bounded(sides)) {
    return false;
  }
  const std::vector<Sample>& samples = search.samples(closure);
  return std::all_of(samples.begin(), samples.end(), is_clear);
}

// Subdivision that is not expected to end gets few boxes, and asks for no more.
Outcome by_few_boxes(Search& search, const Goal& goal) {
  return by_subdivision(search, goal, few_boxes, search.work_left() / 12);
}

Outcome by_touching(Search& search, const Goal& goal) {
  return by_touching_zeros(search, goal, by_subdivision(search, goal, first_boxes).stuck);
}

Outcome by_alternatives(Search& search, const Goal& goal) {
  const Shape& shape = search.shape(goal.claim.expr);
  if (goal.claim.expr.is_constant()) {
    return first_of(search, goal, {by_arctangents, by_removing_roots});
  }
  if (shape.polynomial) {
    return first_of(search, goal,
                    {by_differences, by_polynomial_structure, by_scaling, by_touching, by_diagonals,
                     by_ends, by_integrality});
  }
  // A ratio is settled by its factors or not at all.
  if (shape.rational) {
    return {};
  }
  return first_of(
      search, goal,
      {by_arctangents, by_exponentials, by_peeling_function, by_removing_roots, by_waves,
       by_touching, by_ends, by_exponential_variable, by_diagonals, by_integrality});
}

// For a claim without corners: the restatements that lose nothing, and then the methods that
// compete.
Outcome by_smooth_structure(Search& search, const Goal& goal) {
  const bool rational = search.shape(goal.claim.expr).rational;
  const auto beyond_ratios = [&](Method method) -> Search::Attempt {
    return [&, method] { return rational ? Outcome{} : method(search, goal); };
  };
  // Once the laws have led to a simpler goal, the other methods have had their turn on that.
  bool simplified = false;
  const Search::Attempt laws = [&] {
    const Search::Tactic then = [&](const Goal& simpler) {
      simplified = true;
      return search.solve(simpler);
    };
    return by_laws(search, goal, then).value_or(Outcome{});
  };
  const Search::Attempt others = [&] {
    return simplified ? Outcome{}
                      : search.in_turn({beyond_ratios(by_scaling), beyond_ratios(by_logarithms),
                                        beyond_ratios(by_naming_function),
                                        [&] { return by_factors(search, goal); },
                                        [&] { return by_alternatives(search, goal); }});
  };
  return search.in_turn({beyond_ratios(by_closing_tails), laws, others});
}

Outcome by_first_boxes(Search& search, const Goal& goal) {
  return by_subdivision(search, goal, first_boxes / 3);
}

Outcome by_all_boxes(Search& search, const Goal& goal) {
  return by_subdivision(search, goal, all_boxes);
}

Outcome by_structure_or_boxes(Search& search, const Goal& goal) {
  const bool comfortable = looks_comfortable(search, goal);
  std::vector<Method> methods{comfortable ? by_all_boxes : by_first_boxes, by_entropies,
                              by_summands};
  if (is_constrained(goal)) {
    methods.insert(methods.end(), {by_dropping_facts, by_elimination, by_multiplier, by_empty_end});
  }
  const Shape& shape = search.shape(goal.claim.expr);
  if (!shape.corners) {
    methods.insert(methods.end(), {by_corners, by_smooth_structure});
  } else if (shape.piecewise_polynomial && goal.box.size() == 1) {
    // Root isolation on each branch gives a far shorter proof than boxes around the corners.
    methods.insert(methods.begin(), by_corners);
  } else {
    methods.insert(methods.end(), {by_scaling, by_corners});
  }
  const Outcome outcome = first_of(search, goal, methods);
  return outcome.settled() || comfortable ? outcome : by_few_boxes(search, goal);
}

// The steps that lose nothing, so that no other needs to be tried. Nothing if none applies.
std::optional<Outcome> by_safe_step(Search& search, const Goal& goal) {
  if (auto centred = by_centring(search, goal)) {
    return centred;
  }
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
  if (const Expr& claim = goal.claim.expr;
      claim.op() == Op::pow && is_exponential(claim) && within(Signs::positive, goal.claim.signs) &&
      evident_signs(search, goal, claim.operand(0)) == Signs::positive) {
    return search.apply(goal, Combine{claim, {{claim.operand(0), Signs::positive}}});
  }
  if (const auto upward = turned_upward(search, goal)) {
    return search.apply(goal, *upward);
  }
  return std::nullopt;
}

}  // namespace

Outcome first_of(Search& search, const Goal& goal, const std::vector<Method>& methods) {
  std::vector<Search::Attempt> attempts;
  attempts.reserve(methods.size());
  for (const Method method : methods) {
    attempts.emplace_back([&search, &goal, method] { return method(search, goal); });
  }
  return search.any_of(attempts);
}

Outcome given_lemmas(Search& search, const Goal& goal, std::span<const Fact> lemmas,
                     const Search::Tactic& then) {
  const std::size_t own = goal.facts.size();
  const std::function<Outcome(const Goal&)> next = [&](const Goal& given) {
    const std::size_t done = given.facts.size() - own;
    const Search::Tactic apart = [&](const Goal& lemma) {
      return search.apply(lemma, forgetting(lemma, [&](std::size_t i) { return i >= own; }));
    };
    return done == lemmas.size() ? then(given)
                                 : search.apply_each(given, Lemma{lemmas[done]},
                                                     {done == 0 ? Search::Tactic{} : apart, next});
  };
  return next(goal);
}

Outcome by_changes(Search& search, const Goal& goal, std::span<const Change> changes) {
  if (changes.empty()) {
    return search.solve(goal);
  }
  return search.apply(goal, changes.front(), [&](const Goal& rest) {
    return by_changes(search, rest, changes.subspan(1));
  });
}

Search::Tactic by_bound(Search& search) {
  return [&search](const Goal& goal) { return Outcome{search.leaf(goal, Bound{})}; };
}

Outcome by_naming_alone(Search& search, const Goal& goal, const Expr& expr, const Side& side,
                        const Search::Tactic& then) {
  return search.apply(goal, Change{expr, Expr::variable(side.name), {{side, expr}}},
                      [&](const Goal& named) { return search.apply(named, Forget{}, then); });
}

Proof by_one_leaf(Search& search, const Goal& goal) {
  if (Proof proof = search.leaf(goal, Bound{})) {
    return proof;
  }
  if (goal.claim.signs == Signs::any || goal.claim.expr.is_constant() ||
      goal.box.size() > max_search_variables ||
      search.shape(goal.claim.expr).dense_terms > max_leaf_terms) {
    return nullptr;
  }
  return search.leaf(goal, Coefficients{}, 256);
}

Outcome by_any_method(Search& search, const Goal& goal) {
  if (has_point_side(goal)) {
    return search.apply(goal, Pin{});
  }
  if (goal.box.size() > max_search_variables) {
    if (Outcome seen = search.glance(goal); seen.settled()) {
      return seen;
    }
    throw TooLarge("too many variables to search");
  }
  const bool constant = goal.claim.expr.is_constant();
  Outcome outcome = search.tentatively([&] {
    return constant ? by_evaluation(search, goal) : by_clearing_denominators(search, goal);
  });
  if (outcome.settled() || (outcome = search.glance(goal)).settled()) {
    return outcome;
  }

  // Subdivision has the last word on the caller's goal: it finds the counterexamples that are left.
  const bool outermost = search.is_outermost();
  outcome = search.limited(search.work_left() * (outermost ? 7 : 8) / 8, [&] {
    const auto stepped = by_safe_step(search, goal);
    if (!stepped) {
      return by_structure_or_boxes(search, goal);
    }
    return stepped->settled() || stepped->stuck ? *stepped : by_few_boxes(search, goal);
  });
  if (!outcome.settled() && constant) {
    outcome = by_precision(search, goal, max_precision);
  }
  return outcome.settled() || !outermost ? outcome : by_all_boxes(search, goal);
}

}  // namespace proviso::proof
