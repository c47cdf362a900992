#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <queue>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/real.hpp"
#include "support/budget.hpp"

namespace proviso::schedule {

inline bool is_less(std::int64_t a, std::int64_t b) { return a < b; }
inline bool is_less(const Real& a, const Real& b) { return order(a, b) < 0; }

/// The least that the busiest of `machines` can get of `work`.
inline std::int64_t fair_share(std::int64_t work, int machines) {
  return (work + machines - 1) / machines;
}
inline Real fair_share(const Real& work, int machines) { return work / machines; }

/// Minimises the makespan over all assignments of jobs to machines, in std::int64_t or Real.
///
/// A machine does best to run its jobs in order of release (Jackson's rule), and then ends at the
/// largest r_j + (its work released at r_j or later). So with the latest jobs placed first, a
/// machine's load is all that matters of it, and machines of equal load are interchangeable.
template <typename Number>
class Packing {
 public:
  struct Task {
    Number release;
    Number size;
    std::uint32_t job = 0;
  };

  /// Starts from the greedy assignment. Requires at least one task. Throws OutOfTime, but only for
  /// thousands of tasks.
  Packing(std::vector<Task> tasks, int machines, const Deadline& deadline = {})
      : tasks_(std::move(tasks)),
        machines_(static_cast<int>(std::min<std::size_t>(machines, tasks_.size()))),
        deadline_(deadline) {
    std::sort(tasks_.begin(), tasks_.end(), [this](const Task& a, const Task& b) {
      watch_clock();
      if (is_less(a.release, b.release) || is_less(b.release, a.release)) {
        return is_less(b.release, a.release);
      }
      return is_less(b.size, a.size) || (!is_less(a.size, b.size) && a.job > b.job);
    });
    assign_greedily();
    bound_from_below();
  }

  /// Latest release first.
  [[nodiscard]] const std::vector<Task>& tasks() const { return tasks_; }
  /// The machine of each of tasks() in the best assignment so far.
  [[nodiscard]] const std::vector<int>& assignment() const { return best_; }
  [[nodiscard]] const Number& upper() const { return upper_; }
  [[nodiscard]] const Number& lower() const { return lower_; }
  [[nodiscard]] bool is_solved() const { return !is_less(lower_, upper_); }

  /// Keeps `assignment` if it is better.
  void offer(const std::vector<int>& assignment) {
    loads_.assign(machines_, Number(0));
    Number end(0);
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      Number& load = loads_[assignment[i]];
      load = load + tasks_[i].size;
      raise(end, tasks_[i].release + load);
    }
    if (best_.empty() || is_less(end, upper_)) {
      upper_ = end;
      best_ = assignment;
    }
  }

  /// Branch and bound, until the optimum is proved, the makespan is at most `enough`, or `budget`
  /// is spent. Looking at one machine's load is charged `cost`.
  void improve(Budget& budget, std::int64_t cost = 1, const Number& enough = Number(0)) {
    goal_ = lower_;
    raise(goal_, enough);
    if (!is_less(goal_, upper_) || tasks_.size() > deepest) {
      return;
    }
    work_from_.assign(tasks_.size() + 1, Number(0));
    least_from_.assign(tasks_.size(), tasks_.back().size);
    for (std::size_t i = tasks_.size(); i-- > 0;) {
      work_from_[i] = work_from_[i + 1] + tasks_[i].size;
      if (i + 1 < tasks_.size()) {
        const Number& later = least_from_[i + 1];
        least_from_[i] = is_less(tasks_[i].size, later) ? tasks_[i].size : later;
      }
    }
    loads_.assign(machines_, Number(0));
    trial_.resize(tasks_.size());
    budget_ = &budget;
    step_cost_ = cost * machines_;
    stopped_ = false;
    branch(0, Number(0), Number(0));
    if (!stopped_) {
      lower_ = upper_;
    }
  }

 private:
  /// More tasks than this get bounds alone.
  static constexpr std::size_t deepest = 2000;

  static void raise(Number& value, const Number& candidate) {
    if (is_less(value, candidate)) {
      value = candidate;
    }
  }

