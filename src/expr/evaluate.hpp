#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/fact.hpp"

namespace proviso {

/// Expressions laid out once for evaluation on many boxes. Safe to share between threads.
class Evaluator {
 public:
  /// `variables` must name every variable of `roots` and `given`; it is the order of a box's sides.
  /// Only the points of a box at which the `given` facts are true count. If there is evidently no
  /// such point, every enclosure has Signs::none.
  Evaluator(std::span<const Expr> roots, const std::vector<std::string>& variables,
            std::span<const Fact> given = {});

  /// One enclosure for each root.
  [[nodiscard]] std::vector<Enclosure> operator()(std::span<const Enclosure> box,
                                                  Precision bits) const;
  [[nodiscard]] std::vector<Enclosure> operator()(std::span<const Interval> box,
                                                  Precision bits) const;

  /// The number of operations in one evaluation.
  [[nodiscard]] std::size_t size() const;

 private:
  struct Tape;
  std::shared_ptr<Tape> tape_;
};

/// Encloses an expression without variables.
Enclosure enclose(const Expr& constant, Precision bits);

}  // namespace proviso
