// Rule `points`: the ranges of integers are halved until evaluation shows the goal on every part.

#include "verify/models.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

// A byte stands for a whole part, so only this share of its work counts against the file's limit.
constexpr int share_of_part_work = 16;

// As `substitute`, but a branch that is not taken is not entered.
Expr with_values(Expr e, std::map<Expr, Expr>& values) {
  if (const auto done = values.find(e); done != values.end() || e->is_leaf()) {
    return done != values.end() ? done->second : e;
  }
  const Expr a = with_values(e->a, values);
  const Expr result = e->op == Op::choice && (a == 0 || a == 1)
                          ? with_values(a == 1 ? e->b : e->c, values)
                          : apply(*e, a, with_values(e->b, values), with_values(e->c, values));
  return values[e] = result;
}

bool is_shown_when_pinned(Goal goal, const Field& step) {
  const ExprScope scope;
  std::map<Expr, Expr> values;
  for (const auto& [x, range] : goal.box) {
    if (range.is_point()) {
      values[x] = *range.end[lower];
    }
  }
  goal.claim.expr = with_values(goal.claim.expr, values);
  for (Fact& fact : goal.facts) {
    fact.expr = with_values(fact.expr, values);
  }
  return evaluator_for(goal, step).shows(goal.claim);
}

/// The parts of a box of integers that are short enough for doubles to hold exactly.
class IntegerBoxes {
 public:
  IntegerBoxes(const Goal& goal, const Field& step, const std::vector<Expr>& variables)
      : goal_(goal),
        step_(step),
        variables_(variables),
        cube_(variables.size(), 1),
        models_(cube_, variables, goal, step["bits"].count(8, max_bits)) {
    for (const Expr x : variables) {
      const Range range = goal.range_of(x);
      const auto end = [&](Side side) {
        require(range.is_integer && range.end[side] && (*range.end[side])->number.bits() <= 50,
                "a variable is not an integer between short ends");
        return static_cast<double>(static_cast<std::int64_t>((*range.end[side])->number.above));
      };
      require(std::ranges::count(variables, x) == 1, "a variable is listed twice");
      whole.push_back({end(lower), end(upper)});
    }
  }

  // On doubles if that is enough, and otherwise exactly.
  bool shows(const std::vector<Bounds>& box) {
    models_.enter(box);
    const auto is_false = [&](const Fact& fact) { return has_signs(fact.expr, any ^ fact.signs); };
    if (std::ranges::any_of(goal_.facts, is_false) ||
        has_signs(goal_.claim.expr, goal_.claim.signs)) {
      return true;
    }
    const ExprScope scope;
    Goal part = goal_.claiming(goal_.claim);
    for (std::size_t i = 0; i < box.size(); ++i) {
      const auto number = [](double end) { return Expr(Rational(static_cast<std::int64_t>(end))); };
      part.box[variables_[i]] = {{number(box[i].low), number(box[i].high)}, {}, true};
    }
    return is_shown_when_pinned(std::move(part), step_);
  }

  std::vector<Bounds> whole;

 private:
  bool has_signs(Expr e, Signs signs) {
    return signs != 0 && models_.of(e).is_defined &&
           within(signs_between(models_.of(e).range), signs);
  }

  const Goal& goal_;
  const Field& step_;
  std::vector<Expr> variables_;
  Cube cube_;
  Models models_;
};

void follow_cuts(const Goal& goal, const Field& step) {
  const ExprScope scope;
  std::vector<Expr> variables;
  for (const Field& name : step["variables"].items()) {
    variables.push_back(name.name());
  }
  step["variables"].check(!variables.empty() && variables.size() <= 200,
                          "a list of 1 to 200 names");
  IntegerBoxes boxes(goal, step, variables);
  std::vector<std::vector<Bounds>> open{boxes.whole};
  for (const char cut : step["cuts"].text()) {
    require(!open.empty(), "the cuts are not a tree");
    limit_memory(open.size() * 16 * variables.size());
    std::vector<Bounds>& box = open.back();
    const std::int64_t before = work_left;
    if (cut == '.') {
      require(boxes.shows(box), "evaluation does not show the claim on a part");
      open.pop_back();
    } else {
      const auto wide = std::ranges::find_if(box, [](Bounds side) { return side.low < side.high; });
      require(wide != box.end() && (cut == '/' || cut == '<'), "the cuts are not a tree");
      const double middle = cut == '<' ? wide->low : std::floor((wide->low + wide->high) / 2);
      std::vector<Bounds> first = box;
      first[static_cast<std::size_t>(wide - box.begin())].high = middle;
      wide->low = middle + 1;
      open.push_back(std::move(first));
    }
    work_left = before - (before - work_left) / share_of_part_work;
    spend(50);
  }
  require(open.empty(), "the cuts are not a tree");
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
  if (step.has("cuts")) {
    follow_cuts(goal, step);
    return {};
  }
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
