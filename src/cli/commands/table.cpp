#include <algorithm>

#include "cli/console.hpp"
#include "cli/documents.hpp"
#include "cli/optimize_flags.hpp"
#include "cli/systems.hpp"
#include "prove/caveats.hpp"
#include "report/tables/conditions.hpp"
#include "support/text.hpp"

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
  if (prefix.empty() || !std::ranges::all_of(prefix, is_ascii_letter)) {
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
  data.brief = invocation.has("brief");
  if (invocation.has("digits")) {
    data.digits = static_cast<int>(invocation.integer("digits", 1, most_digits));
  }
  const BoundSystem bound =
      load_bound(invocation, invocation.operand(), {.only = only_ids(invocation)});
  const std::vector<Setting> columns = invocation.has("columns")
                                           ? survey::column_settings(invocation.value("columns"))
                                           : survey::default_columns(bound);
  ProveOptions options = prove_options(invocation);
  options.deadline = invocation.deadline().share(2);
  if (format != "align") {
    const StatusLine status([] { return "checking the columns"; });
    data.columns = survey::check_columns(bound, columns, options);
  }
  data.check = check_in_view(bound, prove_options(invocation));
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
    return {status,
            report::macros_latex(report::condition_macros(data), prefix, caveats_of(bound))};
  }
  return {status, typeset_table(invocation, format,
                                format == "csv" ? report::conditions_records(data)
                                                : report::conditions_table(data))};
}

Outcome write_optimum(const Invocation& invocation, const std::string& format) {
  for (const std::string flag : {"columns", "only", "brief"}) {
    if (invocation.has(flag)) {
      throw InputError("--" + flag + " is for a table of conditions, not of optima");
    }
  }
  if (format == "align") {
    throw InputError("the format align is for conditions, not for optima");
  }
  const report::OptimumReport found = run_optimization(invocation, invocation.operand(), false);
  const ExitStatus status = exit_status_of(found.optimization.status);
  if (format == "json") {
    return {status, report::optimum_json(found).dump()};
  }
  if (format == "csv") {
    return {status, report::optimum_csv(found.optimization)};
  }
  const report::Table table = report::optimum_table(found.optimization);
  return {status, format == "macros"
                      ? report::macros_latex(report::cell_macros(table), invocation.value("prefix"),
                                             report::optimum_caveats(found.optimization))
                      : typeset_table(invocation, format, table)};
}

Outcome write_table(const Invocation& invocation) {
  return (asks_to_optimize(invocation) ? write_optimum : write_conditions)(
      invocation, table_format(invocation));
}

}  // namespace

Command table_command() {
  std::vector<Flag> flags{
      {"columns", "NAME=V,...", "Add a column of margins for each value: m=4,5,10 or m=4..8."},
      only_flag(),
      {"digits", "N", "Significant digits: by default 4 for margins, and 6 for optima."},
      {"brief", "", "In LaTeX and Markdown, leave out the descriptions."},
      standalone_flag(),
      {"longtable", "", "In LaTeX, write a table that breaks across pages."},
      {"prefix", "WORD", "Start the names of macros and labels with this.", "Proviso"},
      staleness_flag()};
  std::ranges::copy_if(optimize_flags(), std::back_inserter(flags),
                       [](const Flag& flag) { return flag.name != "digits"; });
  return {.name = "table",
          .summary = "Write the conditions, verdicts and margins for a paper",
          .description =
              "Checks a file and writes its conditions as their author wrote them, with verdicts "
              "and margins that are rounded down. The format align gives the conditions alone, and "
              "macros gives LaTeX commands for each certified value.\n"
              "With --minimize or --maximize, writes what 'optimize' finds.\n"
              "Without --format, an --output that ends in .md, .csv or .json chooses it.",
          .operand = system_operand(),
          .formats = {"latex", "markdown", "csv", "json", "align", "macros"},
          .takes_settings = true,
          .takes_effort = true,
          .flags = flags,
          .examples =
              {{"proviso table general --columns m=4,5,100 --output conditions.tex"},
               {"proviso table general --columns m=4,5,100 --output conditions.tex --check",
                "Exits with 1 if that file is stale."},
               {"proviso table m3 --format macros --output values.tex",
                "Then \\ProvisoValue{ratio} prints 1.4817."},
               {"proviso table m3 --minimize gamma --vary alpha --vary gamma --format markdown"}},
          .run = [](const Invocation& invocation) {
            return written_or_checked(invocation, write_table);
          }};
}

}  // namespace proviso::cli
