// Claims in which some variables enter through one subexpression only.

#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Steps that grow fourfold this often have passed 10^11, and the claim is taken to hold for ever.
constexpr int max_widenings = 20;
// A fraction this short is no accident.
constexpr std::int64_t plain_boundary_bits = 12;
// Enough to tell a plain boundary from one that is only near it.
constexpr int boundary_halvings = 48;

bool hides_its_variables(const Expr& claim, const Expr& node, const Expr& name) {
  const Expr outer = substitute(claim, {{node, name}});
  return !node.is_constant() &&
         std::none_of(node.variables().begin(), node.variables().end(),
                      [&](const std::string& variable) { return outer.mentions(variable); });
}

// How far from `inner` in this direction the claim in one variable seems to hold; nothing if it
// seems to hold all the way.
std::optional<Rational> reach_of(Search& search, const Fact& outer, Rational inner, int direction) {
  const std::string& name = outer.expr.variables().front();
  const auto holds_at = [&](const Rational& x) {
    const Enclosure value = value_at(search, outer.expr, {{}, {{name, {x, x}}}});
    return value.defined == Defined::everywhere && within(value.signs, outer.signs);
  };
  Rational step = (abs(inner) + Rational(1, 1000)) * direction / 16;
  for (int turn = 0; holds_at(inner + step); ++turn, step *= 4) {
    if (turn == max_widenings) {
      return std::nullopt;
    }
    inner += step;
  }
  for (int turn = 0; turn < boundary_halvings; ++turn) {
    step /= 2;
    inner += holds_at(inner + step) ? step : 0;
  }
  // A plain boundary is kept exactly; another is moved inward, to leave both premises some room.
  const Rational plain = simplest_between(inner - 2 * abs(step), inner + 2 * abs(step));
  if (plain.bits() <= plain_boundary_bits && holds_at(plain)) {
    return plain;
  }
  const Rational near = inner - step * 4096;
  const Rational far = inner - step * 65536;
  return simplest_between(std::min(near, far), std::max(near, far));
}

// Makes a variable of a function through which alone its variables enter.
Outcome by_naming_function(Search& search, const Goal& goal) {
  const std::string name = new_name(goal);
  const Expr variable = Expr::variable(name);
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (is_function(node) && !is_root(node) &&
        hides_its_variables(goal.claim.expr, node, variable)) {
      const Range range = range_around(search.kernel().enclose(goal, node));
      return search.apply(goal, Change{node, variable, {{{name, range}, node}}});
    }
  }
  return {};
}

// The claim is f(g) for one function f: bounds g instead.
Outcome by_peeling_function(Search& search, const Goal& goal) {
  const Expr& claim = goal.claim.expr;
  const std::string name = new_name(goal);
  const Expr variable = Expr::variable(name);
  const std::vector<Expr> nodes = subexpressions(claim);
  const auto outermost = std::find_if(nodes.rbegin(), nodes.rend(), [&](const Expr& node) {
    return is_function(node) && node.operand().variables() == claim.variables() &&
           hides_its_variables(claim, node.operand(), variable);
  });
  const auto lowest = outermost == nodes.rend() || claim.variables().size() < 2
                          ? std::nullopt
                          : lowest_sample(search, goal, claim);
  const auto seen =
      lowest ? value_at(search, outermost->operand(), *lowest, default_precision).value.lower()
             : std::nullopt;
  if (!seen || seen->bits() > 1024) {
    return {};
  }
  const Expr& inner = outermost->operand();
  const Fact outer{substitute(claim, {{inner, variable}}), goal.claim.signs};
  const Range range{reach_of(search, outer, *seen, -1), reach_of(search, outer, *seen, 1)};
  if (range.is_bounded() && *range.lower > *range.upper) {
    return {};
  }
  return search.apply(goal, Change{inner, variable, {{{name, range}, inner}}});
}

// Puts log(t) for a variable whose exponential is inside a logarithm.
Outcome by_exponential_variable(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    for (const Expr& inner : node.calls(fn::log) ? subexpressions(node) : std::vector<Expr>()) {
      if (!inner.calls(fn::exp) || inner.variables().size() != 1) {
        continue;
      }
      const Expr variable = Expr::variable(inner.variables().front());
      const Expr rate = normal_form(inner.operand() / variable);
      if (rate.is_number() && !rate.number().is_zero()) {
        const std::string name = new_name(goal);
        const Range range = range_around(search.kernel().enclose(goal, inner));
        return search.guess([&] {
          return search.apply(
              goal, Change{variable, log(Expr::variable(name)) / rate, {{{name, range}, inner}}});
        });
      }
    }
  }
  return {};
}

}  // namespace

Method composition_method() {
  return {.name = "composition",
          .meaning = "A function, or its operand, becomes a variable of its own.",
          .turns = {{.stage = Stage::restating,
                     .place = 50,
                     .run = by_naming_function,
                     .applies = has_functions},
                    {.stage = Stage::structural,
                     .place = 30,
                     .run = by_peeling_function,
                     .applies = has_functions},
                    {.stage = Stage::structural,
                     .place = 120,
                     .run = by_exponential_variable,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
