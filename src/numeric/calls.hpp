#pragma once

// What the numeric engine needs of a function, worked out from its record.

#include <array>
#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/function.hpp"
#include "expr/tape.hpp"

namespace proviso::numeric {

/// A call that is the larger or the smaller of two branches, as abs, min and max are.
struct Extreme {
  /// An operand or its negative.
  struct Branch {
    std::size_t place = 0;
    bool negated = false;

    /// The branch from the operand, or the operand from the branch.
    template <typename Value>
    [[nodiscard]] Value of(const Value& value) const {
      return negated ? -value : value;
    }
  };
  std::array<Branch, 2> branches;
  bool is_maximum = false;
};
std::optional<Extreme> extreme_of(const Tape::Step& step);

/// Evaluates the formulas of records. It lays each out once, so only one thread may use it.
template <typename Number>
class CallRules {
 public:
  explicit CallRules(Precision bits) : bits_(bits) {}

  /// Holds each operand at which a function of one operand takes one of `values`.
  Number preimage(const Function& function, const Number& values);

  /// Hold the derivatives in the first and the last operand; nothing unless the function is
  /// evidently differentiable throughout.
  std::optional<std::array<Number, 2>> partials(const Function& function, const Number& a,
                                                const Number& b);

 private:
  struct Formulas {
    Tape tape;
    std::vector<std::size_t> roots;
    std::vector<BasicEnclosure<Number>> values;
  };
  Formulas laid_out(const std::vector<Expr>& roots) const;
  /// Whether all have a value throughout.
  static bool run(Formulas& formulas, const Number& a, const Number& b);

  Precision bits_;
  std::unordered_map<const Function*, Formulas> inverses_;
  std::unordered_map<const Function*, Formulas> derivatives_;
};

/// The call on the variables "a" and "b", and its derivative in each of its operands. Only the
/// call, if the record has no derivative.
std::vector<Expr> call_and_partials(const Function& function);

}  // namespace proviso::numeric
