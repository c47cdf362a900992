#include "language/ranges.hpp"

#include <algorithm>

#include "expr/constant.hpp"

namespace proviso {
namespace {

Rational listed_integer(const Expr& item, const syntax::Node& written, const std::string& name) {
  const std::optional<Rational> exact = item.is_constant() ? value_of(item).exact : std::nullopt;
  if (!exact || !exact->is_integer()) {
    throw InputError("'" + name + "' takes integers here, and " + to_text(written) + " is not one",
                     written.position, "lists are for integers; [A, B] ranges over the reals");
  }
  return *exact;
}

bool is_proved_empty(const Variable& variable) {
  if (!variable.lower || !variable.upper) {
    return false;
  }
  const End& lower = *variable.lower;
  const End& upper = *variable.upper;
  if (!lower.value.is_constant() || !upper.value.is_constant()) {
    return false;
  }
  Expr width = upper.value - lower.value;
  if (variable.integer) {
    width = (upper.open ? ceil(upper.value) - 1 : floor(upper.value)) -
            (lower.open ? floor(lower.value) + 1 : ceil(lower.value));
  }
  constexpr Precision modest = 1024;  // The prover looks harder, and finds the rest.
  const Signs signs = width.is_number() ? signs_of(width.number().sign()) : sign_of(width, modest);
  const bool needs_room = !variable.integer && (lower.open || upper.open);
  return signs != Signs::none && within(signs, needs_room ? Signs::nonpositive : Signs::negative);
}

}  // namespace

Variable variable_of(const Declaration& declaration,
                     const std::function<Expr(const syntax::Node&)>& lower) {
  const std::string& name = declaration.name;
  if (!declaration.range) {
    throw InputError("the parameter '" + name + "' has no value", declaration.position,
                     "give it one with --set " + name + "=VALUE");
  }
  const syntax::Range& range = *declaration.range;
  Variable variable{name, declaration.kind == Declaration::Kind::integer, {}, {}, {}};
  if (range.lower) {
    variable.lower = End{lower(*range.lower), range.lower_open};
  }
  if (range.upper) {
    variable.upper = End{lower(*range.upper), range.upper_open};
  }
  for (const syntax::Node& written : range.values) {
    const Expr item = lower(written);
    if (range.values.size() == 1 && !(variable.integer && item.is_constant())) {
      variable.lower = variable.upper = End{item};
    } else {
      variable.values.push_back(listed_integer(item, written, name));
    }
  }
  if (std::vector<Rational>& values = variable.values; !values.empty()) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    variable.lower = End{values.front()};
    variable.upper = End{values.back()};
  }
  if (is_proved_empty(variable)) {
    throw InputError("the range of '" + name + "' is empty", range.position,
                     "a condition on an empty range would hold, and mean nothing");
  }
  return variable;
}

}  // namespace proviso
