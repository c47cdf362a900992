#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// The signs that `rest` may have if adding something of the signs `known` is to give `wanted`.
Signs allowed_rest(Signs known, Signs wanted) {
  Signs allowed = Signs::none;
  for (const Signs sign : {Signs::negative, Signs::zero, Signs::positive}) {
    allowed = allowed | (within(sum_signs(known, sign), wanted) ? sign : Signs::none);
  }
  return allowed;
}

// claim = multiplier * fact + rest.
Outcome with_multiplier(Search& search, const Goal& goal, const Fact& fact,
                        const Expr& multiplier) {
  const Signs sign = fact.signs == Signs::zero ? Signs::any : signs_seen(search, goal, multiplier);
  const Signs allowed = allowed_rest(product_signs(sign, fact.signs), goal.claim.signs);
  const Expr rest = normal_form(goal.claim.expr - multiplier * fact.expr);
  if (allowed == Signs::none) {
    return {};
  }
  return search.apply(
      goal, Combine{multiplier * fact.expr + rest, {{multiplier, sign}, {rest, allowed}}});
}

// The quotient of a division in one generator, which leaves a remainder of lower degree.
std::optional<Expr> quotient_in(const Algebra& algebra, const Ratio& claim, const Ratio& fact,
                                std::size_t generator) {
  const std::int64_t degree = fact.above.degree(generator);
  if (claim.above.degree(generator) < degree) {
    return std::nullopt;
  }
  const Polynomial leading = fact.above.coefficient(generator, degree);
  Polynomial rest = claim.above;
  Ratio quotient;
  while (rest.degree(generator) >= degree) {
    const std::int64_t top = rest.degree(generator);
    const Polynomial term =
        rest.coefficient(generator, top) * pow(Polynomial::generator(generator), top - degree);
    rest = rest * leading - term * fact.above;
    quotient = {quotient.above * leading + term, quotient.below * leading};
  }
  quotient = {quotient.above * fact.below, quotient.below * claim.below};
  cancel(quotient.above, quotient.below);
  return algebra.expr(quotient);
}

// For c - p(x) given d - q(x) with p and q homogeneous, Euler's identity gives Lagrange's
// multiplier at a point where both are 0: (c deg p) / (d deg q).
std::optional<Expr> euler_multiplier(const Algebra& algebra, const Ratio& claim,
                                     const Ratio& fact) {
  const auto weighted_constant = [&](Polynomial polynomial) {
    const std::int64_t degree = total_degree(algebra, polynomial);
    for (std::size_t i = 0; i < algebra.atoms().size(); ++i) {
      polynomial = algebra.atoms()[i].is_constant() ? polynomial : polynomial.coefficient(i, 0);
    }
    return polynomial * Polynomial(degree);
  };
  const Ratio multiplier{weighted_constant(claim.above), weighted_constant(fact.above)};
  if (!claim.below.constant() || !fact.below.constant() || multiplier.above.is_zero() ||
      multiplier.below.is_zero()) {
    return std::nullopt;
  }
  return algebra.expr(multiplier);
}

}  // namespace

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

Outcome by_multiplier(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio claim = algebra.ratio(goal.claim.expr);
  std::vector<Search::Attempt> attempts;
  for (const Fact& fact : goal.facts) {
    if (within(Signs::nonzero, fact.signs)) {
      continue;
    }
    const Ratio given = algebra.ratio(fact.expr);
    std::vector<std::optional<Expr>> multipliers;
    for (const std::size_t generator : algebra.generators_in(given.above)) {
      if (!algebra.atoms()[generator].is_constant()) {
        multipliers.push_back(quotient_in(algebra, claim, given, generator));
      }
    }
    multipliers.push_back(euler_multiplier(algebra, claim, given));
    for (const auto& multiplier : multipliers) {
      if (multiplier) {
        attempts.emplace_back(
            [&, multiplier] { return with_multiplier(search, goal, fact, *multiplier); });
      }
    }
  }
  return search.guess([&] { return search.any_of(attempts); });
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
      .meaning = "The claim is a multiple of an assumption, plus something simpler.",
      .turns = {
          {.stage = Stage::normalising,
           .place = 30,
           .run = by_matching_fact,
           .applies = may_match_fact},
          {.stage = Stage::competing, .place = 40, .run = by_dropping_facts, .applies = has_facts},
          {.stage = Stage::competing, .place = 60, .run = by_multiplier, .applies = has_facts},
          {.stage = Stage::competing, .place = 70, .run = by_empty_end, .applies = has_facts}}};
}

}  // namespace proviso::proof
