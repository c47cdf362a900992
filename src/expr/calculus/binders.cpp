#include "expr/calculus/binders.hpp"

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "expr/calculus/ends.hpp"
#include "expr/derivative.hpp"
#include "expr/domain.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"

namespace proviso::calculus {
namespace {

std::optional<Expr> by_leibniz(const Expr& node, const std::string& p, Expr (*guard)(const Expr&)) {
  const Variable range = range_of(node, unused_name("@", {&node, 1}));
  if (range.integer) {
    return std::nullopt;
  }
  const Expr body = body_at(node, Expr::variable(range.name));
  const std::optional<Expr> inner = derivative(body, p);
  const std::optional<Expr> lower = derivative(node.parts()[0], p);
  const std::optional<Expr> upper = derivative(node.parts()[1], p);
  if (!inner || !lower || !upper) {
    return std::nullopt;
  }
  Expr total = body.mentions(p) ? bind_variable(binders::integral, range, *inner) : 0;
  if (node.parts()[1].mentions(p)) {
    total = total + body_at(node, node.parts()[1]) * *upper;
  }
  if (node.parts()[0].mentions(p)) {
    total = total - body_at(node, node.parts()[0]) * *lower;
  }
  if (!node.parts()[0].mentions(p) && !node.parts()[1].mentions(p)) {
    return total;
  }
  if (!is_plainly_continuous(body, {range.name, p})) {
    return std::nullopt;
  }
  // There is a corner where the range becomes empty. With `sqrt` as the guard a piece may end
  // there.
  return range.lower && range.upper ? total + 0 * guard(node.parts()[1] - node.parts()[0]) : total;
}

bool mentions_any(const Expr& expr, const std::vector<std::string>& names) {
  return std::ranges::any_of(names, [&](const std::string& name) { return expr.mentions(name); });
}

// On a compact range, by uniform continuity; a root also needs a body with values throughout.
// An integral of which one end alone moves is absolutely continuous.
bool is_continuous_binder(const Expr& node, std::vector<std::string> variables) {
  std::vector taken{node};
  std::ranges::transform(variables, std::back_inserter(taken), Expr::variable);
  const Variable range = range_of(node, unused_name("@", taken));
  const Expr body = body_at(node, Expr::variable(range.name));
  const bool one_end_moves =
      !mentions_any(body, variables) &&
      !(mentions_any(node.parts()[0], variables) && mentions_any(node.parts()[1], variables));
  const bool is_fit =
      is_binder(node, binders::integral)
          ? is_compact(range) || one_end_moves
          : is_compact(range) && (is_binder(node, binders::min) || is_binder(node, binders::max) ||
                                  (is_binder(node, binders::root) && is_total(body)));
  if (!is_fit || range.integer ||
      !is_plainly_continuous(node.parts()[1] - node.parts()[0], variables)) {
    return false;
  }
  variables.push_back(range.name);
  return is_plainly_continuous(body, variables);
}

Expr either_of(const Expr& a, const Expr& b) { return any_of(std::array{a, b}); }
Expr both_of(const Expr& a, const Expr& b) { return all_of(std::array{a, b}); }

Expr somewhere_without_value(const Expr& node, const Variable& range) {
  const Expr lack = lacks_value(body_at(node, Expr::variable(range.name)));
  return lack == 0 ? lack : bind_variable(binders::exists, range, lack);
}

}  // namespace

bool is_compact(const Variable& range) {
  return range.lower && range.upper && !range.lower->open && !range.upper->open;
}

bool is_plainly_continuous(const Expr& expr, const std::vector<std::string>& variables) {
  const auto moves = [&](const Expr& part) { return mentions_any(part, variables); };
  return std::ranges::all_of(subexpressions(expr), [&](const Expr& node) {
    if (!moves(node) || node.op() == Op::variable || is_field_operation(node.op())) {
      return true;
    }
    if (node.op() == Op::pow) {
      const Expr& base = node.operand(0);
      return !moves(node.operand(1)) || base.calls(fn::exp) ||
             (base.is_number() && base.number().sign() > 0);
    }
    return node.op() == Op::call ? node.function().continuity != Function::Continuity::unknown
                                 : node.op() == Op::binder && is_continuous_binder(node, variables);
  });
}

std::optional<Expr> formal_derivative(const Expr& node, const std::string& variable) {
  const Variable range = range_of(node, unused_name("@", {&node, 1}));
  if (!is_binder(node, binders::integral) && !is_binder(node, binders::root)) {
    const Binder& binder = *node.operation().binding.binder;
    return binder.derivative != nullptr ? binder.derivative(node, variable) : std::nullopt;
  }
  if (range.integer) {
    return std::nullopt;
  }
  if (is_binder(node, binders::integral)) {
    return by_leibniz(node, variable, sqrt);
  }
  if (!is_plainly_continuous(node.parts()[1] - node.parts()[0], {variable})) {
    return std::nullopt;
  }
  const Expr x = Expr::variable(range.name);
  const std::optional<Expr> across = derivative(body_at(node, x), variable);
  const std::optional<Expr> along = derivative(body_at(node, x), range.name);
  return across && along ? std::optional(substitute(-*across / *along, {{x, node}})) : std::nullopt;
}

std::optional<Expr> integral_derivative(const Expr& node, const std::string& variable) {
  return is_plainly_continuous(node, {variable}) ? by_leibniz(node, variable, log) : std::nullopt;
}

// Inside the range, the solution nearby is the only one.
std::optional<Expr> root_derivative(const Expr& node, const std::string& variable) {
  const Variable range = range_of(node, "");
  std::optional<Expr> slope = formal_derivative(node, variable);
  if (slope && range.lower && !range.lower->open) {
    slope = *slope + 0 * log(node - range.lower->value);
  }
  if (slope && range.upper && !range.upper->open) {
    slope = *slope + 0 * log(range.upper->value - node);
  }
  return slope;
}

// It also has no value if the leading term at an end is not integrable.
Expr integral_lacks(const Expr& node) {
  const Variable range = range_of(node, unused_name("@", {&node, 1}));
  Expr lack = somewhere_without_value(node, range);
  const auto signs = [](const Expr& expr) {
    return expr.is_constant() ? enclose(expr, default_precision).signs : Signs::any;
  };
  for (const bool upper : {false, true}) {
    EndAnalysis end(integrand_near_end(node, upper, range.name), range.name, signs);
    if (const std::optional<std::vector<Fact>> facts = end.divergence(); facts && !range.integer) {
      Expr all = range.lower && range.upper
                     ? truth_of({node.parts()[1] - node.parts()[0], Signs::positive})
                     : 1;
      for (const Fact& fact : *facts) {
        const Fact has_value{abs(fact.expr), Signs::nonnegative};
        all = both_of(all, truth_of(fact.signs == Signs::any ? has_value : fact));
      }
      lack = either_of(lack, all);
    }
  }
  return lack;
}

// There is no solution, or there are two real ones.
Expr root_lacks(const Expr& node) {
  const Variable range = range_of(node, unused_name("@", {&node, 1}));
  const Expr x = Expr::variable(range.name);
  const Expr solves = truth_of({body_at(node, x), Signs::zero});
  Expr none = bind_variable(binders::forall, range, negation(solves));
  if (range.integer) {
    return none;
  }
  Variable later = range_of(node, unused_name("@", std::array{node, x}));
  later.lower = End{x, true};
  const Expr again = bind_variable(
      binders::exists, later, truth_of({body_at(node, Expr::variable(later.name)), Signs::zero}));
  return either_of(none, bind_variable(binders::exists, range, both_of(solves, again)));
}

// Each point is beaten by another; among finitely many, only if there is none.
Expr extremum_lacks(const Expr& node) {
  const Variable range = range_of(node, unused_name("@", {&node, 1}));
  const Expr x = Expr::variable(range.name);
  const Variable other = range_of(node, unused_name("@", std::array{node, x}));
  const Expr gain = advantage(node, body_at(node, Expr::variable(other.name)), body_at(node, x));
  const Expr is_beaten =
      range.integer && is_compact(range)
          ? 0
          : bind_variable(binders::exists, other, truth_of({gain, Signs::positive}));
  return either_of(somewhere_without_value(node, range),
                   bind_variable(binders::forall, range, is_beaten));
}

Expr advantage(const Expr& node, const Expr& value, const Expr& other) {
  return is_binder(node, binders::min) ? other - value : value - other;
}

}  // namespace proviso::calculus
