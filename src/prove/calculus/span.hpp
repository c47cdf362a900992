#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expr/algebra.hpp"

namespace proviso::proof {

/// Weights without `variable` for which the `columns` add up to `target`, if there are any.
/// Earlier columns are preferred. May throw TooLarge.
std::optional<std::vector<Ratio>> combination_for(const Ratio& target,
                                                  std::span<const Ratio> columns, Algebra& algebra,
                                                  const std::string& variable);

}  // namespace proviso::proof
