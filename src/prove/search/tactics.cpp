#include "prove/search/tactics.hpp"

#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {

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

Outcome given_value(Search& search, const Goal& goal, const Expr& expr,
                    const Search::Tactic& then) {
  return search.kernel().evidently(goal, {expr}) ? then(goal)
                                                 : search.apply(goal, Lemma{{expr}}, then);
}

Outcome by_numerator(Search& search, const Goal& goal, const Search::Tactic& then) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  const Factorization below = factorize(ratio.below);
  Rational scale = below.constant;
  Combine rule{1, {{}}};
  for (const auto& [factor, exponent] : below.factors) {
    const Expr base = algebra.expr(factor);
    const Signs seen = signs_seen(search, goal, base) & Signs::nonzero;
    const bool odd = exponent % 2 != 0;
    if (odd && !is_known(seen)) {
      return {};
    }
    rule.parts.push_back({base, odd ? seen : Signs::nonzero});
    const bool turned = odd && seen == Signs::negative;
    rule.form = rule.form * pow(turned ? -base : base, exponent);
    scale = turned ? -scale : scale;
  }
  rule.parts.front() = {algebra.expr(ratio.above * Polynomial(1 / scale)), goal.claim.signs};
  rule.form = rule.parts.front().expr / rule.form;
  std::vector tactics{then};
  tactics.resize(rule.parts.size());
  return below.factors.empty() ? Outcome{} : search.apply_each(goal, rule, tactics);
}

Outcome by_equality(Search& search, const Goal& goal, std::size_t index, const Change& change,
                    const Search::Tactic& justification) {
  const Range& range = *goal.range_of(change.target.name());
  std::vector<Fact> ends;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (range.end(edge)) {
      ends.push_back(
          {distance(edge, change.target, *range.end(edge)), inside(range.is_open(edge))});
    }
  }
  const Search::Tactic without_fact = [&](const Goal& rest) {
    return search.apply(rest, forgetting(rest, [&](std::size_t i) { return i == index; }));
  };
  return given_lemmas(search, goal, ends, [&](const Goal& given) {
    return search.apply_each(given, change, {justification, without_fact});
  });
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

}  // namespace proviso::proof
