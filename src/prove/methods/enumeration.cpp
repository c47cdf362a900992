// A goal about finitely many integer points is evaluated at all of them, or on whole parts of the
// box where that is enough.

#include <algorithm>
#include <unordered_map>

#include "prove/finite.hpp"
#include "prove/linear/case_search.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// A certificate has a byte for each part.
constexpr double max_enumerated_parts = 12e6;

struct EnumerationTries {
  /// The allowance that was not enough.
  std::unordered_map<Goal, std::int64_t, GoalHash> work;
};

Outcome by_cuts(Search& search, const Goal& goal, std::int64_t work) {
  Points rule{names_in(goal.box)};
  if (!IntegerParts::fits(goal, rule.variables)) {
    return {};
  }
  IntegerParts parts(goal, rule.variables);
  const double size = estimated_parts(parts, [&] { return parts.is_evident(); });
  search.spend(parts.take_work());
  if (size > max_enumerated_parts || size * work_for_a_part > static_cast<double>(work)) {
    return {};
  }
  Budget budget(work, search.deadline());
  std::optional<Assignment> unsettled;
  const bool is_complete = parts.walk([&]() -> std::optional<Cut> {
    std::optional<Cut> cut = parts.is_evident() ? Cut::none : usual_cut(parts);
    if (!cut) {
      const Goal exact = parts.pinned();
      const std::int64_t before = search.kernel().work_done();
      if (!search.kernel().evidently(exact, exact.claim)) {
        unsettled = least_corner(parts, goal.box);
        return std::nullopt;
      }
      budget.spend(search.kernel().work_done() - before);
    }
    rule.cuts += static_cast<char>(cut.value_or(Cut::none));
    const bool may_go_on = budget.spend(parts.take_work()) &&
                           static_cast<double>(rule.cuts.size()) <= max_enumerated_parts;
    return may_go_on ? std::optional(cut.value_or(Cut::none)) : std::nullopt;
  });
  search.spend(work - budget.left());
  if (unsettled) {
    return {nullptr, counterexample_near(search, goal, *unsettled)};
  }
  return {is_complete ? search.leaf(goal, rule) : nullptr};
}

// Beyond each end the facts are evidently false.
Outcome by_ends_and_cuts(Search& search, const Goal& goal, std::span<const Narrow> ends,
                         std::int64_t work) {
  if (ends.empty()) {
    return by_cuts(search, goal, work);
  }
  const Search::Tactic inner = [&](const Goal& rest) {
    return by_ends_and_cuts(search, rest, ends.subspan(1), work);
  };
  const Narrow& end = ends.front();
  search.allow_at_least(least_useful_work);
  return end.edge == Edge::upper
             ? search.apply_each(goal, Split{end.variable, end.value}, {inner, by_bound(search)})
             : search.apply_each(goal, Split{end.variable, end.value - 1},
                                 {by_bound(search), inner});
}

// One integer is left to the methods that find the smallest witness and need no end.
bool has_several_integers(Search& /*search*/, const Goal& goal) {
  return goal.box.size() > 1 &&
         std::ranges::all_of(goal.box, [](const Side& side) { return side.range.integer; });
}

std::optional<Outcome> by_enumeration(Search& search, const Goal& goal) {
  const std::int64_t work = search.depth() <= arithmetic::callers_depth
                                ? arithmetic::complete_work(search)
                                : search.work_left();
  std::int64_t& tried = search.memory<EnumerationTries>().work[goal];
  if (work * retry_share <= tried || goal.claim.expr.binder_depth() > 0) {
    return std::nullopt;
  }
  tried = work;
  const std::optional<std::vector<Narrow>> ends = ends_for_all(search.kernel(), goal);
  return ends ? std::optional(by_ends_and_cuts(search, goal, *ends, work)) : std::nullopt;
}

}  // namespace

Method enumeration_method() {
  return {.name = "enumeration",
          .meaning = "There are finitely many cases, and evaluation shows the claim in each.",
          .turns = {{.stage = Stage::opening,
                     .place = 9,
                     .run = by_enumeration,
                     .applies =
                         [](Search& search, const Goal& goal) {
                           return has_several_integers(search, goal) && has_long_tables(goal);
                         }},
                    {.stage = Stage::closing,
                     .place = 1,
                     .run = by_enumeration,
                     .applies = has_several_integers}}};
}

}  // namespace proviso::proof
