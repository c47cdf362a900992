#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// Each step factorises every fact, so with more variables only facts about one are looked at.
constexpr std::size_t many_narrowed_variables = 20;

Outcome without_fact(Search& search, const Goal& goal, std::size_t index) {
  return search.apply(goal, forgetting(goal, [&](std::size_t i) { return i == index; }));
}

// A fact that is true on the whole box says nothing; one that is false there empties it.
std::optional<Outcome> by_evident_fact(Search& search, const Goal& goal, std::size_t index) {
  const Fact& fact = goal.facts[index];
  const Goal on_box{goal.box, {}, {}};
  Signs signs = evident_signs(search, on_box, fact.expr);
  if (const Shape& shape = search.shape(fact.expr); shape.rational && !shape.polynomial) {
    Algebra algebra;
    const Ratio ratio = algebra.ratio(fact.expr);
    signs = signs & product_signs(evident_signs(search, on_box, algebra.expr(ratio.above)),
                                  evident_signs(search, on_box, algebra.expr(ratio.below)));
  }
  const auto earlier = goal.facts.begin() + static_cast<std::ptrdiff_t>(index);
  if (within(signs, fact.signs) || std::find(goal.facts.begin(), earlier, fact) != earlier) {
    return without_fact(search, goal, index);
  }
  if (overlap(signs, fact.signs)) {
    return std::nullopt;
  }
  const Search::Tactic on_the_box = [&](const Goal& denial) {
    return search.apply(denial, Forget{});
  };
  return search.apply_each(goal, Lemma{{fact.expr, ~fact.signs}}, {on_the_box, {}});
}

// Each premise is a multiple of the limit's fact, and nothing is to be gained by narrowing again.
Outcome narrowed_exactly(Search& search, const Goal& goal, const Limit& limit, Edge edge) {
  const Narrow rule{limit.variable, edge, limit.value.number(), limit.open};
  const Search::Tactic from_fact = [&](const Goal& premise) {
    return by_matching_fact(search, premise);
  };
  const Search::Tactic go_on = [&](const Goal& rest) {
    return limit.equality && edge == Edge::lower
               ? narrowed_exactly(search, rest, limit, Edge::upper)
               : without_fact(search, rest, *limit.fact);
  };
  const bool leaves_points =
      goal.range_of(limit.variable)->cut(edge, rule.value, rule.open).has_value();
  return search.apply_each(goal, rule,
                           leaves_points ? std::vector{from_fact, go_on} : std::vector{from_fact});
}

// variable - bound = (variable - limit) + (limit - bound), where the box bounds the limit.
std::optional<Outcome> narrowed_roughly(Search& search, const Goal& goal, const Limit& limit,
                                        Edge edge) {
  const Goal on_box{goal.box, {}, {}};
  const Range& range = *goal.range_of(limit.variable);
  const Enclosure values = search.kernel().enclose(on_box, limit.value);
  auto bound = plain_bound(values.value, edge);
  if (!bound || values.defined != Defined::everywhere) {
    return std::nullopt;
  }
  const Rational end = *(edge == Edge::lower ? values.value.lower() : values.value.upper());
  const Rational slack = abs(end) / 1'000'000'000;
  const Rational plain = simplest_between(end - slack, end + slack);
  const auto holds_at_once = [&](const Rational& candidate) {
    const Goal gap = on_box.claiming(distance(edge, limit.value, candidate), Signs::nonnegative);
    return by_one_leaf(search, gap) || by_clearing_denominators(search, gap).proof;
  };
  if (plain.bits() <= 12 && holds_at_once(plain)) {
    bound = plain;
  }
  const auto part = range.cut(edge, *bound);
  const bool halves = part && range.is_bounded() &&
                      2 * (*part->upper - *part->lower) <= *range.upper - *range.lower;
  if (part && range.end(edge) && !(halves && limit.value.is_constant()) &&
      !(range.integer && limit.value.is_constant() && *part != range)) {
    return std::nullopt;
  }
  const Expr near = distance(edge, Expr::variable(limit.variable), limit.value);
  const Expr far = distance(edge, limit.value, *bound);
  const Search::Tactic in_two_steps = [&](const Goal& premise) {
    return search.apply_each(
        premise, Combine{near + far, {{near, Signs::nonnegative}, {far, Signs::nonnegative}}},
        {[&](const Goal& part_goal) { return by_matching_fact(search, part_goal); },
         [&](const Goal& part_goal) { return search.apply(part_goal, Forget{}); }});
  };
  return search.apply_each(
      goal, Narrow{limit.variable, edge, *bound},
      part ? std::vector<Search::Tactic>{in_two_steps, {}} : std::vector{in_two_steps});
}

