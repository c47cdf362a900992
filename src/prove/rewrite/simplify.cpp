#include <algorithm>
#include <unordered_map>

#include "expr/constant.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/rewrite/rewrite.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each denominator of an operand is cancelled against the whole, which takes quadratic time.
constexpr std::size_t max_operand_nodes = 400;

// Whether a denominator written in `operand`, outside any function, is gone from its normal form.
bool loses_denominator(Algebra& algebra, const Expr& operand, const Polynomial& below) {
  if (is_function(operand) || operand.is_constant() || operand.operands().empty()) {
    return false;
  }
  const bool negative_power = operand.op() == Op::pow && operand.operand(1).number().sign() < 0;
  if (operand.op() == Op::div || negative_power) {
    Polynomial written = algebra.ratio(operand.operand(negative_power ? 0 : 1)).above;
    Polynomial kept = below;
    cancel(written, kept);
    if (!algebra.expr(written).is_constant()) {
      return true;
    }
  }
  return std::any_of(operand.operands().begin(), operand.operands().end(),
                     [&](const Expr& inner) { return loses_denominator(algebra, inner, below); });
}

// log(1 + 1/(1/t)) is log(1 + t), which has a value at t = 0.
Rewrites simplest_operand(Search& /*search*/, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    for (const Expr& operand : is_function(node) ? node.operands() : std::span<const Expr>()) {
      if (operand.operands().empty()) {
        continue;
      }
      Algebra algebra;
      const Ratio ratio = algebra.ratio(operand);
      const Expr simplest = algebra.expr(ratio);
      const bool shorter = operand.is_constant() &&
                           2 * subexpressions(simplest).size() < subexpressions(operand).size();
      if (simplest.is_number() || shorter || simplest.variables() != operand.variables() ||
          (subexpressions(operand).size() < max_operand_nodes &&
           loses_denominator(algebra, operand, ratio.below))) {
        return {{Change{operand, simplest}}};
      }
    }
  }
  return {};
}

// sin(atan(a)) is a/sqrt(1 + a^2), and log(exp(a)) is a.
Rewrites fewer_nested_calls(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    for (const LawUse& use : is_smooth_call(node) ? laws_matching(node) : std::vector<LawUse>()) {
      const std::vector<Expr> right =
          subexpressions(use.law->state(first_term(), second_term()).right);
      if (std::none_of(right.begin(), right.end(), is_smooth_call) &&
          use.is_evident(search, goal)) {
        return {by_right_side(search, node, use)};
      }
    }
  }
  return {};
}

// sin(pi) is 0 and cos(pi/3) is 1/2.
Rewrites rational_wave(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (node.is_constant() && (node.calls(fn::sin) || node.calls(fn::cos))) {
      search.spend(500);
      if (const auto exact = value_of(node, 17, 512).exact) {
        return {{Change{node, *exact}, [&](const Goal& equation) {
                   return Outcome{search.leaf(equation, Bound{}, tie_precision)};
                 }}};
      }
    }
  }
  return {};
}

// (f^q g)^(p/q) is f^p g^(p/q) for f >= 0.
std::optional<Expr> with_powers_outside(Search& search, const Goal& goal, const Expr& root) {
  const Rational& exponent = root.operand(1).number();
  const Rational degree = exponent.denominator();
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(root.operand(0)));
  Expr outside = 1;
  Expr inside_root = product.constant;
  for (const auto& [factor, power] : product.factors) {
    const Signs signs = evident_signs(search, goal, algebra.expr(factor));
    const bool flip = within(signs, Signs::nonpositive);
    const Expr base = algebra.expr(flip ? -factor : factor);
    const bool is_pole = search.kernel().enclose(goal, base).value.contains(0);
    const bool comes_out_whole = base.is_constant() && (power / degree).is_integer();
    const Rational whole =
        within(Signs::nonzero, signs) || (power < 0 && !is_pole && !comes_out_whole)
            ? Rational(0)
            : floor(power / degree);
    outside = whole.is_zero() ? outside : outside * pow(base, whole);
    if (const Rational rest = power - whole * degree; !rest.is_zero()) {
      inside_root = inside_root * pow(base, rest);
    }
    inside_root = flip && power % 2 != 0 ? -inside_root : inside_root;
  }
  return outside == 1
             ? std::nullopt
             : std::optional(pow(outside, exponent.numerator()) * pow(inside_root, exponent));
}

// Puts `simpler` for a root of that degree; the two have the same power.
Rewrite by_raising(Search& search, const Expr& root, const Expr& simpler, int degree) {
  return {Change{root, simpler},
          [&search, rule = Raise{simpler, root, degree}](const Goal& equation) {
            return search.apply(equation, rule);
          }};
}

