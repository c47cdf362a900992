#include "language/dashes.hpp"

#include <algorithm>
#include <string>

#include "language/formula.hpp"

namespace proviso::syntax {
namespace {

const Node& without_sign(const Node& node) {
  return node.kind == Kind::negate ? node.children[0] : node;
}

bool is_plain_integer(const Node& node) {
  const Node& size = without_sign(node);
  return size.kind == Kind::number &&
         size.text.find_first_not_of("0123456789") == std::string::npos;
}

/// Whether `node` is a sum that starts "A - B".
bool starts_with_dash(const Node& node) {
  return node.kind == Kind::sum && node.children[1].joint == Joint::minus;
}

/// All that follows the first dash.
Node after_dash(const Node& sum) {
  Node rest = sum;
  rest.children.erase(rest.children.begin());
  rest.children[0].joint = Joint::none;
  return rest.children.size() == 1 ? rest.children[0] : rest;
}

/// The upper end of `sum` read as a range. LaTeX's dash is two hyphens, so 1--10 ends at 10.
Node upper_end(const Node& sum) {
  const Node rest = after_dash(sum);
  return to_text(sum.children[0]).starts_with('-') ? rest : without_sign(rest);
}

InputError dash_error(const Node& sum, bool is_of_integers, const std::string& difference) {
  const std::string lower = to_text(sum.children[0]);
  const std::string upper = to_text(upper_end(sum));
  return InputError(
      "a dash is a minus sign, so this would be one value and not a range", sum.position,
      "write " + (is_of_integers ? lower + ".." + upper + " for the integers, " : "") + "[" +
          lower + ", " + upper + "] for the reals, or " + difference + " for the one value");
}

}  // namespace

void refuse_dash_range(const Node& item) {
  const Node& sum = ungrouped(item);
  if (!starts_with_dash(sum)) {
    return;
  }
  if (!free_names(sum).empty()) {
    // Nobody types 0-pi for -pi, though a printed value may be 0 - pi.
    const Position& zero = sum.children[0].position;
    if (sum.children[0].text == "0" && sum.children[1].position.column == zero.column + 2) {
      throw dash_error(sum, true, "-" + to_text(after_dash(sum)));
    }
    return;
  }
  FormulaLowering numbers;
  const Expr lower = numbers.lower(sum.children[0]);
  const Expr upper = numbers.lower(upper_end(sum));
  if (lower.is_number() && upper.is_number() &&
      (lower.number() <= upper.number() || std::ranges::all_of(sum.children, is_plain_integer))) {
    throw dash_error(sum, lower.number().is_integer() && upper.number().is_integer(),
                     "the difference itself");
  }
}

void refuse_dash_before_name(const Range& range) {
  for (const Node& item : range.values) {
    if (starts_with_dash(item) && is_plain_integer(item.children[0]) && !free_names(item).empty()) {
      throw dash_error(item, true, "(" + to_text(item) + ")");
    }
  }
}

}  // namespace proviso::syntax
