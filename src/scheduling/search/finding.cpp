#include "scheduling/search/finding.hpp"

#include <algorithm>
#include <limits>

#include "scheduling/schedule/optimum.hpp"

namespace proviso::search {
namespace {

bool job_precedes(const schedule::Job& a, const schedule::Job& b) {
  const int by_release = order(a.release, b.release);
  return by_release != 0 ? by_release < 0 : order(a.size, b.size) < 0;
}

bool wins_tie(const Worst& a, const Worst& b) {
  if (a.rank != b.rank) {
    return a.rank < b.rank;
  }
  if (a.jobs.size() != b.jobs.size()) {
    return a.jobs.size() < b.jobs.size();
  }
  return std::lexicographical_compare(a.jobs.begin(), a.jobs.end(), b.jobs.begin(), b.jobs.end(),
                                      job_precedes);
}

}  // namespace

Worst replay(schedule::Instance jobs, const schedule::Algorithm& algorithm,
             const Deadline& deadline) {
  if (std::ranges::none_of(jobs, [](const schedule::Job& job) { return job.after.has_value(); })) {
    std::sort(jobs.begin(), jobs.end(), job_precedes);
  }
  const schedule::Contest outcome =
      play(jobs, algorithm, Budget(std::numeric_limits<std::int64_t>::max(), deadline));
  if (!outcome.optimum.proved) {
    throw schedule::OutOfTime();
  }
  return {std::move(jobs), outcome.ratio()};
}

bool SearchTally::offer(const Worst& candidate) {
  const Signs signs = candidate.bound.is_zero() && worst.bound.is_zero()
                          ? compare(candidate.ratio, worst.ratio, tie_precision)
                          : compare(schedule::Real(candidate.bound), worst.bound);
  ceiling = std::max(ceiling, candidate.bound);
  if (signs == Signs::negative) {
    return false;
  }
  if (!is_known(signs)) {
    const Interval both =
        hull(candidate.ratio.enclosure(tie_precision), worst.ratio.enclosure(tie_precision));
    ceiling = std::max(ceiling, both.upper().value());
  }
  if (signs != Signs::positive && !wins_tie(candidate, worst)) {
    return false;
  }
  worst = candidate;
  return true;
}

void SearchTally::add(const SearchTally& other) {
  // Most pieces hand back the instance that they were given, which needs no arithmetic.
  if (other.worst.bound != worst.bound || wins_tie(other.worst, worst) ||
      wins_tie(worst, other.worst)) {
    offer(other.worst);
  }
  ceiling = std::max(ceiling, other.ceiling);
  instances += other.instances;
  visited += other.visited;
  pruned_types += other.pruned_types;
}

bool SearchTally::is_sharp() const {
  return within(compare(ceiling, worst.ratio, 2 * tie_precision), Signs::nonpositive);
}

Interval SearchTally::ratio_enclosure() const {
  // Fewer bits than a tie has, so that rounding outward takes in the tied ratios below as well.
  constexpr Precision bits = tie_precision / 2;
  Interval attained = worst.ratio.enclosure(bits);
  if (is_sharp()) {
    return attained;
  }
  return {attained.lower().value() - pow(Rational(1, 2), bits),
          std::max(attained.upper().value(), ceiling), bits};
}

std::size_t worst_row(const std::vector<Finding>& findings) {
  std::size_t worst = 0;
  for (std::size_t row = 1; row < findings.size(); ++row) {
    if (compare(findings[row].tally.worst.ratio, findings[worst].tally.worst.ratio,
                tie_precision) == Signs::positive) {
      worst = row;
    }
  }
  return worst;
}

}  // namespace proviso::search
