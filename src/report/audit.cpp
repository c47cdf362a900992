#include "report/audit.hpp"

#include <algorithm>
#include <filesystem>

#include "report/check.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using audit::Agreement;
using audit::ConditionAudit;

std::string audited_chains_text(const std::vector<syntax::Node>& chains) {
  std::vector<std::string> texts;
  texts.reserve(chains.size());
  for (const syntax::Node& chain : chains) {
    const bool is_loose = chains.size() > 1 && chain.kind == syntax::Kind::connective;
    texts.push_back(is_loose ? "(" + to_text(chain) + ")" : to_text(chain));
  }
  return joined(texts, " and ");
}

/// The formula as it was read, or why it was not.
std::string audited_formula_text(const latex::Formula& formula) {
  if (formula.problem) {
    return "not read: " + formula.problem->text;
  }
  return abbreviated(audited_chains_text(formula.chains), 200) +
         (formula.given.empty() ? "" : " for " + audited_chains_text(formula.given)) +
         (formula.remarks.empty() ? ""
                                  : "  [" + abbreviated(joined(formula.remarks, "; "), 80) + "]");
}

class AuditText {
 public:
  AuditText(const audit::Audit& audit, bool colour)
      : audit_(audit), colour_(colour), folder_(std::filesystem::path(audit.paper).parent_path()) {}

  std::string render(OtherFormulas listed) {
    std::string text = painted(audit_.paper, Tone::strong, colour_) +
                       (audit_.against ? printable(" against " + against_name()) : "") + "\n";
    if (!audit_.conditions.empty()) {
      Table table = Table::headed({"id", "statements", "where", "as read"});
      for (const ConditionAudit& condition : audit_.conditions) {
        add_rows(table, condition);
      }
      text += "\n" + table_text(table, colour_);
    }
    for (const ConditionAudit& condition : audit_.conditions) {
      text += findings(condition);
    }
    return text + others(listed) + "\n" + summary(listed);
  }

 private:
  [[nodiscard]] std::string against_name() const {
    return std::filesystem::path(audit_.against->file).filename().string();
  }

  /// Without the paper's folder, which the heading has.
  [[nodiscard]] std::string place(const Position& position) const {
    const std::filesystem::path file = position.source->name;
    const std::filesystem::path inside =
        file.lexically_normal().lexically_relative(folder_.lexically_normal());
    const bool is_inside = !inside.empty() && *inside.begin() != "..";
    return (is_inside ? inside : file).string() + ":" + std::to_string(position.line);
  }

  [[nodiscard]] std::string place(const audit::Statement& statement) const {
    const Position& position = statement.formula.position;
    return statement.reference == nullptr
               ? place(position)
               : std::filesystem::path(position.source->name).filename().string() + ":" +
                     std::to_string(position.line);
  }

  static std::string statement_text(const audit::Statement& statement) {
    std::vector<std::string> notes;
    for (const auto& [name, value] : statement.special_case) {
      notes.push_back(name + " = " + value.to_string());
    }
    std::string text = audited_formula_text(statement.formula) +
                       (notes.empty() ? "" : "  (the case " + joined(notes, ", ") + ")");
    return statement.defaults.empty()
               ? text
               : text + "  (at the default " + joined(statement.defaults, ", ") + ")";
  }

  void add_rows(Table& table, const ConditionAudit& condition) const {
    const Tone tone = condition.agreement == Agreement::agree    ? Tone::good
                      : condition.agreement == Agreement::differ ? Tone::bad
                                                                 : Tone::doubtful;
    const bool is_alone = condition.statements.size() == 1 && tone == Tone::good;
    for (const audit::Statement& statement : condition.statements) {
      const bool is_first = &statement == &condition.statements.front();
      table.add_row({is_first ? condition.id : "",
                     {!is_first  ? ""
                      : is_alone ? "only one"
                                 : name_of(condition.agreement),
                      is_alone || !is_first ? Tone::plain : tone},
                     {place(statement), Tone::faint},
                     statement_text(statement)});
    }
  }

