#include "search/workers.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <limits>

namespace proviso::search {

void run_in_parallel(std::int64_t count, int threads,
                     const std::function<bool(std::int64_t)>& step) {
  std::atomic<std::int64_t> next{0};
  const auto run_one = [&] {
    const std::int64_t number = next++;
    return number < count && step(number);
  };
  if (threads == 1) {
    while (run_one()) {
    }
    return;
  }
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena arena(threads == 0 ? cores : std::min(threads, cores));
  arena.execute([&] {
    tbb::task_group group;
    for (int worker = 0; worker < arena.max_concurrency(); ++worker) {
      group.run([&] {
        // An exception in one worker cancels the group.
        while (!tbb::is_current_task_group_canceling() && run_one()) {
        }
      });
    }
    group.wait();
  });
}

void work(Dispatcher& dispatcher, int threads, const Deadline& deadline) {
  run_in_parallel(std::numeric_limits<std::int64_t>::max(), threads, [&](std::int64_t /*number*/) {
    std::optional<Task> task = deadline.passed() ? std::nullopt : dispatcher.take();
    if (task) {
      task->finished = dispatcher.plan(task->row).run(task->piece, task->tally, deadline);
      dispatcher.hand_back(*task);
    }
    return task.has_value();
  });
}

}  // namespace proviso::search
