#pragma once

// A principle is a theorem about binders, which the rule `cite` applies. Each principles/NAME.cpp
// defines `std::vector<Principle> NAME_principles()`, and the build lists them.

#include "verify/binders.hpp"

namespace proviso::verify {

struct Citation {
  std::vector<Expr> terms;
  /// They are new, and distinct.
  std::vector<Expr> variables;
  /// On the goal's region.
  Evaluator& evaluator;
};

/// For all values of some new variables at which the `given` facts are true, so is the claim.
/// A range may mention earlier variables. Its ends must have values, which is a goal too.
struct Requirement {
  Fact claim;
  std::vector<Over> for_all{};
  std::vector<Fact> given{};
};

/// At each point at which the conditions are met, the conclusions are true for some values of the
/// new variables `some`.
struct Implication {
  std::vector<Requirement> conditions;
  std::vector<Fact> conclusions;
  std::vector<Over> some{};
};

struct Principle {
  std::string_view name;
  /// How many terms it takes that have no new variable, and after them how many that may have.
  std::size_t terms = 0;
  std::size_t functions = 0;
  std::size_t variables = 0;
  /// Throws Wrong if it does not apply to these terms.
  Implication (*state)(const Citation&) = nullptr;
};

std::vector<Principle> all_principles();

/// The fact that `formula` is true: for a comparison, its own.
Fact fact_that(Expr formula);
/// The same for each of its conjuncts.
std::vector<Fact> facts_that(Expr formula);
/// That `value` has a value, and then that it is inside each finite end of `range`.
std::vector<Requirement> lies_within(Expr value, const Range& range);

}  // namespace proviso::verify
