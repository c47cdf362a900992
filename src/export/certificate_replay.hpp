#pragma once

#include <string_view>

namespace proviso {

/// Whether the checker confirms that every condition of this certificate holds.
[[nodiscard]] bool certifies_all(std::string_view certificate);

}  // namespace proviso
