#include "support/budget.hpp"

#include <algorithm>
#include <atomic>

namespace proviso {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<bool> cancelled{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler may not take a lock");

}  // namespace

void request_cancellation() { cancelled.store(true, std::memory_order_relaxed); }

bool cancellation_requested() { return cancelled.load(std::memory_order_relaxed); }

Deadline Deadline::after(std::chrono::nanoseconds duration) {
  Deadline deadline;
  deadline.end_ = Clock::now() + duration;
  return deadline;
}

bool Deadline::passed() const {
  return cancellation_requested() || (end_ && Clock::now() >= *end_);
}

Deadline Deadline::share(std::size_t parts) const {
  if (!end_ || parts <= 1) {
    return *this;
  }
  return after((*end_ - Clock::now()) / static_cast<std::int64_t>(parts));
}

Budget::Budget(Budget& parent, std::int64_t units)
    : left_(std::min(units, parent.left_)), deadline_(parent.deadline_), parent_(&parent) {}

bool Budget::spend(std::int64_t units) {
  for (Budget* budget = this; budget != nullptr; budget = budget->parent_) {
    budget->left_ -= units;
  }
  return !exhausted();
}

}  // namespace proviso
