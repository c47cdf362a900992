#include <algorithm>
#include <filesystem>

#include "audit/ranges.hpp"
#include "support/text.hpp"

namespace proviso::audit {
namespace {

void put_values(syntax::Node& node, const Values& values) {
  const auto found = node.kind == syntax::Kind::name ? values.find(node.text) : values.end();
  if (found != values.end()) {
    node.kind = syntax::Kind::number;
    node.text = found->second.is_integer() ? found->second.to_string()
                                           : "(" + found->second.to_string() + ")";
  }
  for (syntax::Node& child : node.children) {
    put_values(child, values);
  }
}

/// The formula with the values of its special case in the place of their names.
latex::Formula specialised(const Statement& statement) {
  latex::Formula formula = statement.formula;
  for (auto* chains : {&formula.chains, &formula.given}) {
    for (syntax::Node& chain : *chains) {
      put_values(chain, statement.special_case);
    }
  }
  return formula;
}

std::string file_name_of(const std::string& path) {
  return printable(std::filesystem::path(path).filename().string());
}

std::string place_in_paper(const latex::Formula& formula) {
  return file_name_of(formula.position.source->name) + ":" + std::to_string(formula.position.line);
}

std::string range_text(const Statement& statement) {
  std::string text;
  for (const syntax::Node& chain : statement.formula.given) {
    text += to_text(chain) + ";";
  }
  return text;
}

class Emitter {
 public:
  explicit Emitter(const Audit& audit) : declared_(outer_declarations(audit.against.get())) {
    system_.title = "The conditions of " + file_name_of(audit.paper);
    for (const ConditionAudit& condition : audit.conditions) {
      ids_.insert(condition.id);
    }
  }

  void add(const ConditionAudit& condition) {
    std::vector<const Statement*> meanings;
    // Statements that agree on their common range may still claim different ranges.
    std::set<std::pair<std::size_t, std::string>> seen;
    // A special case stands for its meaning only if the paper has no general statement of it.
    for (const bool is_general : {true, false}) {
      for (std::size_t i = 0; i < condition.statements.size(); ++i) {
        const Statement& statement = condition.statements[i];
        if (statement.reference != nullptr || statement.special_case.empty() != is_general) {
          continue;
        }
        if (statement.formula.problem) {
          system_.premises.push_back("Condition " + condition.id + " at " +
                                     place_in_paper(statement.formula) + ", which was not read");
        } else if (seen.emplace(statement.same_as.value_or(i), range_text(statement)).second) {
          meanings.push_back(&statement);
        }
      }
    }
    for (const Statement* statement : meanings) {
      add_formula(statement == meanings[0] ? condition.id : unused_id(condition.id, "-", 2),
                  specialised(*statement));
    }
  }

  void add_unread(const latex::Formula& formula) {
    system_.premises.push_back("The formula at " + place_in_paper(formula) +
                               ", which was not read");
  }

  std::string finish() {
    for (const std::string& name : names_) {
      const auto found = declared_.find(name);
      Declaration& declaration = system_.declarations.emplace_back();
      declaration.name = name;
      if (found != declared_.end() && found->second->kind == Declaration::Kind::let) {
        declaration = *found->second;
      }
    }
    return "# Written by proviso audit. Give each parameter a value or a range, with --set or in "
           "a\n"
           "# file that includes this one.\n" +
           to_text(system_);
  }

 private:
  std::string unused_id(const std::string& stem, const std::string& joint, int first) {
    int& number = next_number_.emplace(stem + joint, first).first->second;
    while (!ids_.insert(stem + joint + std::to_string(number)).second) {
      ++number;
    }
    return stem + joint + std::to_string(number);
  }

  void add_formula(const std::string& id, const latex::Formula& formula) {
    const Names own = names_in(formula, {});
    for (const std::string& name : names_in(formula, declared_)) {
      // The arguments of a function are names only inside it.
      if (declared_.contains(name) || own.contains(name)) {
        names_.insert(name);
      }
    }
    SectionId section = top_level;
    if (!formula.given.empty()) {
      section = system_.sections.size();
      system_.sections.push_back({"The range of Condition " + id});
    }
    for (const syntax::Node& chain : formula.given) {
      system_.assumptions.push_back({chain, section, {}});
    }
    std::string description = place_in_paper(formula);
    for (const std::string& remark : formula.remarks) {
      description += ", " + printable(remark);
    }
    for (const syntax::Node& chain : formula.chains) {
      system_.conditions.push_back({formula.chains.size() == 1 ? id : unused_id(id, "_", 1),
                                    description,
                                    chain,
                                    section,
                                    {}});
    }
  }

  std::map<std::string, const Declaration*> declared_;
  System system_;
  Names names_;
  std::set<std::string> ids_;
  std::map<std::string, int> next_number_;
};

}  // namespace

std::string condition_file(const Audit& audit) {
  Emitter emitter(audit);
  for (const ConditionAudit& condition : audit.conditions) {
    emitter.add(condition);
  }
  for (const latex::Formula& formula : audit.others) {
    if (audit.takes_all && formula.problem) {
      emitter.add_unread(formula);
    }
  }
  return emitter.finish();
}

}  // namespace proviso::audit
