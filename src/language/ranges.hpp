#pragma once

#include <functional>

#include "language/system.hpp"

namespace proviso {

/// The variable that a declaration makes, with `lower` giving the values of its ends.
/// Throws InputError for a parameter without a value, a list of what are not integers, and
/// constant ends that leave no point.
Variable variable_of(const Declaration& declaration,
                     const std::function<Expr(const syntax::Node&)>& lower);

}  // namespace proviso
