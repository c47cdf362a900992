#pragma once

#include <optional>
#include <string>
#include <vector>

#include "expr/constant.hpp"
#include "language/bind.hpp"

namespace proviso {

/// A system without conditions, whose names are those that `settings` give values.
BoundSystem bind_settings(const std::vector<Setting>& settings);

/// Puts its value in the place of each variable that has only one. `variables` is in the order of a
/// Claim's.
Substitution single_values(const std::vector<Variable>& variables);

struct Evaluation {
  Value value;
  /// The formula that has no value, or may have none.
  std::optional<Excerpt> culprit;
};

/// The value of an expression in the names of `bound`, to `digits` significant digits if that can
/// be had. Throws InputError, also if it mentions a variable with more than one value, and TooLarge
/// if the value is past every bound that can be written.
Evaluation evaluate_text(const BoundSystem& bound, const std::string& text, int digits);

}  // namespace proviso
