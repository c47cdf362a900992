// For a smooth f, the sum of f(i) over a <= i < b is the increase from a to b of
//   F - f/2 + (B_2/2!) f' + ... + (B_2p/(2p)!) f^(2p-1),
// where F' = f, and an error of at most |B_2p|/(2p)! times the integral of |f^(2p)|.

#include "verify/summation/asymptotic.hpp"

namespace proviso::verify::summation {
namespace {

// Entry k is B_2k/(2k)!, from (2k + 1) b_k = -(b_1 b_(k-1) + ... + b_(k-1) b_1) (Euler).
std::vector<Interval> bernoulli_quotients(int count, std::int64_t bits) {
  std::vector b{point({1}, bits), around({1, 12}, bits)};
  for (int k = 2; k <= count; ++k) {
    Interval total;
    for (int j = 1; j < k; ++j) {
      total = total + b[j] * b[k - j];
    }
    b.push_back(-total / constant(2 * k + 1));
  }
  return b;
}

/// An end of the sum, and x^p log(x)^m there. At infinity, all that is asked of it is 0.
struct SumEnd {
  Interval x;
  Interval logarithm;
  Interval value;

  /// value * (q_0 + q_1/log(x) + q_2/log(x)^2 + ...).
  [[nodiscard]] Interval times(const std::vector<Interval>& q) const {
    Interval total = q.back();
    for (auto next = std::next(q.rbegin()); next != q.rend(); ++next) {
      total = total / logarithm + *next;
    }
    return total * value;
  }
};

Interval integral_between(const Scale& scale, const SumEnd& a, const SumEnd& b, bool is_finite) {
  const std::int64_t bits = a.x.bits;
  const auto at_b = [&](const Interval& value) { return is_finite ? value : Interval{}; };
  const Rational rise = scale.first + 1;
  Rational m = scale.second;
  if (rise == 0) {
    return m == -1 ? log(b.logarithm) - log(a.logarithm)
                   : (at_b(power(b.logarithm, m + 1)) - power(a.logarithm, m + 1)) /
                         around(m + 1, bits);
  }
  // By parts, which leaves `weight` times the integral for a negative m.
  const Rational least = std::max(rise, -rise) < Rational(1, 2) ? 0 : -4;
  std::vector<Interval> q;
  Rational weight = 1 / rise;
  for (; q.empty() || (weight != 0 && !(m < least)); m = m - 1) {
    q.push_back(around(weight, bits));
    weight = -weight * m / rise;
  }
  const Interval found = b.times(q) * b.x - a.times(q) * a.x;
  return weight == 0 ? found
                     : found + around(weight, bits) * (at_b(power(b.x, rise)) - power(a.x, rise)) *
                                   hull(power(a.logarithm, m), at_b(power(b.logarithm, m)));
}

}  // namespace

Interval Asymptotics::sum(const Scale& scale, const std::optional<Rational>& last,
                          int derivatives) {
  const Rational p = scale.first;
  const Rational m = scale.second;
  const Rational growth = p + std::max(m, Rational(0)) + 1;
  need(growth < 1000 && -1000 < m && m < 1000 && (last || scale < Scale{-1, -1}));
  const auto end_at = [&](const Interval& x) {
    const Interval logarithm = log(x);
    return SumEnd{x, logarithm, power(x, p) * power(logarithm, m)};
  };
  SumEnd a = end_at(start);
  SumEnd b = last ? end_at(number(*last + 1)) : SumEnd{start, start, {}};
  Interval total =
      integral_between(scale, a, b, last.has_value()) - (b.value - a.value) / constant(2);
  const int count = static_cast<int>(
      std::max(floor(growth / 2) + 1, Rational(std::max(derivatives + 1, 2) / 2)).above);
  const std::vector<Interval> bernoulli = bernoulli_quotients(count, start.bits);
  // The derivative of order n is x^(p - n) log(x)^m (q_0 + q_1/log(x) + ...).
  std::vector q{number(1)};
  for (int n = 1; n <= 2 * count; ++n) {
    q.resize(q.size() + (m == std::ssize(q) - 1 ? 0 : 1));
    for (auto j = std::ssize(q) - 1; j >= 0; --j) {
      q[j] = q[j] * number(p - n + 1) + (j > 0 ? q[j - 1] * number(m - j + 1) : Interval{});
    }
    a.value = a.value / a.x;
    b.value = b.value / b.x;
    total = n % 2 == 0 ? total : total + bernoulli[(n + 1) / 2] * (b.times(q) - a.times(q));
  }
  // From x = 3 on, log(x)^m grows more slowly than x^m, which bounds the integral.
  std::ranges::transform(q, q.begin(), [](const Interval& c) { return abs(c); });
  const Interval error = bernoulli[count] * a.times(q) * a.x / number(Rational(count) * 2 - growth);
  return total + hull(error, -error);
}

}  // namespace proviso::verify::summation
