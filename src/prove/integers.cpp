#include "prove/integers.hpp"

#include <algorithm>

#include "prove/quantifiers/looks.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// Each descent is a whole search. Without a lower end there may be no smallest failure.
constexpr int max_descents = 64;
constexpr int max_endless_descents = 4;
// More runs than this would not fit in a report.
constexpr int max_pieces = 48;

std::vector<Goal> on_range(std::span<const Goal> goals, const Range& range) {
  std::vector<Goal> restricted;
  for (const Goal& goal : goals) {
    restricted.push_back(goal.with(goal.box.front().name, range));
  }
  return restricted;
}

Range only(const Rational& value) { return {value, value, false, false, true}; }

Rational witness_of(const Evidence& evidence) {
  return evidence.refutation->location.values.front().second.number();
}

bool looks_wrong(Search& search, std::span<const Goal> goals, const Rational& value) {
  const Sample sample = sample_at({{goals.front().box.front().name, value}});
  return std::any_of(goals.begin(), goals.end(), [&](const Goal& goal) {
    return seems_wrong_at(search, goal.claim, sample) && is_in_region(search, goal, sample);
  });
}

// Bisects between two members that look different, down to neighbours that do.
std::pair<Rational, Rational> boundary(Search& search, std::span<const Goal> goals, Rational low,
                                       Rational high) {
  const Range& range = goals.front().box.front().range;
  const bool low_is_wrong = looks_wrong(search, goals, low);
  while (!search.exhausted()) {
    const auto between = range.cut(Edge::lower, low, true)->cut(Edge::upper, high, true);
    if (!between) {
      break;
    }
    const Rational middle = typical_value(*between);
    (looks_wrong(search, goals, middle) == low_is_wrong ? low : high) = middle;
  }
  return {low, high};
}

/// Cuts a range into pieces on which the goals all hold, or one is false throughout.
struct Census {
  Search& search;
  std::span<const Goal> goals;
  const Pass& pass;
  std::vector<IntegerRun> runs{};
  bool in_run = false;
  int pieces = 0;

  void record(const Range& range, bool holds) {
    if (holds && in_run) {
      runs.back().last = range.upper;
    } else if (holds) {
      runs.push_back({range.lower, range.upper});
    }
    in_run = holds;
  }

  bool split(const Range& range, const Rational& at) {
    return classify(*range.cut(Edge::upper, at)) && classify(*range.cut(Edge::lower, at, true));
  }

  bool classify(const Range& range) {
    if (++pieces > max_pieces) {
      return false;
    }
    const Rational start = range.lower ? *range.lower : typical_value(range);
    std::vector<Goal> claims = on_range(goals, range);
    const Sample sample = sample_at({{claims.front().box.front().name, start}});
    const auto wrong = std::find_if(claims.begin(), claims.end(), [&](const Goal& goal) {
      return seems_wrong_at(search, goal.claim, sample);
    });
    const bool denying = wrong != claims.end() && !range.is_point();
    if (denying) {
      Goal denial = *wrong;
      denial.claim.signs = ~denial.claim.signs;
      claims = {denial};
    }
    const Settlement result = settle(search, claims, {&pass, 1});
    if (result.holds() || (result.evidence && range.is_point())) {
      record(range, result.holds() && !denying);
      return true;
    }
    if (!result.evidence) {
      return false;
    }
    const Rational other = witness_of(*result.evidence);
    const Rational low = std::min(start, other);
    const Rational high = std::max(start, other);
    if (low == high) {
      return split(range, low == range.upper ? low - 1 : low);
    }
    if (looks_wrong(search, goals, low) == looks_wrong(search, goals, high)) {
      return split(range, high - 1);
    }
    return split(range, boundary(search, goals, low, high).first);
  }
};

}  // namespace

bool move_to_smallest(Search& search, std::span<const Goal> goals, std::span<const Pass> passes,
                      Evidence& evidence) {
  const Range& range = goals.front().box.front().range;
  const auto take = [&](const Range& part) {
    Settlement result = settle(search, on_range(goals, part), passes);
    if (result.is_refuted()) {
      evidence = *result.evidence;
    }
    return result;
  };
  for (int turn = 0; turn < (range.lower ? max_descents : max_endless_descents); ++turn) {
    const Rational known = witness_of(evidence);
    if (range.lower && *range.lower != known) {
      search.allow(passes.back().work, 0);
      const Rational first = looks_wrong(search, goals, *range.lower)
                                 ? *range.lower
                                 : boundary(search, goals, *range.lower, known).second;
      if (first != known) {
        take(only(first));
      }
    }
    const auto below = range.cut(Edge::upper, witness_of(evidence), true);
    if (!below) {
      return true;
    }
    const Evidence before = evidence;
    if (const Settlement result = take(*below); !result.is_refuted()) {
      return result.holds();
    }
    // Where the failures go on without end, the first one found is the plainest.
    if (!range.lower && witness_of(evidence) < witness_of(before) - 1'000'000) {
      evidence = before;
      break;
    }
  }
  return false;
}

std::optional<std::vector<IntegerRun>> holding_set(Search& search, std::span<const Goal> goals,
                                                   const Pass& pass) {
  const Range& range = goals.front().box.front().range;
  if (range.members || std::any_of(goals.begin(), goals.end(), is_constrained)) {
    return std::nullopt;
  }
  Census census{search, goals, pass};
  return census.classify(range) ? std::optional(census.runs) : std::nullopt;
}

}  // namespace proviso::proof
