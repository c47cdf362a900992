// An integer with a few values may decide how many terms a sum has, or which member of a family an
// index names. With each value in its place, those unfold, and other methods see plain formulas.

#include <algorithm>

#include "prove/finite.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

/// Down to this depth, each case has a share of the work that the others cannot use up.
constexpr int fair_shares_depth = 2;

Outcome by_each_value(Search& search, const Goal& goal, const std::string& name,
                      std::int64_t share) {
  const Range& range = *goal.range_of(name);
  search.allow_at_least(share);
  if (range.is_point()) {
    return search.apply(goal, Pin{});
  }
  const Search::Tactic part = [&](const Goal& rest) {
    return by_each_value(search, rest, name, share);
  };
  return search.apply_each(goal, Split{name, *range.lower}, {part, part});
}

std::optional<Outcome> by_shapes(Search& search, const Goal& goal) {
  const Side* side = shaping_side(goal);
  if (side == nullptr) {
    return std::nullopt;
  }
  const std::int64_t share =
      std::max(search.work_left() / std::ssize(members_of(side->range)), least_useful_work);
  return by_each_value(search, goal, side->name, search.depth() <= fair_shares_depth ? share : 0);
}

}  // namespace

Method shapes_method() {
  return {.name = "shapes",
          .meaning = "Each value of an integer is a case, in which sums and families unfold.",
          .turns = {{.stage = Stage::opening,
                     .place = 0,
                     .run = by_shapes,
                     .percent = 80,
                     .any_size = true}},
          .routine = true};
}

}  // namespace proviso::proof
