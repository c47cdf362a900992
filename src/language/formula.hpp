#pragma once

#include <span>
#include <string>
#include <vector>

#include "language/syntax.hpp"

namespace proviso {

/// The formula that all the links are true.
Expr conjunction_of(std::span<const Comparison> links);

/// Turns syntax trees into expressions. A subclass says what the names mean.
class FormulaLowering {
 public:
  FormulaLowering() = default;
  FormulaLowering(const FormulaLowering&) = delete;
  FormulaLowering& operator=(const FormulaLowering&) = delete;
  virtual ~FormulaLowering() = default;

  /// A formula gives the expression that is 1 where it is true and 0 where it is false.
  /// Throws InputError; one from below that has no position gets that of the innermost formula.
  Expr lower(const syntax::Node& node);
  /// One link for each relation of a chain, also under `and`, and one that carries any other part.
  std::vector<Comparison> links_of(const syntax::Node& formula);

 protected:
  /// The value of a name or a call. This one knows the language's own functions and constants.
  virtual Expr apply(const syntax::Node& node, std::span<const Expr> arguments);
  /// Hears the value of each formula, after those inside it.
  virtual void lowered(const syntax::Node& /*node*/, const Expr& /*value*/) {}
  /// The value of an `if`.
  virtual Expr choose(const syntax::Node& node);
  /// The value of `body`, in which `name` means `value`. This one knows no binders.
  virtual Expr lower_with(const std::string& name, const Expr& value, const syntax::Node& body);

 private:
  Expr value_of_node(const syntax::Node& node);
  std::vector<Expr> lower_children(const syntax::Node& node);
  Expr bind(const syntax::Node& node);

  int open_binders_ = 0;
};

}  // namespace proviso
