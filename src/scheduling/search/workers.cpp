#include "scheduling/search/workers.hpp"

#include <atomic>

#include "support/parallel.hpp"

namespace proviso::search {

void run_in_parallel(std::int64_t count, int threads,
                     const std::function<bool(std::int64_t)>& step) {
  std::atomic<std::int64_t> next{0};
  Threads pool(threads);
  pool.for_each(pool.count(), [&](std::size_t /*thread*/) {
    try {
      for (std::int64_t number = next++; number < count && step(number); number = next++) {
      }
    } catch (...) {
      next = count;
      throw;
    }
  });
}

void work(Dispatcher& dispatcher, int threads, const Deadline& deadline) {
  constexpr std::int64_t endless = std::int64_t{1} << 62;
  run_in_parallel(endless, threads, [&](std::int64_t /*number*/) {
    std::optional<Task> task = deadline.passed() ? std::nullopt : dispatcher.take();
    if (task) {
      task->finished = dispatcher.plan(task->row).run(task->piece, task->tally, deadline);
      dispatcher.hand_back(*task);
    }
    return task.has_value();
  });
}

}  // namespace proviso::search
