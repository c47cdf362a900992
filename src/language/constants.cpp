#include "language/constants.hpp"

#include <set>

#include "support/source.hpp"

namespace proviso {

BoundSystem bind_settings(const std::vector<Setting>& settings) {
  System system;
  std::set<std::string> seen;
  for (const Setting& setting : settings) {
    if (const std::string name = canonical_name(setting.name); seen.insert(name).second) {
      system.declarations.emplace_back().name = name;
    }
  }
  return bind_system(std::make_shared<const System>(std::move(system)), {settings});
}

Substitution single_values(const std::vector<Variable>& variables) {
  Substitution values;
  for (const Variable& variable : variables) {
    if (!variable.lower || !variable.upper || variable.lower->value != variable.upper->value) {
      continue;
    }
    const Expr value = substitute(variable.lower->value, values);
    if (!variable.integer || (value.is_number() && value.number().is_integer())) {
      values.emplace_back(Expr::variable(variable.name), value);
    }
  }
  return values;
}

Evaluation evaluate_text(const BoundSystem& bound, const std::string& text, int digits) {
  Condition formula;
  formula.position = start_of("expression", text);
  formula.formula = syntax::empty_chain();
  formula.formula.children.push_back(bound.parse(text, "expression"));
  const Substitution values = single_values(bound.variables);
  const Expr general = bound.lower(formula.formula.children[0]);
  const Expr constant = substitute(general, values);
  if (!constant.is_constant()) {
    const std::string& name = constant.variables().front();
    throw InputError("'" + name + "' has a range, and an expression needs one value for it", {},
                     "write --set " + name + "=VALUE");
  }
  Evaluation evaluation{value_of(constant, digits), {}};
  const Value& value = evaluation.value;
  if (value.culprit) {
    for (const Expr& part : all_parts(general)) {
      if (values.empty() ? part == *value.culprit : substitute(part, values) == *value.culprit) {
        evaluation.culprit = bound.locate(formula, part);
        break;
      }
    }
  } else if (!value.exact && !value.enclosure.value.is_bounded()) {
    throw TooLarge("the value is too large to enclose: its exponent is past the limit",
                   formula.formula.children[0].position);
  }
  return evaluation;
}

}  // namespace proviso
