#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "support/budget.hpp"

namespace proviso::cli {

/// Honours --timeout and Ctrl-C during work that cannot look at the clock, such as waiting for
/// input. If this still lives `grace` after the deadline, it says what the program was
/// `doing`, and ends it with the status for "unknown". No output may be under way meanwhile.
class Watchdog {
 public:
  Watchdog(const Deadline& deadline, const std::string& doing,
           std::chrono::milliseconds grace = std::chrono::milliseconds(500));
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  void watch(const Deadline& deadline, const std::string& doing, std::chrono::milliseconds grace);

  std::mutex mutex_;
  std::condition_variable finished_;
  bool is_finished_ = false;
  std::thread thread_;
};

}  // namespace proviso::cli
