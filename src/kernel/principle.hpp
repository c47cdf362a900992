#pragma once

// A principle is a theorem about binders, which rule Cite applies. Each kernel/principles/NAME.cpp
// defines `std::vector<Principle> NAME_principles()`, and the build lists them. The checker has the
// same under the same names, and they must build the very same expressions.

#include <string_view>

#include "expr/claim.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {

/// A use of a principle on a goal.
struct Citation {
  Kernel& kernel;
  const Goal& goal;
  Precision bits;
  const Cite& rule;

  [[nodiscard]] const Expr& term(std::size_t index) const { return rule.terms[index]; }
  [[nodiscard]] const std::string& name(std::size_t index) const { return rule.variables[index]; }
  [[nodiscard]] Expr variable(std::size_t index) const { return Expr::variable(name(index)); }
  /// Whether `expr`, which has no new variable, is evidently an integer wherever it has a value.
  [[nodiscard]] bool is_integer(const Expr& expr) const;
};

/// For all values of some new variables at which the `given` facts are true, so is the claim.
/// A range may mention earlier variables. Its ends must have values, which is a premise too.
struct Requirement {
  Fact claim;
  std::vector<Variable> for_all{};
  std::vector<Fact> given{};
};

/// At each point at which the conditions are met, the conclusions are true for some values of the
/// new variables `some`.
struct Implication {
  std::vector<Requirement> conditions;
  std::vector<Fact> conclusions;
  std::vector<Variable> some{};
};

struct Principle {
  std::string_view name;
  /// For --explain, as in "by induction".
  std::string_view wording;
  /// How many terms it takes that have no new variable, and after them how many that may have.
  std::size_t terms = 0;
  std::size_t functions = 0;
  std::size_t variables = 0;
  /// Nothing if it does not apply to these terms.
  std::optional<Implication> (*state)(const Citation&) = nullptr;
};

const std::vector<Principle>& all_principles();
/// Null if there is none.
const Principle* find_principle(std::string_view name);

/// The premises of rule Cite.
std::optional<std::vector<Goal>> premises_by_principle(const Citation& citation);

/// The fact that `formula` is true: for a comparison, its own.
Fact fact_that(const Expr& formula);
/// That `value` has a value, and then that it is inside each finite end of `range`.
std::vector<Requirement> lies_within(const Expr& value, const Variable& range);

}  // namespace proviso::proof
