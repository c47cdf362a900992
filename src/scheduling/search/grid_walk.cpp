#include "scheduling/search/grid_walk.hpp"

#include <algorithm>
#include <numeric>

namespace proviso::search {
namespace {

__extension__ using Wide = __int128;

Stamp without_eps(Stamp time) { return time & ~Stamp{1}; }

/// `to` becomes `from` with its least member replaced by `value`, in increasing order.
void replace_least(const Stamp* from, Stamp* to, int count, Stamp value) {
  for (int i = 0; i + 1 < count; ++i) {
    to[i] = std::min(from[i + 1], value);
    value = std::max(from[i + 1], value);
  }
  to[count - 1] = value;
}

}  // namespace

GridWalk::GridWalk(const Grid& grid, const GridClock& clock, const schedule::Algorithm& algorithm,
                   SearchTally& tally, const Deadline& deadline)
    : grid_(grid), clock_(clock), algorithm_(algorithm), tally_(tally), deadline_(deadline) {
  adopt_worst();
}

void GridWalk::adopt_worst() {
  constexpr int bits = 54;
  std::optional<Rational> bar = tally_.worst.ratio.exact();
  if (!bar || bar->bits() > bits) {
    const Rational lower = tally_.worst.ratio.enclosure().lower().value();
    const Rational scale = floor(pow(Rational(2), bits) / lower);
    bar = floor(lower * scale) / scale;
  }
  bar_numerator_ = bar->numerator().to_int64().value();
  bar_denominator_ = bar->denominator().to_int64().value();
}

bool GridWalk::loses(Stamp makespan, std::int64_t optimum) const {
  const Wide left = Wide{makespan} * bar_denominator_;
  const Wide right = Wide{optimum} * clock_.unit() * bar_numerator_;
  return left < right || (left == right && static_cast<int>(tally_.worst.jobs.size()) < jobs_);
}

void GridWalk::prepare(std::span<const int> sizes) {
  jobs_ = static_cast<int>(sizes.size());
  machines_ = std::min(algorithm_.machines(), jobs_);
  kind_count_ = 0;
  whole_cost_ = 0;
  for (const int size : sizes) {
    if (kind_count_ == 0 || kinds_[kind_count_ - 1].size != size) {
      const StampRange lock = clock_.full_lock(size);
      const Stamp busy = machines_suffice() ? 0 : size * clock_.unit();
      const Stamp cost = std::max(busy, lock.high) + (machines_ - 1) * lock.high;
      kinds_[kind_count_++] = {size, 0, lock, cost};
    }
    ++kinds_[kind_count_ - 1].unstarted;
    whole_cost_ += kinds_[kind_count_ - 1].cost;
  }
  nodes_.resize(jobs_);
  Node& root = nodes_[0];
  root.unstarted_cost = whole_cost_;
  root.optimum = (std::accumulate(sizes.begin(), sizes.end(), 0) + machines_ - 1) / machines_;
  root.optimum = std::max(root.optimum, sizes.back());
  // Of the k m + 1 largest jobs, some machine runs k + 1.
  for (int k = 1; k * machines_ < jobs_; ++k) {
    const auto least = sizes.end() - (k * machines_ + 1);
    root.optimum = std::max(root.optimum, std::accumulate(least, least + k + 1, 0));
  }
}

/// Let the last job have size p and release r. From y = max(r, the end of the present lock) until
/// it starts, every machine is busy or locked, which bounds its start. The optimum is at least
/// r + p as well as node.optimum, so the bound on the ratio is greatest at r = node.optimum - p.
bool GridWalk::all_lose(const Node& node) const {
  // A job can be last only if all smaller ones start before the last level. Of those that a machine
  // starts by then, all but one also end by then.
  const Stamp last_level = clock_.stamp_of(grid_.levels() - 1);
  int open_machines = 0;
  Stamp room = 0;
  for (; open_machines < machines_; ++open_machines) {
    const Stamp ready = std::max(node.free_low[open_machines], node.lock_end.low);
    if (ready >= last_level) {
      break;
    }
    room += last_level - without_eps(ready);
  }
  int smaller = 0;
  Stamp smallest = 0;
  for (int i = 0; i < kind_count_; ++i) {
    const Kind& kind = kinds_[i];
    if (kind.unstarted == 0) {
      continue;
    }
    if (smaller == 0) {
      smallest = kind.size * clock_.unit();
    } else if ((smaller - open_machines) * smallest > room) {
      break;
    }
    smaller += kind.unstarted;
    const int release = std::min(grid_.last_release, node.optimum - kind.size);
    const Stamp y = std::max(without_eps(node.lock_end.high), release * clock_.unit());
    Stamp taken = node.unstarted_cost - kind.cost;
    for (int machine = 0; machine < machines_; ++machine) {
      taken += machines_suffice() ? y : std::max(without_eps(node.free_high[machine]), y);
    }
    if (!loses(taken + kind.size * clock_.unit() * machines_,
               std::int64_t{node.optimum} * machines_)) {
      return false;
    }
  }
  return true;
}

template <typename Visit>
void GridWalk::for_each_move(int depth, const Visit& visit) {
  const Node& node = nodes_[depth];
  const auto try_kinds = [&](const StampRange& start, int waited_level, int levels_seen) {
    for (int kind = kind_count_ - 1; kind >= 0; --kind) {
      if (kinds_[kind].unstarted > 0 && node.first_level[kind] < levels_seen) {
        visit(Move{kind, start, waited_level, levels_seen});
      }
      // A job overtakes a larger one only if that can be released later.
      if (kinds_[kind].unstarted > 0 && levels_seen == grid_.levels()) {
        return;
      }
    }
  };
  const StampRange ready = {std::max(node.lock_end.low, node.free_low[0]),
                            std::max(node.lock_end.high, node.free_high[0])};
  const int surely_seen = clock_.levels_until(ready.low);
  const int perhaps_seen = ready.low == ready.high ? surely_seen : clock_.levels_until(ready.high);
  for (int seen = surely_seen; seen <= perhaps_seen; ++seen) {
    try_kinds(ready, 0, seen);
  }
  if (depth + 1 == jobs_) {
    return;  // If the last job starts at its release, the ratio is 1.
  }
  for (int level = surely_seen; level < grid_.levels(); ++level) {
    const int time = grid_.time_of(level);
    // The optimum is above `time`, and the algorithm is behind by at most whole_cost_ / m.
    const std::int64_t least = std::int64_t{time + 1} * machines_;
    if ((depth == 0 && time > 0 && clock_.is_static()) ||
        loses(least * clock_.unit() + whole_cost_, least)) {
      return;
    }
    const Stamp start = clock_.stamp_of(level);
    try_kinds({start, start}, level, level + 1);
  }
}

/// Builds the next node and takes the job from its kind. False if nothing under it can win.
bool GridWalk::play(int depth, const Move& move) {
  const Node& node = nodes_[depth];
  Node& next = nodes_[depth + 1];
  Kind& started = kinds_[move.kind];
  --started.unstarted;
  started_size_[depth] = started.size;
  started_level_[depth] = std::max(node.first_level[move.kind], move.waited_level);

  int optimum = std::max(node.optimum, grid_.time_of(started_level_[depth]) + started.size);
  int work = 0;  // Of this size or larger, so released no earlier than this size.
  for (int i = kind_count_ - 1; i >= 0; --i) {
    const Kind& kind = kinds_[i];
    next.first_level[i] =
        i > move.kind ? move.levels_seen : std::max(node.first_level[i], move.waited_level);
    const int count = kind.unstarted + (i == move.kind ? 1 : 0);
    if (count > 0) {
      work += count * kind.size;
      const int release = grid_.time_of(next.first_level[i]);
      optimum = std::max(optimum, release + kind.size);
      if (work > (optimum - release) * machines_) {
        optimum = release + (work + machines_ - 1) / machines_;
      }
    }
  }
  next.optimum = optimum;
  next.unstarted_cost = node.unstarted_cost - started.cost;
  next.lock_end = clock_.lock_end(move.start, started.size, started.full_lock);
  const Stamp length = started.size * clock_.unit();
  replace_least(node.free_low.data(), next.free_low.data(), machines_, move.start.low + length);
  replace_least(node.free_high.data(), next.free_high.data(), machines_, move.start.high + length);
  return depth + 2 == jobs_ || !all_lose(next);
}

void GridWalk::descend(int depth) {
  for_each_move(depth, [&](const Move& move) {
    if (++steps_ % 16384 == 0 && deadline_.passed()) {
      throw schedule::OutOfTime();
    }
    if (depth + 1 == jobs_) {
      finish(move);
      return;
    }
    if (play(depth, move)) {
      descend(depth + 1);
    }
    ++kinds_[move.kind].unstarted;
  });
}

bool GridWalk::is_scaled_copy() const {
  int divisor = 0;
  for (int job = 0; job < jobs_; ++job) {
    divisor = std::gcd(std::gcd(divisor, started_size_[job]), grid_.time_of(started_level_[job]));
  }
  return divisor > 1;
}

void GridWalk::finish(const Move& move) {
  ++tally_.visited;
  const Node& node = nodes_[jobs_ - 1];
  const int size = kinds_[move.kind].size;
  const Stamp makespan = without_eps(move.start.high) + size * clock_.unit();
  if (loses(makespan, node.optimum) || makespan <= without_eps(node.free_low[machines_ - 1])) {
    return;
  }
  started_size_[jobs_ - 1] = size;
  started_level_[jobs_ - 1] = node.first_level[move.kind];

  // The largest optimum with which the instance could still win.
  auto limit = static_cast<std::int64_t>(Wide{makespan} * bar_denominator_ /
                                         (Wide{clock_.unit()} * bar_numerator_));
  limit -= loses(makespan, limit) ? 1 : 0;
  limit = std::min<std::int64_t>(limit, grid_.last_release + jobs_ * grid_.largest_size);
  fit_test_.clear();
  for (int job = 0; job < jobs_; ++job) {
    fit_test_.add(grid_.time_of(started_level_[job]), started_size_[job]);
  }
  if (!fit_test_.fits(machines_, static_cast<int>(limit), deadline_) || is_scaled_copy()) {
    return;
  }

  schedule::Instance instance;
  for (int job = 0; job < jobs_; ++job) {
    instance.push_back(grid_.job(started_level_[job], started_size_[job]));
  }
  if (tally_.offer(replay(std::move(instance), algorithm_, deadline_))) {
    adopt_worst();
  }
  if (deadline_.passed()) {
    throw schedule::OutOfTime();
  }
}

void GridWalk::cover(std::span<const int> sizes) {
  prepare(sizes);
  if (!all_lose(nodes_[0])) {
    descend(0);
  }
}

double GridWalk::estimate_nodes(std::span<const int> sizes, Random& random) {
  prepare(sizes);
  double total = 1;
  double width = all_lose(nodes_[0]) ? 0 : 1;
  for (int depth = 0; width > 0 && depth + 1 < jobs_; ++depth) {
    int moves = 0;
    int alive = 0;
    Move chosen;
    for_each_move(depth, [&](const Move& move) {
      ++moves;
      if (play(depth, move) && random.one_in(++alive)) {
        chosen = move;
      }
      ++kinds_[move.kind].unstarted;
    });
    total += width * moves;
    width *= alive;
    if (alive > 0) {
      play(depth, chosen);
    }
  }
  return total + width;
}

}  // namespace proviso::search
