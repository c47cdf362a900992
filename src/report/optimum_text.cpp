#include <algorithm>

#include "number/decimal.hpp"
#include "report/numbers.hpp"
#include "report/optimum.hpp"
#include "report/table.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

constexpr int gain_digits = 3;

std::string proved_text(const optimize::ProvedRange& range, int digits) {
  if (range.lower && range.lower == range.upper) {
    if (std::string exact = to_exact_text(*range.lower); std::ssize(exact) <= digits + 12) {
      return exact;
    }
  }
  return (range.lower ? "[" : "(") + proved_lower_text(range, digits) + ", " +
         proved_upper_text(range, digits) + (range.upper ? "]" : ")");
}

/// One rounded number where the ends agree to the digits.
std::string rough_proved_text(const optimize::ProvedRange& range, int digits) {
  if (range.lower && range.upper && range.lower != range.upper) {
    const std::string nearest = to_decimal(*range.lower, digits, Rounding::nearest);
    if (nearest == to_decimal(*range.upper, digits, Rounding::nearest)) {
      return "≈" + nearest;
    }
  }
  return proved_text(range, digits + 1);
}

std::string gain_text(const optimize::Relief& relief) {
  const optimize::ProvedRange& gain = relief.gain;
  if (relief.status == optimize::Status::unbounded) {
    return "unbounded";
  }
  if (gain.upper && gain.lower == Rational(0) && gain.upper != Rational(0)) {
    return "at most " + proved_upper_text(gain, 2);
  }
  return gain.upper                 ? rough_proved_text(gain, gain_digits)
         : gain.lower > Rational(0) ? "at least " + proved_lower_text(gain, gain_digits)
                                    : "unknown";
}

std::string assignments_text(const std::vector<Setting>& values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const auto& [name, value] : values) {
    parts.push_back(equation_text(name, value));
  }
  return joined(parts, ", ");
}

std::string row_label(const optimize::Answer& row) {
  std::vector<Setting> values;
  values.reserve(row.at.size());
  for (const auto& [name, value] : row.at) {
    values.push_back({name, value.to_string()});
  }
  return assignments_text(values);
}

std::string goal_text(const optimize::Optimization& result) {
  std::vector<std::string> parts;
  for (const auto& [name, range] : result.request.varied) {
    const BoundName* declared = result.bound.find(canonical_name(name));
    const std::string shown = !range.empty() ? range
                              : declared != nullptr && declared->written.range
                                  ? to_text(*declared->written.range)
                                  : "";
    parts.push_back(canonical_name(name) + (shown.empty() ? "" : " in " + shown));
  }
  parts = {(result.request.maximize ? "maximize " : "minimize ") + to_text(result.objective) +
           " over " + joined(parts, ", ")};
  const auto is_varied = [&](const std::string& name) {
    return std::find(result.bound.options.free.begin(), result.bound.options.free.end(), name) !=
           result.bound.options.free.end();
  };
  for (const BoundName& name : result.bound.names) {
    const Declaration& written = name.written;
    const auto& at = result.rows.front().at;
    const auto value = std::find_if(at.begin(), at.end(),
                                    [&](const auto& pair) { return pair.first == written.name; });
    const bool has_rows = value != at.end();
    const bool is_all_varied =
        !name.members.empty() && std::ranges::all_of(name.members, [&](const auto& member) {
          return is_varied(member.first);
        });
    if (is_varied(written.name) || is_all_varied ||
        (written.section != top_level && !name.was_set)) {
      continue;
    }
    if (written.range && written.range->values.size() == 1) {
      parts.push_back(written.name + " = " + to_text(*written.range));
    } else if (has_rows && result.rows.size() == 1) {
      parts.push_back(written.name + " = " + value->second.to_string());
    } else if (written.range) {
      parts.push_back((has_rows ? "for each " : "for all ") + written.name + " in " +
                      to_text(*written.range));
    } else if (written.value && (written.kind == Declaration::Kind::param || name.was_set)) {
      parts.push_back(written.name + " = " + to_text(*written.value));
    }
  }
  return abbreviated(joined(parts, "; "), 1000);
}

