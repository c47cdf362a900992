#include "cli/watchdog.hpp"

#include <cstdio>
#include <cstdlib>

#include "cli/command.hpp"
#include "support/text.hpp"

namespace proviso::cli {

Watchdog::Watchdog(const Deadline& deadline, const std::string& doing,
                   std::chrono::milliseconds grace)
    : thread_([this, deadline, doing, grace] { watch(deadline, doing, grace); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finished_.notify_one();
  thread_.join();
}

void Watchdog::watch(const Deadline& deadline, const std::string& doing,
                     std::chrono::milliseconds grace) {
  constexpr std::chrono::milliseconds tick(50);
  std::unique_lock lock(mutex_);
  for (auto ticks_left = grace / tick; ticks_left > 0; ticks_left -= deadline.passed() ? 1 : 0) {
    if (finished_.wait_for(lock, tick, [this] { return is_finished_; })) {
      return;
    }
  }
  std::fprintf(stderr, "proviso: %s while %s\n",
               cancellation_requested() ? "interrupted" : "--timeout passed",
               printable(doing).c_str());
  std::_Exit(static_cast<int>(ExitStatus::unknown));
}

}  // namespace proviso::cli
