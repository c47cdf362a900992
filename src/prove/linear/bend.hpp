#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "prove/linear/linear_search.hpp"
#include "prove/linear/outline.hpp"

namespace proviso::proof::arithmetic {

/// The term q*f(a/q), for a convex or concave f and linear a and q with q > 0: the perspective of
/// f. A line A + B*u on one side of f(u) gives the linear term A*q + B*a on the same side of it.
/// With q = 1 it is a plain function of a linear term.
struct Bend {
  /// f(u) and u.
  Expr atom;
  Expr operand;
  /// a and q.
  Expr above;
  Expr scale;
  std::shared_ptr<Outline> outline{};
  /// The facts of the goal that show q > 0, and that f(u) has a value.
  std::vector<std::size_t> support{};

  /// What the border says of the term. Unless that is about the whole range of u, this is a
  /// formula: the inequality holds, or u is outside.
  [[nodiscard]] Fact lemma_of(const Border& border) const;
  /// A proof of that for `goal`, or any with further facts; null if none is found.
  [[nodiscard]] Derivation proof_of(Search& search, const Goal& goal, const Border& border) const;
};

/// The goal's bends. Empty unless all that is not linear in it is made of them, and its claim
/// evidently has a value. May throw TooLarge.
std::vector<Bend> bends_of(Search& search, const Goal& goal);

}  // namespace proviso::proof::arithmetic