std::string shortfall_text(const optimize::Answer& row) {
  const std::string what = row.point.empty()
                               ? "No feasible point was certified, and none was ruled out: "
                               : "That is wider than the digits asked for: ";
  switch (row.shortfall) {
    case optimize::Shortfall::work:
      return what + "the budget ran out. Raise --effort, or give each --vary a range.";
    case optimize::Shortfall::time: return what + "the time ran out.";
    case optimize::Shortfall::proof:
      return what + "the provers did not settle a condition at the better points. Raise --effort.";
    case optimize::Shortfall::stuck: break;
  }
  return what + "the search could not narrow it further. Try a range for each --vary.";
}

std::string conflict_text(const optimize::Answer& row) {
  const bool is_one = row.conflict.size() == 1;
  return std::string("Infeasible: no point ") +
         (row.conflict_has_objective ? "at which the objective has a value meets " : "meets ") +
         (is_one ? "condition " : "conditions ") + joined(ids_of(row.conflict), ", ") +
         (is_one ? "." : " together.") +
         (!row.conflict_is_minimal ? " Some of them may not be needed for that."
          : is_one                 ? ""
                                   : " Without any one of them, the rest can be met.");
}

/// What there is to say about a row besides its numbers.
std::vector<std::string> row_remarks(const optimize::Answer& row) {
  std::vector<std::string> remarks;
  if (row.status == optimize::Status::infeasible) {
    remarks.push_back(conflict_text(row));
  } else if (row.status == optimize::Status::unknown) {
    remarks.push_back(shortfall_text(row));
  } else if (row.status == optimize::Status::unbounded) {
    remarks.push_back("Unbounded: the objective passes every limit at " +
                      assignments_text(row.ray) + ", which is feasible for all " +
                      row.ray_variable + " >= 1.");
  }
  if (row.unsettled != nullptr) {
    remarks.push_back("Not certified, as condition " + row.unsettled->id +
                      " is unknown there: " + assignments_text(row.candidate) + ".");
  }
  if (row.absolute) {
    remarks.emplace_back("The optimum cannot be told from 0, so the digits are absolute.");
  }
  if (!row.by_existence.empty()) {
    remarks.push_back(
        "No closed form was found. Some point in these enclosures is proved to meet " +
        joined(ids_of(row.by_existence), ", ") + ", and all of them meet the rest.");
  }
  if (!row.edges.empty()) {
    remarks.push_back("The optimum is at the edge of the search: " + joined(row.edges, ", ") + ".");
  }
  return remarks;
}

std::string condition_label(const Condition& condition) {
  return abbreviated(
      condition.description.empty() ? to_text(condition.formula) : condition.description, 80);
}

std::string implied_text(const std::vector<const Condition*>& implied, const std::string& where) {
  return implied.empty()
             ? ""
             : wrapped("Implied by the others" + where + ": " + joined(ids_of(implied), ", ") + ".",
                       2);
}

std::string single_row_text(const OptimumReport& report, bool colour) {
  const optimize::Optimization& result = report.optimization;
  const optimize::Answer& row = result.rows.front();
  std::string text;
  if (row.status == optimize::Status::optimal || row.status == optimize::Status::unknown) {
    const std::string range = proved_text(row.optimum, optimum_digits(result.request));
    text += painted("Optimum: " + to_text(result.objective) +
                        (range.find(',') == std::string::npos ? " = " : " in ") + range,
                    row.status == optimize::Status::optimal ? Tone::good : Tone::doubtful, colour) +
            "\n";
  }
  if (!row.point.empty()) {
    text += printable("Certified at: " + assignments_text(row.point)) + "\n";
  }
  if (const std::string command = check_command_for(report, row); !command.empty()) {
    text += "  " + printable(command) + "\n";
  }
  for (const std::string& remark : row_remarks(row)) {
    text += wrapped(remark, 2);
  }
  Table conflict;
  for (const Condition* condition : row.conflict) {
    conflict.add_row({{condition->id, Tone::bad}, condition_label(*condition)});
  }
  text += row.conflict.empty() ? "" : table_text(conflict, colour, 2);
  if (row.status == optimize::Status::optimal || !row.binding.empty()) {
    text +=
        "\n" +
        wrapped(
            "Binding: " + (row.binding.empty() ? "none" : joined(ids_of(row.binding), ", ")) + ".",
            2);
  }
  Table reliefs = Table::headed({"without", "optimum", "gain", ""});
  for (const optimize::Relief& relief : row.reliefs) {
    reliefs.add_row({relief.dropped->id,
                     relief.status == optimize::Status::unbounded
                         ? "none"
                         : rough_proved_text(relief.optimum, 5),
                     gain_text(relief),
                     {condition_label(*relief.dropped), Tone::faint}});
  }
  return text + (row.reliefs.empty() ? "" : table_text(reliefs, colour, 2)) +
         implied_text(row.implied, "");
}

