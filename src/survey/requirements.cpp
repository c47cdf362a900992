#include "survey/requirements.hpp"

#include <algorithm>

#include "expr/derivative.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

constexpr std::size_t most_instances = 64;

Evaluator evaluator_of(const Expr& expr, const std::vector<std::string>& axes) {
  return {{&expr, 1}, axes};
}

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

void add_instances(Requirement& requirement, Claim claim, const std::vector<std::string>& axes,
                   std::size_t room) {
  if (!drop_settled_assumptions(claim)) {
    return;
  }
  if (claim.variables.empty()) {
    Requirement::Instance& instance = requirement.instances.emplace_back();
    for (const Comparison& guard : claim.assumptions) {
      instance.guards.emplace_back(guard, axes);
      requirement.exhaustive = false;
    }
    for (const Comparison& link : claim.links) {
      instance.links.emplace_back(link, axes);
    }
    return;
  }
  const Variable& variable = claim.variables.front();
  const std::size_t own_room = claim.variables.size() == 1 ? room : std::min<std::size_t>(room, 4);
  const std::vector<Expr> values = trial_values(variable, own_room, requirement.exhaustive);
  for (const Expr& value : values) {
    add_instances(requirement, pinned(claim, variable.name, value), axes, room / values.size());
  }
}

}  // namespace

CellTest::CellTest(const Comparison& comparison, const std::vector<std::string>& axes)
    : wanted_(comparison.wanted()), margin_(evaluator_of(comparison.margin(), axes)) {
  try {
    const std::optional<Expr> across = derivative(comparison.margin(), axes[0]);
    const std::optional<Expr> up = derivative(comparison.margin(), axes[1]);
    if (across && up) {
      gradient_.emplace(std::array{*across, *up}, axes);
    }
  } catch (const TooLarge&) {
    // The plain enclosure is sound too, only wider.
  }
}

Truth CellTest::truth(const Enclosure& margin, Signs wanted) {
  if (margin.defined == Defined::nowhere || !overlap(margin.signs, wanted)) {
    return Truth::nowhere;
  }
  return margin.defined == Defined::everywhere && within(margin.signs, wanted) ? Truth::everywhere
                                                                               : Truth::unsettled;
}

Enclosure CellTest::margin(const Cell& cell) const {
  return margin_(cell, std::max(cell[0].precision(), cell[1].precision()))[0];
}

Enclosure CellTest::enclose(const Cell& cell) const {
  Enclosure plain = margin(cell);
  if (is_known(plain.signs) || plain.defined != Defined::everywhere || !gradient_) {
    return plain;
  }
  // The mean value theorem: f(p) lies in f(c) + f'(cell)(p - c), for any c in the cell.
  const Precision bits = plain.value.precision();
  const std::vector<Enclosure> slopes = (*gradient_)(cell, bits);
  Cell centre = cell;
  Interval change(bits);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (slopes[axis].defined != Defined::everywhere) {
      return plain;
    }
    centre[axis] = Interval((*cell[axis].lower() + *cell[axis].upper()) / 2, bits);
    change = change + slopes[axis].value * (cell[axis] - centre[axis]);
  }
  plain.signs = plain.signs & (margin(centre).value + change).signs();
  return plain;
}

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
      add_instances(requirement, requirement.claim, axes, most_instances);
      requirement.exhaustive = requirement.exhaustive && !requirement.instances.empty();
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
