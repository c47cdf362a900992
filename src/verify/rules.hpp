#pragma once

#include "verify/evaluate.hpp"
#include "verify/fields.hpp"
#include "verify/verify.hpp"

namespace proviso::verify {

using Goals = std::vector<Goal>;

/// The goals that together imply `goal`, by the rule that `step` names.
/// Throws Wrong if the rule does not apply. docs/certificates.md states each rule.
Goals premises_of(const Goal& goal, const Field& step);

using Rules = std::map<std::string, Goals (*)(const Goal&, const Field&)>;
Rules rules_that_replace();
Rules rules_on_claims();
Rules rules_of_sums();
Goals by_cite(const Goal& goal, const Field& step);
Goals by_cover(const Goal& goal, const Field& step);
Goals by_points(const Goal& goal, const Field& step);
std::shared_ptr<Expansions> new_expansions();

inline constexpr int max_order = 64;
Evaluator evaluator_for(const Goal& goal, const Field& step);
void require_value(const Goal& goal, const Field& step, Expr e);
/// The variable that the step introduces, which neither the goal nor `others` may mention.
Expr new_variable(const Goal& goal, const Field& step, std::vector<Expr> others);
void add_goal(Goals& goals, Goal goal);
void add_if_not_empty(Goals& goals, const Goal& goal, Expr x, const std::optional<Range>& part);
/// Adds the claims that `value` is inside each finite end of the range.
void add_ends(Goals& goals, const Goal& goal, Expr value, const Range& range);

}  // namespace proviso::verify
