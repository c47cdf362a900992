#pragma once

#include <vector>

#include "latex/layout.hpp"
#include "latex/terms.hpp"

namespace proviso::latex {

/// The steps of a display or an inline formula, given its passages.
Maths maths_of(const std::vector<Passage>& passages, bool is_display, const Setting& setting);

}  // namespace proviso::latex
