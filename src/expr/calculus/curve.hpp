#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "expr/calculus/setting.hpp"

namespace proviso::calculus {

/// An expression as a function f of one variable, with its Taylor coefficients of any order on a
/// piece of the line. Only one thread may use it.
class Curve {
 public:
  /// `setting` has the other variables. Doubles are used if the precision is at most
  /// `doubles_up_to`.
  Curve(const Expr& function, const std::string& variable, const Setting& setting,
        Precision doubles_up_to = default_precision);
  Curve(const Curve& other);
  Curve& operator=(const Curve&) = delete;
  ~Curve();

  /// Moves to a piece, and encloses f there.
  Enclosure move_to(const Enclosure& piece, const Rational& step = 1);

  /// Holds step^k f^(k)(x)/k! for each x of the piece, on which f is k times differentiable.
  /// For k = 1, f need only be continuous, and this holds its difference quotients.
  /// Nothing if that is not evident. On a single point at a corner, it holds that of each branch.
  std::optional<Interval> coefficient(std::size_t k);

  class Arithmetic;

 private:
  std::unique_ptr<Arithmetic> arithmetic_;
};

}  // namespace proviso::calculus
