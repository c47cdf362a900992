#include "audit/ranges.hpp"

#include <algorithm>

#include "language/builtins.hpp"
#include "language/constants.hpp"

namespace proviso::audit {
namespace {

using Declarations = std::map<std::string, const Declaration*>;

/// Goes through a list, not by recursion, since `let`s may nest deeply or form a cycle.
Names names_under(std::vector<const syntax::Node*> waiting, const Declarations& declared) {
  Names names;
  while (!waiting.empty()) {
    const syntax::Node& formula = *waiting.back();
    waiting.pop_back();
    for (const syntax::Node* name : free_names(formula)) {
      const auto found = declared.find(name->text);
      if ((found == declared.end() && syntax::find_builtin(name->text) != nullptr) ||
          !names.insert(name->text).second || found == declared.end()) {
        continue;
      }
      const Declaration& declaration = *found->second;
      if (declaration.kind != Declaration::Kind::param && declaration.value) {
        waiting.push_back(&*declaration.value);
      }
    }
  }
  return names;
}

void make_variable(Declaration& declaration) {
  // A parameter whose default is 0 or negative is not meant to be positive.
  const std::string text = declaration.value ? to_text(*declaration.value) : "";
  syntax::Range range;
  if (!text.starts_with('-')) {
    range.lower = syntax::Node{syntax::Kind::number, syntax::Joint::none, "0", {}, {}};
    range.lower_open = text != "0";
  }
  declaration.kind = Declaration::Kind::real;
  declaration.value.reset();
  declaration.range = std::move(range);
}

SectionId section_of(const ConditionAudit& condition) {
  const Condition* reference = condition.statements.back().reference;
  return reference != nullptr ? reference->section : top_level;
}

void append_links(std::vector<Comparison>& links, const BoundSystem& bound,
                  const std::vector<syntax::Node>& chains, SectionId section) {
  for (const syntax::Node& chain : chains) {
    const std::vector<Comparison> more = bound.links_of(chain, section);
    links.insert(links.end(), more.begin(), more.end());
  }
}

/// Puts values in the place of variables, and forgets the assumptions on those alone.
void put_in(const Substitution& values, Ranges::Comparand& comparand) {
  Pair& pair = comparand.pair;
  for (const auto& entry : values) {
    const std::string& name = entry.first.name();
    const Expr& value = entry.second;
    const auto count = std::erase_if(
        pair.variables, [&](const Variable& variable) { return variable.name == name; });
    if (count > 0 && value.is_constant()) {
      comparand.fixed.push_back({name, value, enclose(value, 128).value});
    }
  }
  for (Variable& variable : pair.variables) {
    for (std::optional<End>* end : {&variable.lower, &variable.upper}) {
      if (end->has_value()) {
        (*end)->value = substitute((*end)->value, values);
      }
    }
  }
  for (std::vector<Comparison>* links : {&pair.assumptions, &pair.first, &pair.second}) {
    for (Comparison& link : *links) {
      link = {substitute(link.left, values), link.relation, substitute(link.right, values)};
    }
  }
  std::erase_if(pair.assumptions,
                [](const Comparison& link) { return link.margin().is_constant(); });
}

}  // namespace

Declarations outer_declarations(const System* system) {
  Declarations declared;
  for (std::size_t i = 0; system != nullptr && i < system->declarations.size(); ++i) {
    if (system->declarations[i].section == top_level) {
      declared[system->declarations[i].name] = &system->declarations[i];
    }
  }
  return declared;
}

Names names_in(const latex::Formula& formula, const Declarations& declared) {
  std::vector<const syntax::Node*> sides;
  for (const auto* chains : {&formula.chains, &formula.given}) {
    for (const syntax::Node& chain : *chains) {
      sides.push_back(&chain);
    }
  }
  return names_under(std::move(sides), declared);
}

Ranges::Ranges(const Audit& audit, std::vector<Setting> settings)
    : system_(audit.against ? *audit.against : System{}),
      settings_(std::move(settings)),
      declared_(outer_declarations(audit.against.get())) {
  system_.file = audit.against ? audit.against->file : audit.paper;
  system_.conditions.clear();
  Names undeclared;
  for (const ConditionAudit& condition : audit.conditions) {
    for (const Statement& statement : condition.statements) {
      if (statement.reference == nullptr) {
        undeclared.merge(names_in(statement.formula, {}));
      }
    }
  }
  for (const std::string& name : undeclared) {
    if (!declared_.contains(name)) {
      system_.declarations.emplace_back().name = name;
    }
  }
  for (const Declaration& declaration : system_.declarations) {
    if (declaration.kind == Declaration::Kind::param && declaration.value) {
      parameters_.insert(declaration.name);
    }
  }
  bound_with({});
}

const BoundSystem& Ranges::bound_with(const Names& free) {
  if (const auto known = bound_.find(free); known != bound_.end()) {
    return known->second;
  }
  const auto system = std::make_shared<System>(system_);
  for (Declaration& declaration : system->declarations) {
    if (declaration.kind == Declaration::Kind::param &&
        (!declaration.value || free.contains(declaration.name))) {
      make_variable(declaration);
    }
  }
  constexpr std::size_t most_kept = 64;
  if (bound_.size() == most_kept) {
    bound_.clear();
  }
  return bound_.emplace(free, bind_system(system, {.settings = settings_})).first->second;
}

Names Ranges::free_parameters(const Statement& first, const Statement& second) const {
  Names free = parameters_;
  for (const Statement* statement : {&first, &second}) {
    if (statement->reference == nullptr) {
      const Names names = names_in(statement->formula, declared_);
      std::erase_if(free, [&](const std::string& name) {
        return !names.contains(name) && !statement->special_case.contains(name);
      });
    }
  }
  return free;
}

Ranges::Comparand Ranges::comparand(const ConditionAudit& condition, const Statement& first,
                                    const Statement& second, const Values& values) {
  const Names free = free_parameters(first, second);
  const BoundSystem& bound = bound_with(free);
  const SectionId section = section_of(condition);
  Comparand result;
  Pair& pair = result.pair;
  std::vector<Comparison> given;
  append_links(pair.first, bound, first.formula.chains, section);
  append_links(pair.second, bound, second.formula.chains, section);
  append_links(given, bound, first.formula.given, section);
  append_links(given, bound, second.formula.given, section);
  std::vector<Comparison> all = given;
  all.insert(all.end(), pair.first.begin(), pair.first.end());
  all.insert(all.end(), pair.second.begin(), pair.second.end());
  Claim range = bound.claim_of(std::move(all), section);
  pair.variables = std::move(range.variables);
  pair.assumptions = std::move(range.assumptions);
  pair.assumptions.insert(pair.assumptions.end(), given.begin(), given.end());

  Substitution stated;
  for (const auto& [name, value] : values) {
    stated.emplace_back(Expr::variable(name), value);
  }
  put_in(stated, result);
  put_in(single_values(pair.variables), result);
  Names used = names_in(first.formula, declared_);
  used.merge(names_in(second.formula, declared_));
  std::copy_if(
      used.begin(), used.end(), std::back_inserter(result.defaults),
      [&](const std::string& name) { return parameters_.contains(name) && !free.contains(name); });
  return result;
}

Names Ranges::missing_names(const ConditionAudit& condition, const Statement& general,
                            const Statement& special) {
  const BoundSystem& bound = bound_with(free_parameters(general, special));
  const auto variables_of = [&](const Statement& statement) {
    std::vector<Comparison> links;
    append_links(links, bound, statement.formula.chains, section_of(condition));
    Names names;
    for (const Comparison& link : links) {
      const Expr margin = link.margin();
      names.insert(margin.variables().begin(), margin.variables().end());
    }
    return names;
  };
  Names missing = variables_of(general);
  for (const std::string& name : variables_of(special)) {
    missing.erase(name);
  }
  return missing;
}

}  // namespace proviso::audit
