#pragma once

#include <span>
#include <string>
#include <vector>

#include "expr/expr.hpp"
#include "number/interval.hpp"

namespace proviso {

/// Where in a box an expression is known to have a value.
enum class Defined { everywhere, perhaps, nowhere };

/// Holds every value that an expression takes on a box.
struct Enclosure {
  Interval value;
  /// May be narrower than value.signs(): x in (0, 1] is positive.
  Signs signs = Signs::any;
  Defined defined = Defined::everywhere;
};

/// Expressions laid out once for evaluation on many boxes.
class Evaluator {
 public:
  /// `variables` must name every variable of `roots`; it gives the order of a box's sides.
  Evaluator(std::span<const Expr> roots, const std::vector<std::string>& variables);

  /// One enclosure for each root.
  [[nodiscard]] std::vector<Enclosure> operator()(std::span<const Interval> box,
                                                  Precision bits) const;

  /// The number of operations in one evaluation.
  [[nodiscard]] std::size_t size() const;
};

/// Encloses an expression without variables.
Enclosure enclose(const Expr& constant, Precision bits);

}  // namespace proviso
