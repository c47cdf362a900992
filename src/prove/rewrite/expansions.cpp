#include "prove/rewrite/expansions.hpp"

#include <algorithm>

#include "expr/function.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Longer numbers are left whole, as splitting them takes quadratic time.
constexpr std::int64_t max_split_bits = 2048;

// Adds `number` to a list of pairwise coprime integers above 1 that generate all numbers so far.
void add_coprime(std::vector<Rational>& basis, const Rational& number) {
  if (number == 1 || number.bits() > max_split_bits) {
    return;
  }
  const auto sharing = std::find_if(basis.begin(), basis.end(),
                                    [&](const Rational& other) { return gcd(other, number) != 1; });
  if (sharing == basis.end()) {
    basis.push_back(number);
    return;
  }
  const Rational other = *sharing;
  const Rational common = gcd(other, number);
  basis.erase(sharing);
  for (const Rational& part : {common, other / common, number / common}) {
    add_coprime(basis, part);
  }
}

void add_constant(Expand& rule, Rational constant, const std::vector<Rational>& basis) {
  for (const Rational& base : basis) {
    std::int64_t exponent = 0;
    for (; constant.bits() <= max_split_bits && (constant.numerator() / base).is_integer();
         ++exponent) {
      constant /= base;
    }
    for (; constant.bits() <= max_split_bits && (constant.denominator() / base).is_integer();
         --exponent) {
      constant *= base;
    }
    if (exponent != 0) {
      rule.factors.emplace_back(base, exponent);
    }
  }
  if (constant != 1) {
    rule.factors.emplace_back(constant, 1);
  }
}

// The factors of the operand, each turned positive, and the constant that is left.
std::optional<std::pair<Expand, Rational>> positive_factors(Search& search, const Goal& goal,
                                                            const Expr& node) {
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(node.operand()));
  Expand rule{node, {}};
  for (const auto& [factor, exponent] : product.factors) {
    const Signs sign = evident_signs(search, goal, algebra.expr(factor)) & Signs::nonzero;
    if (!is_known(sign)) {
      return std::nullopt;
    }
    rule.factors.emplace_back(algebra.expr(sign == Signs::positive ? factor : -factor), exponent);
  }
  return product.constant.is_zero() ? std::nullopt
                                    : std::optional(std::pair(rule, abs(product.constant)));
}

}  // namespace

std::vector<Summand> summands_of(Algebra& algebra, const Expr& exponent) {
  const Ratio ratio = algebra.ratio(exponent);
  if (ratio.above.is_zero()) {
    return {};
  }
  const std::vector<Polynomial::Term> terms = ratio.above.terms();
  if (ratio.below.size() > 1) {
    const Rational& leading = terms.front().coefficient;
    return {{leading, algebra.expr(Ratio{ratio.above * Polynomial(1 / leading), ratio.below})}};
  }
  std::vector<Summand> summands;
  for (const Polynomial::Term& term : terms) {
    const Expr monomial = algebra.expr(Polynomial::Term{1, term.exponents});
    summands.push_back(
        {term.coefficient, algebra.expr(algebra.ratio(monomial / algebra.expr(ratio.below)))});
  }
  return summands;
}

bool is_root(const Expr& node) {
  return node.op() == Op::pow && !is_exponential(node) && !node.operand(1).number().is_integer();
}

bool is_exponential(const Expr& node) {
  if (node.op() != Op::pow) {
    return node.calls(fn::exp);
  }
  const Expr& exponent = node.operand(1);
  return !exponent.is_number() || abs(exponent.number().numerator()) > Algebra::max_power ||
         exponent.number().denominator() > Algebra::max_root;
}

bool is_function(const Expr& node) {
  return (node.op() == Op::call && node.function().arity == 1) || is_root(node) ||
         is_exponential(node);
}

int function_weight(const Expr& expr) {
  int weight = 0;
  for (const Expr& node : subexpressions(normal_form(expr))) {
    weight += !is_function(node) ? 0 : node.is_constant() ? 1 : varying_function_weight;
  }
  return weight;
}

std::vector<Expand> expanded_logarithms(Search& search, const Goal& goal,
                                        std::span<const Expr> exprs) {
  std::vector<std::pair<Expand, Rational>> found;
  std::vector<Rational> basis;
  for (const Expr& node : subexpressions(exprs)) {
    if (auto factors = node.calls(fn::log) ? positive_factors(search, goal, node) : std::nullopt) {
      add_coprime(basis, factors->second.numerator());
      add_coprime(basis, factors->second.denominator());
      found.push_back(*std::move(factors));
    }
  }
  std::vector<Expand> rules;
  for (auto entry = found.rbegin(); entry != found.rend(); ++entry) {
    Expand& rule = entry->first;
    add_constant(rule, entry->second, basis);
    if (with_expansions(rule.node, {rule}) != rule.node) {
      rules.push_back(std::move(rule));
    }
  }
  return rules;
}

Expr with_expansions(Expr expr, const std::vector<Expand>& expansions) {
  for (const Expand& rule : expansions) {
    std::vector<Expr> bases;
    Expr logarithm = 0;
    for (const auto& [base, exponent] : rule.factors) {
      logarithm = logarithm + exponent * logarithm_of(base, bases);
    }
    expr = substitute(expr, {{rule.node, logarithm}});
  }
  return expr;
}

Substitution over_common_exponentials(Search& search, const Goal& goal) {
  std::vector<Expr> nodes;
  std::vector<Expr> exponents;
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    std::vector<Expr> bases;
    const Expr exponent = is_exponential(node) ? logarithm_of(node, bases) : Expr();
    const auto is_positive = [&](const Expr& base) {
      return evident_signs(search, goal, base) == Signs::positive;
    };
    if (is_exponential(node) && std::all_of(bases.begin(), bases.end(), is_positive)) {
      nodes.push_back(node);
      exponents.push_back(exponent);
    }
  }
  const std::vector<Expand> expansions = expanded_logarithms(search, goal, exponents);

  Algebra algebra;
  std::vector<std::vector<Summand>> sums;
  std::unordered_map<Expr, Rational> units;
  for (const Expr& exponent : exponents) {
    sums.push_back(summands_of(algebra, with_expansions(exponent, expansions)));
    for (const Summand& summand : sums.back()) {
      units[summand.part] = gcd(units[summand.part], summand.coefficient);
    }
  }
  Substitution products;
  for (std::size_t i = nodes.size(); i-- > 0;) {
    Expr product = 1;
    for (const auto& [coefficient, part] : sums[i]) {
      const Rational& unit = units.at(part);
      product = product * (part.calls(fn::log) ? pow(part.operand(), coefficient)
                                               : pow(exp(unit * part), coefficient / unit));
    }
    if (product != nodes[i]) {
      products.emplace_back(nodes[i], product);
    }
  }
  return products;
}

}  // namespace proviso::proof
