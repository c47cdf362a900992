#include "verify/point.hpp"

namespace proviso::verify {
namespace {

// Only for showing a witness, whose variables were checked to be the statement's.
std::string shown(Expr e, int depth = 0) {
  const auto& [above, below] = e->number;
  if (depth > 6 || e->number.bits() > 2000) {
    return "...";
  }
  if (e->op == Op::variable || e->op == Op::pi) {
    return e->op == Op::pi ? "pi" : e->name;
  }
  const std::string a = e->is_number() ? above.str() : shown(e->a, depth + 1);
  const std::string b = e->part_count() > 1 ? shown(e->b, depth + 1) : "";
  if (e->op == Op::call || e->is_logic() || e->op == Op::binder) {
    return std::string(e->label()) + "(" +
           (!e->is_strict() ? "..."
            : b.empty()     ? a
                            : a + ", " + b) +
           ")";
  }
  const std::map<Op, const char*> symbols{
      {Op::add, "+"}, {Op::sub, "-"}, {Op::mul, "*"}, {Op::div, "/"}, {Op::pow, "^"}};
  const std::string text = e->is_number()     ? a + (below == 1 ? "" : "/" + below.str())
                           : e->op == Op::neg ? "-" + a
                                              : a + symbols.at(e->op) + b;
  return depth == 0 || (e->is_number() && below == 1 && above >= 0) ? text : "(" + text + ")";
}

std::vector<Field> zeros_of(const Field& point) {
  if (point.has("zero")) {
    return {point["zero"]};
  }
  return point.has("zeros") ? point["zeros"].items() : std::vector<Field>();
}

}  // namespace

Goals goals_at(const Goal& goal, const Field& point, const std::vector<Fact>& findings) {
  Goals goals;
  Goal there;
  const std::vector<Field> zeros = zeros_of(point);
  std::map<Expr, Expr> corner;
  for (const Field& zero_of : zeros) {
    const Expr x = zero_of["variable"].name();
    const Expr low = zero_of["lower"].number();
    const Expr high = zero_of["upper"].number();
    require(low->number < high->number && corner.emplace(x, low).second,
            "a zero needs an interval, and a function of its variable alone");
    there.box[x] = {{low, high}};
  }
  // Bolzano: a continuous function that changes sign has a zero. Poincare and Miranda: so have
  // several together, if each changes sign between its own two faces of the box.
  const Goal around = there;
  for (const Field& zero_of : zeros) {
    const Expr x = zero_of["variable"].name();
    const Expr f = zero_of["function"].expr();
    require(!substitute(f, corner)->has_variable,
            "a zero needs an interval, and a function of its variable alone");
    for (const auto& side : corner) {
      require(evaluator_for(around, zero_of).shows_continuous(f, side.first),
              "the function may not be continuous");
    }
    const Expr below = substitute(f, {{x, zero_of["lower"].number()}});
    const Expr above = substitute(f, {{x, zero_of["upper"].number()}});
    goals.push_back(around.claiming({f, any}));
    if (zeros.size() == 1) {
      goals.push_back(Goal{}.claiming({below * above, negative | zero}));
    } else {
      goals.push_back(around.claiming({below, negative | zero}));
      goals.push_back(around.claiming({above, zero | positive}));
    }
    there.facts.push_back({f, zero});
  }
  std::map<Expr, Expr> values;
  for (const Field& entry : point["values"].items()) {
    const Expr x = entry.items(2)[0].name();
    const Expr value = entry.items(2)[1].expr();
    require(goal.box.contains(x) && (there.box.contains(x) ? value == x : !value->has_variable) &&
                values.emplace(x, value).second,
            "a value is repeated, is not a constant, or is not for a variable of the condition");
    const Range range = goal.range_of(x);
    if (range.is_integer) {
      require(value->is_number() &&
                  cut(cut(range, lower, value->number, false), upper, value->number, false),
              "the point is outside an integer's range");
    } else if (range.end[lower] || range.end[upper]) {
      add_ends(goals, there, value, range);
    } else {
      goals.push_back(there.claiming({value, any}));
    }
  }
  require(values.size() == goal.box.size(), "a variable has no value at the point");
  for (const auto* facts : {&goal.facts, &findings}) {
    for (const Fact& fact : *facts) {
      std::map<Expr, Expr> used;
      for (const Expr part : parts_of({fact.expr})) {
        if (const auto value = values.find(part); value != values.end()) {
          used.insert(*value);
        }
      }
      goals.push_back(there.claiming({substitute(fact.expr, used), fact.signs}));
    }
  }
  return goals;
}

std::string shown_point(const Field& point) {
  std::string text;
  for (const Field& entry : point["values"].items()) {
    const Expr value = entry.items()[1].expr();
    text += (text.empty() ? "at " : ", ") + entry.items()[0].text();
    text += value->has_variable ? "" : " = " + shown(value);
    for (const Field& zero_of : zeros_of(point)) {
      if (zero_of["variable"].name() == value) {
        text += " in [" + shown(zero_of["lower"].number()) + ", " +
                shown(zero_of["upper"].number()) + "]";
      }
    }
  }
  return text;
}

}  // namespace proviso::verify
