#include "prove/ratio_trend.hpp"

#include "expr/constant.hpp"

namespace proviso::proof {
namespace {

constexpr Precision trend_precision = 512;
/// The slope takes a product for each pair of coefficients.
constexpr std::int64_t most_trend_degree = 24;

/// Those of a(start + t), from the constant one up.
std::vector<Polynomial> coefficients_from(const Polynomial& a, std::size_t variable,
                                          const Rational& start) {
  const Polynomial shifted =
      compose(a, variable, Polynomial::generator(variable) + start, Rational(1));
  std::vector<Polynomial> coefficients;
  for (std::int64_t power = 0; power <= shifted.degree(variable); ++power) {
    coefficients.push_back(shifted.coefficient(variable, power));
  }
  return coefficients;
}

}  // namespace

RatioTrend::RatioTrend(const Expr& ratio)
    : ratio_(algebra_.ratio(ratio)),
      variable_(algebra_.generator_of(Expr::variable(ratio.variables().front()))) {}

std::optional<Growth> RatioTrend::growth() const {
  if (!variable_ || ratio_.above.is_zero()) {
    return std::nullopt;
  }
  const std::int64_t above = ratio_.above.degree(*variable_);
  const std::int64_t below = ratio_.below.degree(*variable_);
  const Expr coefficient = algebra_.expr(Ratio{ratio_.above.coefficient(*variable_, above),
                                               ratio_.below.coefficient(*variable_, below)});
  const Signs sign = coefficient.is_constant() ? sign_of(coefficient, trend_precision) : Signs::any;
  return sign == Signs::positive || sign == Signs::negative
             ? std::optional(Growth{coefficient, above - below})
             : std::nullopt;
}

Signs RatioTrend::slope_from(const Rational& start) const {
  if (!variable_ || ratio_.above.degree(*variable_) > most_trend_degree ||
      ratio_.below.degree(*variable_) > most_trend_degree) {
    return Signs::any;
  }
  const std::vector<Polynomial> p = coefficients_from(ratio_.above, *variable_, start);
  const std::vector<Polynomial> q = coefficients_from(ratio_.below, *variable_, start);
  const Signs below = signs_among(q);
  if ((below != Signs::positive && below != Signs::negative) || signs_among({q.front()}) != below) {
    return Signs::any;
  }
  // (p/q)' has the sign of p'q - pq', the sum of (i - j) p_i q_j t^(i+j-1).
  std::vector<Polynomial> slope(p.size() + q.size());
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = 0; j < q.size(); ++j) {
      if (i != j) {
        slope[i + j] = slope[i + j] + Polynomial(Rational(i) - Rational(j)) * p[i] * q[j];
      }
    }
  }
  return signs_among(slope);
}

// Of the polynomial with these coefficients, at t > 0.
Signs RatioTrend::signs_among(const std::vector<Polynomial>& coefficients) const {
  Signs signs = Signs::zero;
  for (const Polynomial& coefficient : coefficients) {
    const Expr value = algebra_.expr(coefficient);
    const Signs sign = value.is_constant() ? sign_of(value, trend_precision) : Signs::any;
    signs = sum_signs(signs, is_known(sign) ? sign : Signs::any);
  }
  return signs;
}

}  // namespace proviso::proof
