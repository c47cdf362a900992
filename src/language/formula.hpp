#pragma once

#include <span>
#include <vector>

#include "language/syntax.hpp"

namespace proviso {

/// Turns syntax trees into expressions. A subclass says what the names mean.
class FormulaLowering {
 public:
  FormulaLowering() = default;
  FormulaLowering(const FormulaLowering&) = delete;
  FormulaLowering& operator=(const FormulaLowering&) = delete;
  virtual ~FormulaLowering() = default;

  /// Throws InputError; one from below that has no position gets that of the innermost formula.
  Expr lower(const syntax::Node& node);
  std::vector<Comparison> links_of(const syntax::Node& formula);

 protected:
  /// The value of a name or a call. This one knows the language's own functions and constants.
  virtual Expr apply(const syntax::Node& node, std::span<const Expr> arguments);
  /// Hears the value of each formula, after those inside it.
  virtual void lowered(const syntax::Node& /*node*/, const Expr& /*value*/) {}

 private:
  Expr combine(const syntax::Node& node, std::vector<Expr>& operands);
};

}  // namespace proviso
