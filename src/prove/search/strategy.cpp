#include "prove/search/strategy.hpp"

#include <algorithm>
#include <unordered_set>

#include "prove/recurrences/recurrences.hpp"
#include "prove/search/tactics.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace {

bool has_point_side(const Goal& goal) {
  return std::any_of(goal.box.begin(), goal.box.end(),
                     [](const Side& side) { return side.range.is_point(); });
}

bool is_due(Search& search, const Goal& goal, const Turn& turn) {
  return (turn.any_size || goal.box.size() <= max_search_variables) &&
         (turn.applies == nullptr || turn.applies(search, goal));
}

// The first outcome that is settled or exclusive. A turn that passes a size limit is left out.
std::optional<Outcome> in_order(Search& search, const Goal& goal, Stage stage) {
  const std::int64_t out_of_work = search.times_out_of_work();
  for (const Roster::Entry& entry : search.roster().turns(stage)) {
    std::optional<Outcome> outcome;
    search.limited(search.work_left(), [&] {
      outcome = is_due(search, goal, *entry.turn) ? search.take_turn(entry, goal) : std::nullopt;
      return Outcome{};
    });
    if (outcome && (outcome->settled() || entry.turn->exclusive)) {
      return outcome;
    }
    if ((stage == Stage::reducing || stage == Stage::restating) &&
        search.times_out_of_work() != out_of_work) {
      return Outcome{};
    }
  }
  return std::nullopt;
}

std::vector<Search::Attempt> competitors(Search& search, const Goal& goal, Stage stage) {
  std::vector<Search::Attempt> attempts;
  for (const Roster::Entry& entry : search.roster().turns(stage)) {
    if (is_due(search, goal, *entry.turn)) {
      attempts.emplace_back(
          [&search, &goal, &entry] { return search.take_turn(entry, goal).value_or(Outcome{}); });
    }
  }
  return attempts;
}

/// The goals on which Stage::reducing has ended without a result, and would again.
struct Irreducible {
  std::unordered_set<Goal, GoalHash> goals;
};

bool may_reduce(Search& search, const Goal& goal) {
  const auto& [claim, wanted] = goal.claim;
  return (wanted == Signs::positive || wanted == Signs::nonnegative) &&
         claim.variables().size() > 1 && search.shape(claim).algebraic &&
         (is_constrained(goal) || !is_bounded(moving_sides(goal)));
}

Outcome by_middle_stages(Search& search, const Goal& goal) {
  if (auto outcome = in_order(search, goal, Stage::normalising)) {
    return *outcome;
  }
  if (may_reduce(search, goal)) {
    if (Outcome outcome = search.tentatively([&] { return by_reductions(search)(goal); });
        outcome.settled()) {
      return outcome;
    }
  }
  std::vector<Search::Attempt> attempts = competitors(search, goal, Stage::competing);
  if (!has_corners(search, goal)) {
    attempts.emplace_back([&] {
      const auto restated = in_order(search, goal, Stage::restating);
      return restated ? *restated : search.any_of(competitors(search, goal, Stage::structural));
    });
  }
  return search.any_of(attempts);
}

}  // namespace

Proof by_one_leaf(Search& search, const Goal& goal) {
  return in_order(search, goal, Stage::leaf).value_or(Outcome{}).proof;
}

Search::Tactic by_reductions(Search& search) {
  return [&search](const Goal& goal) -> Outcome {
    if (search.memory<Irreducible>().goals.contains(goal)) {
      return {};
    }
    const std::int64_t cut_short = search.times_cut_short();
    Outcome outcome{search.leaf(goal, Bound{})};
    if (!outcome.proof) {
      outcome = given_value(search, goal, goal.claim.expr, [&](const Goal& defined) {
        return in_order(search, defined, Stage::reducing).value_or(Outcome{});
      });
    }
    if (!outcome.settled() && !search.exhausted() && search.times_cut_short() == cut_short) {
      search.memory<Irreducible>().goals.insert(goal);
    }
    return outcome;
  };
}

Outcome by_any_method(Search& search, const Goal& goal) {
  if (has_point_side(goal)) {
    return search.apply(goal, Pin{});
  }
  const std::optional<Outcome> opened = in_order(search, goal, Stage::opening);
  // Neither samples nor boxes get anywhere on these.
  if (opened && (is_quantified(goal) || has_recursion(goal.claim.expr))) {
    return *opened;
  }
  Outcome outcome = opened && opened->settled() ? *opened : search.glance(goal);
  if (outcome.settled()) {
    return outcome;
  }
  if (goal.box.size() > max_search_variables) {
    throw TooLarge("too many variables to search");
  }
  const Share share = search.is_outermost() ? before_closing_share : Share{};
  outcome = opened ? *opened : search.limited(search.work_left() * share, [&] {
    return by_middle_stages(search, goal);
  });
  for (const Search::Attempt& attempt : competitors(search, goal, Stage::closing)) {
    Outcome last = outcome.settled() ? Outcome{} : search.limited(search.work_left(), attempt);
    // Where a restated goal stuck says more than a few boxes of this one.
    if (last.settled() || (last.stuck && (!outcome.stuck || search.is_outermost()))) {
      outcome = std::move(last);
    }
  }
  return outcome;
}

}  // namespace proviso::proof
