#pragma once

#include <string>
#include <vector>

#include "report/table.hpp"
#include "support/json.hpp"
#include "survey/columns.hpp"

namespace proviso::report {

/// What a table of conditions shows.
struct ConditionColumns {
  SystemCheck check;
  std::vector<survey::Column> columns{};
  /// Margins are rounded down to this many significant digits.
  int digits = 4;
  /// Leaves the descriptions out of a table for people.
  bool brief = false;
};

/// For people: columns that would be empty are left out, and notes give the setup and the results.
Table conditions_table(const ConditionColumns& data);
/// For programs: always the same columns, and bare numbers. A last one has any caveats.
Table conditions_records(const ConditionColumns& data);
/// check_json, with each formula in LaTeX and with the columns.
Json conditions_json(const ConditionColumns& data);

/// An `align` environment with a tag and a label for each condition.
std::string conditions_align(const BoundSystem& bound, const std::string& prefix, bool standalone);

/// `\PrefixKind{key}` prints `value`.
struct Macro {
  std::string kind;
  std::string key;
  Phrase value;
};

std::vector<Macro> condition_macros(const ConditionColumns& data);
/// Each cell as \PrefixCell{row,column}, by the row's first cell and the column's key.
std::vector<Macro> cell_macros(const Table& table);
/// Definitions for a preamble. Using a key that is not among them stops LaTeX with an error.
/// `caveats` (see caveats_of) stand in a comment, and \PrefixNote{caveats} prints them.
std::string macros_latex(std::vector<Macro> macros, const std::string& prefix,
                         const std::vector<std::string>& caveats = {});

/// A LaTeX comment for each sentence.
std::string latex_comments(const std::vector<std::string>& sentences);

}  // namespace proviso::report