// For an integer e, e > 0 is e - 1 >= 0.
std::optional<Outcome> by_integer_step(Search& search, const Goal& goal, std::size_t index) {
  const Fact& fact = goal.facts[index];
  if (fact.signs != Signs::positive && fact.signs != Signs::negative) {
    return std::nullopt;
  }
  Algebra algebra;
  const Ratio ratio = algebra.ratio(fact.signs == Signs::positive ? fact.expr : -fact.expr);
  Rational content;
  for (const Polynomial::Term& term : ratio.above.terms()) {
    content = gcd(content, term.coefficient);
  }
  const Signs below = evident_signs(search, goal, algebra.expr(ratio.below));
  if ((below != Signs::positive && below != Signs::negative) || content.is_zero()) {
    return std::nullopt;
  }
  content *= below == Signs::positive ? 1 : -1;
  const Expr whole = algebra.expr(ratio.above * Polynomial(1 / content));
  if (!search.kernel().enclose(goal, whole).integer) {
    return std::nullopt;
  }
  const Search::Tactic rounding = [&](const Goal& lemma) {
    return search.apply(lemma, Integrality{},
                        [&](const Goal& strict) { return by_matching_fact(search, strict); });
  };
  return search.apply_each(
      goal, Lemma{{whole - 1, Signs::nonnegative}},
      {rounding, [&](const Goal& rest) { return without_fact(search, rest, index); }});
}

// Dividing a fact by its factors of known sign may leave it with fewer variables.
std::optional<Outcome> by_smaller_fact(Search& search, const Goal& goal, std::size_t index) {
  const Fact& fact = goal.facts[index];
  if (fact.expr.variables().size() < 2 || !search.shape(fact.expr).rational) {
    return std::nullopt;
  }
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(fact.expr));
  Fact smaller{1, product_signs(fact.signs, signs_of(product.constant.sign()))};
  for (const auto& [factor, exponent] : product.factors) {
    const Signs known = evident_signs(search, {goal.box, {}, {}}, algebra.expr(factor));
    if (known == Signs::positive || known == Signs::negative) {
      smaller.signs = exponent % 2 == 0 ? smaller.signs : product_signs(smaller.signs, known);
    } else if (exponent < 0) {
      return std::nullopt;
    } else {
      smaller.expr = smaller.expr * pow(algebra.expr(factor), exponent);
    }
  }
  if (smaller.expr.is_constant() || smaller.expr.variables() == fact.expr.variables()) {
    return std::nullopt;
  }
  return search.apply_each(goal, Lemma{smaller},
                           {[&](const Goal& lemma) { return by_matching_fact(search, lemma); },
                            [&](const Goal& rest) { return without_fact(search, rest, index); }});
}

// Moves a fact into the box, or drops it, with no loss. Nothing if none can be.
std::optional<Outcome> by_narrowing(Search& search, const Goal& goal) {
  const bool is_large = goal.box.size() > many_narrowed_variables;
  Goal readable = goal;
  for (Fact& fact : readable.facts) {
    fact.signs = is_large && fact.expr.variables().size() > 1 ? Signs::any : fact.signs;
  }
  const std::vector<Limit> limits = limits_of(search, readable);
  for (const Limit& limit : limits) {
    if (limit.value.is_number()) {
      return narrowed_exactly(search, goal, limit, limit.equality ? Edge::lower : limit.edge);
    }
  }
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    if (!restricts(readable.facts[i])) {
      continue;
    }
    if (auto outcome = by_evident_fact(search, goal, i)) {
      return outcome;
    }
    if (auto outcome = by_integer_step(search, goal, i)) {
      return outcome;
    }
    if (auto outcome = by_smaller_fact(search, goal, i)) {
      return outcome;
    }
  }
  for (const Limit& limit : limits) {
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      auto outcome = limit.equality || limit.edge == edge
                         ? narrowed_roughly(search, goal, limit, edge)
                         : std::nullopt;
      if (outcome) {
        return outcome;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Method narrowing_method() {
  return {
      .name = "narrowing",
      .meaning = "An assumption is moved into the ranges, or dropped as idle.",
      .turns = {{.stage = Stage::normalising, .place = 40, .run = by_narrowing, .exclusive = true}},
      .routine = true};
}

}  // namespace proviso::proof
