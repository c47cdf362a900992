#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "expr/expr.hpp"
#include "number/interval.hpp"
#include "number/quantity.hpp"
#include "scheduling/schedule/fraction.hpp"

namespace proviso::schedule {

struct Term;

/// A real number: a fraction, plus perhaps a term that remembers how it was computed.
///
/// Terms keep their identity, so that a number equals itself, and (x + y) - y equals x, without
/// being evaluated. Immutable, and safe to share between threads.
class Real {
 public:
  Real() = default;
  template <std::integral T>
  Real(T value) : fraction_(static_cast<std::int64_t>(value)) {}
  Real(const Rational& value) : fraction_(value) {}
  Real(Fraction fraction, std::shared_ptr<const Term> term)
      : fraction_(std::move(fraction)), term_(std::move(term)) {}
  /// Throws InputError unless `constant` is shown to have a value.
  static Real of(const Expr& constant);

  /// Whether it is held as a fraction. One that is not may still happen to be rational.
  [[nodiscard]] bool is_exact() const { return term_ == nullptr; }
  [[nodiscard]] bool is_exactly_zero() const { return is_exact() && fraction_.is_zero(); }
  [[nodiscard]] std::optional<Rational> exact() const;
  [[nodiscard]] Interval enclosure(Precision bits = 128) const;
  /// An enclosure good to 20 digits, and the fraction if it can be shown to be one. Slow.
  [[nodiscard]] Quantity quantity() const;
  /// A nearby double, for heuristics and drawing.
  [[nodiscard]] double approximate() const;
  /// Throws TooLarge if it took more than a few hundred steps to compute.
  [[nodiscard]] Expr expression() const;

  [[nodiscard]] const Fraction& fraction() const { return fraction_; }
  [[nodiscard]] const std::shared_ptr<const Term>& term() const { return term_; }

 private:
  Fraction fraction_;
  std::shared_ptr<const Term> term_;
};

Real operator+(const Real& a, const Real& b);
Real operator-(const Real& a, const Real& b);
Real operator*(const Real& a, const Real& b);
/// Requires that b is not 0.
Real operator/(const Real& a, const Real& b);
Real operator-(const Real& a);

/// The precision at which a comparison is given up.
inline constexpr Precision comparison_limit = 1 << 14;

/// The possible signs of a - b: one if it could be settled (see is_known). An exact tie of numbers
/// that were computed differently costs milliseconds, and less with a lower `limit`.
Signs compare(const Real& a, const Real& b, Precision limit = comparison_limit);

/// A comparison that had to be made could not be settled. what() says which.
class Unsettled : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The sign of a - b. Throws Unsettled rather than guess.
int order(const Real& a, const Real& b);

/// at + eps * ε, for one positive infinitesimal ε. Also used for lengths of time.
struct Time {
  Real at = {};
  Real eps = {};
};

Time operator+(const Time& a, const Time& b);
Time operator-(const Time& a, const Time& b);
/// By `at`, then by `eps`. Throws Unsettled.
int order(const Time& a, const Time& b);

}  // namespace proviso::schedule
