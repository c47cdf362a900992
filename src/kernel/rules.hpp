#pragma once

// The proof rules. A rule reduces a goal to its premises, in the order given here; a proof is a
// tree of rules. Methods only search for trees: soundness rests on `premises` (kernel.hpp) alone.
//
// "Evidently" means: by interval evaluation on the goal's box, using its facts. "Identical" means
// equal as ratios of polynomials (expr/algebra.hpp). A "new" variable is one that neither the goal
// nor the rule's other expressions mention.

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "kernel/goal.hpp"

namespace proviso::proof {

// Leaves.

/// The claim evidently has a value and a wanted sign, or the facts are evidently never all true.
struct Bound {};

/// Taylor's theorem about the middle of a bounded box, with the Lagrange remainder of this order.
/// Order 1 is the mean value form. The facts are not used.
struct Taylor {
  int order = 1;
};

/// The claim is expanded as a polynomial in its variables. Each is written as a + t, b - t or
/// (a + b t)/(1 + t) with t >= 0, by its range, and then all coefficients evidently have one sign.
struct Coefficients {};

/// The closed box is cut into parts as `cuts` says (numeric/models/cover.hpp). On each, Taylor
/// models of this order in `variables` show that at every point one of clause_terms is positive.
struct Cover {
  std::vector<std::string> variables;
  int order = 2;
  std::string cuts;
};

/// The ranges of these integer variables are halved, the earlier first, until the goal is evident
/// on every part, with each variable that has just one value replaced by it.
struct Points {
  std::vector<std::string> variables;
  /// If given, the tree of parts, root first: `.` is a part on which the goal is evident, `/`
  /// halves the first variable that has several values, and `<` takes its least value off.
  std::string cuts{};
};

// Rules on the box.

/// Premises: the parts up to `at` and from `at` on (for integers, beyond it). With `isolate`: the
/// parts below, at and above it. Empty parts are left out.
struct Split {
  std::string variable;
  Rational at;
  bool isolate = false;
};

/// Premises: the variable is on the inner side of `value`; the goal on that part, if not empty.
struct Narrow {
  std::string variable;
  Edge edge = Edge::lower;
  Rational value;
  bool open = false;
};

/// Premise: the goal with each variable whose range is one point replaced by its value.
struct Pin {};

/// Premises: for r = 0..modulus-1, the goal with modulus*quotient + r for the integer variable,
/// where `quotient` is a new integer variable. Empty classes are left out.
struct Residues {
  std::string variable;
  int modulus = 2;
  std::string quotient;
};

// Rules on the facts.

/// `fact.expr` evidently has a value. Premises: the goal given `fact`; the goal given its negation.
struct Cases {
  Fact fact;
};

/// The fact at this index is a formula, or says that something is not 0.
/// Premises: the goal given each of its cases (see `cases_of`).
struct Alternatives {
  std::size_t fact = 0;
};

/// `node` is abs, min, max or `if`, and evidently has a value. Unlike Corner, this replaces
/// nothing. Premises: the goal given each of its pieces (see `pieces_of`).
struct Pieces {
  Expr node;
};

/// The terms add up to 0 identically (see Expander), but by the rules of signs their sum is not 0.
/// So the region has no point. Farkas's lemma says that linear facts without a common point always
/// have such terms. Premises: the parts.
struct Linear {
  enum class Source { fact, lower_end, upper_end, part, law };
  struct Factor {
    Source source = Source::fact;
    /// Into the goal's facts, `parts` or inequalities_of(subject).
    std::size_t index = 0;
    /// For an end, the variable x: the factor is x - lower or upper - x. For a law, a node that
    /// evidently has a value.
    Expr subject{};