  [[nodiscard]] std::string findings(const ConditionAudit& condition) const {
    std::string text;
    const auto add = [&](const std::string& heading, Tone tone, const Table& table) {
      text += "\n" + painted("Condition " + condition.id + heading, tone, colour_) + "\n" +
              table_text(table, colour_, 2);
    };
    const auto row = [&](Table& table, const char* what, std::size_t index) {
      const audit::Statement& statement = condition.statements[index];
      table.add_row({what, place(statement), statement_text(statement)});
    };
    for (const audit::Difference& difference : condition.differences) {
      Table table;
      row(table, "holds", difference.holds);
      row(table, "fails", difference.fails);
      add(" differs" + (difference.point.empty() ? "" : " at " + point_text(difference.point)) +
              ":",
          Tone::bad, table);
    }
    for (const auto& [first, second] : condition.undecided) {
      Table table;
      row(table, "this", first);
      row(table, "and", second);
      add(" is undecided; narrower ranges (--set), --effort or --timeout may settle it:",
          Tone::doubtful, table);
    }
    return text;
  }

  [[nodiscard]] std::string others(OtherFormulas listed) const {
    Table table;
    for (const latex::Formula& formula : audit_.others) {
      if (listed == OtherFormulas::all ||
          (listed == OtherFormulas::unreadable && formula.problem)) {
        const std::string tag = abbreviated(joined(formula.tags, "; "), 60);
        table.add_row(
            {{place(formula.position), Tone::faint},
             audited_formula_text(formula) + (tag.empty() ? "" : "  [tag: " + tag + "]")});
      }
    }
    const std::string rows = table_text(table, colour_, 2);
    return rows.empty() ? ""
                        : "\n" + painted("Other formulas:", Tone::strong, colour_) + "\n" + rows;
  }

  [[nodiscard]] std::string summary(OtherFormulas listed) const {
    std::string text;
    for (const latex::Note& warning : audit_.warnings) {
      text += wrapped("Warning: " + place(warning.position) + ": " + warning.text + ".", 2);
    }
    if (!audit_.only_in_paper.empty()) {
      text += wrapped("Only in the paper: " + joined(audit_.only_in_paper, ", ") + ".", 2);
    }
    if (audit_.against && !audit_.against->dropped.empty()) {
      text += wrapped("Left out of " + against_name() +
                          " by 'except': " + joined(audit_.against->dropped, ", ") + ".",
                      2);
    }
    if (!audit_.only_in_against.empty()) {
      text += wrapped(
          "Only in " + against_name() + ": " + joined(audit_.only_in_against, ", ") + ".", 2);
    }
    const auto unread =
        std::count_if(audit_.others.begin(), audit_.others.end(),
                      [](const latex::Formula& formula) { return formula.problem.has_value(); });
    text += "Conditions: " + std::to_string(audit_.conditions.size()) +
            ". Other formulas: " + std::to_string(audit_.others.size());
    text += unread == 0 ? "" : ", of which " + std::to_string(unread) + " not read";
    text +=
        audit_.others.empty() || listed != OtherFormulas::none ? ".\n" : "; --list shows them.\n";
    const Tone tone = audit_.agreement == Agreement::agree    ? Tone::good
                      : audit_.agreement == Agreement::differ ? Tone::bad
                                                              : Tone::doubtful;
    return audit_.conditions.empty()
               ? text
               : text + painted(conclusion_text(audit_), tone, colour_) + "\n";
  }

  const audit::Audit& audit_;
  bool colour_;
  std::filesystem::path folder_;
};

Json audited_place_json(const Position& position) {
  return Json::object({{"file", position.source->name}, {"line", position.line}});
}

Json audited_formula_json(const latex::Formula& formula) {
  Json json = audited_place_json(formula.position);
  json.set("readable", !formula.problem);
  if (formula.problem) {
    json.set("reason", formula.problem->text);
  } else {
    json.set("formula", audited_chains_text(formula.chains));
  }
  if (!formula.given.empty()) {
    json.set("given", audited_chains_text(formula.given));
  }
  for (const auto& [key, texts] : {std::pair("tags", &formula.tags),
                                   {"labels", &formula.labels},
                                   {"remarks", &formula.remarks}}) {
    if (!texts->empty()) {
      json.set(key, Json::strings(*texts));
    }
  }
  return json;
}

