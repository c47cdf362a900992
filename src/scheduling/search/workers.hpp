#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "scheduling/search/plan.hpp"

namespace proviso::search {

/// A piece on its way to a worker, or back.
struct Task {
  /// The problem's number, where several are solved together.
  std::size_t row = 0;
  std::int64_t piece = 0;
  /// Goes out with the worst instance known, and comes back with what the piece showed.
  SearchTally tally = {};
  bool finished = false;
};

/// Where workers get their tasks. Must be safe to call from several threads.
class Dispatcher {
 public:
  virtual ~Dispatcher() = default;

  [[nodiscard]] virtual const Plan& plan(std::size_t row) const = 0;
  /// Nothing once every piece has been handed out.
  virtual std::optional<Task> take() = 0;
  virtual void hand_back(const Task& task) = 0;
};

/// Calls `step` on 0, 1, ..., count - 1 from `threads` threads (0 for one a core). A thread stops
/// once `step` returns false to it, and an exception stops them all.
void run_in_parallel(std::int64_t count, int threads,
                     const std::function<bool(std::int64_t)>& step);

/// Runs tasks on `threads` threads (0 for one a core) until none is left or the deadline passes.
void work(Dispatcher& dispatcher, int threads, const Deadline& deadline);

}  // namespace proviso::search
