#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace proviso {

/// Threads for independent tasks. Keep one for a series of loops, as waking them takes time.
class Threads {
 public:
  /// At most `wanted`, and at most one for each core; 0 means one for each core.
  explicit Threads(int wanted);
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads();

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Runs task(0), ..., task(tasks - 1), started in that order, and waits for them. After one
  /// throws no more start, and the exception of the first by index is thrown on.
  void for_each(std::size_t tasks, const std::function<void(std::size_t)>& task);

 private:
  struct Pool;

  std::size_t count_ = 1;
  std::unique_ptr<Pool> pool_;
};

}  // namespace proviso
