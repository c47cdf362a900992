#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "expr/calculus/setting.hpp"
#include "expr/claim.hpp"
#include "expr/evaluate.hpp"

namespace proviso::calculus {

/// a + t or b - t for a finite end of the range, and -1/t or 1/t for an infinite one.
Expr place_near_end(const Variable& range, bool upper, const Expr& t);
/// An integral's body there, times the size of that place's derivative.
Expr integrand_near_end(const Expr& integral, bool upper, const std::string& t);

/// A function of t, written for 0 < t <= 1/4 as c t^p L^q, where L = -log t. The factor c is an
/// expression in t, 1/L and some unknown numbers between 0 and 1, and is meant to be regular at 0.
/// The checker's verify/calculus/ends.cpp builds the very same expressions.
class EndAnalysis {
 public:
  /// Gives the signs that an expression in the other variables evidently has.
  using SignsOf = std::function<Signs(const Expr&)>;
  EndAnalysis(const Expr& function, const std::string& t, SignsOf signs);

  /// Encloses the function for t from 0, which is left out, up to any number in `reach`.
  Enclosure values(const Setting& setting, const Interval& reach);
  /// Encloses its integral over the same range, if that converges absolutely.
  Enclosure area(const Setting& setting, const Interval& reach);

  // If the function has values near 0, and the conditions that these give are true, then it has
  // this limit at 0; its integral converges absolutely at 0; its integral diverges at 0.
  struct Limit {
    Expr value;
    std::vector<Fact> conditions;
  };
  std::optional<Limit> limit();
  std::optional<std::vector<Fact>> convergence();
  std::optional<std::vector<Fact>> divergence();

 private:
  struct Form {
    Expr c;
    Expr p = 0;
    Expr q = 0;
  };
  Form form_of(const Expr& expr);
  Form form_of_operation(const Expr& node);
  std::optional<Form> form_of_call(const Expr& node, const Form& a);
  Form without_cancellation(Form form);
  Expr scaled(const Form& form, const Form& scale);
  Expr sign_of_factor(const Form& form);
  Expr unknown(bool positive = false);
  [[nodiscard]] bool is_fixed(const Expr& expr) const;
  [[nodiscard]] Signs signs(const Expr& expr) const;
  std::optional<Expr> at_zero(const Expr& expr, const std::vector<Expr>& variables,
                              std::vector<Fact>* conditions = nullptr) const;
  std::optional<Limit> leading_factor();
  /// Encloses c, p and q.
  std::optional<std::vector<Enclosure>> enclose_form(const Setting& setting, const Interval& reach);

  Expr t_;
  /// 1/L.
  Expr u_;
  SignsOf signs_;
  /// The unknown numbers, and whether each is positive.
  std::vector<std::pair<Expr, bool>> unknowns_;
  /// The form is right where all these have values, for all values of the unknowns.
  std::vector<Expr> needs_;
  std::unordered_map<Expr, Form> forms_;
  Form form_;
  std::optional<Evaluator> evaluator_;
};

}  // namespace proviso::calculus
