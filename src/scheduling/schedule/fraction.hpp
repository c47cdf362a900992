#pragma once

#include <cstdint>

#include "number/rational.hpp"

namespace proviso::schedule {

/// A Rational in two machine words while it fits them. A simulation keeps eight fractions for each
/// of millions of jobs, and Rational itself is three times as large.
class Fraction {
 public:
  Fraction() = default;
  Fraction(std::int64_t value);
  Fraction(const Rational& value);

  Fraction(const Fraction& other) { copy(other); }
  Fraction(Fraction&& other) noexcept { take(other); }
  Fraction& operator=(const Fraction& other) { return *this = Fraction(other); }
  Fraction& operator=(Fraction&& other) noexcept {
    if (this != &other) {
      release();
      take(other);
    }
    return *this;
  }
  ~Fraction() { release(); }

  [[nodiscard]] bool is_small() const { return denominator_ != 0; }
  /// Both require is_small().
  [[nodiscard]] std::int64_t numerator() const { return numerator_; }
  [[nodiscard]] std::int64_t denominator() const { return denominator_; }

  [[nodiscard]] bool is_zero() const { return is_small() && numerator_ == 0; }
  [[nodiscard]] bool is_one() const { return denominator_ == 1 && numerator_ == 1; }
  [[nodiscard]] Rational rational() const;

  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  friend Fraction operator-(const Fraction& a);
  /// Throws std::domain_error for 0.
  friend Fraction inverse(const Fraction& a);
  /// The sign of a - b.
  friend int order(const Fraction& a, const Fraction& b);

 private:
  static Fraction in_lowest_terms(std::int64_t numerator, std::int64_t denominator);

  void copy(const Fraction& other) {
    if (other.is_small()) {
      numerator_ = other.numerator_;
    } else {
      large_ = new Rational(*other.large_);
    }
    denominator_ = other.denominator_;
  }
  void take(Fraction& other) {
    denominator_ = other.denominator_;
    if (other.is_small()) {
      numerator_ = other.numerator_;
    } else {
      large_ = other.large_;
      other.numerator_ = 0;
      other.denominator_ = 1;
    }
  }
  void release() {
    if (!is_small()) {
      delete large_;
    }
  }

  union {
    std::int64_t numerator_ = 0;  // Never the least int64, so that it can be negated.
    Rational* large_;
  };
  std::int64_t denominator_ = 1;  // 0 marks large_.
};

}  // namespace proviso::schedule