  void watch_clock() {
    if (++steps_ % 256 == 0 && tasks_.size() > deepest && deadline_.passed()) {
      throw OutOfTime();
    }
  }

  void assign_greedily() {
    loads_.assign(machines_, Number(0));
    const auto heavier = [&](int a, int b) {
      return is_less(loads_[b], loads_[a]) || (!is_less(loads_[a], loads_[b]) && b < a);
    };
    std::vector<int> heap(machines_);
    std::iota(heap.begin(), heap.end(), 0);
    trial_.resize(tasks_.size());
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      watch_clock();
      std::pop_heap(heap.begin(), heap.end(), heavier);
      trial_[i] = heap.back();
      loads_[heap.back()] = loads_[heap.back()] + tasks_[i].size;
      std::push_heap(heap.begin(), heap.end(), heavier);
    }
    offer(trial_);
  }

  /// Of the jobs released at r or later, some machine gets its share of the work, and some machine
  /// two of the m + 1 longest.
  void bound_from_below() {
    const auto longer = [](const Number& a, const Number& b) { return is_less(b, a); };
    std::priority_queue<Number, std::vector<Number>, decltype(longer)> longest(longer);
    Number work(0);
    for (const Task& task : tasks_) {
      watch_clock();
      work = work + task.size;
      raise(lower_, task.release + task.size);
      raise(lower_, task.release + fair_share(work, machines_));
      longest.push(task.size);
      if (longest.size() > static_cast<std::size_t>(machines_)) {
        const Number shortest = longest.top();
        longest.pop();
        raise(lower_, task.release + shortest + longest.top());
      }
    }
  }

  /// Whether the gaps that can still take a task are large enough for all that are left.
  [[nodiscard]] bool has_room(std::size_t next) const {
    const Number span = upper_ - tasks_.back().release;
    Number room(0);
    for (const Number& load : loads_) {
      const Number gap = span - load;
      if (is_less(least_from_[next], gap)) {
        room = room + gap;
      }
    }
    return is_less(work_from_[next], room);
  }

  /// The lightest machine with a load above `floor`, or equal to it unless `strictly`; -1 if none.
  [[nodiscard]] int lightest(const Number& floor, bool strictly) const {
    int found = -1;
    for (int i = 0; i < machines_; ++i) {
      if ((strictly ? is_less(floor, loads_[i]) : !is_less(loads_[i], floor)) &&
          (found < 0 || is_less(loads_[i], loads_[found]))) {
        found = i;
      }
    }
    return found;
  }

  /// `last_load` is what the previous task found on its machine.
  void branch(std::size_t next, const Number& reached, const Number& last_load) {
    if (next == tasks_.size()) {
      upper_ = reached;
      best_ = trial_;
      stopped_ = !is_less(goal_, upper_);
      return;
    }
    stopped_ = !budget_->spend(step_cost_);
    if (stopped_ || !has_room(next)) {
      return;
    }
    const Task& task = tasks_[next];
    // Equal tasks may as well be placed in order of the loads that they find.
    const bool repeats = next > 0 && !is_less(task.release, tasks_[next - 1].release) &&
                         !is_less(task.size, tasks_[next - 1].size);
    int machine = lightest(repeats ? last_load : Number(0), false);
    while (machine >= 0 && !stopped_) {
      const Number load = loads_[machine];
      Number end = task.release + load + task.size;
      raise(end, reached);
      if (!is_less(end, upper_)) {
        return;
      }
      trial_[next] = machine;
      loads_[machine] = load + task.size;
      branch(next + 1, end, load);
      loads_[machine] = load;
      machine = lightest(load, true);
    }
  }

  std::vector<Task> tasks_;
  int machines_;
  Deadline deadline_;
  std::uint64_t steps_ = 0;
  std::vector<int> best_;
  Number upper_{0};
  Number lower_{0};

  std::vector<Number> loads_;
  std::vector<int> trial_;
  std::vector<Number> work_from_;
  std::vector<Number> least_from_;
  Number goal_{0};
  Budget* budget_ = nullptr;
  std::int64_t step_cost_ = 1;
  bool stopped_ = false;
};

}  // namespace proviso::schedule
