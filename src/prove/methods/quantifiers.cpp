// Removes forall and exists from a goal. The searches for witnesses and instances are in
// prove/quantifiers/.

#include "prove/quantifiers/quantifiers.hpp"

#include <algorithm>

#include "expr/logic.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

// A point that is assumed to exist gets a name.
std::optional<Outcome> by_choosing(Search& search, const Goal& goal) {
  const auto some = std::ranges::find_if(
      goal.facts, [](const Fact& fact) { return asserts(fact, binders::exists); });
  if (some == goal.facts.end()) {
    return std::nullopt;
  }
  const Cite rule{"choose", {some->expr}, {new_name(goal)}};
  const Search::Tactic spent = [&](const Goal& named) {
    return named.claim == *some && named.box.size() == goal.box.size()
               ? by_bound(search)(named)
               : without_facts(search, named,
                               [&](const Fact& fact) { return fact.expr == some->expr; });
  };
  return search.apply(goal, rule, spent);
}

// The claim is that a quantifier is true or false.
Outcome by_deciding(Search& search, const Goal& goal) {
  const Expr& node = goal.claim.expr;
  const auto as_it_is = [&](Signs truth) -> Search::Attempt {
    return [&, truth] { return search.apply(goal, Lemma{{node, truth}}, by_bound(search)); };
  };
  return search.any_of(
      {[&] {
         return search.apply(goal, Cite{"decided", {node}, {new_name(goal)}}, by_bound(search));
       },
       as_it_is(Signs::positive), as_it_is(Signs::zero)});
}

Outcome by_any_point(Search& search, const Goal& goal) {
  const std::string name = new_name(goal);
  const Search::Attempt directly = [&] { return by_generalising(search, goal, name); };
  const std::optional<ClaimedShape> shape = shape_in(goal.claim.expr, name);
  if (!shape) {
    return directly();
  }
  const Search::Attempt by_slope = [&] {
    return search.as_method("derivatives", [&] { return by_derivatives(search, goal, *shape); });
  };
  return search.any_of({by_slope, directly});
}

std::optional<Outcome> by_claimed_quantifier(Search& search, const Goal& goal) {
  if (std::optional<Outcome> outcome = by_choosing(search, goal)) {
    return outcome;
  }
  const Expr& claim = goal.claim.expr;
  const std::optional<Expr> wanted = has_quantifier(claim) ? formula_in(goal.claim) : std::nullopt;
  if (wanted && *wanted != claim) {
    return search.apply(goal, Cite{"denial", {claim}}, by_bound(search));
  }
  if (!is_quantifier(claim)) {
    return std::nullopt;
  }
  if (!wanted) {
    return by_deciding(search, goal);
  }
  return is_binder(claim, binders::forall) ? by_any_point(search, goal) : by_example(search, goal);
}

// No other method knows what to do with a quantifier, so none gets the goal.
Outcome by_quantifiers(Search& search, const Goal& goal) {
  if (std::optional<Outcome> outcome = by_claimed_quantifier(search, goal)) {
    return *outcome;
  }
  const bool is_only_universal = std::ranges::all_of(goal.facts, [](const Fact& fact) {
    return !restricts(fact) || !has_quantifier(fact.expr) || asserts(fact, binders::forall);
  });
  if (is_only_universal && !has_quantifier(goal.claim.expr)) {
    return by_instances(search, goal);
  }
  const auto apart = [&] {
    return search.as_method("logic", [&] { return by_logic(search, goal).value_or(Outcome{}); });
  };
  const auto without = [&] {
    return has_quantifier(goal.claim.expr) ? Outcome{} : Outcome{plainly(search)(goal).proof};
  };
  return search.any_of({apart, without});
}

bool has_any_quantifier(Search& /*search*/, const Goal& goal) { return is_quantified(goal); }

}  // namespace

Method quantifiers_method() {
  return {.name = "quantifiers",
          .meaning =
              "A claim is proved for any point, or at a witness; an assumption is used at "
              "the points that matter.",
          .turns = {{.stage = Stage::opening,
                     .place = 1,
                     .run = by_quantifiers,
                     .applies = has_any_quantifier,
                     .exclusive = true,
                     .any_size = true}}};
}

}  // namespace proviso::proof
