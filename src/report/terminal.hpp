#pragma once

#include <string>
#include <string_view>

namespace proviso::report {

enum class Tone { plain, good, bad, doubtful, strong, faint };

/// `text` made safe for a terminal (see printable), and in the tone's colour if `colour` is set.
std::string painted(std::string_view text, Tone tone, bool colour);

/// `text` broken at spaces into lines of at most `width` characters where it can be, each ending in
/// a newline. Lines after the first are indented by `indent`.
std::string wrapped(std::string_view text, int indent = 0, int width = 100);

}  // namespace proviso::report
