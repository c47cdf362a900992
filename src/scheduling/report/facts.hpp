#pragma once

#include <string>
#include <vector>

#include "report/table.hpp"
#include "scheduling/crosscheck/fact_tests.hpp"
#include "support/json.hpp"

// The named facts in a report of `crosscheck`. All require at least one fact. Nothing is escaped.

namespace proviso::report {

Table fact_table(const crosscheck::FactTests& tests);
/// "Of 16 named facts, 15 held on every run that exercised them, and 1 is untested."
std::string fact_summary_text(const crosscheck::FactTests& tests);
/// Which runs were tried, and what the table's columns mean.
std::string fact_scope_text(const crosscheck::FactTests& tests);
/// A sentence for each violated fact, with the instance.
std::vector<std::string> fact_violation_texts(const crosscheck::FactTests& tests);

Json facts_json(const crosscheck::FactTests& tests);

}  // namespace proviso::report
