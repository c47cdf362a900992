#include "verify/counting.hpp"

namespace proviso::verify {
namespace {

Integer product_up_to(const Integer& n) {
  Integer result = 1;
  for (int i = 2; i <= n; ++i) {
    spend(20 + 2 * words(result));
    result *= i;
  }
  return result;
}

Integer count_of_subsets(const Integer& n, const Integer& k) {
  Integer result = k < 0 || k > n ? 0 : 1;
  for (int i = 0; i < k && i < n - k; ++i) {
    spend(100 + 12 * words(result) * words(n));
    result = result * (n - i) / (i + 1);
  }
  return result;
}

bool is_short_count(const Integer& n, const Integer& k) {
  return std::min(k, n - k) * length(n) <= 1 << 17;
}

// Stirling's series: log(n!) is (n + 1/2) log(n) - n + log(2 pi)/2 + 1/(12n) - 1/(360n^3) + ...,
// and the rest is a part of the first term that is left out.
Interval log_of_factorial(const Integer& n, std::int64_t bits) {
  if (n <= 1000) {
    return log(around({product_up_to(n), 1}, bits));
  }
  const Interval x = point({n}, bits);
  Interval rest = hull({{}, {}, bits}, around({1, 1188}, bits));
  for (const int below : {-1680, 1260, -360, 12}) {
    rest = around({1, below}, bits) + rest / (x * x);
  }
  return x * log(x) - x + log(constant(2) * pi(bits) * x) / constant(2) + rest / x;
}

Interval factorial_at(const Dyadic& n, std::int64_t bits) {
  return n.is_infinite()    ? point(n, bits)
         : n < Dyadic{1001} ? around({product_up_to(integer_at(n)), 1}, bits)
                            : exp(log_of_factorial(integer_at(n), bits + n.top() + 16));
}

Interval binomial_at(const Integer& n, const Integer& k, std::int64_t bits) {
  if (std::min(k, n - k) <= 1000) {
    return around({count_of_subsets(n, k), 1}, bits);
  }
  const std::int64_t finer = bits + length(n) + 16;
  return exp(log_of_factorial(n, finer) - log_of_factorial(k, finer) -
             log_of_factorial(n - k, finer));
}

// The integers of `a` from `least` on. Past 2^1000 the lower end falls, and the upper is infinite.
Interval counts_in(const Interval& a, int least) {
  const Dyadic most{1, 1000};
  const Dyadic first = std::clamp(ceil(a).low, Dyadic{least}, most);
  return {first, a.high < most ? std::max(floor(a).high, first) : infinity(1), a.bits};
}

}  // namespace

Integer integer_at(const Dyadic& end) {
  const Dyadic whole = chopped(end, 0, -1);
  return whole.sign() == 0 ? Integer(0) : whole.mantissa * (Integer(1) << whole.exponent);
}

std::optional<Expr> exact_factorial(const Rational& n, const Rational& /*unused*/) {
  return n.is_integer() && n.sign() >= 0 && n.above <= 10'000
             ? std::optional<Expr>(Rational(product_up_to(n.above), 1))
             : std::nullopt;
}

std::optional<Expr> exact_binomial(const Rational& n, const Rational& k) {
  return n.is_integer() && k.is_integer() && n.sign() >= 0 && is_short_count(n.above, k.above)
             ? std::optional<Expr>(Rational(count_of_subsets(n.above, k.above), 1))
             : std::nullopt;
}

Interval factorials(const Interval& n, const Interval& /*unused*/) {
  return increasing(counts_in(n, 0), factorial_at);
}

// It never falls as n grows. In k it rises up to n/2, and then falls.
Interval binomials(const Interval& n, const Interval& k) {
  const Interval rows = counts_in(n, 0);
  const Interval columns = counts_in(k, -1);
  const std::int64_t bits = std::max(n.bits, k.bits);
  const auto in_first_row = [&](const Dyadic& column) {
    return column.is_infinite() ? Dyadic{}
                                : binomial_at(integer_at(rows.low), integer_at(column), bits).low;
  };
  const Dyadic low = std::min(in_first_row(columns.low), in_first_row(columns.high));
  if (rows.high.is_infinite()) {
    return {low, columns.high.sign() > 0 ? infinity(1) : Dyadic{columns.high.sign() + 1}, bits};
  }
  const Integer row = integer_at(rows.high);
  const Dyadic middle = std::clamp(Dyadic{row / 2}, columns.low, columns.high);
  return {low, binomial_at(row, integer_at(middle), bits).high, bits};
}

}  // namespace proviso::verify
