// Rational bounds on roots, powers, exp, log, pi and the trigonometric functions. Each series is
// summed in interval arithmetic with a bound on its tail, so no rounding error needs an estimate.

#include <map>

#include "verify/evaluate.hpp"
#include "verify/interval.hpp"

namespace proviso::verify {
namespace {

thread_local std::map<std::tuple<std::uintptr_t, std::int64_t, Dyadic>, Interval> known_values;

Interval scaled(const Interval& a, std::int64_t doublings) { return a * point({1, doublings}, 2); }

// 1 + r_1 (1 + r_2 (1 + ...)) with r_k = u * p/q, where {p, q} = ratio(k). Requires every
// |r_k| <= 1/2: by the geometric series, each bracket then lies in [0, 2].
template <typename Ratio>
Interval series(const Interval& u, Ratio ratio) {
  const Dyadic size = abs(u).high;
  std::int64_t terms = 0;
  for (std::int64_t gained = 0; gained < u.bits;) {
    const auto [p, q] = ratio(++terms);
    gained += size.sign() == 0 ? u.bits : std::max<std::int64_t>(1, length(q / p / 2) - size.top());
  }
  Interval bracket{{0}, {2}, u.bits};
  for (std::int64_t k = terms; k >= 1; --k) {
    const auto [p, q] = ratio(k);
    bracket = constant(1) + bracket * u * constant(p) / constant(q);
  }
  return bracket;
}

// z + sign z^3/3 + z^5/5 + ..., which is atanh(z) or atan(z). Requires |z| <= 1/2.
Interval odd_series(const Interval& z, int sign) {
  return z * series(constant(sign) * z * z,
                    [](std::int64_t k) { return std::pair(2 * k - 1, 2 * k + 1); });
}

// Neighbouring boxes share their ends, so each function remembers its latest results.
template <Interval (*function)(const Dyadic&, std::int64_t)>
Interval remembered(const Dyadic& x, std::int64_t bits) {
  const std::tuple key(reinterpret_cast<std::uintptr_t>(function), bits, x);
  if (const auto found = known_values.find(key); found != known_values.end()) {
    return found->second;
  }
  if (known_values.size() > 2000) {
    known_values.clear();
  }
  return known_values.emplace(key, function(x, bits)).first->second;
}

// exp(x) = exp(x / 2^k)^(2^k).
Interval exp_at(const Dyadic& x, std::int64_t bits) {
  if (x.sign() != 0 && x.top() > 58) {
    return x.sign() > 0 ? Interval{{1, 1LL << 58}, infinity(1)} : Interval{{}, {1, -(1LL << 58)}};
  }
  const auto halvings = x.sign() == 0 ? 0 : std::max<std::int64_t>(0, x.top() + 6 + bits / 256);
  Interval result = series(scaled(point(x, bits + halvings + 4), -halvings),
                           [](std::int64_t k) { return std::pair(1, k); });
  for (std::int64_t i = 0; i < halvings; ++i) {
    result = result * result;
  }
  return result;
}

Interval log_of_two(const Dyadic& /*unused*/, std::int64_t bits) {
  return scaled(odd_series(around({1, 3}, bits), 1), 1);
}

// log(2^k y) = k log(2) + 2 atanh((y - 1)/(y + 1)), with y in [3/4, 3/2).
Interval log_at(const Dyadic& x, std::int64_t bits) {
  if (x.sign() <= 0 || x.is_infinite()) {
    return point(infinity(x.sign() <= 0 ? -1 : 1), bits);
  }
  const std::int64_t k = x.top() - (x < Dyadic{3, x.top() - 2} ? 1 : 0);
  const Interval y = point({x.mantissa, x.exponent - k}, bits + 4);
  return constant(k) * remembered<log_of_two>({}, bits + 4) +
         scaled(odd_series((y - constant(1)) / (y + constant(1)), 1), 1);
}

// Machin's formula.
Interval pi_at(const Dyadic& /*unused*/, std::int64_t bits) {
  return scaled(odd_series(around({1, 5}, bits + 4), -1), 4) -
         scaled(odd_series(around({1, 239}, bits + 4), -1), 2);
}

// atan(z) = 2 atan(z / (1 + sqrt(1 + z^2))); three such steps bring any z below tan(pi/16).
Interval atan_at(const Dyadic& x, std::int64_t bits) {
  if (x.sign() != 0 && x.top() > bits) {
    const Interval limit = scaled(constant(x.sign()) * pi(bits), -1);
    return limit + hull({}, point({-x.sign(), 1 - std::min(x.top(), 2 * bits)}, bits));
  }
  const int steps = x.sign() == 0 || x.top() < -2 ? 0 : 3;
  Interval z = point(x, bits + 8);
  for (int i = 0; i < steps; ++i) {
    z = z / (constant(1) + root(constant(1) + z * z, 2));
  }
  return scaled(odd_series(z, -1), steps);
}

Integer integer_of(const Dyadic& x) {
  return x.sign() == 0 ? Integer(0) : x.mantissa * (Integer(1) << x.exponent);
}

// pi/2, with digits to spare once the whole multiples of it in x are gone.
Interval right_angle_for(const Dyadic& x, std::int64_t bits) {
  return scaled(pi(2 * bits + (x.top() > 64 && x.sign() != 0 ? x.top() : 64)), -1);
}

// sin(x + quarters * pi/2), by the series of sin or cos at r = x - k pi/2.
template <int quarters>
Interval sine_at(const Dyadic& x, std::int64_t bits) {
  const Interval right_angle = right_angle_for(x, bits);
  const Dyadic k = floor(point(x, bits) / right_angle + point({1, -1}, 2)).low;
  Interval r = point(x, bits) - point(k, bits) * right_angle;
  r.bits = bits + 4;
  require(abs(r).high < Dyadic{1}, "an angle could not be reduced");
  const int quadrant = static_cast<int>((integer_of(k) + quarters) % 4 + 4) % 4;
  const int shift = quadrant % 2 == 0 ? 0 : 1;
  const Interval sum = series(-(r * r), [&](std::int64_t n) {
    return std::pair(1, (2 * n - shift) * (2 * n + 1 - shift));
  });
  return constant(quadrant < 2 ? 1 : -1) * (shift == 0 ? r * sum : sum);
}

Interval root_at(const Dyadic& x, std::int64_t degree, std::int64_t bits) {
  if (x.sign() <= 0 || x.is_infinite()) {
    return x.sign() < 0 ? -root_at(-x, degree, bits) : point(x, bits);
  }
  const std::int64_t exponent = std::min(x.top() / degree - bits, x.exponent / degree - 1);
  const Integer radicand = x.mantissa << (x.exponent - degree * exponent);
  const Integer low = integer_root(radicand, degree);
  return {{low, exponent}, {raised(low, degree) == radicand ? low : low + 1, exponent}, bits};
}

// x^n by squaring, for n >= 1; for a negative x, n is odd.
Interval natural_power_at(const Dyadic& x, const Integer& n, std::int64_t bits) {
  if (x.is_infinite()) {
    return point(x, bits);
  }
  const Interval base = point(x, bits + std::min<std::int64_t>(length(n), 256));
  Interval result = base;
  for (std::int64_t digit = length(n) - 2; digit >= 0; --digit) {
    result = bit_test(n, static_cast<unsigned>(digit)) ? result * result * base : result * result;
  }
  return result;
}

// x^y for x >= 0, or its limit where x is 0 or either is infinite.
Interval power_at(const Dyadic& x, const Dyadic& y, std::int64_t bits) {
  const int growth = y.sign() * (Dyadic{1} < x ? 1 : x < Dyadic{1} ? -1 : 0);
  if (growth == 0 || x.sign() == 0 || x.is_infinite() || y.is_infinite()) {
    return point(growth == 0 ? Dyadic{1} : growth > 0 ? infinity(1) : Dyadic{}, bits);
  }
  // Roots are exact where the result is rational, and logarithms never are.
  if (const Dyadic eighths = chopped(y, -3, -1); y.top() < 32 && !(eighths < y)) {
    return power(point(x, bits), Rational(integer_of({eighths.mantissa, eighths.exponent + 3}), 8));
  }
  return exp(point(y, bits) * log(point(x, bits)));
}

}  // namespace

void forget_function_values() {
  known_values.clear();
  forget_binder_values();
}

Interval pi(std::int64_t bits) { return remembered<pi_at>({}, bits); }
Interval exp(const Interval& a) { return increasing(a, remembered<exp_at>); }
Interval atan(const Interval& a) { return increasing(a, remembered<atan_at>); }

Interval log(const Interval& a) {
  return a.high.sign() <= 0 ? whole_line(a.bits) : increasing(a, remembered<log_at>);
}

Interval root(const Interval& a, std::int64_t degree) {
  return increasing(a,
                    [&](const Dyadic& x, std::int64_t bits) { return root_at(x, degree, bits); });
}

Interval sine(const Interval& a, int quarters) {
  Interval all{{-1}, {1}, a.bits};
  if (Dyadic{1, a.bits + 1024} < abs(a).high) {
    return all;
  }
  const auto at = quarters == 0 ? remembered<sine_at<0>> : remembered<sine_at<1>>;
  Interval result = hull(at(a.low, a.bits), at(a.high, a.bits));
  // Between the ends, an extreme can only be at an odd multiple of pi/2.
  const Interval turns = a / right_angle_for(abs(a).high, a.bits);
  Integer k = integer_of(ceil(turns).low) + quarters;
  const Integer last = std::min(integer_of(floor(turns).high) + quarters, k + 3);
  for (; k <= last; ++k) {
    result = k % 2 == 0 ? result : hull(result, constant((k - 1) % 4 == 0 ? 1 : -1));
  }
  return {std::max(result.low, all.low), std::min(result.high, all.high), a.bits};
}

Interval power(const Interval& base, const Rational& exponent) {
  if (exponent.below > 64) {
    return power(max(base, {}), around(exponent, base.bits));
  }
  if (!exponent.is_integer()) {
    return power(root(max(base, {}), static_cast<int>(exponent.below)),
                 Rational(exponent.above, 1));
  }
  if (exponent.sign() <= 0) {
    return exponent.sign() == 0 ? point({1}, base.bits) : constant(1) / power(base, -exponent);
  }
  return increasing(exponent.above % 2 == 0 ? abs(base) : base,
                    [&](const Dyadic& x, std::int64_t bits) {
                      return natural_power_at(x, exponent.above, bits);
                    });
}

// For x >= 0, x^y is monotone in x and in y, so its extremes are at corners.
Interval power(const Interval& base, const Interval& exponent) {
  const Dyadic first_integer = ceil(exponent).low;
  const bool has_integer = !(exponent.high < first_integer);
  if (has_integer && exponent.is_point() && abs(exponent).high < Dyadic{1, 63}) {
    return power(base, Rational(integer_of(first_integer), 1));
  }
  const bool may_be_negative = has_integer && base.low.sign() < 0;
  const Interval size = may_be_negative ? abs(base) : max(base, {});
  Interval result{infinity(1), {}, base.bits};
  for (const Dyadic& x : {size.low, size.high}) {
    for (const Dyadic& y : {exponent.low, exponent.high}) {
      result = hull(result, power_at(x, y, base.bits));
    }
  }
  return result.low.is_infinite() ? whole_line(base.bits)
         : may_be_negative        ? hull(result, -result)
                                  : result;
}

}  // namespace proviso::verify
