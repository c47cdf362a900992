#include "cli/watchdog.hpp"

#include <cstdio>
#include <cstdlib>

#include "cli/command.hpp"
#include "support/text.hpp"

namespace proviso::cli {

Watchdog::Watchdog(const Deadline& deadline, const std::string& doing)
    : thread_([this, deadline, doing] { watch(deadline, doing); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finished_.notify_one();
  thread_.join();
}

void Watchdog::watch(const Deadline& deadline, const std::string& doing) {
  std::unique_lock lock(mutex_);
  for (int late_ticks = 0; late_ticks < 10; late_ticks += deadline.passed() ? 1 : 0) {
    if (finished_.wait_for(lock, std::chrono::milliseconds(50), [this] { return is_finished_; })) {
      return;
    }
  }
  std::fprintf(stderr, "proviso: %s while %s\n",
               cancellation_requested() ? "interrupted" : "--timeout passed",
               printable(doing).c_str());
  std::_Exit(static_cast<int>(ExitStatus::unknown));
}

}  // namespace proviso::cli
