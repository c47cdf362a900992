#include "language/bind.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "language/environment.hpp"
#include "language/settings.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {

namespace {

std::vector<const Condition*> chosen_conditions(const System& system,
                                                const std::vector<std::string>& only) {
  const std::set<std::string> asked(only.begin(), only.end());
  std::set<std::string> missing = asked;
  std::vector<const Condition*> chosen;
  for (const Condition& condition : system.conditions) {
    if (only.empty() || asked.contains(condition.id) || asked.contains(condition.written_id())) {
      chosen.push_back(&condition);
      missing.erase(condition.id);
      missing.erase(condition.written_id());
    }
  }
  if (!missing.empty()) {
    std::vector<std::string> ids;
    std::transform(system.conditions.begin(), system.conditions.end(), std::back_inserter(ids),
                   [](const Condition& condition) { return condition.id; });
    throw InputError(system.file + " has no condition '" + *missing.begin() + "'", {},
                     "it has " + joined(ids, ", "));
  }
  return chosen;
}

bool contains_expr(const Expr& whole, const Expr& part, std::unordered_map<Expr, bool>& known) {
  if (const auto found = known.find(whole); found != known.end()) {
    return found->second;
  }
  bool contains = whole == part;
  for (const Expr& operand : whole.parts()) {
    contains = contains || contains_expr(operand, part, known);
  }
  return known[whole] = contains;
}

/// " with i = 3", for the bound names that `node` uses.
std::string values_in(const syntax::Node& node, const BoundSystem::Bindings& bound) {
  std::vector<std::string> values;
  std::set<std::string> seen;
  for (const syntax::Node* name : free_names(node)) {
    const auto found = std::ranges::find(bound.rbegin(), bound.rend(), name->text,
                                         &BoundSystem::Bindings::value_type::first);
    if (found != bound.rend() && seen.insert(name->text).second) {
      values.push_back(name->text + " = " + to_string(found->second));
    }
  }
  return values.empty() ? "" : " with " + joined(values, ", ");
}

}  // namespace

BoundSystem bind_system(std::shared_ptr<const System> system, BindOptions options) {
  std::transform(options.free.begin(), options.free.end(), options.free.begin(), canonical_name);
  SetSystem set = apply_settings(system, options);
  system = set.system;
  const auto declared = std::make_shared<System>();
  declared->sections = system->sections;
  declared->declarations = std::move(set.declarations);

  BoundSystem bound;
  bound.environment = std::make_shared<Environment>(declared, options.free);
  Lowering& lowering = bound.environment->lowering;
  for (std::size_t i = 0; i < declared->declarations.size(); ++i) {
    const Declaration& written = declared->declarations[i];
    const Expr value = lowering.value_of(i);
    if (written.arguments.empty()) {
      bound.names.push_back({&system->declarations[i], written, set.was_set[i], value});
    }
  }
  for (BoundName& name : bound.names) {
    const auto family = static_cast<std::size_t>(name.declared - system->declarations.data());
    for (std::size_t i = 0; name.written.is_family() && i < lowering.shape_of(family).size(); ++i) {
      name.members.emplace_back(lowering.shape_of(family).name_of(name.written.name, i),
                                lowering.member_of(family, i));
    }
  }
  for (std::size_t i = 0; i < lowering.variables().size(); ++i) {
    if (lowering.variable_index(lowering.variables()[i].name, top_level) == i) {
      bound.variables.push_back(lowering.variables()[i]);
    }
  }
  for (const Assumption& assumption : system->assumptions) {
    bound.environment->add_assumption(assumption);
  }
  for (const Condition* condition : chosen_conditions(*system, options.only)) {
    bound.conditions.push_back(
        {condition, bound.claim_of(bound.links_of(condition->formula, condition->section),
                                   condition->section)});
  }
  bound.system = std::move(system);
  bound.options = std::move(options);
  return bound;
}

const BoundName* BoundSystem::find(const std::string& name) const {
  const auto found = std::find_if(names.begin(), names.end(), [&](const BoundName& bound) {
    return bound.written.name == name && bound.written.section == top_level;
  });
  return found == names.end() ? nullptr : &*found;
}

Expr BoundSystem::expression(const std::string& text, const std::string& origin) const {
  return lower(parse(text, origin));
}

