#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>

namespace proviso {

/// What one method did.
struct MethodCounts {
  /// The goals that it was tried on, premises among them, and those that it settled.
  std::int64_t tries = 0;
  std::int64_t successes = 0;
  /// The claims in whose final proof it has a step.
  std::int64_t verdicts = 0;
  /// Its own, without that of the methods which it called on.
  std::int64_t work = 0;

  friend bool operator==(const MethodCounts&, const MethodCounts&) = default;
};

/// Sums over all claims. Threads may add at once, and the sums do not depend on their number.
class MethodStatistics {
 public:
  void add(const std::string& method, const MethodCounts& counts) {
    const std::lock_guard lock(mutex_);
    MethodCounts& sum = sums_[method];
    sum.tries += counts.tries;
    sum.successes += counts.successes;
    sum.verdicts += counts.verdicts;
    sum.work += counts.work;
  }

  /// Each method that was on, by name.
  [[nodiscard]] std::map<std::string, MethodCounts> by_method() const {
    const std::lock_guard lock(mutex_);
    return sums_;
  }

 private:
  mutable std::mutex mutex_;
  std::map<std::string, MethodCounts> sums_;
};

}  // namespace proviso
