// The turns of the rewriter in prove/rewrite/.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/rewrite.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each pass makes the claim simpler by one measure, and might undo what another did.
constexpr int max_law_passes = 12;

std::optional<Outcome> by_passes(Search& search, const Goal& goal, const Search::Tactic& then,
                                 int passes) {
  const Rewrites rewrites = passes > 0 ? simplifications(search, goal) : Rewrites{};
  if (rewrites.empty()) {
    return std::nullopt;
  }
  return rewritten(search, goal, rewrites, [&](const Goal& simpler) {
    const bool plain = search.kernel().evidently(simpler, {simpler.claim.expr});
    const auto further = plain ? by_passes(search, simpler, then, passes - 1) : std::nullopt;
    return further ? *further : then(simpler);
  });
}

// Nothing unless the laws lead to a simpler goal, on which the other methods then have their turn.
std::optional<Outcome> by_simplifying(Search& search, const Goal& goal) {
  bool simplified = false;
  auto outcome = by_laws(search, goal, [&](const Goal& simpler) {
    simplified = true;
    return search.solve(simpler);
  });
  return outcome && (simplified || outcome->settled()) ? outcome : std::nullopt;
}

std::optional<Outcome> by_reducing_laws(Search& search, const Goal& goal) {
  return by_laws(search, goal, by_reductions(search));
}

Outcome by_reducing_calls(Search& search, const Goal& goal) {
  const Rewrites rewrites = reductions_of_calls(search, goal);
  return rewrites.empty() ? Outcome{} : rewritten(search, goal, rewrites);
}

// The sine and the cosine of one angle become two variables, and a point of the unit circle.
Outcome on_circle(Search& search, const Goal& goal) {
  const auto naming = [&](const Goal& before, const Expr& node, const Search::Tactic& then) {
    const std::string name = new_name(before);
    const Range range = range_around(search.kernel().enclose(before, node));
    return search.apply(before, Change{node, Expr::variable(name), {{{name, range}, node}}}, then);
  };
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  for (const Expr& sine : nodes) {
    if (sine.calls(fn::sin) && !sine.is_constant() &&
        std::find(nodes.begin(), nodes.end(), cos(sine.operand())) != nodes.end()) {
      const Expr cosine = cos(sine.operand());
      return search.apply(
          goal, Lemma{{1 - pow(sine, 2) - pow(cosine, 2), Signs::zero}}, [&](const Goal& given) {
            return naming(given, sine, [&](const Goal& half) { return naming(half, cosine, {}); });
          });
    }
  }
  return {};
}

Outcome by_expanding(Search& search, const Goal& goal) {
  const Rewrites rewrites = by_addition_formulas(search, goal);
  return rewrites.empty() ? on_circle(search, goal)
                          : search.guess([&] { return rewritten(search, goal, rewrites); });
}

// Gathering should then come before the facts are spent on a change of variable.
bool may_meet_facts(Search& search, const Goal& goal) {
  return !has_corners(search, goal) && bounds_exponential(goal);
}

bool may_have_calls(Search& search, const Goal& goal) {
  return is_constant_claim(search, goal) || has_functions(search, goal);
}

}  // namespace

std::optional<Outcome> by_laws(Search& search, const Goal& goal, const Search::Tactic& then) {
  return by_passes(search, goal, then, max_law_passes);
}

Method laws_method() {
  return {
      .name = "laws",
      .meaning =
          "The claim is rewritten by the laws of its functions, such as their addition formulas.",
      .turns = {
          {.stage = Stage::reducing,
           .place = 5,
           .run = by_reducing_laws,
           .applies = has_functions,
           .exclusive = true},
          {.stage = Stage::competing, .place = 38, .run = by_gathering, .applies = may_meet_facts},
          {.stage = Stage::restating, .place = 20, .run = by_simplifying, .exclusive = true},
          {.stage = Stage::structural,
           .place = 10,
           .run = by_reducing_calls,
           .applies = may_have_calls},
          {.stage = Stage::structural, .place = 20, .run = by_gathering, .applies = may_have_calls},
          {.stage = Stage::structural,
           .place = 50,
           .run = by_expanding,
           .applies = may_have_calls}}};
}

}  // namespace proviso::proof
