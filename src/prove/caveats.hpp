#pragma once

#include <string>
#include <vector>

#include "language/bind.hpp"

namespace proviso {

/// The real variables that a setting such as --x 0..1 has confined to integers.
std::vector<std::string> integers_only(const BoundSystem& bound);

/// What a verdict on `bound` does not cover, although a reader may think that it does: a sentence
/// of plain text for each kind, such as "Left out by 'except': 2m3, 12." Every output that gives a
/// verdict or a result shows them.
std::vector<std::string> caveats_of(const BoundSystem& bound);

}  // namespace proviso
