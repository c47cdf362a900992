#include "prove/search/symbolic.hpp"

#include <algorithm>

#include "number/decimal.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace {

// Signs are asked for very often, so only small polynomials are multiplied out.
constexpr std::int64_t max_evident_terms = 500;
// Among many variables, an inequality in more than these is not solved for each of them.
constexpr std::size_t max_limit_variables = 3;

void add_limits(Search& search, const Goal& goal, std::size_t index, std::vector<Limit>& limits) {
  const Fact& fact = goal.facts[index];
  const Goal on_box{goal.box, {}, {}};
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(fact.expr));

  // Divide out the factors of known sign; one may be left.
  Signs signs = product_signs(fact.signs, signs_of(product.constant.sign()));
  const Polynomial* left = nullptr;
  for (const auto& [factor, exponent] : product.factors) {
    Signs known = evident_signs(search, on_box, algebra.expr(factor));
    if (exponent < 0 || !overlap(fact.signs, Signs::zero)) {
      known = known & Signs::nonzero;
    }
    if (known == Signs::positive || known == Signs::negative) {
      signs = exponent % 2 == 0 ? signs : product_signs(signs, known);
    } else if (left == nullptr && exponent == 1) {
      left = &factor;
    } else {
      return;
    }
  }
  if (left == nullptr) {
    return;
  }

  for (const std::size_t generator : algebra.generators_in(*left)) {
    const Expr variable = algebra.atoms()[generator];
    if (variable.op() != Op::variable || left->degree(generator) != 1 ||
        generators_mentioning(algebra, *left, variable.name()).size() != 1) {
      continue;
    }
    Ratio root{-left->coefficient(generator, 0), left->coefficient(generator, 1)};
    const Signs slope = evident_signs(search, on_box, algebra.expr(root.below));
    if (slope != Signs::positive && slope != Signs::negative) {
      continue;
    }
    cancel(root.above, root.below);
    const Signs side = product_signs(signs, slope);
    limits.push_back({index, variable.name(),
                      overlap(side, Signs::negative) ? Edge::upper : Edge::lower,
                      algebra.expr(root), !overlap(side, Signs::zero), side == Signs::zero});
  }
}

}  // namespace

std::vector<Limit> limits_of(Search& search, const Goal& goal) {
  std::vector<Limit> limits;
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    const bool is_tangled = goal.box.size() > crowded_variables &&
                            goal.facts[i].signs != Signs::zero &&
                            goal.facts[i].expr.variables().size() > max_limit_variables;
    if (!within(Signs::nonzero, goal.facts[i].signs) && !is_tangled) {
      search.limited(search.work_left(), [&] {
        add_limits(search, goal, i, limits);
        return Outcome{};
      });
    }
  }
  return limits;
}

Signs evident_signs(Search& search, const Goal& goal, const Expr& expr) {
  const Signs signs = search.kernel().enclose(goal, expr).signs;
  if (is_known(signs) || search.shape(expr).dense_terms > max_evident_terms) {
    return signs;
  }
  const Precision bits = expr.is_constant() ? tie_precision : coefficient_precision;
  return signs & search.kernel().coefficient_signs(goal.claiming(expr, Signs::any), bits);
}

std::vector<std::size_t> generators_mentioning(const Algebra& algebra, const Polynomial& polynomial,
                                               const std::string& variable) {
  std::vector<std::size_t> generators = algebra.generators_in(polynomial);
  std::erase_if(generators, [&](std::size_t generator) {
    return !algebra.atoms()[generator].mentions(variable);
  });
  return generators;
}

std::int64_t total_degree(const Algebra& algebra, const Polynomial& polynomial) {
  std::int64_t degree = 0;
  for (const Polynomial::Term& term : polynomial.terms()) {
    std::int64_t total = 0;
    for (std::size_t i = 0; i < algebra.atoms().size(); ++i) {
      total += algebra.atoms()[i].is_constant() ? 0 : term.exponents.at(i);
    }
    degree = std::max(degree, total);
  }
  return degree;
}

bool has_only_variables(const Algebra& algebra) {
  return std::all_of(algebra.atoms().begin(), algebra.atoms().end(),
                     [](const Expr& atom) { return atom.op() == Op::variable; });
}

std::map<std::int64_t, Polynomial> homogeneous_parts(Polynomial polynomial, std::size_t count) {
  const Polynomial scale = Polynomial::generator(count);
  for (std::size_t i = 0; i < count; ++i) {
    polynomial = compose(polynomial, i, scale * Polynomial::generator(i), {1});
  }
  std::map<std::int64_t, Polynomial> parts;
  for (std::int64_t degree = polynomial.degree(count); degree >= 0; --degree) {
    if (Polynomial part = polynomial.coefficient(count, degree); !part.is_zero()) {
      parts.emplace(degree, std::move(part));
    }
  }
  return parts;
}

Expr normal_form(const Expr& expr) {
  Algebra algebra;
  return algebra.expr(algebra.ratio(expr));
}

Factorization factorize(const Ratio& ratio) {
  Factorization product = factorize(ratio.above);
  Factorization below = factorize(ratio.below);
  product.constant /= below.constant;
  for (auto& [factor, exponent] : below.factors) {
    product.factors.emplace_back(std::move(factor), -exponent);
  }
  return product;
}

std::optional<Rational> plain_bound(const Interval& interval, Edge edge) {
  const auto end = edge == Edge::lower ? interval.lower() : interval.upper();
  if (!end || end->bits() > 4096) {
    return std::nullopt;
  }
  // Strictly outside, so that another evaluator's rounding does not pass it.
  const Rational slack = abs(*end) / 1'000'000;
  return edge == Edge::lower ? round_to_digits(*end - slack, 5, Rounding::down)
                             : round_to_digits(*end + slack, 5, Rounding::up);
}

Range range_around(const Enclosure& values) {
  Range range;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    auto end = edge == Edge::lower ? values.value.lower() : values.value.upper();
    end = end && end->bits() <= 16 ? end : plain_bound(values.value, edge);
    range = end ? range.cut(edge, *end, *end == 0 && !overlap(values.signs, Signs::zero))
                      .value_or(range)
                : range;
  }
  return range;
}

}  // namespace proviso::proof
