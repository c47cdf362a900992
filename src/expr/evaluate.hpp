#pragma once

#include <memory>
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
  /// Whether every value is known to be an integer.
  bool integer = false;
};

/// `expr` has a value, and its sign is among `signs`.
struct Fact {
  Expr expr;
  Signs signs = Signs::any;

  friend bool operator==(const Fact&, const Fact&) = default;
};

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
