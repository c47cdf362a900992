#include "language/bind.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "language/lowering.hpp"
#include "language/settings.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {

/// The values of a bound system's names, and its assumptions by the variables that they mention.
class Environment {
 public:
  Environment(std::shared_ptr<const System> system, const std::vector<std::string>& free)
      : lowering(std::move(system), free) {}

  void add_assumption(const Assumption& assumption) {
    const std::size_t index = assumptions_.size();
    assumptions_.push_back(lowering.lower(assumption.chain, assumption.section));
    std::set<std::size_t> mentioned;
    for (const Comparison& link : assumptions_.back()) {
      collect(link.left, assumption.section, mentioned);
      collect(link.right, assumption.section, mentioned);
    }
    if (mentioned.empty()) {
      mentioned.insert(no_variable);
    }
    for (const std::size_t variable : mentioned) {
      assumptions_on_[{assumption.section, variable}].push_back(index);
    }
  }

  /// Follows ends and assumptions from the variables of `links` until no new variable turns up.
  [[nodiscard]] Claim claim_of(std::vector<Comparison> links, SectionId section) const {
    std::set<std::size_t> variables;
    std::set<std::size_t> assumptions;
    std::set<std::size_t> pending{no_variable};
    const auto visit = [&](const std::vector<Comparison>& comparisons) {
      for (const Comparison& comparison : comparisons) {
        collect(comparison.left, section, pending);
        collect(comparison.right, section, pending);
      }
    };
    visit(links);
    while (!pending.empty()) {
      const std::size_t next = pending.extract(pending.begin()).value();
      if (!variables.insert(next).second) {
        continue;
      }
      if (next != no_variable) {
        const Variable& variable = lowering.variables()[next];
        collect(variable.lower.value_or(End{}).value, section, pending);
        collect(variable.upper.value_or(End{}).value, section, pending);
      }
      for (const std::size_t index : assumptions_seen(next, section)) {
        if (assumptions.insert(index).second) {
          visit(assumptions_[index]);
        }
      }
    }
    variables.erase(no_variable);

    Claim claim{{}, {}, std::move(links)};
    for (const std::size_t index : variables) {
      claim.variables.push_back(lowering.variables()[index]);
    }
    for (const std::size_t index : assumptions) {
      claim.assumptions.insert(claim.assumptions.end(), assumptions_[index].begin(),
                               assumptions_[index].end());
    }
    return claim;
  }

  Lowering lowering;

 private:
  /// Stands for a variable of every claim, so that assumptions on parameters alone reach them all.
  static constexpr std::size_t no_variable = SIZE_MAX;

  void collect(const Expr& expr, SectionId section, std::set<std::size_t>& variables) const {
    for (const std::string& name : expr.variables()) {
      if (const auto index = lowering.variable_index(name, section)) {
        variables.insert(*index);
      }
    }
  }

  [[nodiscard]] std::vector<std::size_t> assumptions_seen(std::size_t variable,
                                                          SectionId section) const {
    std::vector<std::size_t> seen;
    for (;; section = lowering.system()->sections[section].parent) {
      if (const auto here = assumptions_on_.find({section, variable});
          here != assumptions_on_.end()) {
        seen.insert(seen.end(), here->second.begin(), here->second.end());
      }
      if (section == top_level) {
        return seen;
      }
    }
  }

  std::vector<std::vector<Comparison>> assumptions_;
  std::map<std::pair<SectionId, std::size_t>, std::vector<std::size_t>> assumptions_on_;
};

namespace {

std::vector<const Condition*> chosen_conditions(const System& system,
                                                const std::vector<std::string>& only) {
  std::set<std::string> wanted(only.begin(), only.end());
  std::vector<const Condition*> chosen;
  for (const Condition& condition : system.conditions) {
    if (only.empty() || wanted.erase(condition.id) > 0) {
      chosen.push_back(&condition);
    }
  }
  if (!wanted.empty()) {
    std::vector<std::string> ids;
    std::transform(system.conditions.begin(), system.conditions.end(), std::back_inserter(ids),
                   [](const Condition& condition) { return condition.id; });
    throw InputError(system.file + " has no condition '" + *wanted.begin() + "'", {},
                     "it has " + joined(ids, ", "));
  }
  return chosen;
}

bool contains_expr(const Expr& whole, const Expr& part, std::unordered_map<Expr, bool>& known) {
  if (const auto found = known.find(whole); found != known.end()) {
    return found->second;
  }
  bool contains = whole == part;
  for (const Expr& operand : whole.operands()) {
    contains = contains || contains_expr(operand, part, known);
  }
  return known[whole] = contains;
}

}  // namespace

BoundSystem bind_system(std::shared_ptr<const System> system, BindOptions options) {
  std::transform(options.free.begin(), options.free.end(), options.free.begin(), canonical_name);
  SetDeclarations set = apply_settings(*system, options);
  const auto declared = std::make_shared<System>();
  declared->sections = system->sections;
  declared->declarations = std::move(set.declarations);

  BoundSystem bound;
  bound.environment = std::make_shared<Environment>(declared, options.free);
  Lowering& lowering = bound.environment->lowering;
  std::set<std::size_t> outermost;
  for (std::size_t i = 0; i < declared->declarations.size(); ++i) {
    const Declaration& written = declared->declarations[i];
    const Expr value = lowering.value_of(i);
    if (written.arguments.empty()) {
      bound.names.push_back({&system->declarations[i], written, set.was_set[i], value});
    }
    if (const auto index = lowering.variable_index(written.name, top_level)) {
      outermost.insert(*index);
    }
  }
  for (const std::size_t index : outermost) {
    bound.variables.push_back(lowering.variables()[index]);
  }
  for (const Assumption& assumption : system->assumptions) {
    bound.environment->add_assumption(assumption);
  }
  for (const Condition* condition : chosen_conditions(*system, options.only)) {
    bound.conditions.push_back(
        {condition,
         bound.claim_of(bound.lower(condition->chain, condition->section), condition->section)});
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

Expr BoundSystem::lower(const syntax::Node& node, SectionId section) const {
  return environment->lowering.lower(node, section);
}

std::vector<Comparison> BoundSystem::lower(const syntax::Chain& chain, SectionId section) const {
  return environment->lowering.lower(chain, section);
}

Claim BoundSystem::claim_of(std::vector<Comparison> links, SectionId section) const {
  return environment->claim_of(std::move(links), section);
}

Excerpt BoundSystem::locate(const Condition& condition, const Expr& subexpression) const {
  // Values carry no positions, as equal ones are shared. So the formulas are lowered once more.
  Lowering again(environment->lowering.system(), options.free);
  std::optional<Excerpt> found;
  std::unordered_map<Expr, bool> known;
  again.listener = [&](const syntax::Node& node, const Expr& value) {
    if (!found && contains_expr(value, subexpression, known)) {
      found = {to_text(node), node.position};
    }
  };
  try {
    again.lower(condition.chain, condition.section);
    for (const Assumption& assumption : system->assumptions) {
      if (!found && again.scope().encloses(assumption.section, condition.section)) {
        again.lower(assumption.chain, assumption.section);
      }
    }
  } catch (const TooLarge&) {
    // In this order the names may nest past a limit that the order of declaration kept them under.
  }
  return found ? *found : Excerpt{to_string(subexpression), condition.position};
}

}  // namespace proviso
