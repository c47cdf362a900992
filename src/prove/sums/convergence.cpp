// That a sum or a product has a value: each term has one, and a series converges absolutely.

#include <algorithm>

#include "expr/binder.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/sums/gosper.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// The evaluator takes more terms before the tail as its precision grows.
constexpr Precision convergence_precision = 256;

// An integer that is at least the first index, and at least `least`.
Expr index_from(Search& search, const Goal& goal, const Indexed& terms, int least) {
  const Expr first =
      search.kernel().enclose(goal, terms.first).integer ? terms.first : ceil(terms.first);
  return search.kernel().evidently(goal, {first - least, Signs::nonnegative}) ? first
         : search.kernel().evidently(goal, {first, Signs::nonnegative}) && !first.is_constant()
             ? first + least
             : max(first, least);
}

Outcome by_ratio_test(Search& search, const Goal& goal, const Indexed& terms) {
  const auto parts = hypergeometric_parts(by_common_neighbours(search, terms.term), terms.index);
  if (!parts || parts->size() != 1) {
    return {};
  }
  Algebra algebra;
  algebra.ratio(terms.index);
  const Ratio ratio =
      algebra.ratio(terms.at(ratio_of(parts->front(), terms.index), 1 / terms.index));
  const Expr p = algebra.expr(ratio.above);
  const Expr q = algebra.expr(ratio.below);
  const Cite rule{
      "ratio-test", {terms.node, index_from(search, goal, terms, 1), p, q}, {terms.name()}};
  // Mostly the limit of the ratio is below 1, and then the other alternative is idle.
  const Search::Tactic by_limit = [&](const Goal& given) {
    const Fact falls{terms.at(pow(q, 2) - pow(p, 2), 0), Signs::positive};
    const Fact plain{canonical(falls.expr), Signs::positive};
    const Search::Tactic as_plain = [&](const Goal& lemma) {
      return with_value(search, lemma, [&](const Goal& defined) {
        return search.apply(defined, Combine{plain.expr, {plain}});
      });
    };
    return is_plausible(search, given.claiming(plain.expr, plain.signs))
               ? search.apply_each(given, Lemma{falls}, {as_plain, {}})
               : search.solve(given);
  };
  return by_citing(search, goal, rule, {by_limit, by_identity(search), by_bound(search)});
}

// Functions whose differences may be as large as `term`, and that rise to 0.
std::vector<Comparand> vanishing_primitives(const Indexed& terms, const Expr& term) {
  const auto parts = hypergeometric_parts(term, terms.index);
  const auto found =
      parts && parts->size() == 1 ? antidifference(parts->front(), terms.index) : std::nullopt;
  if (found && found->rest == 0) {
    return {{found->primitive}};
  }
  std::vector<Comparand> all;
  if (const auto integral = integral_from(terms, term, -1)) {
    all.push_back(*integral);
  }
  all.push_back({-2 * term});
  return all;
}

Outcome by_majorant(Search& search, const Goal& goal, const Indexed& terms) {
  std::vector<Expr> candidates = plainer_terms(terms, terms.term);
  std::rotate(candidates.begin(), candidates.begin() + 1, candidates.end());
  for (const Expr& term : candidates) {
    for (const Comparand& comparand : vanishing_primitives(terms, term)) {
      const Expr& g = comparand.primitive;
      for (const int least : {2, 8, 64}) {
        const Expr start = index_from(search, goal, terms, least);
        const Indexed tail = Indexed::of(goal, terms.rebuilt(terms.term, start, {})).value();
        const Expr room = terms.at(g, terms.index + 1) - g - abs(terms.term);
        if (search.exhausted() ||
            !is_plausible(search, tail.for_each(goal, {-g, Signs::nonnegative})) ||
            !is_plausible(search, tail.for_each(goal, {room, Signs::nonnegative}))) {
          continue;
        }
        Comparand opposite = comparand;
        if (opposite.partway) {
          opposite.partway->first = -opposite.partway->first;
        }
        const Search::Tactic by_tail = [&](const Goal& rest) {
          return by_citing(search, rest, {"majorant", {tail.node, -g}, {terms.name()}},
                           {by_each_term(search, -term, opposite), by_bound(search)});
        };
        return by_citing(search, goal, {"terms", {terms.node, start}, {terms.name()}},
                         {by_tail, by_bound(search)});
      }
    }
  }
  return {};
}

}  // namespace

Outcome by_convergence(Search& search, const Goal& goal, const Indexed& terms) {
  if (terms.last) {
    return by_citing(search, goal, {"terms", {terms.node, 0}, {terms.name()}}, {by_bound(search)});
  }
  const auto by_evaluation = [&] { return by_precision(search, goal, convergence_precision); };
  if (!terms.is_sum()) {
    return search.any_of({by_evaluation, [&] {
                            return by_citing(search, goal,
                                             {"product-logarithm", {terms.node}, {terms.name()}},
                                             {by_bound(search)});
                          }});
  }
  return search.any_of({[&] { return by_ratio_test(search, goal, terms); }, by_evaluation,
                        [&] { return by_majorant(search, goal, terms); }});
}

}  // namespace proviso::proof::sums
