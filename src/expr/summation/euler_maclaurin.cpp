// For a smooth f, the sum of f(i) over a <= i < b is the increase from a to b of
//   F - f/2 + (B_2/2!) f' + ... + (B_2p/(2p)!) f^(2p-1),
// where F' = f, and an error of at most |B_2p|/(2p)! times the integral of |f^(2p)|.

#include <algorithm>
#include <map>
#include <vector>

#include "expr/summation/expansion.hpp"

namespace proviso::summation {
namespace {

/// Integrating by parts gains a factor of about log(i) each time, and then diverges.
constexpr int extra_integrations = 4;

// B_2k/(2k)! = -(-1)^k 2 z_k, where z_k = zeta(2k)/(2 pi)^2k. Euler's recurrence for these,
// (k + 1/2) z_k = z_1 z_(k-1) + ... + z_(k-1) z_1, cancels no digits.
Interval bernoulli_coefficient(int k, Precision bits) {
  thread_local std::map<Precision, std::vector<Interval>> by_precision;
  std::vector<Interval>& zetas = by_precision[bits];
  if (zetas.empty()) {
    zetas = {Interval({1, 24}, bits)};
  }
  for (auto n = std::ssize(zetas); n < k; ++n) {
    Interval total(bits);
    for (int j = 0; j < n; ++j) {
      total = total + zetas[j] * zetas[n - 1 - j];
    }
    zetas.push_back(total / Interval({2 * n + 3, 2}, bits));
  }
  return zetas[k - 1] * Interval(k % 2 == 0 ? -2 : 2, bits);
}

/// A scale at one end of the sum. At infinity, all that is asked of it is 0.
struct ScaleEnd {
  Interval x;
  Interval logarithm;
  Interval value;
  bool is_infinite;

  ScaleEnd(const Scale& scale, const std::optional<Rational>& end, Precision bits)
      : x(end.value_or(3), bits),
        logarithm(scale.logs.is_zero() && scale.power != -1 ? x : log(x)),
        value(end ? pow(x, scale.power) * pow(logarithm, scale.logs) : Interval(bits)),
        is_infinite(!end) {}

  /// value * (q_0 + q_1/log(x) + q_2/log(x)^2 + ...).
  [[nodiscard]] Interval times(const std::vector<Interval>& q) const {
    Interval total = q.back();
    for (auto next = std::next(q.rbegin()); next != q.rend(); ++next) {
      total = total / logarithm + *next;
    }
    return total * value;
  }
};

Interval integral_of_scale(const Scale& scale, const ScaleEnd& a, const ScaleEnd& b) {
  const Precision bits = a.x.precision();
  if (scale.power == -1) {
    const auto primitive = [&](const ScaleEnd& end) {
      return end.is_infinite ? Interval(bits)
             : scale.logs == -1
                 ? log(end.logarithm)
                 : pow(end.logarithm, scale.logs + 1) / Interval(scale.logs + 1, bits);
    };
    return primitive(b) - primitive(a);
  }
  // By parts, which leaves `weight` times the integral for `logs`.
  const Rational rise = scale.power + 1;
  std::vector<Interval> q;
  Rational weight = 1;
  Rational logs = scale.logs;
  const Rational least = abs(rise) < Rational(1, 2) ? 0 : -extra_integrations;
  for (; q.empty() || (!weight.is_zero() && logs >= least); logs -= 1) {
    q.emplace_back(weight / rise, bits);
    weight *= -logs / rise;
  }
  Interval found = b.times(q) * b.x - a.times(q) * a.x;
  if (weight.is_zero()) {
    return found;
  }
  const Interval plain = ((b.is_infinite ? Interval(bits) : pow(b.x, rise)) - pow(a.x, rise));
  const Interval logarithms =
      hull(pow(a.logarithm, logs), b.is_infinite ? Interval(bits) : pow(b.logarithm, logs));
  return found + Interval(weight / rise, bits) * plain * logarithms;
}

// The derivative of x^power log(x)^logs (q_0 + q_1/log(x) + ...) has one less in the power.
void differentiate(std::vector<Interval>& q, const Scale& scale) {
  const Precision bits = q[0].precision();
  if (scale.logs != std::ssize(q) - 1) {
    q.emplace_back(bits);
  }
  for (auto j = std::ssize(q) - 1; j >= 0; --j) {
    q[j] = q[j] * Interval(scale.power, bits);
    if (j > 0) {
      q[j] = q[j] + q[j - 1] * Interval(scale.logs - j + 1, bits);
    }
  }
}

}  // namespace

Interval sum_of_scale(const Scale& scale, const Rational& first,
                      const std::optional<Rational>& last, int order, Precision bits) {
  constexpr int max_growth = 1000;
  const Rational growth = scale.power + std::max(scale.logs, Rational(0)) + 1;
  require_expansion(growth < max_growth && abs(scale.logs) < max_growth);
  ScaleEnd a(scale, first, bits);
  ScaleEnd b(scale, last ? std::optional(*last + 1) : std::nullopt, bits);
  Interval total = integral_of_scale(scale, a, b) - (b.value - a.value) / Interval(2, bits);
  std::vector q{Interval(1, bits)};
  int taken = 0;
  while (taken % 2 != 0 || taken < std::max(order, 2) || taken <= growth) {
    differentiate(q, {scale.power - taken, scale.logs});
    a.value = a.value / a.x;
    b.value = b.value / b.x;
    if (++taken % 2 != 0) {
      total = total + bernoulli_coefficient((taken + 1) / 2, bits) * (b.times(q) - a.times(q));
    }
  }
  // From x = 3 on, log(x)^m grows more slowly than x^m, which bounds the integral.
  std::ranges::transform(q, q.begin(), [](const Interval& c) { return abs(c); });
  const Interval error =
      bernoulli_coefficient(taken / 2, bits) * a.times(q) * a.x / Interval(taken - growth, bits);
  return total + hull(error, -error);
}

}  // namespace proviso::summation