int degree_of_root(const Expr& root) {
  return static_cast<int>(root.operand(1).number().denominator().to_int64().value());
}

Rewrites simplest_root(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(restricting_exprs(goal))) {
    std::optional<Expr> simpler;
    int degree = 3;
    if (node.is_constant() && (!is_root(node) || node.operand(0).is_number())) {
      continue;
    }
    if (is_root(node)) {
      simpler = with_powers_outside(search, goal, node);
      degree = degree_of_root(node);
    } else if (node.calls(fn::cbrt) &&
               within(evident_signs(search, goal, node.operand()), Signs::nonnegative)) {
      simpler = pow(node.operand(), Rational(1, 3));
    }
    if (simpler) {
      return {by_raising(search, node, *simpler, degree)};
    }
  }
  return {};
}

/// Positive constants, each with its power.
using PositiveFactors = std::vector<std::pair<Expr, std::int64_t>>;

// Empty if the constant is no such product.
PositiveFactors positive_factors(Search& search, const Expr& constant) {
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(constant));
  PositiveFactors factors{{product.constant.numerator(), 1}, {product.constant.denominator(), -1}};
  for (const auto& [factor, power] : product.factors) {
    factors.emplace_back(algebra.expr(factor), power);
  }
  std::erase_if(factors, [](const auto& factor) { return factor.first == 1; });
  const auto is_positive = [&](const auto& factor) {
    return search.kernel().evidently({}, {factor.first, Signs::positive});
  };
  return std::ranges::all_of(factors, is_positive) ? factors : PositiveFactors();
}

// sqrt(2 pi) is sqrt(2) sqrt(pi), which helps only if another root has one of these factors.
Rewrites split_constant_root(Search& search, const Goal& goal) {
  std::vector<Expr> roots = subexpressions(goal.claim.expr);
  std::erase_if(roots, [](const Expr& node) { return !node.is_constant() || !is_root(node); });
  // Evaluation decides how the roots of numbers are related.
  const auto is_of_number = [](const Expr& root) { return root.operand(0).is_number(); };
  if (roots.size() < 2 || std::ranges::all_of(roots, is_of_number)) {
    return {};
  }
  std::vector<PositiveFactors> products;
  std::unordered_map<Expr, int> uses;
  for (const Expr& root : roots) {
    for (const auto& [base, power] :
         products.emplace_back(positive_factors(search, root.operand(0)))) {
      ++uses[base];
    }
  }
  const auto is_shared = [&](const auto& factor) { return uses.at(factor.first) > 1; };
  for (std::size_t i = 0; i < roots.size(); ++i) {
    if (!is_of_number(roots[i]) && products[i].size() > 1 &&
        std::ranges::any_of(products[i], is_shared)) {
      Expr split = 1;
      for (const auto& [base, power] : products[i]) {
        split = split * pow(base, power * roots[i].operand(1).number());
      }
      return {by_raising(search, roots[i], split, degree_of_root(roots[i]))};
    }
  }
  return {};
}

Rewrites fewer_logarithms(Search& search, const Goal& goal) {
  const Expr& claim = goal.claim.expr;
  const std::vector<Expand> expansions = expanded_logarithms(search, goal, {&claim, 1});
  Rewrites rewrites;
  if (!expansions.empty() &&
      function_weight(with_expansions(claim, expansions)) < function_weight(claim)) {
    for (const Expand& rule : expansions) {
      rewrites.push_back({rule});
    }
  }
  return rewrites;
}

Rewrites fewer_exponentials(Search& search, const Goal& goal) {
  const Substitution products = over_common_exponentials(search, goal);
  Expr claim = goal.claim.expr;
  Rewrites rewrites;
  for (const auto& [node, product] : products) {
    claim = substitute(claim, {{node, product}});
    rewrites.push_back({Change{node, product}, equal_logarithms(search, product, node)});
  }
  return !rewrites.empty() && function_weight(claim) < function_weight(goal.claim.expr)
             ? rewrites
             : Rewrites{};
}

}  // namespace

Rewrites simplifications(Search& search, const Goal& goal) {
  for (const auto next : {simplest_operand, rational_wave, fewer_nested_calls, simplest_root,
                          split_constant_root, fewer_logarithms, fewer_exponentials}) {
    if (Rewrites rewrites = next(search, goal); !rewrites.empty()) {
      return rewrites;
    }
  }
  return {};
}

}  // namespace proviso::proof
