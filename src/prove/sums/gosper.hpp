#pragma once

// Hypergeometric terms, whose neighbours have a rational ratio. All of this only proposes.

#include <optional>
#include <vector>

#include "expr/algebra.hpp"

namespace proviso::proof::sums {

/// A ratio of polynomials in the index, times powers of exponentials, factorials and binomials.
struct Hypergeometric {
  Expr rational;
  std::vector<std::pair<Expr, std::int64_t>> powers;

  /// The product of the powers.
  [[nodiscard]] Expr kernel() const;
};

/// `term` as a sum of such; nothing if it is not one.
std::optional<std::vector<Hypergeometric>> hypergeometric_parts(const Expr& term,
                                                                const Expr& index);
/// Its value at index + 1 over that at the index.
Expr ratio_of(const Hypergeometric& term, const Expr& index);
/// The same for an exponential, a factorial or a binomial; nothing if that is no ratio.
std::optional<Expr> ratio_of_atom(const Expr& atom, const Expr& index);

/// term(i) = primitive(i + 1) - primitive(i) + rest * kernel(i), where `rest` is free of i.
struct Antidifference {
  Expr primitive;
  Expr rest;
};
/// By Gosper's algorithm.
std::optional<Antidifference> antidifference(const Hypergeometric& term, const Expr& index);

/// A G with G(i + 1) = factor(i) G(i), for a rational factor; it may have factorials.
std::optional<Expr> antiquotient(const Expr& factor, const Expr& index);

}  // namespace proviso::proof::sums
