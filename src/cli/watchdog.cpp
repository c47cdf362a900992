#include "cli/watchdog.hpp"

#include <cstdio>
#include <cstdlib>

#include "cli/console.hpp"
#include "cli/program.hpp"
#include "support/text.hpp"

namespace proviso::cli {

Watchdog::Watchdog(const Deadline& deadline, const std::string& doing,
                   std::chrono::milliseconds grace)
    : Watchdog(deadline, grace, [doing] {
        std::fprintf(stderr, "proviso: %s\n", printable(overrun_text(doing)).c_str());
        return ExitStatus::unknown;
      }) {}

Watchdog::Watchdog(const Deadline& deadline, std::chrono::milliseconds grace,
                   std::function<ExitStatus()> last_words)
    : last_words_(std::move(last_words)),
      thread_([this, deadline, grace] { watch(deadline, grace); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finished_.notify_one();
  thread_.join();
}

void Watchdog::watch(const Deadline& deadline, std::chrono::milliseconds grace) {
  constexpr std::chrono::milliseconds tick(50);
  std::unique_lock lock(mutex_);
  for (auto ticks_left = grace / tick; ticks_left > 0; ticks_left -= deadline.passed() ? 1 : 0) {
    if (finished_.wait_for(lock, tick, [this] { return is_finished_; })) {
      return;
    }
  }
  wipe_status_line();
  ExitStatus status = ExitStatus::bad_input;
  try {
    status = last_words_();
  } catch (const std::exception&) {
    print_error(error_in_hand());
  }
  std::_Exit(static_cast<int>(status));
}

std::string overrun_text(const std::string& doing) {
  return (cancellation_requested() ? "interrupted while " : "--timeout passed while ") + doing;
}

}  // namespace proviso::cli
