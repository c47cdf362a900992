#pragma once

#include <string>
#include <vector>

#include "optimize/optimize.hpp"
#include "report/table.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// An optimization, and how to run `check` on the same input.
struct OptimumReport {
  optimize::Optimization optimization;
  /// The words before the settings: "proviso", "check", FILE and any flags.
  std::vector<std::string> check_words;
};

std::string optimum_text(const OptimumReport& report, bool colour);
Json optimum_json(const OptimumReport& report);
/// A row for each row of the optimization.
Table optimum_table(const optimize::Optimization& optimization);
/// That table, with a column for the caveats, as CSV has no notes.
std::string optimum_csv(const optimize::Optimization& optimization);

/// What the optimum does not cover, although a reader may think that it does.
std::vector<std::string> optimum_caveats(const optimize::Optimization& optimization);

/// The shell command that certifies the row's point; empty if there is none.
std::string check_command_for(const OptimumReport& report, const optimize::Answer& row);

/// An end rounded outward to `digits` digits, or "-inf" or "inf".
std::string proved_lower_text(const optimize::ProvedRange& range, int digits);
std::string proved_upper_text(const optimize::ProvedRange& range, int digits);

/// The digits to print of an optimum: enough that rounding keeps the width that was asked for.
int optimum_digits(const optimize::Request& request);

std::vector<std::string> ids_of(const std::vector<const Condition*>& conditions);

}  // namespace proviso::report
