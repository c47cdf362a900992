#pragma once

#include <string>
#include <vector>

#include "prove/check.hpp"

/// A system seen at many values of its names: the numbers behind tables and plots.
namespace proviso::survey {

inline constexpr std::size_t max_columns = 40;

/// A system checked with one name set to one value.
struct Column {
  Setting setting;
  SystemCheck check;
};

/// One setting for each value in "m=4,5,10" or "m=4..8". Throws InputError.
std::vector<Setting> column_settings(const std::string& text);

/// The values that a table shows unasked: those of a short list that was set, or else the lower end
/// of the only variable, if it has no upper one.
std::vector<Setting> default_columns(const BoundSystem& bound);

std::vector<Column> check_columns(const BoundSystem& bound, const std::vector<Setting>& settings,
                                  const ProveOptions& options);

/// Checks `bound` again by evaluation alone, with each integer variable cut to its first values.
/// Conditions on real variables are left out, and there is no result if all are.
std::optional<SystemCheck> check_first_points(const BoundSystem& bound, ProveOptions options);

}  // namespace proviso::survey
