#pragma once

#include <cstddef>
#include <string>

namespace proviso::schedule {

/// The content of `bytes` if they are in the gzip format, and otherwise `bytes` themselves.
/// Throws InputError, which calls them `name`, if they are damaged, and TooLarge past `max_bytes`.
[[nodiscard]] std::string unpacked(std::string bytes, const std::string& name,
                                   std::size_t max_bytes);

}  // namespace proviso::schedule
