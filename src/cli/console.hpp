#pragma once

#include <functional>
#include <string>
#include <thread>

#include "support/progress.hpp"

namespace proviso::cli {

enum class Stream { output = 1, error = 2 };

/// Whether the stream is a terminal that takes colour and progress bars, as NO_COLOR and TERM say.
bool wants_decoration(Stream stream);

/// See Invocation::progress.
Progress progress_bar(const std::string& label);

/// For work whose end cannot be foreseen. While it lives, a terminal on standard error shows what
/// `doing` returns, which is called on another thread, and the time so far.
class StatusLine {
 public:
  explicit StatusLine(std::function<std::string()> doing);

 private:
  std::jthread thread_;
};

/// Clears a status line or a progress bar, for a message that cannot wait for its end.
void wipe_status_line();

/// Makes Ctrl-C request cancellation, and a second one end the program. Makes a closed pipe and a
/// limit on file size errors of the write that meets them.
void handle_signals();

}  // namespace proviso::cli
