#pragma once

// Why a solution of the linear program is not a point of the region. It only steers the search.

#include <optional>
#include <set>
#include <vector>

#include "prove/linear/system.hpp"

namespace proviso::proof::arithmetic {

struct Flaw {
  enum class Kind {
    /// No case of `given` is true.
    alternatives,
    /// `column`, a corner or an `if`, is not at its value, and `given` is false for that reason.
    pieces,
    /// `whole` is an integer at each point of the region, but is between `below` and below + 1.
    fraction,
    /// As `pieces`, for a product or a function.
    nonlinear,
  };
  Kind kind = Kind::alternatives;
  Id given = -1;
  int column = 0;
  Expr whole{};
  Rational below{};
  /// The cases or pieces, the nearest to the solution first.
  std::vector<std::size_t> order{};
};

/// What is taken as true at a node of the search.
struct Assumed {
  Ids givens;
  /// The givens and the columns whose cases have been split.
  std::set<Id> split_givens;
  std::set<int> split_columns;
};

/// `point` has a value for each of the first columns. In doubles, a small flaw is overlooked.
/// A convex use of a corner is never a flaw: its true value serves as well as the column's.
template <typename Number>
std::optional<Flaw> flaw_at(System& system, const Assumed& assumed,
                            const std::vector<Number>& point);

}  // namespace proviso::proof::arithmetic
