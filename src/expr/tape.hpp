#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "expr/expr.hpp"

namespace proviso {

/// Expressions laid out as a straight-line program, in which each distinct subexpression has a
/// place. The variables come first, then the constants, then the operations on variables; each
/// comes after its parts and its guard. It knows no kind of number, and threads may share it.
class Tape {
 public:
  struct Step {
    Expr node;
    /// The places of its first and last part. A variable, a number or a binder has its own.
    std::size_t first = 0;
    std::size_t last = 0;
    /// That of the middle part of an `if`, or of the guard of a call; otherwise `first`.
    std::size_t middle = 0;
    /// For a binder, the places of its variables.
    std::vector<std::size_t> inputs{};
  };
  /// The places of some operations on variables, in order.
  using Plan = std::vector<std::size_t>;

  /// Throws std::invalid_argument unless `variables` names every variable of `roots`.
  Tape(std::span<const Expr> roots, const std::vector<std::string>& variables);

  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] const Step& operator[](std::size_t place) const { return steps_[place]; }
  [[nodiscard]] std::size_t variable_count() const { return variable_count_; }
  [[nodiscard]] std::size_t first_operation() const { return first_operation_; }
  [[nodiscard]] bool is_constant(std::size_t place) const {
    return variable_count_ <= place && place < first_operation_;
  }
  /// Requires a variable, or a part of a root.
  [[nodiscard]] std::size_t place_of(const Expr& node) const { return places_.at(node); }

  /// The operations that it takes to evaluate `places`.
  [[nodiscard]] Plan plan(std::span<const std::size_t> places) const;

  /// A value for each place: `of_constant(node)` for the constants that are roots or that an
  /// operation on variables uses, and `blank` elsewhere.
  template <typename Value, typename OfConstant>
  [[nodiscard]] std::vector<Value> registers(const Value& blank, OfConstant of_constant) const {
    std::vector<Value> values(size(), blank);
    for (const std::size_t place : outer_constants_) {
      values[place] = of_constant(steps_[place].node);
    }
    return values;
  }

 private:
  std::vector<Step> steps_;
  std::unordered_map<Expr, std::size_t> places_;
  std::vector<std::size_t> outer_constants_;
  std::size_t variable_count_ = 0;
  std::size_t first_operation_ = 0;
};

}  // namespace proviso
