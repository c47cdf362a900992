#include "report/tables/conditions.hpp"

#include <algorithm>

#include "language/constants.hpp"
#include "prove/caveats.hpp"
#include "report/check.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "report/tables/statements.hpp"
#include "report/typeset/latex_text.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

void drop_empty_columns(Table& table) {
  for (std::size_t column = table.columns.size(); column-- > 0;) {
    if (std::ranges::all_of(table.rows,
                            [&](const auto& row) { return row.cells[column].empty(); })) {
      const auto offset = static_cast<std::ptrdiff_t>(column);
      table.columns.erase(table.columns.begin() + offset);
      for (Table::Row& row : table.rows) {
        row.cells.erase(row.cells.begin() + offset);
      }
    }
  }
}

Phrase column_cell(const Decision& decision, int digits) {
  const Phrase margin = margin_phrase(decision, digits);
  if (margin.empty()) {
    return name_of(decision.verdict);
  }
  return decision.verdict == Verdict::holds ? margin
                                            : margin + " (" + name_of(decision.verdict) + ")";
}

std::vector<Phrase> condition_notes(const ConditionColumns& data) {
  const SystemCheck& check = data.check;
  const System& system = *check.bound.system;
  std::vector<Phrase> notes;
  if (const Phrase setup = setup_phrase(check.bound, top_level); !setup.empty()) {
    notes.push_back("With " + setup + ".");
  }
  if (std::ranges::any_of(check.decisions,
                          [](const auto& one) { return one.margin.has_value(); })) {
    notes.emplace_back("Margins are rounded down.");
  }
  for (const CertifiedResult& result : check.results) {
    notes.push_back("Certified: " + result_phrase(check, result) + ".");
  }
  // That a failure withholds the results goes without saying, and so does a selection.
  const bool is_surprise = check.verdict == Verdict::holds && check.bound.options.only.empty();
  for (const std::string& sentence :
       is_surprise ? reservations_of(check) : caveats_of(check.bound)) {
    notes.emplace_back(sentence);
  }
  if (!check.results.empty() && !system.premises.empty()) {
    notes.emplace_back("Premises, not checked: " + joined(system.premises, "; ") + ".");
  }
  return notes;
}

}  // namespace

Table conditions_table(const ConditionColumns& data) {
  const SystemCheck& check = data.check;
  Table table{{{"No."}, {"Condition"}, {"Description", Table::Place::beneath}, {"Verdict"}}};
  for (const survey::Column& column : data.columns) {
    const Phrase heading = equation_phrase(column.setting.name, column.setting.value);
    table.columns.push_back(
        {table.columns.size() == 4 ? "Margin, " + heading : heading, Table::Place::right});
  }
  // The least of the margins that are all shown would only repeat one.
  const bool shows_all = data.columns.size() > 1 && [&] {
    const std::vector<Setting> listed = survey::default_columns(check.bound);
    return std::ranges::equal(listed, data.columns, [](const Setting& one, const auto& column) {
      return one.name == column.setting.name && one.value == column.setting.value;
    });
  }();
  bool ranges = false;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const Decision& decision = check.decisions[i];
    const auto& [written, claim] = check.bound.conditions[i];
    Table::Row row{{written->id, written->formula, data.brief ? "" : written->description,
                    verdict_phrase(decision, claim)},
                   section_phrase(check.bound, written->section)};
    for (const survey::Column& column : data.columns) {
      row.cells.emplace_back(column_cell(column.check.decisions[i], data.digits));
    }
    row.cells.emplace_back(shows_all ? Phrase() : margin_phrase(decision, data.digits));
    row.cells.emplace_back(shows_all ? Phrase() : place_phrase(decision, claim));
    ranges = ranges || claim.variables.size() > single_values(claim.variables).size();
    table.rows.push_back(std::move(row));
  }
  table.columns.push_back({ranges ? "Least margin" : "Margin", Table::Place::right});
  table.columns.push_back({"Where"});
  drop_empty_columns(table);
  table.notes = condition_notes(data);
  return table;
}

