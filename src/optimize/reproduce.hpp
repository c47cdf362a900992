#pragma once

#include <optional>
#include <vector>

#include "optimize/program.hpp"

namespace proviso::optimize {

/// The settings that make `check` look at one row and one point. `check` knows only the names that
/// the system declares, so the value of a new name is written into the settings that use it.
/// Nothing if that value is an enclosure.
std::optional<std::vector<Setting>> reproducing_settings(const BoundSystem& bound,
                                                         const Values& row,
                                                         const std::vector<Setting>& point);

}  // namespace proviso::optimize
