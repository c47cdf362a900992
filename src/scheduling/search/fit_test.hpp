#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "scheduling/schedule/algorithm.hpp"
#include "support/budget.hpp"

namespace proviso::search {

/// Decides whether an offline schedule of a few jobs can end in time, without allocating.
/// The searches ask this millions of times, and schedule::Packing then confirms what they find.
///
/// A machine does best to run its jobs in order of release. So, taking the latest release first,
/// a job fits a machine exactly when its release, its size and the load so far stay in the limit.
template <typename Number, int capacity>
class FitTest {
 public:
  void clear() { count_ = 0; }
  void add(const Number& release, const Number& size) { jobs_[count_++] = {release, size}; }

  /// Throws schedule::OutOfTime.
  [[nodiscard]] bool fits(int machines, const Number& limit, const Deadline& deadline) {
    std::sort(jobs_.begin(), jobs_.begin() + count_, [](const Item& a, const Item& b) {
      return a.release != b.release ? a.release > b.release : a.size > b.size;
    });
    machines_ = std::min(machines, count_);
    std::fill_n(loads_.begin(), machines_, Number(0));
    return place(0, limit, deadline);
  }

 private:
  struct Item {
    Number release;
    Number size;
  };

  bool place(int job, const Number& limit, const Deadline& deadline) {
    if (job == count_) {
      return true;
    }
    if (++steps_ % 65536 == 0 && deadline.passed()) {
      throw schedule::OutOfTime();
    }
    const Number room = limit - jobs_[job].release - jobs_[job].size;
    for (int machine = 0; machine < machines_; ++machine) {
      const Number load = loads_[machine];
      const auto earlier_end = loads_.begin() + machine;
      if (load > room || std::find(loads_.begin(), earlier_end, load) != earlier_end) {
        continue;
      }
      loads_[machine] = load + jobs_[job].size;
      if (place(job + 1, limit, deadline)) {
        return true;
      }
      loads_[machine] = load;
    }
    return false;
  }

  std::array<Item, capacity> jobs_{};
  std::array<Number, capacity> loads_{};
  int count_ = 0;
  int machines_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace proviso::search
