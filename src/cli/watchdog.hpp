#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "cli/command.hpp"
#include "support/budget.hpp"

namespace proviso::cli {

/// Honours --timeout and Ctrl-C during work that cannot look at the clock, such as waiting for
/// input or a call into a library. If this still lives `grace` after the deadline, it ends the
/// program. No output may be under way meanwhile.
class Watchdog {
 public:
  /// It says what the program was `doing`, and exits with the status for "unknown".
  Watchdog(const Deadline& deadline, const std::string& doing,
           std::chrono::milliseconds grace = std::chrono::milliseconds(500));
  /// It calls `last_words`, on a thread of its own, and exits with the status that this returns.
  Watchdog(const Deadline& deadline, std::chrono::milliseconds grace,
           std::function<ExitStatus()> last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  void watch(const Deadline& deadline, std::chrono::milliseconds grace);

  std::function<ExitStatus()> last_words_;
  std::mutex mutex_;
  std::condition_variable finished_;
  bool is_finished_ = false;
  std::thread thread_;
};

/// "--timeout passed while reading 'a.cond'", or "interrupted while ...".
std::string overrun_text(const std::string& doing);

}  // namespace proviso::cli
