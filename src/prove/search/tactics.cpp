#include "prove/search/tactics.hpp"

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
