#pragma once

#include "verify/goal.hpp"
#include "verify/interval.hpp"

namespace proviso::verify {

/// What is known about an expression's values at those points of a region where it has one.
struct Value {
  Interval interval;
  Signs signs = any;
  bool is_integer = false;
  /// Whether it has a value at every point of the region.
  bool is_defined = true;
};

Signs signs_in(const Interval& interval);

/// So that the work counted for a certificate does not depend on those checked before it.
void forget_binder_values();

/// Interval evaluation on a goal's region: the points of its box at which its facts are true.
class Evaluator {
 public:
  Evaluator(const Goal& goal, std::int64_t bits);

  const Value& value(Expr e);
  /// Whether evaluation so far has shown that the region has no point.
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  bool shows(Fact fact);
  bool shows_integer(Expr e) { return value(e).is_integer || is_empty_; }
  /// Whether `e` is continuous in `x` along each segment in the region on which it has a value.
  bool shows_continuous(Expr e, Expr x);
  /// Lets a variable that was not used yet range over an interval.
  void bind(Expr x, const Interval& range) { values_[x] = {range, signs_in(range)}; }
  void bind(Expr x, const Value& values) { values_[x] = values; }
  /// For a binder's body: the node's variables have their values here, and x has `values`.
  Evaluator within_binder(Expr node);
  Evaluator within_binder(Expr node, Expr x, const Value& values);
  [[nodiscard]] std::int64_t bits() const { return bits_; }

 private:
  /// A constant is U/L for algebraic integers whose conjugates are at most 2^above and 2^below in
  /// size, in the field that the `radicals` generate, each of at most the given degree.
  struct Height {
    std::int64_t above = 0;
    std::int64_t below = 0;
    std::map<Expr, std::int64_t> radicals{};
  };
  Value compute(Expr e);
  Value value_of_call(Expr e);
  Value value_of_logic(Expr e);
  Value value_of_binder(Expr e);
  void recognise_integer(Expr e, Value& result);
  std::optional<Height> height(Expr e);
  std::optional<Height> height_from_operands(Expr e);

  std::map<Expr, Range> box_;
  std::int64_t bits_;
  /// The signs that the facts allow, for the facts and all their parts.
  std::map<Expr, Signs> given_;
  std::map<Expr, Value> values_;
  std::map<Expr, std::optional<Height>> heights_;
  bool is_empty_ = false;
};

}  // namespace proviso::verify
