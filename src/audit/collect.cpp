#include "audit/collect.hpp"

#include <algorithm>
#include <set>

#include "support/text.hpp"

namespace proviso::audit {
namespace {

using latex::Formula;

/// The conditions that a formula's tags name, or else the one that a label does.
std::vector<ConditionName> own_names(const Formula& formula, const TagPattern& pattern) {
  std::vector<ConditionName> names;
  for (const std::string& tag : formula.tags) {
    const std::optional<ConditionName> name = pattern.in_tag(tag);
    if (name && (names.empty() || names.back().id != name->id)) {
      names.push_back(*name);
    }
  }
  for (const std::string& label : formula.labels) {
    if (const auto name = names.empty() ? pattern.in_label(label) : std::nullopt) {
      names.push_back(*name);
    }
  }
  return names;
}

/// The label in \tag{\ref{label}}, with which authors restate an equation; empty for another tag.
std::string restated_label(const Formula& formula) {
  for (const std::string& tag : formula.tags) {
    if (tag.starts_with("\\ref ")) {
      return tag.substr(tag.find(' ') + 1);
    }
  }
  return "";
}

bool has_inequality(const syntax::Node& formula) {
  const auto is_inequality = [](Relation relation) {
    return relation != Relation::equal && relation != Relation::not_equal;
  };
  return std::ranges::any_of(formula.relations, is_inequality) ||
         std::ranges::any_of(formula.children, has_inequality);
}

/// An id for an inequality that nothing names as a condition: its label, or else its line.
std::string made_up_id(const Formula& formula, std::set<std::string>& taken,
                       std::map<std::string, int>& repeats) {
  std::string stem = formula.labels.empty() ? "" : as_id(formula.labels[0]);
  stem = stem.empty() ? "line" + std::to_string(formula.position.line) : stem;
  std::string id = stem;
  while (!taken.insert(id).second) {
    id = stem + "-" + std::to_string(++repeats[stem] + 1);
  }
  return id;
}

/// Moves each "for m = 3" from the formula's ranges to the statement's values.
void take_given_values(Statement& statement) {
  std::erase_if(statement.formula.given, [&](const syntax::Node& chain) {
    if (chain.relations != std::vector{Relation::equal} ||
        chain.children[0].kind != syntax::Kind::name) {
      return false;
    }
    const std::optional<Rational> value = Rational::parse(to_text(chain.children[1]));
    return value && statement.special_case.emplace(chain.children[0].text, *value).second;
  });
}

std::vector<std::vector<ConditionName>> names_of(const std::vector<Formula>& formulas,
                                                 const AuditOptions& options) {
  std::vector<std::vector<ConditionName>> names;
  std::set<std::string> taken;
  std::map<std::string, std::size_t> labelled;
  for (const Formula& formula : formulas) {
    for (const std::string& label : formula.labels) {
      labelled.emplace(label, names.size());
    }
    for (const ConditionName& name : names.emplace_back(own_names(formula, options.pattern))) {
      taken.insert(name.id);
    }
  }
  std::map<std::string, int> repeats;
  for (const bool restatements : {false, true}) {
    for (std::size_t i = 0; i < formulas.size(); ++i) {
      const auto original = labelled.find(restated_label(formulas[i]));
      if (!names[i].empty() || restatements != (original != labelled.end())) {
        continue;
      }
      if (restatements) {
        names[i] = names[original->second];
      }
      if (names[i].empty() && options.all &&
          std::ranges::any_of(formulas[i].chains, has_inequality)) {
        names[i].push_back({made_up_id(formulas[i], taken, repeats)});
      }
    }
  }
  return names;
}

void add_references(Audit& audit) {
  std::map<std::string, const Condition*> unmatched;
  for (const Condition& condition : audit.against->conditions) {
    // The copies of a condition in several scopes have one formula.
    unmatched.emplace(condition.written_id(), &condition);
  }
  for (ConditionAudit& condition : audit.conditions) {
    // A formula of several chains is emitted as ID_1, ID_2 and so on.
    const bool has_parts = !unmatched.contains(condition.id);
    Statement statement;
    for (int part = 1; part == 1 || has_parts; ++part) {
      const auto found =
          unmatched.extract(condition.id + (has_parts ? "_" + std::to_string(part) : ""));
      if (found.empty()) {
        break;
      }
      statement.reference = part == 1 ? found.mapped() : statement.reference;
      statement.formula.chains.push_back(found.mapped()->formula);
    }
    if (statement.reference == nullptr) {
      audit.only_in_paper.push_back(condition.id);
    } else {
      statement.formula.position = statement.reference->position;
      condition.statements.push_back(std::move(statement));
    }
  }
  for (const Condition& condition : audit.against->conditions) {
    if (unmatched.erase(condition.written_id()) > 0) {
      audit.only_in_against.push_back(condition.written_id());
    }
  }
}

}  // namespace

void collect_conditions(std::vector<Formula> formulas, const AuditOptions& options, Audit& audit) {
  const std::vector<std::vector<ConditionName>> names = names_of(formulas, options);
  std::map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    Formula& formula = formulas[i];
    for (const std::string& tag : formula.tags) {
      if (names[i].empty() && options.pattern.resembles(tag)) {
        audit.warnings.push_back(
            {"the tag '" + abbreviated(tag, 60) + "' is not taken for the name of a condition",
             formula.position});
      }
    }
    if (names[i].empty()) {
      audit.others.push_back(std::move(formula));
      continue;
    }
    if (names[i].size() > 1) {
      formula = {.position = formula.position, .display = formula.display};
      formula.problem = {"the rows of several conditions run together", formula.position};
    }
    for (const ConditionName& name : names[i]) {
      const auto [entry, is_new] = index_of.emplace(name.id, audit.conditions.size());
      ConditionAudit& condition = is_new ? audit.conditions.emplace_back(ConditionAudit{name.id})
                                         : audit.conditions[entry->second];
      take_given_values(
          condition.statements.emplace_back(Statement{formula, nullptr, name.values}));
    }
    formula = {};
  }
  if (audit.against) {
    add_references(audit);
  }
}

}  // namespace proviso::audit