syntax::Node BoundSystem::parse(const std::string& text, const std::string& origin) const {
  const Position start = start_of(origin, text);
  return syntax::parse_expression(syntax::Lexer(start.source->text, start).all(),
                                  environment->lowering.scope().known_names(top_level));
}

Expr BoundSystem::lower(const syntax::Node& node, SectionId section,
                        const Bindings& bindings) const {
  return environment->lowering.lower(node, section, bindings);
}

Variable BoundSystem::range_of(const syntax::Node& binder, SectionId section,
                               const Bindings& bindings) const {
  return environment->lowering.range_of(binder, section, bindings);
}

std::vector<Comparison> BoundSystem::links_of(const syntax::Node& formula, SectionId section,
                                              const Bindings& bindings) const {
  return environment->links_of(formula, section, bindings);
}

std::optional<BoundSystem::Bindings> BoundSystem::first_case(
    const syntax::Node& binder, SectionId section, const Bindings& bindings,
    const std::function<bool(const Expr&)>& is_wanted) const {
  return Lowering(environment->lowering.system(), options.free)
      .first_case(binder, section, bindings, is_wanted);
}

Expr BoundSystem::presence_of(const std::string& variable, SectionId section) const {
  const Lowering& lowering = environment->lowering;
  const std::optional<std::size_t> index = lowering.variable_index(variable, section);
  return index ? lowering.presence_of(*index) : 1;
}

std::vector<Comparison> BoundSystem::links_of(const Assumption& assumption) const {
  return environment->links_of(assumption);
}

Claim BoundSystem::claim_of(std::vector<Comparison> links, SectionId section) const {
  return environment->claim_of(std::move(links), section);
}

Claim BoundSystem::completed(Claim claim, SectionId section) const {
  std::vector<Comparison> mentions = claim.links;
  mentions.insert(mentions.end(), claim.assumptions.begin(), claim.assumptions.end());
  for (const Variable& variable : claim.variables) {
    mentions.push_back({variable.lower.value_or(End{}).value, Relation::less_equal,
                        variable.upper.value_or(End{}).value});
  }
  Claim whole = claim_of(std::move(mentions), section);
  const auto is_among = [](const Variable& variable, const Claim& other) {
    return std::ranges::count(other.variables, variable.name, &Variable::name) > 0;
  };
  if (std::ranges::all_of(whole.variables,
                          [&](const Variable& one) { return is_among(one, claim); })) {
    return claim;
  }
  for (const Variable& variable : claim.variables) {
    if (!is_among(variable, whole)) {
      whole.variables.push_back(variable);
    }
  }
  whole.assumptions.insert(whole.assumptions.end(), claim.assumptions.begin(),
                           claim.assumptions.end());
  whole.links = std::move(claim.links);
  return whole;
}

std::vector<const Assumption*> BoundSystem::assumed_by(const BoundCondition& condition) const {
  std::vector<const Assumption*> assumed;
  for (const std::size_t index :
       environment->reach_of(condition.claim.links, condition.written->section).assumptions) {
    assumed.insert(assumed.end(), environment->assumption(index).size(),
                   &system->assumptions[index]);
  }
  return assumed;
}

Excerpt BoundSystem::locate(const Condition& condition, const Expr& subexpression) const {
  // Values carry no positions, as equal ones are shared. So the formulas are lowered once more.
  Lowering again(environment->lowering.system(), options.free);
  std::optional<Excerpt> found;
  std::unordered_map<Expr, bool> known;
  again.listener = [&](const syntax::Node& node, const Expr& value) {
    // Any member whose index may leave its range has no_value() as a branch.
    if (!found && (subexpression == no_value() ? value == subexpression
                                               : contains_expr(value, subexpression, known))) {
      found = {to_text(node) + values_in(node, again.bound_numbers()), node.position};
    }
  };
  try {
    again.links_of(condition.formula, condition.section);
    for (const Assumption& assumption : system->assumptions) {
      if (!found && again.scope().encloses(assumption.section, condition.section)) {
        again.links_of(assumption.formula, assumption.section);
      }
    }
  } catch (const TooLarge&) {
    // In this order the names may nest past a limit that the order of declaration kept them under.
  }
  return found ? *found : Excerpt{to_string(subexpression), condition.position};
}

}  // namespace proviso
