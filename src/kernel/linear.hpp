#pragma once

// What the rule Linear and the rules that split its cases rest on.

#include <optional>
#include <vector>

#include "kernel/expander.hpp"
#include "kernel/rules.hpp"

namespace proviso::proof {

/// Lists of facts. At each point under discussion, all the facts of some list are true.
using CaseList = std::vector<std::vector<Fact>>;

/// Where `fact` is true: for a formula, the conjuncts of each alternative; for e != 0, e > 0 and
/// e < 0. Empty for any other fact.
CaseList cases_of(const Fact& fact);

/// Where `node` has a value, for abs, min, max and `if`: the condition of each branch, and last
/// that node - branch is 0. Empty for any other node.
CaseList pieces_of(const Expr& node);

/// Facts that are true where `node` has a value: max and abs are at least each branch, min is at
/// most each, and floor and ceil are on one side of their operand, by less than 1.
std::vector<Fact> inequalities_of(const Expr& node);

/// Nothing if there is no such fact, end, part or law.
std::optional<Fact> fact_of(const Goal& goal, const Linear& rule, const Linear::Factor& factor);

/// Whether the terms add up to 0 identically, though their signs say that they do not.
bool is_contradiction(const Goal& goal, const Linear& rule, Expander& expander);

/// The ranges in the premises of a split.
std::vector<Range> parts_of(const Range& range, const Split& rule);

}  // namespace proviso::proof
