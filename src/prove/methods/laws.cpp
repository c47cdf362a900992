#include <algorithm>

#include "expr/constant.hpp"
#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/limits.hpp"

namespace proviso::proof {
namespace {

constexpr int max_law_passes = 12;

/// A rule whose last premise is the rewritten goal, and how to prove the one before it.
struct Rewrite {
  Rule rule;
  Search::Tactic justification{};
};
using Rewrites = std::vector<Rewrite>;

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
Rewrites simplest_operand(Search& search, const Goal& goal) {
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
          (subexpressions(operand).size() < 400 &&
           loses_denominator(algebra, operand, ratio.below))) {
        return {{Change{operand, simplest},
                 [&](const Goal& equation) { return search.solve(equation); }}};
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
        return {{Change{node, *exact},
                 [&](const Goal& equation) { return by_precision(search, equation, 1024); }}};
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

Rewrites simplest_root(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    std::optional<Expr> simpler;
    int degree = 3;
    if (node.is_constant() && (!is_root(node) || node.operand(0).is_number())) {
      continue;
    }
    if (is_root(node)) {
      simpler = with_powers_outside(search, goal, node);
      degree = static_cast<int>(*node.operand(1).number().denominator().to_int64());
    } else if (node.calls(fn::cbrt) &&
               within(evident_signs(search, goal, node.operand()), Signs::nonnegative)) {
      simpler = pow(node.operand(), Rational(1, 3));
    }
    if (simpler) {
      const Raise rule{*simpler, node, degree};
      return {{Change{node, *simpler},
               [&search, rule](const Goal& equation) { return search.apply(equation, rule); }}};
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

Outcome rewritten(Search& search, const Goal& goal, std::span<const Rewrite> rewrites,
                  const Search::Tactic& then) {
  if (rewrites.empty()) {
    return then(goal);
  }
  const Rewrite& first = rewrites.front();
  std::vector<Search::Tactic> tactics{
      [&](const Goal& rest) { return rewritten(search, rest, rewrites.subspan(1), then); }};
  if (first.justification) {
    tactics.insert(tactics.begin(), first.justification);
  }
  return search.apply_each(goal, first.rule, tactics);
}

std::optional<Outcome> by_passes(Search& search, const Goal& goal, const Search::Tactic& then,
                                 int passes) {
  for (const auto law :
       {simplest_operand, rational_wave, simplest_root, fewer_logarithms, fewer_exponentials}) {
    if (const Rewrites rewrites = passes > 0 ? law(search, goal) : Rewrites{}; !rewrites.empty()) {
      return rewritten(search, goal, rewrites, [&](const Goal& simpler) {
        const bool plain = search.kernel().evidently(simpler, {simpler.claim.expr});
        const auto further = plain ? by_passes(search, simpler, then, passes - 1) : std::nullopt;
        return further ? *further : then(simpler);
      });
    }
  }
  return std::nullopt;
}

}  // namespace

Search::Tactic equal_logarithms(Search& search, const Expr& larger, const Expr& smaller) {
  return [&search, rule = Logarithm{larger, smaller}](const Goal& equation) {
    return search.apply(equation, rule);
  };
}

std::optional<Outcome> by_laws(Search& search, const Goal& goal, const Search::Tactic& then) {
  return by_passes(search, goal, then, max_law_passes);
}

namespace {

// Nothing unless the laws lead to a simpler goal, on which the other methods then have their turn.
std::optional<Outcome> by_simplifying(Search& search, const Goal& goal) {
  bool simplified = false;
  auto outcome = by_laws(search, goal, [&](const Goal& simpler) {
    simplified = true;
    return search.solve(simpler);
  });
  return outcome && (simplified || outcome->settled()) ? outcome : std::nullopt;
}

}  // namespace

Method laws_method() {
  return {.name = "laws",
          .meaning = "The laws of roots, logarithms and powers make the claim simpler.",
          .turns = {
              {.stage = Stage::restating, .place = 20, .run = by_simplifying, .exclusive = true}}};
}

}  // namespace proviso::proof
