#include "scheduling/crosscheck/lemma_sweep.hpp"

#include <algorithm>
#include <atomic>
#include <vector>

#include "scheduling/search/workers.hpp"
#include "support/random.hpp"

namespace proviso::crosscheck {
namespace {

/// Fixed, so that the threads decide only who checks a part.
constexpr int sweep_parts = 64;

/// The left-over lemma holds against any offline schedule, so a good one is enough.
constexpr std::int64_t offline_work = 100'000;

bool displaces(const schedule::LemmaCheck& check, const schedule::Instance& instance,
               const LemmaRecord& record) {
  if (check.violated != record.check.violated) {
    return check.violated;
  }
  if (!check.violated && check.closeness != record.check.closeness) {
    return check.closeness > record.check.closeness;
  }
  return instance.size() < record.instance.size();
}

void keep_if_telling(LemmaRecord& record, const schedule::LemmaCheck& check,
                     const schedule::Instance& instance) {
  if (!instance.empty() && displaces(check, instance, record)) {
    record.check = check;
    record.instance = instance;
  }
}

void keep_if_smaller(schedule::Instance& kept, const schedule::Instance& instance) {
  if (!instance.empty() && (kept.empty() || instance.size() < kept.size())) {
    kept = instance;
  }
}

schedule::Instance sample_of(const SweepOptions& options, int least_jobs, std::int64_t number) {
  Random random(Random(Random(options.seed).next() + static_cast<std::uint64_t>(number)).next());
  const search::Grid& grid = options.grid;
  std::vector<std::pair<std::int64_t, std::int64_t>> kinds(
      random.integer(least_jobs, options.jobs));
  for (auto& [level, size] : kinds) {
    level = random.integer(0, grid.levels() - 1);
    size = random.integer(1, grid.largest_size);
  }
  std::sort(kinds.begin(), kinds.end());
  schedule::Instance instance;
  for (const auto& [level, size] : kinds) {
    instance.push_back(grid.job(static_cast<int>(level), static_cast<int>(size)));
  }
  return instance;
}

}  // namespace

LemmaTally::LemmaTally(const schedule::Algorithm& algorithm) {
  for (std::size_t i = 0; i < records_.size(); ++i) {
    records_.at(i).lemma = schedule::all_lemmas.at(i);
    records_.at(i).applies = records_.at(i).lemma != schedule::Lemma::waste ||
                             within(compare(algorithm.alpha(), 1), Signs::nonpositive);
  }
}

void LemmaTally::check(const schedule::Instance& instance, const schedule::Algorithm& algorithm,
                       const Scheduler& scheduler, const Deadline& deadline) {
  std::array<schedule::LemmaCheck, schedule::all_lemmas.size()> checks;
  try {
    schedule::Contest outcome{
        scheduler ? scheduler(instance) : simulate(instance, algorithm, deadline), {}};
    outcome.optimum = solve_offline(instance, outcome.online, algorithm.machines(),
                                    Budget(offline_work, deadline));
    checks = check_lemmas(instance, algorithm, outcome, deadline);
  } catch (const schedule::Unsettled&) {
    checks.fill({.unsettled = true});
  }
  ++instances_;
  for (std::size_t i = 0; i < records_.size(); ++i) {
    if (LemmaRecord& record = records_.at(i); record.applies) {
      record.violated += checks.at(i).violated ? 1 : 0;
      if (checks.at(i).unsettled) {
        ++record.unsettled;
        keep_if_smaller(unsettled_instance_, instance);
      }
      keep_if_telling(record, checks.at(i), instance);
    }
  }
}

void LemmaTally::add(const LemmaTally& other) {
  instances_ += other.instances_;
  keep_if_smaller(unsettled_instance_, other.unsettled_instance_);
  for (std::size_t i = 0; i < records_.size(); ++i) {
    const LemmaRecord& theirs = other.records_.at(i);
    records_.at(i).violated += theirs.violated;
    records_.at(i).unsettled += theirs.unsettled;
    keep_if_telling(records_.at(i), theirs.check, theirs.instance);
  }
}

bool LemmaTally::any_violated() const {
  return std::any_of(records_.begin(), records_.end(),
                     [](const LemmaRecord& record) { return record.violated > 0; });
}

LemmaSweep sweep_lemmas(const schedule::Algorithm& algorithm, const SweepOptions& options) {
  LemmaSweep sweep{LemmaTally(algorithm), options.jobs};
  const auto whole = [&] { return count_instances(options.grid, sweep.exhausted_jobs); };
  if (whole() > options.limit) {
    // At least half goes to the sample, as few jobs never wait for a machine.
    while (2 * whole() > options.limit) {
      --sweep.exhausted_jobs;
    }
    sweep.sampled = options.limit - whole().to_int64().value();
  }

  const double total = (whole() + sweep.sampled).approximate();
  std::vector<LemmaTally> parts(sweep_parts, sweep.tally);
  std::atomic<std::int64_t> checked{0};
  search::run_in_parallel(sweep_parts, options.threads, [&](std::int64_t part) {
    const auto visit = [&](const schedule::Instance& instance) {
      if (options.deadline.passed()) {
        return false;
      }
      parts[part].check(instance, algorithm, options.scheduler, options.deadline);
      if (++checked % 256 == 0 && options.progress) {
        options.progress(static_cast<double>(checked) / total);
      }
      return true;
    };
    try {
      bool more = for_each_grid_instance(options.grid, sweep.exhausted_jobs, visit,
                                         static_cast<int>(part), sweep_parts);
      for (std::int64_t number = part; more && number < sweep.sampled; number += sweep_parts) {
        more = visit(sample_of(options, sweep.exhausted_jobs + 1, number));
      }
    } catch (const schedule::OutOfTime&) {
      // The count below shows that the sweep is not finished.
    }
    return !options.deadline.passed();
  });
  for (const LemmaTally& part : parts) {
    sweep.tally.add(part);
  }
  sweep.finished = whole() + sweep.sampled == sweep.tally.instances();
  return sweep;
}

}  // namespace proviso::crosscheck
