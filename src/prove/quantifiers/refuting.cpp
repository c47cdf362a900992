#include <algorithm>

#include "expr/logic.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/refute.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// Each is confirmed by a search of its own.
constexpr std::size_t max_suspect_samples = 4;

// Goals with fewer quantifiers, whose counterexamples are likely to be the goal's.
std::vector<Goal> opened_goals(Search& search, const Goal& goal) {
  std::vector<Goal> goals;
  if (const std::optional<Goal> opened = with_quantifiers_opened(goal);
      opened && opened->box.size() > goal.box.size()) {
    goals.push_back(*opened);
  }
  const std::optional<ClaimedShape> shape = shape_in(goal.claim.expr, new_name(goal));
  if (const auto slope = shape ? derivative_goal(search, goal, *shape) : std::nullopt) {
    goals.insert(goals.begin(), *slope);
  }
  return goals;
}

}  // namespace

std::optional<Evidence> hunt_with_quantifiers(Search& search, const Goal& goal) {
  const auto confirmed = [&](const Assignment& point) {
    std::optional<Evidence> evidence;
    search.tentatively([&] {
      Assignment own = point;
      std::erase_if(own, [&](const auto& value) { return !goal.range_of(value.first); });
      evidence = confirm(search, goal, own);
      return Outcome{};
    });
    return evidence;
  };
  if (moving_sides(goal).empty()) {
    return confirm(search, goal, Assignment{});
  }
  for (const Goal& opened : opened_goals(search, goal)) {
    const std::optional<Location> wrong = wrong_point_of(search, opened);
    Assignment point;
    for (const auto& [variable, value] : wrong ? wrong->values : Substitution()) {
      if (value.is_constant()) {
        point.emplace(variable.name(), value);
      }
    }
    if (std::optional<Evidence> evidence = wrong ? confirmed(point) : std::nullopt) {
      return evidence;
    }
  }
  std::size_t suspects = 0;
  std::optional<Sample> unclear;
  for (const Sample& sample : plausible_samples(search, goal)) {
    if (suspects == max_suspect_samples || search.exhausted()) {
      break;
    }
    const Look look =
        restricts(goal.claim) ? look_at(search, truth_of(goal.claim), sample.box) : Look::unclear;
    if (look == Look::no) {
      ++suspects;
      if (std::optional<Evidence> evidence = confirmed(sample.point)) {
        return evidence;
      }
    } else if (look == Look::unclear && !unclear) {
      unclear = sample;
    }
  }
  return unclear ? confirmed(unclear->point) : std::nullopt;
}

}  // namespace proviso::proof
