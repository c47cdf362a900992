#include "report/optimum.hpp"

#include <algorithm>

#include "number/decimal.hpp"
#include "prove/caveats.hpp"
#include "report/escape.hpp"
#include "report/numbers.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

Json proved_json(const optimize::ProvedRange& range, int digits) {
  if (range.lower && range.lower == range.upper) {
    return enclosure_json(*range.lower, digits);
  }
  return Json::object(
      {{"lower", proved_lower_text(range, digits)}, {"upper", proved_upper_text(range, digits)}});
}

Json named_values_json(const std::vector<Setting>& values) {
  Json json = Json::object();
  for (const auto& [name, value] : values) {
    json.set(name, value);
  }
  return json;
}

void add_point_json(Json& json, const OptimumReport& report, const optimize::Answer& row,
                    int digits) {
  json.set("point", named_values_json(row.point));
  json.set("binding", Json::strings(ids_of(row.binding)));
  json.set("edges", Json::strings(row.edges));
  if (report.optimization.request.explain) {
    Json reliefs = Json::array();
    for (const optimize::Relief& relief : row.reliefs) {
      reliefs.push(Json::object({{"id", relief.dropped->id},
                                 {"verdict", name_of(relief.status)},
                                 {"optimum", proved_json(relief.optimum, digits)},
                                 {"gain", proved_json(relief.gain, digits)}}));
    }
    json.set("dropping", std::move(reliefs));
    json.set("implied", Json::strings(ids_of(row.implied)));
  }
  if (const std::string command = check_command_for(report, row); !command.empty()) {
    json.set("check", command);
    json.set("settings", named_values_json(*row.settings));
  }
  if (!row.by_existence.empty()) {
    json.set("by_existence", Json::strings(ids_of(row.by_existence)));
  }
}

void add_optimum_row_json(Json& json, const OptimumReport& report, const optimize::Answer& row) {
  const int digits = std::max(20, report.optimization.request.digits + 8);
  Json at = Json::object();
  for (const auto& [name, value] : row.at) {
    at.set(name, value.to_string());
  }
  json.set("at", std::move(at));
  json.set("verdict", name_of(row.status));
  if (row.status == optimize::Status::infeasible) {
    json.set("conflict", Json::strings(ids_of(row.conflict)));
    json.set("minimal", row.conflict_is_minimal);
    if (row.conflict_has_objective) {
      json.set("with_objective", true);
    }
  } else {
    json.set("optimum", proved_json(row.optimum, digits));
  }
  if (row.absolute) {
    json.set("absolute", true);
  }
  if (row.status == optimize::Status::unknown) {
    json.set("limit", name_of(row.shortfall));
  }
  if (row.unsettled != nullptr) {
    json.set("candidate", Json::object({{"point", named_values_json(row.candidate)},
                                        {"unknown", row.unsettled->id}}));
  }
  if (!row.ray.empty()) {
    json.set("ray",
             Json::object({{"variable", row.ray_variable}, {"point", named_values_json(row.ray)}}));
  }
  if (!row.point.empty()) {
    add_point_json(json, report, row, digits);
  }
  json.set("statistics", Json::object({{"boxes", std::to_string(row.boxes)}}));
}

std::vector<Table::Cell> optimum_cells(const optimize::Answer& row,
                                       const optimize::Request& request) {
  std::vector<Table::Cell> cells;
  for (const auto& [name, value] : row.at) {
    cells.emplace_back(Phrase::number(value.to_string()));
  }
  const bool infeasible = row.status == optimize::Status::infeasible;
  const int digits = optimum_digits(request);
  cells.emplace_back(infeasible ? Phrase()
                                : Phrase::number(proved_lower_text(row.optimum, digits)));
  cells.emplace_back(infeasible ? Phrase()
                                : Phrase::number(proved_upper_text(row.optimum, digits)));
  for (std::size_t j = 0; j < request.varied.size(); ++j) {
    cells.emplace_back(row.point.empty() ? Phrase() : Phrase::number(row.point[j].value));
  }
  cells.emplace_back(joined(ids_of(row.binding), ", "));
  return cells;
}

}  // namespace

std::string proved_lower_text(const optimize::ProvedRange& range, int digits) {
  return range.lower ? to_decimal(*range.lower, digits, Rounding::down) : "-inf";
}

std::string proved_upper_text(const optimize::ProvedRange& range, int digits) {
  return range.upper ? to_decimal(*range.upper, digits, Rounding::up) : "inf";
}

