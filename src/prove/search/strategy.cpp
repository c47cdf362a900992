#include "prove/search/strategy.hpp"

#include <algorithm>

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
    if (stage == Stage::restating && search.times_out_of_work() != out_of_work) {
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

Outcome by_middle_stages(Search& search, const Goal& goal) {
  if (auto outcome = in_order(search, goal, Stage::normalising)) {
    return *outcome;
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

Outcome by_any_method(Search& search, const Goal& goal) {
  if (has_point_side(goal)) {
    return search.apply(goal, Pin{});
  }
  const std::optional<Outcome> opened = in_order(search, goal, Stage::opening);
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
