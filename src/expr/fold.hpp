#pragma once

#include <optional>
#include <span>

#include "expr/expr.hpp"

namespace proviso {

/// A simpler expression with the same value, and without one at the same points, if one of the
/// fixed rewrites applies. Certificates rely on this exact list: changing it changes their format.
std::optional<Expr> fold(const Operation& operation, std::span<const Expr> parts);

}  // namespace proviso