int optimum_digits(const optimize::Request& request) { return request.digits + 2; }

std::vector<std::string> ids_of(const std::vector<const Condition*>& conditions) {
  std::vector<std::string> ids;
  std::transform(conditions.begin(), conditions.end(), std::back_inserter(ids),
                 [](const Condition* condition) { return condition->id; });
  return ids;
}

std::vector<std::string> optimum_caveats(const optimize::Optimization& optimization) {
  std::vector<std::string> caveats = caveats_of(optimization.bound);
  if (!optimization.made_integers.empty()) {
    caveats.push_back("Left out by --vary: the values of the real " +
                      joined(optimization.made_integers, ", ") + " that are not integers.");
  }
  return caveats;
}

std::string check_command_for(const OptimumReport& report, const optimize::Answer& row) {
  if (!row.settings) {
    return "";
  }
  std::vector<std::string> words = report.check_words;
  for (const auto& [name, value] : *row.settings) {
    words.emplace_back("--set");
    words.push_back(name);
    words.back().append("=").append(value);
  }
  if (!row.only.empty()) {
    words.insert(words.end(), {"--only", joined(row.only, ",")});
  }
  std::transform(words.begin(), words.end(), words.begin(), shell_quoted);
  return joined(words, " ");
}

Json optimum_json(const OptimumReport& report) {
  const optimize::Optimization& result = report.optimization;
  Json json = Json::object({{"schema", json_schema},
                            {"verdict", name_of(result.status)},
                            {"file", result.bound.system->file},
                            {"title", result.bound.system->title},
                            {"goal", result.request.maximize ? "maximize" : "minimize"},
                            {"objective", to_text(result.objective)},
                            {"digits", result.request.digits}});
  if (result.rows.size() == 1) {
    add_optimum_row_json(json, report, result.rows.front());
  } else {
    Json rows = Json::array();
    for (const optimize::Answer& row : result.rows) {
      Json item = Json::object();
      add_optimum_row_json(item, report, row);
      rows.push(std::move(item));
    }
    json.set("rows", std::move(rows));
  }
  json.set("premises", Json::strings(result.bound.system->premises));
  json.set("dropped", Json::strings(result.bound.system->dropped));
  std::vector<std::string> confined = integers_only(result.bound);
  confined.insert(confined.end(), result.made_integers.begin(), result.made_integers.end());
  json.set("integers_only", Json::strings(confined));
  return json;
}

Table optimum_table(const optimize::Optimization& optimization) {
  const optimize::Request& request = optimization.request;
  Table table;
  for (const auto& [name, value] : optimization.rows.front().at) {
    table.columns.push_back({Phrase::name(name), Table::Place::right});
  }
  table.columns.push_back({"at least", Table::Place::right, "lower"});
  table.columns.push_back({"at most", Table::Place::right, "upper"});
  for (const optimize::Varied& varied : request.varied) {
    table.columns.push_back({Phrase::name(canonical_name(varied.name)), Table::Place::right});
  }
  table.columns.push_back({"binding"});
  const bool all_optimal = optimization.status == optimize::Status::optimal;
  if (!all_optimal) {
    table.columns.push_back({"verdict"});
  }
  for (const optimize::Answer& row : optimization.rows) {
    table.rows.push_back({optimum_cells(row, request)});
    if (!all_optimal) {
      const std::string conflict = joined(ids_of(row.conflict), ", ");
      table.rows.back().cells.emplace_back(name_of(row.status) +
                                           (conflict.empty() ? "" : ": " + conflict));
    }
  }
  table.notes.push_back(
      Phrase(request.maximize ? "Bounds on the greatest " : "Bounds on the least ") +
      Phrase(optimization.objective, Quotients::slashed) + ", and a certified point within them.");
  if (const std::vector<std::string>& premises = optimization.bound.system->premises;
      !premises.empty()) {
    table.notes.emplace_back("Premises, not checked: " + joined(premises, "; ") + ".");
  }
  for (const std::string& caveat : optimum_caveats(optimization)) {
    table.notes.emplace_back(caveat);
  }
  return table;
}

std::string optimum_csv(const optimize::Optimization& optimization) {
  Table table = optimum_table(optimization);
  if (const std::string caveats = joined(optimum_caveats(optimization), " "); !caveats.empty()) {
    table.columns.push_back({"caveats"});
    for (Table::Row& row : table.rows) {
      row.cells.emplace_back(caveats);
    }
  }
  return table_csv(table);
}

}  // namespace proviso::report
