#pragma once

// Functions of a large integer i, written in powers of i and of its logarithm.

#include <functional>
#include <map>
#include <optional>

#include "number/interval.hpp"

namespace proviso::summation {

/// i^power * log(i)^logs. The greater of two outgrows the other.
struct Scale {
  Rational power{};
  Rational logs{};

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the 0 in a defaulted comparison.
  friend auto operator<=>(const Scale&, const Scale&) = default;
};

/// At each i, the function is the sum of the scales, each times some number of its interval. So a
/// remainder is a term like any other. The greatest scale comes first, and no interval is just 0.
using Expansion = std::map<Scale, Interval, std::greater<>>;

/// Thrown where a function has no expansion, or may have no value.
struct NoExpansion : std::exception {};
void require_expansion(bool exists);

/// Arithmetic on expansions that hold from some i on.
class Expansions {
 public:
  /// Entry k of a Taylor series, about some point of an interval.
  using Coefficient = std::function<Interval(int k, const Interval& at)>;

  /// Requires start >= 3. Of each result, `order` powers of i are kept apart.
  Expansions(const Rational& start, int order, Precision bits);

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] Interval number(const Rational& x) const { return {x, bits_}; }
  [[nodiscard]] static Expansion term(const Interval& coefficient, const Scale& scale = {});

  /// Holds every value.
  Interval range(const Expansion& a);
  Signs signs(const Expansion& a) { return over_leading_scale(a).signs(); }

  Expansion add(Expansion a, const Expansion& b);
  Expansion times(const Expansion& a, const Expansion& b);
  Expansion power(const Expansion& a, const Rational& exponent);
  Expansion logarithm(const Expansion& a);
  /// exp(exponent) * factor. What falls faster than any power of i is only bounded.
  Expansion exponential(Expansion exponent, const Expansion& factor);
  /// f(a) for a bounded `a`, by Taylor's theorem with at most this many terms.
  Expansion composed(const Coefficient& f, Expansion a, int most_terms);

  /// The products of intervals so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  const Interval& range(const Scale& scale);
  Interval over_leading_scale(const Expansion& a);
  /// `a` over its leading term.
  Expansion normalised(const Expansion& a);
  Expansion shortened(Expansion a);

  int order_;
  Precision bits_;
  Interval start_;
  Interval log_start_;
  std::map<Scale, Interval> ranges_;
  std::int64_t work_ = 0;
};

/// Whether the sum of this scale over all large i is finite.
inline bool is_summable(const Scale& scale) { return scale < Scale{-1, -1}; }

/// The sum of the scale over first <= i <= last, by the formula of Euler and Maclaurin with about
/// `order` derivatives. Requires 3 <= first <= last, and a summable scale if there is no last.
Interval sum_of_scale(const Scale& scale, const Rational& first,
                      const std::optional<Rational>& last, int order, Precision bits);

}  // namespace proviso::summation