    friend bool operator==(const Factor&, const Factor&) = default;
  };
  /// The weight times the product of the factors' expressions.
  struct Term {
    Rational weight;
    std::vector<Factor> factors{};
  };
  std::vector<Term> terms;
  std::vector<Fact> parts{};
};

/// Premises: `fact`; the goal given `fact`.
struct Lemma {
  Fact fact;
};

/// Premise: the goal with only the facts at these indices.
struct Forget {
  std::vector<std::size_t> keep;
};

// Rules that substitute, in the claim and in the facts.

/// Replaces a variable or subexpression by something equal, which may use a new variable.
/// Premises: definition - lower end and upper end - definition are positive or nonnegative, for
/// each finite end of the new range; replacement[definition] - target is zero; the new goal.
/// The definition of an integer variable is evidently an integer.
struct Change {
  struct NewVariable {
    Side side;
    Expr definition;
  };
  Expr target;
  Expr replacement;
  std::optional<NewVariable> fresh{};
};

/// Replaces a variable by lower + t*(upper - lower), for a new real t from 0 to 1, open as stated.
/// Premises: variable - lower and upper - variable are positive or nonnegative; the new goal.
struct Between {
  std::string variable;
  Expr lower;
  Expr upper;
  bool lower_open = false;
  bool upper_open = false;
  std::string fraction;
};

/// `node` evidently has a value. For abs(a), with d = a, and for min(a, b) and max(a, b), with
/// d = a - b, the premises are the goal with the right branch for `node`, given d >= 0 and given
/// d < 0. For floor(a) or ceil(a), the premise has a - t or a + t, for a new real t in [0, 1).
/// For if(F, a, b), only F need evidently have a value, and the premises are the goal with a for
/// `node`, given F > 0, and with b, given F <= 0.
struct Corner {
  Expr node;
  std::string fraction{};
};

/// Replaces floor(a) or ceil(a) by `value`, evidently an integer. With d = a - value for floor and
/// d = value - a for ceil, the premises are d >= 0; 1 - d > 0; the new goal.
struct Round {
  Expr node;
  Expr value;
};

/// Taylor's theorem for node = f(a), a function of one operand or a power with a number as its
/// exponent. With h = a - centre, the premise has in its place
///   sum over k < order of f^(k)(centre) / k! * h^k  +  t * h^order,
/// for a new real t whose closed range evidently holds f^(order) / order! between a and `centre`.
struct Series {
  Expr node;
  Expr centre;
  int order = 1;
  Side remainder;
};

// Rules on the claim.

/// The claim evidently has a value and is identical to `form`, which evidently has a value and a
/// wanted sign given `parts`. Premises: the parts. Without parts, this is a polynomial identity.
struct Combine {
  Expr form;
  std::vector<Fact> parts{};
};

/// The mean value theorem from a finite end of the variable's range, which is taken as real. Facts
/// that mention the variable are dropped. Premises: the claim has a value on the range with that
/// end; its derivative has the signs `slope` inside the range; it has the signs `at_end` there.
struct Monotone {
  std::string variable;
  Edge from = Edge::lower;
  Signs slope = Signs::nonnegative;
  Signs at_end = Signs::nonnegative;
};

/// The claim e >= 0, for an e that is evidently an integer. Premise: e + 1 > 0.
struct Integrality {};

/// The claim evidently has a value and is identical to larger - smaller.
/// Premises: larger >= 0; smaller >= 0; larger^exponent - smaller^exponent has the wanted signs.
struct Raise {
  Expr larger;
  Expr smaller;
  int exponent = 2;
};

/// As Raise, with logarithms (see `logarithm_of`). Premises: each base of `larger`, then of
/// `smaller`, is positive; the difference of their logarithms has the wanted signs.
struct Logarithm {
  Expr larger;
  Expr smaller;
};

/// `node` is log(a), evidently has a value, and a is identical to the product of base^exponent over
/// `factors`. Premises: each base of each factor (see `logarithm_of`) is positive; the goal with
/// 0 + exponent*logarithm_of(base) + ... for `node` in the claim.
struct Expand {
  Expr node;
  std::vector<std::pair<Expr, std::int64_t>> factors;
};

/// The claim evidently has a value, may be 0, and is identical to right - left for the law of this
/// name (expr/function.hpp) on `terms`, which evidently have values. Premises: its conditions.
struct ByLaw {
  std::string name;
  std::vector<Expr> terms;
};

/// Applies the principle of this name (principle.hpp) to `terms`, with these new variables.
/// Premises: its conditions; the goal given its conclusions.
struct Cite {
  std::string name;
  std::vector<Expr> terms;
  std::vector<std::string> variables{};
};

using Rule =
    std::variant<Bound, Taylor, Coefficients, Split, Narrow, Pin, Residues, Cases, Lemma, Forget,
                 Change, Between, Corner, Round, Series, Combine, Monotone, Integrality, Raise,
                 Logarithm, Expand, ByLaw, Alternatives, Pieces, Linear, Cover, Points, Cite>;

}  // namespace proviso::proof
