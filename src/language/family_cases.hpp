#pragma once

#include <memory>
#include <unordered_set>
#include <vector>

#include "language/formula.hpp"

namespace proviso {

/// Unfolds a quantifier over a family. The members get their values one after the other, and a
/// choice is dropped as soon as it settles the formula, so the work follows the cases that are
/// left.
class FormulaLowering::FamilyCases {
 public:
  /// `values` are the numbers that each member takes.
  FamilyCases(FormulaLowering& lowering, const syntax::Node& node, const FamilyShape& shape,
              std::vector<Expr> values);

  /// The body, with a variable for each member.
  Expr sketch();
  /// The distinct cases that are not idle. Throws TooLarge.
  std::vector<Expr> all();

 private:
  struct Size {
    double steps = 0;
    double cases = 0;
  };

  [[nodiscard]] Span span_of_values() const;
  Expr with_value(const Expr& formula, std::size_t member, const Expr& value);
  void descend(std::size_t member, const Expr& formula);
  void add_case(const Expr& formula);
  Size estimate(const Expr& formula);
  void refuse_if_hopeless(const Size& size) const;

  FormulaLowering& lowering_;
  const syntax::Node& node_;
  std::vector<Expr> values_;
  Span span_;
  std::size_t first_placeholder_;
  std::vector<Expr> variables_;
  std::shared_ptr<BoundFamily> family_;
  /// The value of a case that does not count: true for forall, and false for exists.
  Expr idle_;
  /// About how often the binders around repeat this one.
  double repeats_;
  /// Whether the sketch is the body itself.
  bool is_exact_ = true;
  std::vector<Expr> cases_;
  std::unordered_set<Expr> seen_;
  double steps_ = 0;
};

}  // namespace proviso
