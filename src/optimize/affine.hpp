#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "expr/expr.hpp"

namespace proviso::optimize {

using Names = std::set<std::string>;

/// constant + the sum of coefficient * variable, where neither mentions a variable of the sum.
struct Affine {
  Expr constant;
  std::map<std::string, Expr> coefficients{};

  /// Adds factor * other.
  void add(const Expr& factor, const Affine& other);
};

/// Nothing unless `expr` is written as an affine function of `variables`.
std::optional<Affine> affine_in(const Expr& expr, const Names& variables);

/// Takes names out of `variables` until `expr` is affine in the rest. Of a product it takes those
/// of the factor that has fewer; of two with as many, those of the first if `first_factors` is set.
void keep_affine(const Expr& expr, Names& variables, bool first_factors);

}  // namespace proviso::optimize
