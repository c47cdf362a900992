#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/fact.hpp"
#include "expr/tape.hpp"

namespace proviso {

/// Expressions laid out once for evaluation on many boxes. Safe to share between threads.
class Evaluator {
 public:
  /// `variables` must name every variable of `roots` and `given`; it is the order of a box's sides.
  /// Only the points of a box at which the `given` facts are true count. If there is evidently no
  /// such point, every enclosure has Signs::none.
  Evaluator(std::span<const Expr> roots, const std::vector<std::string>& variables,
            std::span<const Fact> given = {});

  /// One enclosure for each root. At default_precision it works on doubles, unless they overflow
  /// or lose their digits by cancellation; so an end may be good to only about 24 bits.
  [[nodiscard]] std::vector<Enclosure> operator()(std::span<const Enclosure> box,
                                                  Precision bits) const;
  [[nodiscard]] std::vector<Enclosure> operator()(std::span<const Interval> box,
                                                  Precision bits) const;

  /// The number of operations in one evaluation.
  [[nodiscard]] std::size_t size() const { return tape().size(); }
  [[nodiscard]] const Tape& tape() const;

 private:
  class Layout;
  std::shared_ptr<Layout> layout_;
};

/// An enclosure for each place of the tape, of which those of the constants are filled in.
/// `Number` is Interval or FastInterval.
template <typename Number>
std::vector<BasicEnclosure<Number>> enclosure_registers(const Tape& tape, Precision bits);

/// Encloses an expression without variables.
Enclosure enclose(const Expr& constant, Precision bits);

}  // namespace proviso
