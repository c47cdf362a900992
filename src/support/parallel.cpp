#include "support/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace proviso {

struct Threads::Pool {
  tbb::task_arena arena;

  /// Calls `work` `copies` times, at once if there are threads to spare.
  void run(std::size_t copies, const std::function<void()>& work) {
#ifdef PROVISO_PLAIN_THREADS
    // ThreadSanitizer cannot see the synchronisation inside a prebuilt oneTBB.
    std::vector<std::jthread> threads(copies);
    std::generate(threads.begin(), threads.end(), [&] { return std::jthread(work); });
#else
    arena.execute([&] {
      tbb::parallel_for(
          std::size_t{0}, copies, [&](std::size_t /*copy*/) { work(); }, tbb::simple_partitioner());
    });
#endif
  }
};

Threads::Threads(int wanted) {
  if (wanted != 1) {
    // oneTBB prints a warning if it is asked for more threads than there are cores.
    const int cores = tbb::this_task_arena::max_concurrency();
    const int count = wanted <= 0 ? cores : std::min(wanted, cores);
    count_ = static_cast<std::size_t>(count);
    pool_ = std::make_unique<Pool>(Pool{tbb::task_arena(count)});
  }
}

Threads::~Threads() = default;

void Threads::for_each(std::size_t tasks, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t first_failed = tasks;
  std::exception_ptr error;
  const auto work = [&] {
    for (std::size_t index = next++; index < tasks; index = next++) {
      try {
        task(index);
      } catch (...) {
        next = tasks;
        const std::lock_guard lock(mutex);
        if (index < first_failed) {
          first_failed = index;
          error = std::current_exception();
        }
      }
    }
  };
  if (const std::size_t copies = std::min(tasks, count_); copies > 1) {
    pool_->run(copies, work);
  } else {
    work();
  }
  if (error) {
    std::rethrow_exception(error);
  }
}

}  // namespace proviso
