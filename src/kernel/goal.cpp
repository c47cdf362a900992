#include "kernel/goal.hpp"

#include <algorithm>
#include <tuple>

#include "number/decimal.hpp"

namespace proviso::proof {
namespace {

// Moves the ends of an integer range inward to members. False if there is none.
bool snap_to_members(Range& range) {
  if (range.lower) {
    range.lower = range.lower_open ? floor(*range.lower) + 1 : ceil(*range.lower);
  }
  if (range.upper) {
    range.upper = range.upper_open ? ceil(*range.upper) - 1 : floor(*range.upper);
  }
  range.lower_open = range.upper_open = false;
  if (!range.members) {
    return true;
  }
  const std::vector<Rational>& all = *range.members;
  const auto first =
      range.lower ? std::lower_bound(all.begin(), all.end(), *range.lower) : all.begin();
  const auto last =
      range.upper ? std::upper_bound(all.begin(), all.end(), *range.upper) : all.end();
  if (first >= last) {
    return false;
  }
  range.lower = *first;
  range.upper = *(last - 1);
  return true;
}

std::string end_text(const Rational& end, bool exact, Rounding outward) {
  return exact || end.bits() <= 64 ? to_string(Expr(end)) : to_decimal(end, 15, outward);
}

}  // namespace

std::optional<Range> Range::cut(Edge edge, const Rational& value, bool open) const {
  Range part = *this;
  std::optional<Rational>& moved = edge == Edge::lower ? part.lower : part.upper;
  bool& moved_open = edge == Edge::lower ? part.lower_open : part.upper_open;
  if (moved == value) {
    moved_open = moved_open || open;
  } else if (!moved || (edge == Edge::lower) == (value > *moved)) {
    moved = value;
    moved_open = open;
  }
  if (integer && !snap_to_members(part)) {
    return std::nullopt;
  }
  if (part.is_bounded() &&
      (*part.lower > *part.upper || (part.is_point() && (part.lower_open || part.upper_open)))) {
    return std::nullopt;
  }
  return part;
}

bool Range::contains(const Rational& value) const {
  const auto from = cut(Edge::lower, value);
  return from && from->cut(Edge::upper, value);
}

Enclosure Range::enclosure(Precision bits) const {
  Enclosure result{Interval(lower, upper, bits), Signs::any, Defined::everywhere,
                   integer || (is_point() && lower->is_integer())};
  result.signs = result.value.signs();
  if ((lower_open && lower == 0) || (upper_open && upper == 0)) {
    result.signs = result.signs & Signs::nonzero;
  }
  return result;
}

bool operator==(const Range& a, const Range& b) {
  return std::tie(a.lower, a.upper, a.lower_open, a.upper_open, a.integer) ==
             std::tie(b.lower, b.upper, b.lower_open, b.upper_open, b.integer) &&
         (a.members == b.members || (a.members && b.members && *a.members == *b.members));
}

bool is_bounded(const Box& box) {
  return std::all_of(box.begin(), box.end(),
                     [](const Side& side) { return side.range.is_bounded(); });
}

std::string describe(const Box& box) {
  std::string text;
  for (const auto& [name, range] : box) {
    const std::string low =
        range.lower ? end_text(*range.lower, range.is_point(), Rounding::down) : "-inf";
    const std::string high =
        range.upper ? end_text(*range.upper, range.is_point(), Rounding::up) : "inf";
    text.append(text.empty() ? "" : ", ").append(name);
    if (range.is_point()) {
      text.append(" = ").append(low);
    } else if (range.integer) {
      text.append(" in ").append(low).append("..").append(high);
    } else {
      text.append(range.lower_open || !range.lower ? " in (" : " in [").append(low).append(", ");
      text.append(high).append(range.upper_open || !range.upper ? ")" : "]");
    }
  }
  return text;
}

const Range* Goal::range_of(const std::string& name) const {
  const auto side =
      std::find_if(box.begin(), box.end(), [&](const Side& other) { return other.name == name; });
  return side == box.end() ? nullptr : &side->range;
}

bool Goal::mentions(const std::string& name) const {
  return claim.expr.mentions(name) ||
         std::any_of(facts.begin(), facts.end(),
                     [&](const Fact& fact) { return fact.expr.mentions(name); });
}

Goal Goal::claiming(const Expr& expr, Signs signs) const { return {box, facts, {expr, signs}}; }

Goal Goal::given(const Fact& fact) const {
  Goal result = *this;
  result.facts.push_back(fact);
  return result;
}

Goal Goal::with(const std::string& name, const Range& range) const {
  Goal result = *this;
  for (Side& side : result.box) {
    if (side.name == name) {
      side.range = range;
      return result;
    }
  }
  result.box.push_back({name, range});
  return result;
}

Goal Goal::substituted(const Substitution& substitution) const {
  Goal result = claiming(substitute(claim.expr, substitution), claim.signs);
  for (Fact& fact : result.facts) {
    fact.expr = substitute(fact.expr, substitution);
  }
  return result;
}

}  // namespace proviso::proof
