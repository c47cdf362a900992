#pragma once

#include "export/coq/script.hpp"

namespace proviso::coq {

/// A Coq term and the Expr that it equals. They differ because building an Expr folds numbers and
/// neutral operands, and because of substitutions.
struct Term {
  std::string text;
  Expr value;
  /// Proves text = Context::text(value); empty if the two are the same.
  std::string proof{};
};

/// `expr` as it stands.
Term term_of(const Context& context, const Expr& expr);

/// With `natural`, the text is x ^ n, and the second operand must be the number n.
Term operation(const Context& context, const Operation& op, const std::vector<Term>& operands,
               bool natural = false);

/// A term for `text`, given a proof that it equals equal.text.
Term restated(const std::string& text, const std::string& proof, const Term& equal);

/// Proves term.text = Context::text(term.value), even if they are the same.
std::string equation_of(const Term& term);

/// Turns a proof that term.text has `signs` into one that term.value has, and back.
std::string sign_of_value(const Context& context, const Term& term, Signs signs,
                          const std::string& proof);
std::string sign_of_text(const Context& context, const Term& term, Signs signs,
                         const std::string& proof);

/// Does what `substitute` does, with proofs.
class Rewriting {
 public:
  explicit Rewriting(const Context& context) : context_(context) {}

  /// Puts `replacement` for `target`.
  void add(const Expr& target, const Term& replacement) { done_[target] = replacement; }
  /// The same, given a proof that they are equal.
  void add(const Expr& target, const Expr& replacement, const std::string& proof) {
    add(target, {context_.text(target), replacement, proof});
  }
  Term operator()(const Expr& expr);

 private:
  const Context& context_;
  std::unordered_map<Expr, Term> done_;
};

}  // namespace proviso::coq