std::string rows_table_text(const optimize::Optimization& result, bool colour) {
  std::vector<std::string> headings;
  for (const auto& [name, value] : result.rows.front().at) {
    headings.push_back(name);
  }
  headings.push_back(to_text(result.objective));
  headings.insert(headings.end(), result.bound.options.free.begin(),
                  result.bound.options.free.end());
  headings.emplace_back("binding");
  Table table = Table::headed(headings);
  for (const optimize::Answer& row : result.rows) {
    std::vector<Table::Cell> cells;
    for (const auto& [name, value] : row.at) {
      cells.emplace_back(value.to_string());
    }
    const bool infeasible = row.status == optimize::Status::infeasible;
    cells.emplace_back(
        infeasible ? "infeasible" : proved_text(row.optimum, optimum_digits(result.request)),
        infeasible                                ? Tone::bad
        : row.status == optimize::Status::optimal ? Tone::plain
                                                  : Tone::doubtful);
    for (const Setting& coordinate : row.point) {
      cells.emplace_back(coordinate.value);
    }
    cells.emplace_back(joined(ids_of(row.binding), ", "));
    table.add_row(std::move(cells));
    for (const std::string& remark : row_remarks(row)) {
      table.add_line({"    " + remark, Tone::faint});
    }
  }
  return table_text(table, colour);
}

std::string many_rows_text(const OptimumReport& report, bool colour) {
  const optimize::Optimization& result = report.optimization;
  std::string gains;
  std::string commands;
  std::optional<std::vector<const Condition*>> implied;
  for (const optimize::Answer& row : result.rows) {
    std::vector<std::string> parts;
    for (const optimize::Relief& relief : row.reliefs) {
      parts.push_back(gain_text(relief) + " without " + relief.dropped->id);
    }
    gains += parts.empty() ? "" : "  " + wrapped(row_label(row) + ": " + joined(parts, "; "), 4);
    const std::string command = check_command_for(report, row);
    commands += command.empty() ? "" : "  " + printable(command) + "\n";
    implied = implied.value_or(row.implied);
    std::erase_if(*implied, [&](const Condition* condition) {
      return std::find(row.implied.begin(), row.implied.end(), condition) == row.implied.end();
    });
  }
  return rows_table_text(result, colour) +
         (commands.empty() ? "" : "\nCertified by:\n" + commands) +
         (gains.empty() ? "" : "\nGain from dropping a condition:\n" + gains) +
         implied_text(*implied, " in every row");
}

}  // namespace

std::string optimum_text(const OptimumReport& report, bool colour) {
  const optimize::Optimization& result = report.optimization;
  const System& system = *result.bound.system;
  std::string text =
      painted(system.title.empty() ? system.file : system.title, Tone::strong, colour) + "\n" +
      wrapped(goal_text(result)) + "\n";
  text +=
      result.rows.size() == 1 ? single_row_text(report, colour) : many_rows_text(report, colour);
  for (const std::string& caveat : optimum_caveats(result)) {
    text += wrapped(caveat, 2);
  }
  if (!system.premises.empty()) {
    text += wrapped("Premises, not checked: " + joined(system.premises, "; "), 2);
  }
  return text;
}

}  // namespace proviso::report
