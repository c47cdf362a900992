#pragma once

// Functions of a large integer i, written in powers of i and of its logarithm.

#include <map>
#include <optional>

#include "verify/evaluate.hpp"

namespace proviso::verify::summation {

/// {p, m} is i^p log(i)^m. The greater of two outgrows the other.
using Scale = std::pair<Rational, Rational>;
/// At each i, the function is the sum of the scales, each times some number of its interval. So a
/// remainder is a term like any other. No interval is just 0.
using Asymptotic = std::map<Scale, Interval>;

/// Thrown where a function has no such form, or may have no value.
struct Formless {};
inline void need(bool is_met) {
  if (!is_met) {
    throw Formless();
  }
}

inline bool has_finite_ends(const Interval& a) {
  return !a.low.is_infinite() && !a.high.is_infinite();
}
/// Requires a finite end.
Rational fraction_at(const Dyadic& end);

/// Arithmetic on forms that hold from `start` >= 3 on. It keeps `order` powers of i apart.
struct Asymptotics {
  Interval start;
  int order = 2;
  Interval log_start = log(start);
  std::map<Scale, Interval> ranges{};

  /// Entry k of a Taylor series, about some point of an interval.
  using Coefficient = std::function<Interval(int k, const Interval& at)>;

  [[nodiscard]] Interval number(const Rational& x) const { return around(x, start.bits); }
  static Asymptotic term(const Interval& coefficient, const Scale& scale = {});

  const Interval& range(const Scale& scale);
  /// Holds the function over this scale.
  Interval range(const Asymptotic& a, const Scale& unit);
  Interval range(const Asymptotic& a);
  Signs signs(const Asymptotic& a);

  Asymptotic add(Asymptotic a, const Asymptotic& b);
  Asymptotic times(const Asymptotic& a, const Asymptotic& b);
  /// `a`, which has one sign, over its leading term.
  Asymptotic near_one(const Asymptotic& a);
  Asymptotic raise(const Asymptotic& a, const Rational& exponent);
  Asymptotic logarithm(const Asymptotic& a);
  /// exp(exponent) * factor.
  Asymptotic exponential(Asymptotic exponent, const Asymptotic& factor);
  /// f(a) for a bounded `a`, by Taylor's theorem with at most this many terms.
  Asymptotic composed(const Coefficient& f, Asymptotic a, int most_terms);

  /// The sum of a scale from `start` to `last`, or the series.
  Interval sum(const Scale& scale, const std::optional<Rational>& last, int derivatives);
};

/// The form of `body` in the variable i of the binder `node`. Throws Formless.
Asymptotic form_of(Expr body, Expr i, Expr node, Evaluator& around, Asymptotics& arithmetic);

/// The value of a sum or a product.
Value value_of_terms(Expr node, Evaluator& outer);

}  // namespace proviso::verify::summation
