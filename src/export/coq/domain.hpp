#pragma once

// Coq's division, ln and powers are total. So "has a value" is proved as a list of requirements,
// one for each operation that Proviso leaves undefined somewhere.

#include "export/coq/terms.hpp"

namespace proviso::coq {

/// `operand` has `signs`; or, with an exponent, `power_defined operand exponent`.
struct Requirement {
  Expr operand;
  Signs signs = Signs::any;
  std::optional<Expr> exponent{};

  friend bool operator==(const Requirement&, const Requirement&) = default;
};

/// The signs that the base of a power with this exponent may have.
Signs base_signs(const Rational& exponent);

/// Those of the operations inside `expr`, innermost first.
std::vector<Requirement> requirements_of(const Expr& expr);

std::string requirement_text(const Context& context, const Requirement& requirement);
bool is_recorded(const Context& context, const Requirement& requirement);
void record(Context& context, const Requirement& requirement, const std::string& proof);

/// Proves a requirement that is evident.
std::string requirement_proof(const Context& context, const Requirement& requirement);
/// Proves `power_defined` of the terms' texts, given that it is evident of their values.
std::string power_defined_proof(const Context& context, const Term& base, const Term& exponent);

/// Records that `expr` has a value, which must be evident.
void require_value(Context& context, const Expr& expr);
/// Records a fact's rewritten form, given the fact.
void carry_forward(Context& context, Rewriting& rewriting, const Fact& fact);
/// Records a fact, given its rewritten form.
void carry_back(Context& context, Rewriting& rewriting, const Fact& fact);

}  // namespace proviso::coq
