#pragma once

#include "prove/linear/case_search.hpp"

namespace proviso::proof::arithmetic {

/// Branches on what the solution of each linear program violates. It is complete for linear facts
/// with cases, over reals and bounded integers. Any other term is an unknown of its own.
class LinearSearch : public CaseSearch {
 public:
  /// Integers without bounds may be split for ever, so that stops after `unbounded_work`.
  LinearSearch(Search& search, const Goal& goal, std::int64_t work, std::int64_t unbounded_work);

  /// Whether it stopped only for lack of `unbounded_work`.
  [[nodiscard]] bool gave_up_on_integers() const { return gave_up_on_integers_; }

 protected:
  SharedPlan explore() override;
  /// May assume what cuts a flawed solution off, before any case is split. Tells whether it did.
  virtual bool tighten(const Finding& /*finding*/) { return false; }
  /// What to do about a product or a function. By default, nothing.
  virtual SharedPlan refine(const Finding& finding);

 private:
  void dive(Finding finding);
  [[nodiscard]] bool is_bounded_term(const Expr& whole) const;

  /// What is left of the budget when `unbounded_work` is spent.
  std::int64_t reserve_;
  bool gave_up_on_integers_ = false;
};

/// What the terms of a goal are made of, in all its cases.
struct Survey {
  /// Whether there are only linear terms, under corners, roundings and formulas.
  bool is_linear = true;
  bool has_cases = false;
  bool has_binder = false;
  /// The comparisons, and the operands of corners and roundings.
  std::vector<Expr> terms;
};

/// May throw TooLarge.
Survey survey_of(const Goal& goal, Expander& expander);

}  // namespace proviso::proof::arithmetic
