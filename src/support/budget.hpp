#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace proviso {

/// Makes every Deadline count as passed, as Ctrl-C should. Safe in a signal handler.
void request_cancellation();
[[nodiscard]] bool cancellation_requested();

/// A moment of wall-clock time after which work stops. By default there is none.
class Deadline {
 public:
  Deadline() = default;
  static Deadline after(std::chrono::nanoseconds duration);

  [[nodiscard]] bool is_set() const { return end_.has_value(); }
  [[nodiscard]] bool passed() const;

  /// The end of the first of `parts` equal shares of the time that is left.
  [[nodiscard]] Deadline share(std::size_t parts) const;

 private:
  std::optional<std::chrono::steady_clock::time_point> end_;
};

/// Counts work, so that a run without a deadline stops at the same place on any machine.
class Budget {
 public:
  explicit Budget(std::int64_t units, Deadline deadline = {}) : left_(units), deadline_(deadline) {}

  /// At most `units` of `parent`, which is charged too and must outlive this.
  Budget(Budget& parent, std::int64_t units);

  /// Records work, and tells whether more may be done.
  bool spend(std::int64_t units);

  [[nodiscard]] bool exhausted() const { return left_ <= 0 || deadline_.passed(); }
  [[nodiscard]] std::int64_t left() const { return left_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

 private:
  std::int64_t left_;
  Deadline deadline_;
  Budget* parent_ = nullptr;
};

}  // namespace proviso
