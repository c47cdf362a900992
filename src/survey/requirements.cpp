#include "survey/requirements.hpp"

#include <algorithm>

#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

// A claim about integers with at most so many points, found in so many steps, is tested at each.
// Any other is tried at a few, and left to the prover where those do not refute it.
constexpr std::size_t most_listed = 1000;
constexpr int most_listing_steps = 20'000;
constexpr std::size_t most_tried = 64;

/// At most `room` values to try for a variable; `are_all` is cleared unless it has no others.
std::vector<Expr> trial_values(const Variable& variable, std::size_t room, bool& are_all) {
  std::vector<Expr> values(variable.values.begin(), variable.values.end());
  const auto is_number = [](const std::optional<End>& end) {
    return end && end->value.is_number();
  };
  if (values.empty() && variable.integer && is_number(variable.lower) &&
      is_number(variable.upper) &&
      variable.upper->value.number() - variable.lower->value.number() < room) {
    for (Rational value = ceil(variable.lower->value.number());
         value <= variable.upper->value.number(); value += 1) {
      values.emplace_back(value);
    }
    return values;
  }
  if (!values.empty() && values.size() <= room) {
    return values;
  }
  are_all = false;
  if (values.empty() && !variable.integer && variable.lower && variable.upper) {
    const Expr& lower = variable.lower->value;
    values = {lower, variable.upper->value};
    for (const int sixteenths : {8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15}) {
      values.push_back(lower + (variable.upper->value - lower) * Expr(Rational(sixteenths, 16)));
    }
  } else if (values.empty()) {
    const auto add = [&](const Expr& value) {
      values.push_back(variable.integer ? floor(value) : value);
    };
    if (variable.upper) {
      add(variable.upper->value);
    }
    // Trouble is usually near an end, or far away.
    for (std::int64_t offset = 0; offset < 1'000'000; offset += offset < 10 ? 1 : offset) {
      if (variable.lower) {
        add(variable.lower->value + offset);
      } else {
        add((variable.upper ? variable.upper->value : Expr()) - offset);
      }
      if (!variable.lower && !variable.upper) {
        add(offset + 1);
      }
    }
  }
  values.resize(std::min(values.size(), room));
  return values;
}

/// Appends the claim at each point of its range. False if there are too many.
bool list_points(Claim claim, std::vector<Claim>& points, int& steps_left) {
  if (!drop_settled_assumptions(claim)) {
    return true;
  }
  if (claim.variables.empty()) {
    points.push_back(std::move(claim));
    return points.size() <= most_listed;
  }
  bool are_all = true;
  const std::vector<Expr> values = trial_values(claim.variables.front(), most_listed, are_all);
  return are_all && std::ranges::all_of(values, [&](const Expr& value) {
           return --steps_left > 0 &&
                  list_points(pinned(claim, claim.variables.front().name, value), points,
                              steps_left);
         });
}

/// Appends the claim at no more than `room` points of its range.
void try_points(Claim claim, std::vector<Claim>& points, std::size_t room) {
  if (!drop_settled_assumptions(claim)) {
    return;
  }
  if (claim.variables.empty()) {
    points.push_back(std::move(claim));
    return;
  }
  const Variable& variable = claim.variables.front();
  const std::size_t own_room = claim.variables.size() == 1 ? room : std::min<std::size_t>(room, 4);
  bool are_all = true;
  const std::vector<Expr> values = trial_values(variable, own_room, are_all);
  for (const Expr& value : values) {
    try_points(pinned(claim, variable.name, value), points, room / values.size());
  }
}

void add_instances(Requirement& requirement, const std::vector<std::string>& axes) {
  std::vector<Claim> points;
  int steps_left = most_listing_steps;
  requirement.exhaustive = list_points(requirement.claim, points, steps_left) && !points.empty();
  if (!requirement.exhaustive) {
    // The points that were listed meet the assumptions, which those tried may all miss.
    points.resize(std::min(points.size(), most_tried / 4));
    try_points(requirement.claim, points, most_tried);
  }
  for (const Claim& point : points) {
    Requirement::Instance& instance = requirement.instances.emplace_back();
    for (const Comparison& guard : point.assumptions) {
      instance.guards.emplace_back(guard, axes);
      requirement.exhaustive = false;
    }
    for (const Comparison& link : point.links) {
      instance.links.emplace_back(link, axes);
    }
  }
}

}  // namespace

std::vector<Requirement> requirements_of(const BoundSystem& free,
                                         const std::vector<std::string>& axes,
                                         const ProveOptions& options) {
  std::vector<Requirement> all;
  std::vector<std::pair<Expr, Signs>> assumed;
  for (const BoundCondition& condition : free.conditions) {
    Claim claim = without_single_values(condition.claim);
    // A choice of parameters that breaks an assumption on them is no choice at all.
    std::erase_if(claim.assumptions, [&](const Comparison& assumption) {
      const Expr margin = assumption.margin();
      const bool is_on_axes = std::ranges::all_of(
          margin.variables(), [&](const auto& name) { return name == axes[0] || name == axes[1]; });
      const std::pair key(margin, assumption.wanted());
      if (is_on_axes && std::ranges::count(assumed, key) == 0) {
        assumed.push_back(key);
        all.push_back({"", {{}, {}, {assumption}}});
      }
      return is_on_axes;
    });
    all.push_back({condition.written->id, std::move(claim)});
  }
  for (Requirement& requirement : all) {
    if (mentions(requirement.claim, axes[0]) || mentions(requirement.claim, axes[1])) {
      add_instances(requirement, axes);
      continue;
    }
    try {
      requirement.constant = decide(requirement.claim, options).verdict;
    } catch (const EmptyRange&) {
      throw InputError("the range of condition " + requirement.id + " is empty");
    }
  }
  std::erase_if(all, [](const Requirement& one) { return one.constant == Verdict::holds; });
  return all;
}

}  // namespace proviso::survey
