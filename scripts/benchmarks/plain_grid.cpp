// The yardstick for `proviso search --grid`: simulates and solves every instance by itself, in
// 64-bit integers, under static locking. It shares no code with Proviso.
//
// Usage: plain_grid M JOBS R P ALPHA_NUMERATOR ALPHA_DENOMINATOR [STRIDE]
// With a stride, only every STRIDE-th instance is run.
// Prints the instances run, the worst ratio as a fraction, and the first instance that has it.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

namespace {

constexpr int most = 16;

/// Times are twice a multiple of 1/denominator, plus 1 for eps.
struct Job {
  std::int64_t release;
  std::int64_t size;
  std::int64_t lock;
};

struct Instance {
  int machines = 0;
  int count = 0;
  /// In order of release.
  std::array<Job, most> jobs{};
};

std::int64_t online_makespan(const Instance& instance) {
  std::array<std::int64_t, most> free_at{};
  unsigned unstarted = (1U << instance.count) - 1;
  std::int64_t unlocked = 0;
  std::int64_t makespan = 0;
  while (unstarted != 0) {
    std::int64_t& machine = *std::min_element(free_at.begin(), free_at.begin() + instance.machines);
    int chosen = __builtin_ctz(unstarted);
    const std::int64_t now = std::max({unlocked, machine, instance.jobs[chosen].release});
    for (int job = chosen + 1; job < instance.count && instance.jobs[job].release <= now; ++job) {
      if ((unstarted >> job & 1U) != 0 && instance.jobs[job].size > instance.jobs[chosen].size) {
        chosen = job;
      }
    }
    unstarted ^= 1U << chosen;
    machine = now + instance.jobs[chosen].size;
    unlocked = now + instance.jobs[chosen].lock;
    makespan = std::max(makespan, machine);
  }
  return makespan / 2;
}

/// Branch and bound over machines, each of which runs its jobs in order of release.
class Offline {
 public:
  Offline(const Instance& instance, std::int64_t known) : instance_(instance), best_(2 * known) {
    std::int64_t work = 0;
    for (int job = instance.count - 1; job >= 0; --job) {
      work += instance.jobs[job].size;
      least_ = std::max(least_,
                        release(job) + std::max(instance.jobs[job].size, work / instance.machines));
    }
    place(0, 0, least_);
  }

  [[nodiscard]] std::int64_t makespan() const { return best_ / 2; }

 private:
  [[nodiscard]] std::int64_t release(int job) const { return instance_.jobs[job].release / 2 * 2; }

  void place(int job, int used, std::int64_t makespan) {
    if (job == instance_.count) {
      best_ = makespan;
      return;
    }
    bool tried_idle = false;
    for (int machine = std::min(used, instance_.machines - 1); machine >= 0; --machine) {
      const std::int64_t before = free_at_[machine];
      const bool idle = before <= release(job);
      const std::int64_t end = std::max(before, release(job)) + instance_.jobs[job].size;
      if (std::max(makespan, end) < best_ && !(idle && tried_idle)) {
        free_at_[machine] = end;
        place(job + 1, std::max(used, machine + 1), std::max(makespan, end));
        free_at_[machine] = before;
      }
      tried_idle = tried_idle || idle;
    }
  }

  const Instance& instance_;
  std::array<std::int64_t, most> free_at_{};
  std::int64_t best_;
  std::int64_t least_ = 0;
};

/// The next multiset in lexicographic order; false after the last.
bool advance(std::array<int, most>& chosen, int count, int kinds) {
  int place = count - 1;
  while (place >= 0 && chosen[place] == kinds - 1) {
    --place;
  }
  if (place >= 0) {
    std::fill(chosen.begin() + place, chosen.begin() + count, chosen[place] + 1);
  }
  return place >= 0;
}

}  // namespace

int main(int argc, char** argv) {
  std::array<int, 7> given = {0, 0, 0, 0, 0, 0, 1};
  for (int i = 1; i < std::min(argc, 8); ++i) {
    given[i - 1] = std::atoi(argv[i]);
  }
  const auto [machines, jobs, last_release, largest_size, numerator, denominator, stride] = given;
  if (std::min({machines, jobs, largest_size, denominator, stride}) < 1 ||
      std::max(machines, jobs) > most) {
    std::fputs("usage: plain_grid M JOBS R P NUMERATOR DENOMINATOR [STRIDE]\n", stderr);
    return 2;
  }
  const std::int64_t unit = std::int64_t{2} * denominator;
  std::vector<Job> kinds;
  for (int level = 0; level < 2 * (last_release + 1); ++level) {
    for (std::int64_t size = 1; size <= largest_size; ++size) {
      kinds.push_back({level / 2 * unit + level % 2, size * unit, 2 * size * numerator});
    }
  }

  Instance worst = {machines, 1, {kinds[0]}};
  std::int64_t worst_online = 1;
  std::int64_t worst_offline = 1;
  long long runs = 0;
  int until_next = 1;
  for (Instance instance = {machines, 1}; instance.count <= jobs; ++instance.count) {
    std::array<int, most> chosen{};
    do {
      if (--until_next > 0) {
        continue;
      }
      until_next = stride;
      ++runs;
      for (int job = 0; job < instance.count; ++job) {
        instance.jobs[job] = kinds[chosen[job]];
      }
      const std::int64_t online = online_makespan(instance);
      const std::int64_t offline = Offline(instance, online).makespan();
      if (online * worst_offline > worst_online * offline) {
        worst = instance;
        worst_online = online;
        worst_offline = offline;
      }
    } while (advance(chosen, instance.count, static_cast<int>(kinds.size())));
  }

  const std::int64_t divisor = std::gcd(worst_online, worst_offline);
  std::printf("%lld %lld/%lld", runs, static_cast<long long>(worst_online / divisor),
              static_cast<long long>(worst_offline / divisor));
  for (int job = 0; job < worst.count; ++job) {
    std::printf(" %d%s,%d", static_cast<int>(worst.jobs[job].release / unit),
                worst.jobs[job].release % 2 == 1 ? "+eps" : "",
                static_cast<int>(worst.jobs[job].size / unit));
  }
  std::puts("");
}
