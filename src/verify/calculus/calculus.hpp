#pragma once

// What the rows of `integral`, `root`, `min` and `max` share. docs/integrals.md has the theorems.

#include "verify/binders.hpp"

namespace proviso::verify {

inline Value value_in(const Interval& values) { return {values, signs_in(values)}; }
inline Value no_enclosure() { return {whole_line(2), any, false, false}; }
inline bool is_bounded(const Interval& a) { return !a.low.is_infinite() && !a.high.is_infinite(); }
inline Interval meet(const Interval& a, const Interval& b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high), std::max(a.bits, b.bits)};
}
inline bool is_compact(const Range& range) {
  return range.end[lower] && range.end[upper] && !range.is_open[lower] && !range.is_open[upper];
}

// These only decide how long to go on.
inline Dyadic width(const Interval& a) { return (a + -a).high; }
inline Dyadic doubled(const Dyadic& x, std::int64_t times) {
  return x.is_infinite() ? x : Dyadic{x.mantissa, x.exponent + times};
}
inline Dyadic a_quarter_more(const Dyadic& x) {
  return x.is_infinite() ? x : Dyadic{5 * x.mantissa, x.exponent - 2};
}
/// The binary digits at which integrals and extrema aim.
inline std::int64_t accuracy_at(std::int64_t bits) {
  return std::min<std::int64_t>(std::max(12 + bits / 8, bits / 2 - 80), 192);
}

/// Expressions as functions of x, with their Taylor coefficients on one piece of the line.
class Curve {
 public:
  /// `outer` has the values of the other variables of `f`.
  Curve(Evaluator outer, Expr f, Expr x);

  const Value& move_to(const Value& piece, const Interval& step = constant(1));
  /// Holds step^k f^(k)(x)/k! on the piece, where f is k times differentiable. For k = 1, f need
  /// only be continuous, and this holds its difference quotients.
  std::optional<Interval> coefficient(std::size_t k) { return term(f_, k); }

 private:
  bool moves(Expr e);
  std::optional<Interval> term(Expr e, std::size_t k);
  std::optional<Interval> next_term(Expr e, std::size_t k);
  std::optional<Interval> by_chain_rule(Expr e, std::size_t k);
  std::optional<Interval> of_binder(Expr e, std::size_t k);
  std::optional<Interval> convolution(Expr a, Expr b, std::size_t from, std::size_t k,
                                      bool weighted = false);

  Evaluator outer_;
  Evaluator on_piece_;
  Expr f_;
  Expr x_;
  Interval step_;
  std::map<Expr, bool> moves_;
  std::map<Expr, std::vector<std::optional<Interval>>> series_;
};

/// a + t or b - t for a finite end, and -1/t or 1/t for an infinite one.
Expr place_near_end(const Range& range, Side side, Expr t);
/// An integral's body there, times the size of that place's derivative.
Expr integrand_near_end(Expr integral, Side side, Expr t);

/// A function of t, written for 0 < t <= 1/4 as c t^p L^q, where L = -log t. The factor c is an
/// expression in t, u = 1/L and some unknown numbers between 0 and 1.
class EndAnalysis {
 public:
  /// Without `outer`, nothing is known of the other variables.
  EndAnalysis(Expr function, Expr t, Evaluator* outer);

  /// Encloses the function for t from 0, which is left out, up to any positive number in `reach`;
  /// or with `integrated`, its integral over that range, if that converges absolutely.
  Value enclosure(const Interval& reach, bool integrated);

  /// If the function has values near 0 and the conditions are true, then it is (c + o(1)) t^p L^q,
  /// where c is bounded. It is given if it has no unknown.
  struct Leading {
    std::optional<Expr> c;
    Expr p;
    Expr q;
    std::vector<Fact> conditions;

    /// The integral converges at 0 if this is positive.
    [[nodiscard]] Expr excess() const { return p != -1 ? p + 1 : -1 - q; }
  };
  std::optional<Leading> leading();

 private:
  struct Form {
    Expr c;
    Expr p{};
    Expr q{};
  };
  Form form_of(Expr e);
  Form form_of_operation(Expr e);
  std::optional<Form> form_of_call(Expr e, const Form& a);
  Form without_cancellation(Form form);
  Expr scaled(const Form& form, const Form& scale);
  Expr sign_of_factor(Expr c);
  Expr unknown(Signs signs = nonnegative);
  [[nodiscard]] bool is_fixed(Expr e) const;
  [[nodiscard]] Signs signs(Expr e) const;
  std::optional<Expr> at_zero(Expr e, const std::vector<Expr>& variables,
                              std::vector<Fact>* conditions = nullptr) const;

  Expr t_;
  Expr u_;
  Evaluator* outer_;
  std::map<Expr, Signs> unknowns_;
  /// The form is right where all these have values, for all values of the unknowns.
  std::vector<Expr> needs_;
  std::map<Expr, Form> forms_;
  Form form_;
};

Value integral_value(Expr node, Evaluator& around);
Value root_value(Expr node, Evaluator& around);
/// For `min` and `max`.
Value extremum_value(Expr node, Evaluator& around);
/// Holds the difference quotients of a `min` or `max` as x moves over its values in `on_piece`.
std::optional<Interval> slope_of_extremum(Expr node, Expr x, Evaluator& on_piece);

/// Whether the function of a call is continuous on all of its domain.
bool is_continuous_call(Expr e);
/// Whether the form of `e` shows that it is continuous in these variables together, on the set
/// where it has a value.
bool is_plainly_continuous(Expr e, const std::vector<Expr>& variables);
/// Leibniz's rule: the derivative on any box on which both it and the integral are enclosed.
Expr leibniz_derivative(Expr node, Expr p, Expr (*guard)(Expr) = sqrt);
/// The same for a root, by the implicit function theorem.
Expr implicit_derivative(Expr node, Expr p);

/// The formula that the body of a binder has no value somewhere on its range.
Expr somewhere_without_value(Expr node);
/// How much better `value` is than `other`, for a `min` or a `max`.
inline Expr advantage(Expr node, Expr value, Expr other) {
  return node->binds("min") ? other - value : value - other;
}

}  // namespace proviso::verify
