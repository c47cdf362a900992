// Claims that a point exists.

#include <algorithm>

#include "expr/logic.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/refute.hpp"
#include "prove/search/points.hpp"
#include "prove/witnesses/feasible.hpp"

namespace proviso::proof {
namespace {

/// Leading terms name no witness, so they wait while a named one may only need more work.
constexpr int tries_before_growth = 3;

struct Examples {
  std::unordered_map<Goal, std::vector<Expr>, GoalHash> witnesses;
  std::unordered_map<Goal, int, GoalHash> tries;
};

Outcome by_witnesses(Search& search, const Goal& goal, std::span<const Expr> terms) {
  if (terms.empty() || !asserts(goal.claim, binders::exists)) {
    return search.solve(goal);
  }
  return by_witness(search, goal, terms.front(),
                    [&](const Goal& rest) { return by_witnesses(search, rest, terms.subspan(1)); });
}

// Names a zero of `function` between two points, and leaves the goal given that to `then`.
Outcome given_crossing(Search& search, const Goal& goal, const Variable& between,
                       const Expr& function, const Search::Tactic& then) {
  const Expr defined =
      bind_variable(binders::forall, between, truth_of(Fact{function, Signs::any}));
  return search.apply(goal, Cite{"crossing", {defined}, {between.name}}, then);
}

Outcome by_found_example(Search& search, const Goal& goal) {
  if (const auto shape = shape_in(negation(goal.claim.expr), "x")) {
    if (const auto points = points_against(search, *shape)) {
      return by_witnesses(search, goal, *points);
    }
  }
  const std::optional<Location> found = example_of(search, goal.claim.expr);
  if (!found || found->brackets.size() > 1) {
    return {};
  }
  std::vector<Expr> terms;
  for (const auto& [variable, value] : found->values) {
    terms.push_back(value);
  }
  if (found->brackets.empty()) {
    return by_witnesses(search, goal, terms);
  }
  const Bracket& bracket = found->brackets.front();
  const Expr zero = Expr::variable(new_name(goal));
  std::ranges::replace(terms, Expr::variable(bracket.variable), zero);
  return given_crossing(search, goal,
                        {zero.name(), false, End{bracket.lower}, End{bracket.upper}, {}},
                        substitute(bracket.function, {{Expr::variable(bracket.variable), zero}}),
                        [&](const Goal& given) { return by_witnesses(search, given, terms); });
}

// Pairs of terms of the range between which an equation may be solved.
std::vector<Expr> bracket_ends(const Goal& goal, const Variable& range) {
  std::vector<Expr> ends;
  for (const std::optional<End>& end : {range.lower, range.upper}) {
    if (end) {
      ends.push_back(end->value);
    }
  }
  Expr size = 1;
  for (const std::string& name : goal.claim.expr.variables()) {
    size = size + abs(Expr::variable(name));
  }
  ends.insert(ends.end(), {0, 1, size, -size, 1 / (2 * size), exp(-size), exp(size)});
  return ends;
}

// An equation in the body has a solution, as its two sides change places.
Outcome by_change_of_sign(Search& search, const Goal& goal) {
  const Expr& some = goal.claim.expr;
  const Variable range = range_of(some, new_name(goal));
  const Expr x = Expr::variable(range.name);
  const std::vector<Fact> parts = conjuncts_of(body_at(some, x));
  const auto equation = std::ranges::find(parts, Signs::zero, &Fact::signs);
  if (range.integer || equation == parts.end()) {
    return {};
  }
  const std::vector<Sample> samples = plausible_samples(search, goal);
  const auto seems = [&](const Expr& formula) {
    return look_on(search, formula, samples) == Look::yes;
  };
  std::vector<Expr> ends = bracket_ends(goal, range);
  for (const Expr& low : ends) {
    for (const Expr& high : ends) {
      const Expr product =
          substitute(equation->expr, {{x, low}}) * substitute(equation->expr, {{x, high}});
      Variable closure = range;
      closure.lower = range.lower ? std::optional(End{range.lower->value}) : std::nullopt;
      closure.upper = range.upper ? std::optional(End{range.upper->value}) : std::nullopt;
      if (low != high && seems(truth_of(Fact{high - low, Signs::nonnegative})) &&
          seems(within_ends(low, closure)) && seems(within_ends(high, closure)) &&
          seems(truth_of(Fact{product, Signs::nonpositive}))) {
        return given_crossing(search, goal, {range.name, false, End{low}, End{high}, {}},
                              equation->expr,
                              [&](const Goal& given) { return by_witness(search, given, x); });
      }
    }
  }
  return {};
}

const std::vector<Expr>& guessed_witnesses(Search& search, const Goal& goal) {
  auto& known = search.memory<Examples>().witnesses;
  if (!known.contains(goal)) {
    std::vector<Expr> found = likely_witnesses(search, goal);
    known.emplace(goal, std::move(found));
  }
  return known.at(goal);
}

}  // namespace

std::optional<Location> wrong_point_of(Search& search, const Goal& goal) {
  const Outcome outcome = search.tentatively([&] { return search.solve(goal); });
  if (outcome.proof || outcome.counterexample) {
    return outcome.proof ? std::nullopt
                         : std::optional(Location{
                               substitution_of(completed(goal.box, *outcome.counterexample))});
  }
  std::optional<Evidence> evidence;
  search.tentatively([&] {
    evidence = hunt(search, goal, outcome.stuck);
    return Outcome{};
  });
  if (!evidence && !is_quantified(goal)) {
    evidence = search.as_refuting_method("newton", [&] { return hunt_by_penalty(search, goal); });
  }
  return evidence ? std::optional(evidence->refutation->location) : std::nullopt;
}

std::optional<Location> example_of(Search& search, const Expr& some) {
  // The points of this region are the examples.
  std::optional<Goal> region =
      with_quantifiers_opened({{}, {{some, Signs::positive}}, {1, Signs::zero}});
  if (!region || is_quantified(*region)) {
    return std::nullopt;
  }
  std::optional<Location> found;
  if (Goal denial = *region; !denial.facts.empty()) {
    denial.claim = denied(denial.facts.back());
    denial.facts.pop_back();
    found = wrong_point_of(search, denial);
    const bool lacks_value =
        found && found->brackets.empty() &&
        enclose(substitute(denial.claim.expr, found->values), sample_precision).defined !=
            Defined::everywhere;
    if (lacks_value) {
      found = wrong_point_of(search, *region);
    }
  } else {
    found = Location{substitution_of(completed(region->box, {}))};
  }
  if (found) {
    const auto place = [&](const std::pair<Expr, Expr>& value) {
      return std::ranges::find(region->box, value.first.name(), &Side::name);
    };
    for (const Bracket& bracket : found->brackets) {
      const Expr variable = Expr::variable(bracket.variable);
      std::erase_if(found->values, [&](const auto& value) { return value.first == variable; });
      found->values.emplace_back(variable, variable);
    }
    std::ranges::sort(found->values, {}, place);
  }
  return found;
}

Outcome by_example(Search& search, const Goal& goal) {
  const Expr& some = goal.claim.expr;
  const bool is_eventual = eventual_body(some, Expr::variable(new_name(goal))).has_value();
  std::vector<Search::Attempt> attempts;
  if (is_eventual) {
    attempts.emplace_back([&] { return by_threshold(search, goal); });
  }
  if (!some.is_constant() || (!is_eventual && !shape_in(negation(some), "x"))) {
    // The guesses are made once, and do not use up the first pass.
    const std::int64_t work = search.work_left();
    for (const Expr& term : guessed_witnesses(search, goal)) {
      attempts.emplace_back([&search, &goal, term] { return by_witness(search, goal, term); });
    }
    search.allow_at_least(work);
  }
  attempts.emplace_back([&] {
    return some.is_constant() ? by_found_example(search, goal) : by_change_of_sign(search, goal);
  });
  const std::int64_t out_of_work = search.times_out_of_work();
  const int tries = ++search.memory<Examples>().tries[goal];
  const Outcome outcome = search.tentatively([&] { return search.any_of(attempts); });
  if (outcome.proof || (search.times_out_of_work() != out_of_work && tries < tries_before_growth)) {
    return {outcome.proof};
  }
  search.allow_at_least(least_useful_work);
  return {search.as_method("growth", [&] { return by_leading_terms(search, goal); }).proof};
}

}  // namespace proviso::proof
