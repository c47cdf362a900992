#include "scheduling/schedule/optimum.hpp"

#include <numeric>
#include <optional>

#include "scheduling/schedule/packing.hpp"

namespace proviso::schedule {
namespace {

Real limit_of_release(const Job& job, const Schedule& online) {
  return job.after ? online.jobs[*job.after].start.at + job.release.at : job.release.at;
}

/// A common denominator in which no sum that Packing forms can overflow, if there is one.
std::optional<std::int64_t> integer_scale(const Instance& instance, const Schedule& online,
                                          int machines) {
  std::int64_t scale = 1;
  double latest = 0;
  double work = 0;
  const auto admit = [&](const Real& value) {
    if (!value.is_exact() || !value.fraction().is_small()) {
      return false;
    }
    const std::int64_t denominator = value.fraction().denominator();
    return scale % denominator == 0 ||
           !__builtin_mul_overflow(scale, denominator / std::gcd(scale, denominator), &scale);
  };
  for (const Job& job : instance) {
    const Real release = limit_of_release(job, online);
    if (!admit(release) || !admit(job.size.at)) {
      return std::nullopt;
    }
    latest = std::max(latest, release.approximate());
    work += job.size.at.approximate();
  }
  // A factor of 8 is left for the rounding of this estimate.
  const double largest = (latest + work) * static_cast<double>(scale) * machines;
  return largest < 0x1p60 ? std::optional(scale) : std::nullopt;
}

/// `encode` turns a Real into a Number, and `decode` back.
template <typename Number, typename Encode, typename Decode>
Optimum pack(const Instance& instance, const Schedule& online, int machines, Budget& budget,
             std::int64_t cost, const Encode& encode, const Decode& decode) {
  std::vector<typename Packing<Number>::Task> tasks;
  tasks.reserve(instance.size());
  for (std::uint32_t j = 0; j < instance.size(); ++j) {
    tasks.push_back(
        {encode(limit_of_release(instance[j], online)), encode(instance[j].size.at), j});
  }
  Packing<Number> packing(std::move(tasks), machines, budget.deadline());
  if (!packing.is_solved()) {
    try {
      packing.improve(budget, cost);
    } catch (const Unsettled&) {
      // The bounds reached so far stand, and the result says that they are only bounds.
    }
  }
  if (!packing.is_solved() && !online.jobs.empty()) {
    // So that the ratio's lower bound is never below 1.
    std::vector<int> assignment;
    assignment.reserve(instance.size());
    for (const auto& task : packing.tasks()) {
      assignment.push_back(online.jobs[task.job].machine);
    }
    packing.offer(assignment);
  }

  Optimum optimum;
  optimum.proved = packing.is_solved();
  optimum.schedule.makespan = decode(packing.upper());
  optimum.lower_bound = optimum.proved ? optimum.schedule.makespan : decode(packing.lower());
  optimum.schedule.jobs.resize(instance.size());
  std::vector<Number> free_at(machines, Number(0));
  for (std::size_t i = instance.size(); i-- > 0;) {
    const auto& task = packing.tasks()[i];
    const int machine = packing.assignment()[i];
    const Number start = is_less(free_at[machine], task.release) ? task.release : free_at[machine];
    optimum.schedule.jobs[task.job] = {decode(start), machine};
    free_at[machine] = start + task.size;
  }
  return optimum;
}

}  // namespace

Optimum solve_offline(const Instance& instance, const Schedule& online, int machines,
                      Budget budget) {
  if (instance.empty()) {
    return {{}, {}, true};
  }
  const int used = static_cast<int>(std::min<std::size_t>(machines, instance.size()));
  if (const auto found = integer_scale(instance, online, used)) {
    const std::int64_t scale = *found;
    const Fraction unit = inverse(Fraction(scale));
    return pack<std::int64_t>(
        instance, online, used, budget, 1,
        [&](const Real& value) {
          return value.fraction().numerator() * (scale / value.fraction().denominator());
        },
        [&](std::int64_t value) { return Real(Fraction(value) * unit, nullptr); });
  }
  const bool exact_sizes = std::all_of(instance.begin(), instance.end(),
                                       [](const Job& job) { return job.size.at.is_exact(); });
  const auto unchanged = [](const Real& value) { return value; };
  return pack<Real>(instance, online, used, budget, exact_sizes ? 50 : 500, unchanged, unchanged);
}

Contest play(const Instance& instance, const Algorithm& algorithm, const Budget& budget) {
  Contest outcome{simulate(instance, algorithm, budget.deadline()), {}};
  outcome.optimum = solve_offline(instance, outcome.online, algorithm.machines(), budget);
  return outcome;
}

}  // namespace proviso::schedule
