// Each function becomes its Taylor polynomial plus a remainder with a new, bounded variable. The
// leading terms then cancel exactly, and a power of the distance to the centre factors out.

#include <algorithm>
#include <array>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/rewrite/rewrite.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// A low order is cheap, and a high one shows the term that is left after more has cancelled. The
// last is too dear in several variables.
constexpr std::array series_orders{2, 4, 8, 14};
// Each expansion adds a variable, and a polynomial has at most 32.
constexpr int max_expansions = 14;

struct Expansion {
  Search& search;
  const Goal& first;
  std::string variable;
  Edge edge;
  Substitution centre;
  int order;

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

  // An operand like t log(t) has a limit, but no value at the end and no finite enclosure next to
  // it. Two lemmas bound it, and it is clamped to those bounds while the rule is applied.
  [[nodiscard]] std::optional<Outcome> by_clamping(const Goal& goal, const Expr& node,
                                                   const Search::Tactic& then) const {
    const Expr& a = node.operand();
    if (node.operands().size() != 1 || a.variables().size() != 1 ||
        search.kernel().evidently(goal, {substitute(a, centre)})) {
      return std::nullopt;
    }
    const Rational step = pow(Rational(2), -60) * (edge == Edge::lower ? 1 : -1);
    const Interval near =
        value_at(search, a, sample_at({{variable, centre.front().second + step}})).value;
    const Rational limit = floor(near.upper().value_or(0) + Rational(1, 2));
    if (!(abs(near - Interval(limit, sample_precision)).upper_double() < 1e-6)) {
      return std::nullopt;
    }
    const Expr low = limit - Rational(1, 2);
    const Expr high = limit + Rational(1, 2);
    const Expr clamp = max(min(a, high), low);
    const Expr clamped = Expr::apply(node.operation(), {&clamp, 1});
    const auto values =
        search.kernel().series_remainder(goal, clamped, limit, order, default_precision);
    if (!values || !values->is_bounded()) {
      return std::nullopt;
    }
    const Series series{
        clamped,
        limit,
        order,
        {new_name(goal), {plain_bound(*values, Edge::lower), plain_bound(*values, Edge::upper)}}};
    const Search::Tactic unclamped = [&](const Goal& equation) {
      return search.apply(equation, Corner{min(a, high)}, [&](const Goal& below) {
        return search.apply(below, Corner{max(a, low)});
      });
    };
    const Search::Tactic released = [&](const Goal& rest) {
      return search.apply(
          rest, forgetting(rest, [&](std::size_t i) { return i >= goal.facts.size(); }), then);
    };
    const Search::Tactic expanded = [&](const Goal& ready) {
      return search.apply(ready, series, [&](const Goal& rest) {
        return search.apply_each(rest, Change{clamp, a}, {unclamped, released});
      });
    };
    const std::vector<Fact> bounds{{a - high, Signs::negative}, {a - low, Signs::positive}};
    return given_lemmas(search, goal, bounds, [&](const Goal& bounded) {
      return search.apply_each(bounded, Change{node, clamped}, {unclamped, expanded});
    });
  }

  // log(t^k g) is k log(t) + log(g), and only the second has a series.
  [[nodiscard]] std::optional<Expand> without_singularity(const Goal& goal,
                                                          const Expr& node) const {
    if (!node.calls(fn::log) || search.kernel().evidently(goal, {substitute(node, centre)})) {
      return std::nullopt;
    }
    for (Expand& rule : expanded_logarithms(search, goal, {&node, 1})) {
      if (rule.node == node && (rule.factors.size() != 1 || rule.factors[0].second != 1)) {
        return std::move(rule);
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Outcome next(const Goal& goal, int done) const {
    const Search::Tactic go_on = [&](const Goal& rest) {
      const auto simplified =
          by_laws(search, rest, [&](const Goal& simpler) { return next(simpler, done + 1); });
      return simplified ? *simplified : next(rest, done + 1);
    };
    for (const Expr& node :
         done < max_expansions ? subexpressions(goal.claim.expr) : std::vector<Expr>()) {
      if (!node.mentions(variable)) {
        continue;
      }
      const Search::Tactic same = [&](const Goal& rest) { return next(rest, done + 1); };
      if (const auto expansion = without_singularity(goal, node)) {
        return search.apply(goal, *expansion, same);
      }
      if (node.op() == Op::pow && !node.operand(1).is_number()) {
        const Expr form = exp(node.operand(1) * log(node.operand(0)));
        return search.apply_each(goal, Change{node, form},
                                 {equal_logarithms(search, form, node), same});
      }
      if (is_smooth_call(node) || is_root(node) || is_exponential(node)) {
        if (const auto series = series_for(goal, node)) {
          return search.apply(goal, *series, go_on);
        }
        if (auto outcome = by_clamping(goal, node, go_on)) {
          return *outcome;
        }
      }
    }
    if (goal.box.size() == first.box.size()) {
      return {};
    }
    // Subdivision cannot see the cancellation, so go straight to the factors.
    const Outcome outcome = search.glance(goal);
    if (outcome.settled() || !search.kernel().evidently(goal, {goal.claim.expr})) {
      return outcome.settled() ? outcome : search.solve(goal);
    }
    return search.any_of({[&] {
                            return search.as_method("dominance", [&] {
                              return by_dominance(search, goal, variable, edge);
                            });
                          },
                          [&] { return by_factors(search, goal); }});
  }
};

}  // namespace

Outcome by_series(Search& search, const Goal& goal, const std::string& variable, Edge edge) {
  const Substitution centre{{Expr::variable(variable), *goal.range_of(variable)->end(edge)}};
  const std::int64_t out_of_work = search.times_out_of_work();
  Outcome outcome;
  for (const int order : series_orders) {
    if (!outcome.settled() && search.times_out_of_work() == out_of_work &&
        (order != series_orders.back() || goal.box.size() == 1)) {
      const Expansion expansion{search, goal, variable, edge, centre, order};
      outcome = search.guess([&] { return expansion.next(goal, 0); });
    }
  }
  return outcome;
}

Method series_method() {
  return {.name = "series", .meaning = "A Taylor series, with a bound on its remainder."};
}

}  // namespace proviso::proof