Table conditions_records(const ConditionColumns& data) {
  Table table;
  for (const char* key : {"id", "section", "description", "formula", "verdict", "method", "witness",
                          "margin", "at"}) {
    table.columns.push_back({key});
  }
  for (const survey::Column& column : data.columns) {
    const std::string place = " " + column.setting.name + "=" + column.setting.value;
    table.columns.push_back({"verdict" + place});
    table.columns.push_back({"margin" + place});
  }
  const auto margin = [&](const Decision& decision) {
    return decision.margin ? Phrase::number(margin_floor(decision, data.digits)) : Phrase();
  };
  for (std::size_t i = 0; i < data.check.decisions.size(); ++i) {
    const Decision& decision = data.check.decisions[i];
    const Condition& written = *data.check.bound.conditions[i].written;
    std::vector<std::string> at;
    for (const auto& [name, value] : decision.margin.value_or(Margin{}).at) {
      at.push_back(equation_text(name, value));
    }
    Table::Row& row = table.rows.emplace_back();
    row.cells = {written.id,
                 data.check.bound.system->sections[written.section].title,
                 written.description,
                 to_text(written.formula),
                 name_of(decision.verdict),
                 decision.method,
                 decision.witness ? point_text(decision.witness->point) : "",
                 margin(decision),
                 joined(at, ", ")};
    for (const survey::Column& column : data.columns) {
      row.cells.emplace_back(name_of(column.check.decisions[i].verdict));
      row.cells.emplace_back(margin(column.check.decisions[i]));
    }
  }
  if (const std::string caveats = joined(caveats_of(data.check.bound), " "); !caveats.empty()) {
    table.columns.push_back({"caveats"});
    for (Table::Row& row : table.rows) {
      row.cells.emplace_back(caveats);
    }
  }
  return table;
}

Json conditions_json(const ConditionColumns& data) {
  Json json = check_json(data.check);
  std::vector<Json> rows = json.at("conditions").items();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].set("latex", latex_of(math_of(data.check.bound.conditions[i].written->formula)));
  }
  Json columns = Json::array();
  for (const survey::Column& column : data.columns) {
    const Json whole = check_json(column.check);
    Json cells = Json::array();
    for (const Json& condition : whole.at("conditions").items()) {
      Json cell = Json::object({{"id", condition.at("id")}, {"verdict", condition.at("verdict")}});
      if (const Json* margin = condition.find("margin")) {
        cell.set("margin", *margin);
      }
      cells.push(std::move(cell));
    }
    columns.push(Json::object({{"at", Json::object({{column.setting.name, column.setting.value}})},
                               {"verdict", whole.at("verdict")},
                               {"conditions", cells}}));
  }
  return json.set("conditions", Json::array(std::move(rows))).set("columns", std::move(columns));
}

std::string conditions_align(const BoundSystem& bound, const std::string& prefix, bool standalone) {
  std::vector<std::string> lines;
  for (const BoundCondition& condition : bound.conditions) {
    const Condition& written = *condition.written;
    Math rest = math_of(written.formula);
    const Math left = rest.parts.front();
    rest.parts.erase(rest.parts.begin());
    lines.push_back("  " + latex_of(left) + " &" + latex_of(rest) + "\n    \\tag{Condition " +
                    latex_escaped(written.id) + "}\\label{" + prefix + ":" + written.id + "}");
  }
  const std::string block = latex_comments(caveats_of(bound)) + "\\begin{align}\n" +
                            joined(lines, " \\\\\n") + "\n\\end{align}\n";
  return standalone ? "\\documentclass{article}\n\\usepackage{amsmath}\n"
                      "\\usepackage[margin=20mm]{geometry}\n\\allowdisplaybreaks\n"
                      "\\begin{document}\n" +
                          block + "\\end{document}\n"
                    : "% Written by proviso. Needs \\usepackage{amsmath}.\n" + block;
}

}  // namespace proviso::report
