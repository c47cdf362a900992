#pragma once

#include <memory>
#include <string>
#include <vector>

#include "language/system.hpp"

namespace proviso {

inline constexpr int max_include_depth = 64;
/// The statements and symbols of all copies of files that are included in more than one scope.
inline constexpr std::size_t max_copied_symbols = 500'000;

/// Reads a path, "-" for standard input, or the name of a system in the folder `shipped`; the
/// ".cond" may be left out. Throws InputError, also for a file without a condition.
std::shared_ptr<const System> load_system(const std::string& file, const std::string& shipped);

/// The same for text at hand. Includes are looked for beside `source->name`, then in `shipped`.
std::shared_ptr<const System> parse_system(const std::shared_ptr<const Source>& source,
                                           const std::string& shipped = {});

/// The folder of the shipped systems for the program or library `binary`: "conditions" beside it,
/// as in the build folder, or else `installed`, relative to its folder. Empty if there is none.
std::string shipped_near(const std::string& binary, const std::string& installed);

/// The names of the systems in the folder `shipped`, sorted: "general", "examples/quicksort".
std::vector<std::string> shipped_systems(const std::string& shipped);

}  // namespace proviso
