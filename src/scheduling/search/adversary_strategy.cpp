#include "scheduling/search/adversary_strategy.hpp"

#include <algorithm>
#include <cmath>

namespace proviso::search::adversary {
namespace {

int between(Random& random, int low, int high) {
  return static_cast<int>(random.integer(low, high));
}

/// Of either sign, and as likely to be of one order of magnitude as of the next.
double nudge(Random& random) {
  const int orders = random.one_in(4) ? 32 : 9;
  const int order = between(random, 1, orders);
  return std::ldexp(2 * uniform(random) - 1, -order);
}

Wave random_wave(Random& random, int most_jobs) {
  Wave wave;
  wave.count = random.one_in(3) ? 1 : between(random, 1, most_jobs);
  wave.waiting = random.one_in(3) ? between(random, 0, most_jobs) : 0;
  wave.size = std::max(uniform(random), least_size);
  wave.fills = random.one_in(3);
  wave.levels = random.one_in(2);
  return wave;
}

/// Takes jobs from random waves until there are few enough, and drops empty waves.
void trim(Strategy& strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  while (strategy.jobs() > most_jobs) {
    Wave& wave = waves[between(random, 0, static_cast<int>(waves.size()) - 1)];
    wave.count = std::max(0, wave.count - 1);
  }
  std::erase_if(waves, [](const Wave& wave) { return wave.count <= 0; });
  if (waves.empty()) {
    waves.emplace_back();
  }
}

void reshape(Strategy& strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  const int last = static_cast<int>(waves.size()) - 1;
  const auto wave = waves.begin() + between(random, 0, last);
  Wave& other = waves[between(random, 0, last)];
  switch (between(random, 0, 10)) {
    case 0: ++wave->count; break;
    case 1: --wave->count; break;
    case 2:
      ++wave->count;
      --other.count;
      break;
    case 3: wave->fills = !wave->fills; break;
    case 4: wave->levels = !wave->levels; break;
    case 5: wave->waiting = random.one_in(2) ? 0 : between(random, 0, strategy.jobs()); break;
    case 6: wave->size = other.size * (random.one_in(2) ? 1 : 1 + nudge(random)); break;
    case 7: wave->delay = 0; break;
    case 8: wave->count = 0; break;
    case 9: {
      // Splits off jobs that keep their release, and may then go their own way.
      Wave rest = *wave;
      rest.count = between(random, 1, std::max(1, wave->count - 1));
      wave->count -= rest.count;
      rest.waiting += wave->count;
      waves.insert(wave + 1, rest);
      break;
    }
    default: {
      // Compilers differ in the order in which they evaluate arguments, and a seed may not.
      const Wave added = random_wave(random, std::max(1, most_jobs / 2));
      waves.insert(wave + between(random, 0, 1), added);
    }
  }
}

}  // namespace

int Strategy::jobs() const {
  int total = 0;
  for (const Wave& wave : waves) {
    total += std::max(0, wave.count);
  }
  return total;
}

double uniform(Random& random) { return static_cast<double>(random.next() >> 11U) * 0x1p-53; }

Strategy random_strategy(Random& random, int machines, int most_jobs) {
  Strategy strategy;
  for (int waves = between(random, 1, 4); waves > 0; --waves) {
    strategy.waves.push_back(random_wave(random, std::min(machines, most_jobs)));
  }
  trim(strategy, random, most_jobs);
  return strategy;
}

Strategy neighbour_of(Strategy strategy, Random& random, bool may_scale, int most_jobs) {
  do {
    Wave& wave = strategy.waves[between(random, 0, static_cast<int>(strategy.waves.size()) - 1)];
    const int move = between(random, 0, 9);
    if (move < 4) {
      reshape(strategy, random, most_jobs);
      trim(strategy, random, most_jobs);
    } else if (move == 4) {
      wave.delay = std::clamp(wave.delay + nudge(random), 0.0, 2.0);
    } else if (move == 5 && may_scale) {
      strategy.scale = std::clamp(strategy.scale * (1 + 1.5 * nudge(random)), 1e-3, 1e6);
    } else {
      wave.size = std::clamp(wave.size + nudge(random), least_size, 2.0);
    }
  } while (random.one_in(2));
  return strategy;
}

Strategy with_more_jobs(Strategy strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  while (strategy.jobs() < most_jobs && !random.one_in(5)) {
    const auto model = waves.begin() + between(random, 0, static_cast<int>(waves.size()) - 1);
    Wave added = *model;
    added.count = 1;
    added.size *= 0.3 + uniform(random);
    added.waiting += model->count;
    waves.insert(model + 1, added);
  }
  return strategy;
}

std::vector<Strategy> simplifications_of(const Strategy& strategy) {
  std::vector<Strategy> all;
  for (std::size_t place = 0; place < strategy.waves.size(); ++place) {
    if (strategy.waves[place].delay > 0) {
      all.emplace_back(strategy).waves[place].delay = 0;
    }
    // The job may be one that the later waves counted as waiting.
    for (int fewer = 0; fewer <= 1 && strategy.jobs() > 1; ++fewer) {
      std::vector<Wave>& waves = all.emplace_back(strategy).waves;
      --waves[place].count;
      for (std::size_t later = place + 1; later < waves.size(); ++later) {
        waves[later].waiting = std::max(0, waves[later].waiting - fewer);
      }
      std::erase_if(waves, [](const Wave& wave) { return wave.count == 0; });
    }
  }
  return all;
}

Strategy strategy_playing(const schedule::Instance& jobs, const schedule::Schedule& online) {
  Sketch<double> sketch;
  double latest_end = 0;
  for (const std::uint32_t job : online.sequence) {
    const schedule::Placement& placement = online.jobs[job];
    const double size = jobs[job].size.at.approximate();
    append_job(sketch, size, placement.start.at.approximate(),
               placement.waited_for == schedule::Wait::release);
    latest_end = std::max(latest_end, release_of(jobs[job], online).at.approximate() + size);
  }
  return strategy_of(sketch, latest_end);
}

Strategy strategy_of(const Sketch<double>& sketch, double scale) {
  Strategy strategy{{}, scale};
  const int jobs = static_cast<int>(sketch.size());
  for (int starts = 0; starts < jobs; ++starts) {
    for (int job = starts; job < jobs; ++job) {
      const bool on_release = sketch[job].anchor == job;
      if (starts == (on_release ? job : sketch[job].anchor + 1)) {
        const double before = job > 0 ? sketch[job - 1].start : 0;
        strategy.waves.push_back(
            {.waiting = static_cast<int>(strategy.waves.size()) - starts,
             .delay = on_release ? std::max(0.0, sketch[job].start - before) / scale : 0,
             .size = sketch[job].size / scale});
      }
    }
  }
  return strategy;
}

}  // namespace proviso::search::adversary
