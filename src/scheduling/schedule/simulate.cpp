#include <algorithm>
#include <functional>
#include <unordered_map>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

using Index = std::uint32_t;

/// A binary heap of indices whose top is the first by `before`.
template <typename Before>
class IndexHeap {
 public:
  explicit IndexHeap(Before before) : before_(std::move(before)) {}

  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] Index top() const { return items_.front(); }
  void push(Index item) {
    items_.push_back(item);
    std::push_heap(items_.begin(), items_.end(), [&](Index a, Index b) { return before_(b, a); });
  }
  Index pop() {
    std::pop_heap(items_.begin(), items_.end(), [&](Index a, Index b) { return before_(b, a); });
    const Index item = items_.back();
    items_.pop_back();
    return item;
  }

 private:
  std::vector<Index> items_;
  Before before_;
};

/// The jobs that have not started: not yet released, or pending.
class Backlog {
 public:
  Backlog(const Instance& instance, const Deadline& deadline)
      : instance_(instance), deadline_(deadline), tied_(Earlier{this}), pending_(Preferred{this}) {
    fixed_.reserve(instance.size());
    for (Index j = 0; j < instance.size(); ++j) {
      if (const auto& after = instance[j].after) {
        followers_[*after].push_back(j);
      } else {
        fixed_.push_back(j);
      }
    }
    if (!std::is_sorted(fixed_.begin(), fixed_.end(), Earlier{this})) {
      std::stable_sort(fixed_.begin(), fixed_.end(), Earlier{this});
    }
  }
  Backlog(const Backlog&) = delete;
  Backlog& operator=(const Backlog&) = delete;

  [[nodiscard]] const Time& release(Index j) const {
    return instance_[j].after ? tied_releases_.at(j) : instance_[j].release;
  }
  [[nodiscard]] bool has_pending() const { return !pending_.empty(); }

  /// Null if no release is due.
  [[nodiscard]] const Time* next_release() const {
    const Time* fixed = next_ < fixed_.size() ? &release(fixed_[next_]) : nullptr;
    const Time* tied = tied_.empty() ? nullptr : &release(tied_.top());
    return fixed == nullptr || (tied != nullptr && order(*tied, *fixed) < 0) ? tied : fixed;
  }

  /// Takes the job that starts at `now`.
  Index start_longest(const Time& now) {
    while (next_ < fixed_.size() && order(release(fixed_[next_]), now) <= 0) {
      pending_.push(fixed_[next_++]);
    }
    while (!tied_.empty() && order(release(tied_.top()), now) <= 0) {
      pending_.push(tied_.pop());
    }
    const Index job = pending_.pop();
    if (const auto found = followers_.find(job); found != followers_.end()) {
      for (const Index follower : found->second) {
        tied_releases_.emplace(follower, now + instance_[follower].release);
        tied_.push(follower);
      }
    }
    return job;
  }

 private:
  /// Sorting a million jobs takes long enough to have to watch the clock.
  void count_comparison() {
    if (++comparisons_ % 4096 == 0 && deadline_.passed()) {
      throw OutOfTime();
    }
  }

  struct Earlier {
    Backlog* backlog;
    bool operator()(Index a, Index b) const {
      backlog->count_comparison();
      return order(backlog->release(a), backlog->release(b)) < 0;
    }
  };
  struct Preferred {
    Backlog* backlog;
    bool operator()(Index a, Index b) const {
      backlog->count_comparison();
      if (const int size = order(backlog->instance_[a].size, backlog->instance_[b].size)) {
        return size > 0;
      }
      const int release = order(backlog->release(a), backlog->release(b));
      return release != 0 ? release < 0 : a < b;
    }
  };

  const Instance& instance_;
  const Deadline& deadline_;
  std::uint64_t comparisons_ = 0;
  std::vector<Index> fixed_;
  std::size_t next_ = 0;
  std::unordered_map<Index, std::vector<Index>> followers_;
  std::unordered_map<Index, Time> tied_releases_;
  IndexHeap<Earlier> tied_;
  IndexHeap<Preferred> pending_;
};

class Shop {
 public:
  explicit Shop(std::size_t machines) : free_at_(machines), busy_(Sooner{&free_at_}), free_({}) {
    for (Index machine = 0; machine < machines; ++machine) {
      free_.push(machine);
    }
  }
  Shop(const Shop&) = delete;
  Shop& operator=(const Shop&) = delete;

  /// Null if a machine was left free by the last start.
  [[nodiscard]] const Time* next_vacancy() const {
    return free_.empty() ? &free_at_[busy_.top()] : nullptr;
  }

  int occupy(const Time& now, const Time& size) {
    while (!busy_.empty() && order(free_at_[busy_.top()], now) <= 0) {
      free_.push(busy_.pop());
    }
    const Index machine = free_.pop();
    free_at_[machine] = now + size;
    busy_.push(machine);
    return static_cast<int>(machine);
  }

  [[nodiscard]] Real makespan() const {
    return std::max_element(free_at_.begin(), free_at_.end(),
                            [](const Time& a, const Time& b) { return order(a.at, b.at) < 0; })
        ->at;
  }

 private:
  struct Sooner {
    const std::vector<Time>* free_at;
    bool operator()(Index a, Index b) const { return order((*free_at)[a], (*free_at)[b]) < 0; }
  };

  std::vector<Time> free_at_;
  IndexHeap<Sooner> busy_;
  IndexHeap<std::less<>> free_;
};

[[noreturn]] void refuse_cycle(const Instance& instance, const Schedule& so_far) {
  std::vector<bool> started(instance.size());
  for (const Index job : so_far.sequence) {
    started[job] = true;
  }
  const auto job = std::find(started.begin(), started.end(), false) - started.begin();
  throw InputError("job " + std::to_string(job + 1) +
                   " is never released: it waits for the start of a job that is never released");
}

}  // namespace

Schedule simulate(const Instance& instance, const Algorithm& algorithm, const Deadline& deadline) {
  Schedule schedule;
  if (instance.empty()) {
    return schedule;
  }
  schedule.jobs.resize(instance.size());
  schedule.sequence.reserve(instance.size());
  Backlog backlog(instance, deadline);
  Shop shop(std::min(instance.size(), static_cast<std::size_t>(algorithm.machines())));
  const Placement* previous = nullptr;
  while (schedule.sequence.size() < instance.size()) {
    if (schedule.sequence.size() % 128 == 127 && deadline.passed()) {
      throw OutOfTime();
    }
    const Time* release = backlog.has_pending() ? nullptr : backlog.next_release();
    if (!backlog.has_pending() && release == nullptr) {
      refuse_cycle(instance, schedule);
    }
    const Time* latest = previous != nullptr ? &previous->lock_end : release;
    for (const Time* obstacle : {release, shop.next_vacancy()}) {
      if (obstacle != nullptr && order(*obstacle, *latest) > 0) {
        latest = obstacle;
      }
    }
    const bool locked = previous != nullptr && latest == &previous->lock_end &&
                        order(previous->lock_end, previous->start) > 0;
    Placement placement{*latest, {}};
    const Time& now = placement.start;
    const Index job = backlog.start_longest(now);
    placement.machine = shop.occupy(now, instance[job].size);
    placement.lock_end = algorithm.lock_end(now, instance[job].size);
    placement.waited_for = locked                                  ? Wait::lock
                           : order(backlog.release(job), now) == 0 ? Wait::release
                                                                   : Wait::machine;
    previous = &(schedule.jobs[job] = std::move(placement));
    schedule.sequence.push_back(job);
  }
  schedule.makespan = shop.makespan();
  return schedule;
}

}  // namespace proviso::schedule
