// Each function becomes its Taylor polynomial plus a remainder with a new, bounded variable. The
// leading terms then cancel exactly, and a power of the distance to the centre factors out.

#include <algorithm>

#include "prove/methods/expansions.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"

namespace proviso::proof {
namespace {

constexpr int max_expansions = 10;

struct Expansion {
  Search& search;
  const Goal& first;
  Substitution centre;
  int order;

  [[nodiscard]] bool moves(const Expr& node) const {
    return std::any_of(centre.begin(), centre.end(),
                       [&](const auto& entry) { return node.mentions(entry.first.name()); });
  }

  [[nodiscard]] std::optional<Series> series_for(const Goal& goal, const Expr& node) const {
    const Expr there = substitute(node.operand(), centre);
    if (!search.kernel().evidently(goal, {there})) {
      return std::nullopt;
    }
    const Expr point = normal_form(there);
    const auto is_original = [&](const std::string& name) { return first.mentions(name); };
    const auto values =
        search.kernel().series_remainder(goal, node, point, order, default_precision);
    if (!values || !values->is_bounded() ||
        !std::all_of(point.variables().begin(), point.variables().end(), is_original)) {
      return std::nullopt;
    }
    return Series{
        node,
        point,
        order,
        {new_name(goal), {plain_bound(*values, Edge::lower), plain_bound(*values, Edge::upper)}}};
  }

  [[nodiscard]] Outcome next(const Goal& goal, int done) const {
    const Search::Tactic go_on = [&](const Goal& rest) {
      const auto simplified =
          by_laws(search, rest, [&](const Goal& simpler) { return next(simpler, done + 1); });
      return simplified ? *simplified : next(rest, done + 1);
    };
    for (const Expr& node :
         done < max_expansions ? subexpressions(goal.claim.expr) : std::vector<Expr>()) {
      if (!moves(node)) {
        continue;
      }
      if (node.op() == Op::pow && !node.operand(1).is_number()) {
        const Expr form = exp(node.operand(1) * log(node.operand(0)));
        const Search::Tactic same = [&](const Goal& rest) { return next(rest, done + 1); };
        return search.apply_each(goal, Change{node, form},
                                 {equal_logarithms(search, form, node), same});
      }
      if ((node.op() >= Op::cbrt && node.op() <= Op::atan) || is_root(node) ||
          is_exponential(node)) {
        if (const auto series = series_for(goal, node)) {
          return search.apply(goal, *series, go_on);
        }
      }
    }
    if (goal.box.size() == first.box.size()) {
      return {};
    }
    // Subdivision cannot see the cancellation, so go straight to the factors.
    Outcome outcome = search.glance(goal);
    if (!outcome.settled() && search.kernel().evidently(goal, {goal.claim.expr})) {
      outcome = search.tentatively([&] { return by_factors(search, goal); });
    }
    return outcome.settled() ? outcome : search.solve(goal);
  }
};

}  // namespace

Outcome by_series(Search& search, const Goal& goal, const Assignment& centre) {
  Outcome outcome;
  for (const int order : {4, 8, 14}) {
    if (!outcome.settled() && (order <= 8 || goal.box.size() == 1)) {
      const Expansion expansion{search, goal, substitution_of(centre), order};
      outcome = search.guess([&] { return expansion.next(goal, 0); });
    }
  }
  return outcome;
}

}  // namespace proviso::proof
