// Rule `points`: the ranges of integers are halved until evaluation shows the goal on every part.

#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

bool is_shown_when_pinned(const Goal& goal, const Field& step) {
  const ExprScope scope;
  std::map<Expr, Expr> values;
  for (const auto& [x, range] : goal.box) {
    if (range.is_point()) {
      values[x] = *range.end[lower];
    }
  }
  const Goal pinned = goal.substituted(values);
  return evaluator_for(pinned, step).shows(pinned.claim);
}

// In the middle, or twice as far from 0 as the end of a half-line.
Rational halving_point(const Range& range) {
  const auto [low, high] = range.end;
  const auto size = [](Expr end) { return std::max(end->number, -end->number); };
  return low && high ? floor(((*low)->number + (*high)->number) / 2)
         : low       ? (*low)->number + size(*low)
         : high      ? (*high)->number - size(*high) - 1
                     : 0;
}

}  // namespace

Goals by_points(const Goal& goal, const Field& step) {
  const std::vector<Field> names = step["variables"].items();
  for (Goals open{goal}; !open.empty();) {
    const Goal part = std::move(open.back());
    open.pop_back();
    if (is_shown_when_pinned(part, step)) {
      continue;
    }
    const auto name = std::ranges::find_if(names, [&](const Field& each) {
      return part.range_of(each.name()).is_integer && !part.range_of(each.name()).is_point();
    });
    require(name != names.end(), "evaluation does not show the claim at a point");
    const Range range = part.range_of(name->name());
    const Rational at = halving_point(range);
    add_if_not_empty(open, part, name->name(), cut(range, lower, at, true));
    add_if_not_empty(open, part, name->name(), cut(range, upper, at, false));
  }
  return {};
}

}  // namespace proviso::verify