Json audited_statement_json(const audit::Statement& statement) {
  Json json = audited_formula_json(statement.formula);
  json.set("source", statement.reference != nullptr ? "against" : "paper");
  if (!statement.special_case.empty()) {
    Json values = Json::object();
    for (const auto& [name, value] : statement.special_case) {
      values.set(name, value.to_string());
    }
    json.set("special_case", std::move(values));
  }
  if (!statement.defaults.empty()) {
    json.set("defaults", Json::strings(statement.defaults));
  }
  if (statement.same_as) {
    json.set("same_as", *statement.same_as);
  }
  return json;
}

Json audited_condition_json(const ConditionAudit& condition) {
  const auto place = [&](std::size_t index) {
    return audited_place_json(condition.statements[index].formula.position).set("statement", index);
  };
  Json statements = Json::array();
  for (const audit::Statement& statement : condition.statements) {
    statements.push(audited_statement_json(statement));
  }
  Json differences = Json::array();
  for (const audit::Difference& difference : condition.differences) {
    differences.push(Json::object({{"holds", place(difference.holds)},
                                   {"fails", place(difference.fails)},
                                   {"witness", point_json(difference.point)}}));
  }
  Json undecided = Json::array();
  for (const auto& [first, second] : condition.undecided) {
    undecided.push(Json::array({place(first), place(second)}));
  }
  const bool is_settled =
      condition.agreement == Agreement::agree || condition.agreement == Agreement::differ;
  return Json::object(
      {{"id", condition.id},
       {"agree", is_settled ? Json(condition.agreement == Agreement::agree) : Json()},
       {"verdict", name_of(condition.agreement)},
       {"statements", std::move(statements)},
       {"differences", std::move(differences)},
       {"undecided", std::move(undecided)}});
}

}  // namespace

std::string conclusion_text(const audit::Audit& audit) {
  std::vector<std::string> parts;
  for (const auto& [agreement, words] : {std::pair(Agreement::differ, "The statements differ for "),
                                         {Agreement::unreadable, "Not all were read for "},
                                         {Agreement::unknown, "Undecided: "}}) {
    std::vector<std::string> ids;
    for (const ConditionAudit& condition : audit.conditions) {
      if (condition.agreement == agreement) {
        ids.push_back(condition.id);
      }
    }
    if (!ids.empty()) {
      parts.push_back(words + std::string(ids.size() == 1 ? "Condition " : "Conditions ") +
                      joined(ids, ", ") + ".");
    }
  }
  return parts.empty() ? "No two statements of a condition differ." : joined(parts, " ");
}

std::string audit_text(const audit::Audit& audit, OtherFormulas listed, bool colour) {
  return AuditText(audit, colour).render(listed);
}

Json audit_json(const audit::Audit& audit) {
  Json json =
      Json::object({{"schema", json_schema},
                    {"file", audit.paper},
                    {"verdict", audit.conditions.empty() ? Json() : name_of(audit.agreement)}});
  Json conditions = Json::array();
  for (const ConditionAudit& condition : audit.conditions) {
    conditions.push(audited_condition_json(condition));
  }
  json.set("conditions", std::move(conditions));
  if (audit.against) {
    json.set("against", audit.against->file);
    json.set("only_in_paper", Json::strings(audit.only_in_paper));
    json.set("only_in_against", Json::strings(audit.only_in_against));
    json.set("dropped", Json::strings(audit.against->dropped));
  }
  Json others = Json::array();
  for (const latex::Formula& formula : audit.others) {
    others.push(audited_formula_json(formula));
  }
  Json warnings = Json::array();
  for (const latex::Note& warning : audit.warnings) {
    warnings.push(audited_place_json(warning.position).set("message", warning.text));
  }
  json.set("other_formulas", std::move(others)).set("warnings", std::move(warnings));
  return json;
}

}  // namespace proviso::report
