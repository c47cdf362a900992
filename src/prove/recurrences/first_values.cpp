// Goals with recursive functions at one integer after another.

#include <algorithm>

#include "expr/domain.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// The checker replays about this many within its limits.
constexpr std::int64_t max_evaluated_points = 20'000;
/// With real variables too, each value is a search of its own.
constexpr std::int64_t max_searched_values = 64;
/// What it takes at least to prove the goal at one point.
constexpr std::int64_t work_per_point = 40;

/// For a goal without the upper end of its range, the first value that has not been looked at.
struct ScannedValues {
  std::unordered_map<Goal, Rational, GoalHash> next;
};

Rational count_of_values(const Range& range) { return *range.upper - *range.lower + 1; }

bool is_counted(const Side& side) { return side.range.integer && side.range.is_bounded(); }

// Evaluation does not see the fractions in a tie, so each point that it leaves is searched.
bool is_plainly_wrong_at(Search& search, const Goal& goal, const Rational& value) {
  const Sample sample = sample_at({{goal.box.front().name, value}});
  const Enclosure there = value_at(search, goal.claim.expr, sample);
  if (there.defined != Defined::everywhere || within(there.signs, goal.claim.signs)) {
    return there.defined != Defined::everywhere && is_in_region(search, goal, sample) &&
           is_true_at(search, {lacks_value(goal.claim.expr), Signs::positive}, sample);
  }
  const Fact exact{with_calls_evaluated(substitute(goal.claim.expr, substitution_of(sample.point))),
                   goal.claim.signs};
  return is_wrong_at(search, exact, sample, true) && is_in_region(search, goal, sample);
}

Outcome by_halves(Search& search, const Goal& goal, const Side& side) {
  return search.apply(goal, Split{side.name, floor((*side.range.lower + *side.range.upper) / 2)});
}

}  // namespace

std::optional<Assignment> first_wrong_value(Search& search, const Goal& goal) {
  if (goal.box.size() != 1 || !goal.box[0].range.integer || !goal.box[0].range.lower) {
    return std::nullopt;
  }
  const auto& [name, range] = goal.box.front();
  const Goal key = goal.with(name, {.lower = range.lower, .integer = true});
  Rational& next = search.memory<ScannedValues>().next.try_emplace(key, *range.lower).first->second;
  const Rational last = std::min(range.upper.value_or(*range.lower + max_recursive_calls),
                                 *range.lower + max_recursive_calls);
  for (; next <= last && search.work_left() > 0 && !search.out_of_time(); next += 1) {
    if (range.contains(next) && is_plainly_wrong_at(search, goal, next)) {
      return Assignment{{name, next}};
    }
  }
  return std::nullopt;
}

std::optional<Outcome> by_each_point(Search& search, const Goal& goal) {
  const std::vector<Expr> calls = calls_in(restricting_exprs(goal));
  const auto counter = std::ranges::find_if(goal.box, [&](const Side& side) {
    return is_counted(side) && (calls.empty() || std::ranges::any_of(calls, [&](const Expr& call) {
                                  return call.mentions(side.name);
                                }));
  });
  if (counter == goal.box.end()) {
    return std::nullopt;
  }
  if (!std::ranges::all_of(goal.box, is_counted)) {
    return count_of_values(counter->range) <= max_searched_values
               ? std::optional(by_halves(search, goal, *counter))
               : std::nullopt;
  }
  Rational points = 1;
  Points rule;
  for (const Side& side : goal.box) {
    points *= count_of_values(side.range);
    rule.variables.push_back(side.name);
  }
  if (points > max_evaluated_points) {
    return std::nullopt;
  }
  if (points * work_per_point > search.work_left()) {
    search.ask_for_more_work();
    return Outcome{};
  }
  if (std::optional<Assignment> wrong = first_wrong_value(search, goal)) {
    return Outcome{nullptr, std::move(wrong)};
  }
  if (Proof proof = search.leaf(goal, rule)) {
    return Outcome{std::move(proof)};
  }
  return by_halves(search, goal, *counter);
}

}  // namespace proviso::proof
