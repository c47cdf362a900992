#include "search/workers.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

namespace proviso::search {

void work(Dispatcher& dispatcher, int threads, const Deadline& deadline) {
  const auto run_one = [&] {
    std::optional<Task> task = deadline.passed() ? std::nullopt : dispatcher.take();
    if (task) {
      task->finished = dispatcher.plan(task->row).run(task->piece, task->tally, deadline);
      dispatcher.hand_back(*task);
    }
    return task.has_value();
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

}  // namespace proviso::search
