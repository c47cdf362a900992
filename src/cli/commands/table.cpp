#include <algorithm>

#include "cli/documents.hpp"
#include "cli/systems.hpp"
#include "report/tables/conditions.hpp"

namespace proviso::cli {
namespace {

std::string table_format(const Invocation& invocation) {
  std::string format =
      document_format(invocation, {{".md", "markdown"}, {".csv", "csv"}, {".json", "json"}});
  const auto refuse = [&](const std::string& flag, bool fits) {
    if (invocation.has(flag) && !fits) {
      throw InputError("--" + flag + " does not apply to the format " + format);
    }
  };
  refuse("standalone", format == "latex" || format == "align");
  refuse("longtable", format == "latex");
  refuse("prefix", format == "macros" || format == "align");
  refuse("columns", format != "align");
  const std::string& prefix = invocation.value("prefix");
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  if (prefix.empty() || !std::ranges::all_of(prefix, is_letter)) {
    throw InputError("--prefix needs letters only, as a LaTeX command does, not '" + prefix + "'");
  }
  return format;
}

std::string typeset_table(const Invocation& invocation, const std::string& format,
                          const report::Table& table) {
  if (format == "latex") {
    return report::table_latex(table, {invocation.has("standalone"), invocation.has("longtable")});
  }
  return format == "csv" ? report::table_csv(table) : report::table_markdown(table);
}

Outcome write_conditions(const Invocation& invocation, const std::string& format) {
  constexpr std::int64_t most_digits = 17;
  report::ConditionColumns data;
  if (invocation.has("digits")) {
    data.digits = static_cast<int>(invocation.integer("digits", 1, most_digits));
  }
  const BoundSystem bound = load_bound(invocation, invocation.operand(), {.only = only_ids(invocation)});
  const std::vector<Setting> columns = invocation.has("columns")
                                           ? survey::column_settings(invocation.value("columns"))
                                           : survey::default_columns(bound);
  ProveOptions options = prove_options(invocation);
  options.deadline = invocation.deadline().share(2);
  data.columns = survey::check_columns(bound, format == "align" ? std::vector<Setting>() : columns, options);
  data.check = check_system(bound, prove_options(invocation));
  Verdict verdict = data.check.verdict;
  for (const survey::Column& column : data.columns) {
    verdict = std::min(verdict, column.check.verdict);
  }
  const ExitStatus status = exit_status_of(verdict);
  const std::string& prefix = invocation.value("prefix");
  if (format == "json") {
    return {status, report::conditions_json(data).dump()};
  }
  if (format == "align") {
    return {status, report::conditions_align(bound, prefix, invocation.has("standalone"))};
  }
  if (format == "macros") {
    return {status, report::macros_latex(report::condition_macros(data), prefix)};
  }
  return {status, typeset_table(invocation, format,
                                format == "csv" ? report::conditions_records(data)
                                                : report::conditions_table(data))};
}

Outcome write_table(const Invocation& invocation) {
  return write_conditions(invocation, table_format(invocation));
}

}  // namespace

Command table_command() {
  std::vector<Flag> flags{
      {"columns", "NAME=V,...", "Add a column of margins for each value: m=4,5,10 or m=4..8."},
      only_flag(),
      {"digits", "N", "Round margins down to N significant digits; 4 by default."},
      standalone_flag(),
      {"longtable", "", "In LaTeX, write a table that breaks across pages."},
      {"prefix", "WORD", "Start the names of macros and labels with this.", "Proviso"},
      staleness_flag()};
  return {.name = "table",
          .summary = "Write the conditions, verdicts and margins for a paper",
          .description =
              "Checks a file and writes its conditions as their author wrote them, with verdicts "
              "and margins that are rounded down. The format align gives the conditions alone, and "
              "macros gives LaTeX commands for each certified value.\n"
              "Without --format, an --output that ends in .md, .csv or .json chooses it.",
          .operand = system_operand(),
          .formats = {"latex", "markdown", "csv", "json", "align", "macros"},
          .takes_settings = true,
          .takes_effort = true,
          .flags = flags,
          .examples = {{"proviso table general --columns m=4,5,100 --output conditions.tex"},
                       {"proviso table general --columns m=4,5,100 --output conditions.tex --check",
                        "Exits with 1 if that file is stale."},
                       {"proviso table m3 --format macros --output values.tex",
                        "Then \\ProvisoValue{ratio} prints 1.4817."}},
          .run = [](const Invocation& invocation) { return written_or_checked(invocation, write_table); }};
}

}  // namespace proviso::cli
