#pragma once

#include <string>

#include "support/progress.hpp"

namespace proviso::cli {

enum class Stream { output = 1, error = 2 };

/// Whether the stream is a terminal that takes colour and progress bars, as NO_COLOR and TERM say.
bool wants_decoration(Stream stream);

/// See Invocation::progress.
Progress progress_bar(const std::string& label);

/// Makes Ctrl-C request cancellation, and a second one end the program. Makes a closed pipe and a
/// limit on file size errors of the write that meets them.
void handle_signals();

}  // namespace proviso::cli
