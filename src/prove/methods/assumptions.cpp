#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {

Outcome by_matching_fact(Search& search, const Goal& goal) {
  if (Proof direct = by_one_leaf(search, goal)) {
    return {std::move(direct)};
  }
  Algebra algebra;
  const Ratio claim = algebra.ratio(goal.claim.expr);
  if (claim.above.is_zero()) {
    return search.apply(goal, Combine{0});
  }
  for (const Fact& fact : goal.facts) {
    const Ratio given = restricts(fact) ? algebra.ratio(fact.expr) : Ratio{};
    if (given.above.is_zero()) {
      continue;
    }
    Ratio multiplier{claim.above * given.below, claim.below * given.above};
    cancel(multiplier.above, multiplier.below);
    const Expr above = algebra.expr(multiplier.above);
    const Expr below = algebra.expr(multiplier.below);
    const Signs above_signs = evident_signs(search, goal, above);
    const Signs below_signs = evident_signs(search, goal, below);
    if (within(below_signs, Signs::nonzero) &&
        within(product_signs(product_signs(above_signs, below_signs), fact.signs),
               goal.claim.signs)) {
      const Search::Tactic at_once = [&](const Goal& part) {
        return part.claim.expr.is_constant() ? by_precision(search, part, 1024)
                                             : Outcome{by_one_leaf(search, part)};
      };
      const Combine rule{above / below * fact.expr, {{above, above_signs}, {below, below_signs}}};
      if (Outcome outcome = search.apply_each(goal, rule, {at_once, at_once}); outcome.proof) {
        return outcome;
      }
    }
  }
  return {};
}

Outcome by_dropping_facts(Search& search, const Goal& goal) {
  Outcome outcome =
      search.apply(goal, forgetting(goal, [&](std::size_t i) { return restricts(goal.facts[i]); }));
  if (outcome.settled() || !search.samples(goal).empty()) {
    return outcome;
  }
  // No point was found, so perhaps the others imply that one fact is false.
  for (std::size_t i = goal.facts.size(); i-- > 0 && !outcome.settled();) {
    const Fact& fact = goal.facts[i];
    const Search::Tactic from_others = [&](const Goal& denial) {
      return search.apply(denial, forgetting(denial, [&](std::size_t j) { return j == i; }));
    };
    if (restricts(fact)) {
      outcome = search.tentatively([&] {
        return search.guess([&] {
          return search.apply_each(goal, Lemma{{fact.expr, ~fact.signs}},
                                   {from_others, by_bound(search)});
        });
      });
    }
  }
  return outcome;
}

Outcome by_empty_end(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  if (sides.size() != 1 || !sides[0].range.lower || search.samples(goal).empty()) {
    return {};
  }
  const Side& side = sides[0];
  const auto needs_facts = [&](const Range& part) {
    return search.glance({{{side.name, part}}, {}, goal.claim}).counterexample.has_value();
  };
  const bool is_singular = goal.box.size() == 1 &&
                           !search.kernel().enclose(goal, goal.claim.expr).value.is_bounded() &&
                           needs_facts(side.range);
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (side.range.end(edge) && !side.range.is_open(edge)) {
      continue;
    }
    for (const Rational& at : cuts_towards(side.range, edge)) {
      const Range near = *side.range.cut(edge == Edge::lower ? Edge::upper : Edge::lower, at);
      const Goal part = goal.with(side.name, near);
      if (search.samples(part).empty() ||
          (is_singular && !search.kernel().enclose(part, goal.claim.expr).value.is_bounded() &&
           !needs_facts(near))) {
        // Half as far from the end, that is so with room to spare.
        const Split rule{side.name, cuts_towards(near, edge).front()};
        return search.guess([&] { return search.apply(goal, rule); });
      }
    }
  }
  return {};
}

namespace {

bool may_match_fact(Search& /*search*/, const Goal& goal) {
  return is_constrained(goal) || goal.claim.signs == Signs::zero;
}

}  // namespace

Method assumptions_method() {
  return {
      .name = "assumptions",
      .meaning = "The claim is a multiple of an assumption, or holds without the assumptions.",
      .turns = {
          {.stage = Stage::normalising,
           .place = 30,
           .run = by_matching_fact,
           .applies = may_match_fact},
          {.stage = Stage::competing, .place = 40, .run = by_dropping_facts, .applies = has_facts},
          {.stage = Stage::competing, .place = 70, .run = by_empty_end, .applies = has_facts}}};
}

}  // namespace proviso::proof
