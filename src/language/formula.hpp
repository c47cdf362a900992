#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "language/family.hpp"
#include "language/syntax.hpp"

namespace proviso {

/// The most terms or cases that binders inside each other unfold to.
inline constexpr std::int64_t max_unfolded_cases = 1'000'000;
/// The most values that the binders of one statement give their names.
inline constexpr std::int64_t max_unfolding_steps = 10'000'000;

/// The formula that all the links are true.
Expr conjunction_of(std::span<const Comparison> links);

/// Turns syntax trees into expressions. A subclass says what the declared names mean.
/// The checker's FormulaReader builds the very same expressions.
class FormulaLowering {
 public:
  FormulaLowering() = default;
  FormulaLowering(const FormulaLowering&) = delete;
  FormulaLowering& operator=(const FormulaLowering&) = delete;
  virtual ~FormulaLowering() = default;

  /// A formula gives the expression that is 1 where it is true and 0 where it is false.
  /// Throws InputError; one from below that has no position gets that of the innermost formula.
  Expr lower(const syntax::Node& node);
  /// One link for each relation of a chain, also under `and` and an unfolded `forall`, and one that
  /// carries any other part.
  std::vector<Comparison> links_of(const syntax::Node& formula);

 protected:
  struct BoundFamily {
    FamilyShape shape;
    std::vector<Expr> members;
  };
  struct BoundValue {
    std::string name;
    Expr value;
    std::shared_ptr<const BoundFamily> family{};
  };
  /// What stands around the formula in hand, within one definition.
  struct Context {
    /// The innermost is last.
    std::vector<BoundValue> bound{};
    int open_choices = 0;
    /// Whether it is in a branch that an `if` never takes.
    bool is_dead = false;
    /// The variables of which one value is being unfolded.
    std::vector<std::pair<Expr, std::int64_t>> pinned{};
    /// In a sketch, a quantifier over a family is not unfolded. It only tells which cases of an
    /// outer one need no closer look.
    bool is_sketch = false;
    /// Whether a function is only tried, on variables that are named like its arguments.
    bool is_trial = false;
    /// The product of the numbers of terms of the binders around.
    std::int64_t cases = 1;
    /// An estimate of the product of the cases of the quantifiers over families around.
    double repeats = 1;
    /// How many members the quantifiers around bind.
    std::size_t members = 0;

    /// A function's body sees none of the names here.
    [[nodiscard]] Context of_callee() const {
      return {{}, 0, is_dead, {}, is_sketch, is_trial, cases, repeats, members};
    }
  };

  /// The value of a name or a call that no binder binds. This one knows the language's own.
  virtual Expr apply(const syntax::Node& node, std::span<const Expr> arguments);
  /// The same for a member. This one knows no families.
  virtual Expr select(const syntax::Node& node, std::span<const Expr> indices);
  [[nodiscard]] virtual Span span_of_declared(const std::string& /*variable*/) const { return {}; }
  /// Hears the value of each formula, after those inside it.
  virtual void lowered(const syntax::Node& /*node*/, const Expr& /*value*/) {}

  /// As FamilyShape::select. Throws TooLarge if the binders around would make too many of its
  /// trees.
  Expr pick(const FamilyShape& shape, std::span<const Expr> indices,
            const FamilyShape::Members& members);
  /// The ends of a range that is no list, for a variable of this name.
  Variable range_from(const syntax::Range& range, const std::string& name);
  /// Throws InputError if an end can have infinitely many values.
  FamilyShape shape_from(const std::vector<syntax::Range>& indices, std::size_t most);

  /// Hears the formula of each case of a quantifier over a family, with that family.
  virtual void unfolded(const syntax::Node& /*binder*/, const BoundFamily& /*family*/,
                        const Expr& /*formula*/) {}

  Context context_;
  const Spans spans_ = [this](const Expr& variable) { return span_of_variable(variable); };
  std::int64_t unfolding_steps_ = 0;
  /// How many quantifiers have been left folded in sketches.
  std::int64_t sketched_ = 0;

 private:
  class FamilyCases;

  Expr value_of_node(const syntax::Node& node);
  Expr choose(const syntax::Node& node);
  Expr value_of_name(const syntax::Node& node);
  std::vector<Expr> lower_children(const syntax::Node& node);

  // In binders.cpp.
  Expr bind(const syntax::Node& node);
  std::vector<Comparison> links_of_forall(const syntax::Node& node);
  std::optional<std::vector<Expr>> points_of(const Variable& range, const syntax::Node& body);
  template <typename Visit>
  void unfold(const syntax::Node& node, const std::vector<Expr>& points, Visit visit);
  Expr bind_listed(const syntax::Node& node);
  Expr bind_folded(const syntax::Node& node, Variable range);
  Expr lower_body(const syntax::Node& node, BoundValue bound);
  /// Variables for bound names. No file can spell their names and none is used twice, so nothing
  /// that a body reaches through a `let` is captured.
  std::vector<Expr> placeholders(std::size_t count, const Span& span);
  void count_unfolding_step();
  [[nodiscard]] Span span_of_variable(const Expr& variable) const;

  // In family_quantifiers.cpp.
  Expr bind_family(const syntax::Node& node);
  Expr sketch_family(const syntax::Node& node);
  Expr split_on(const Expr& variable, const syntax::Node& node);
  std::optional<std::vector<Expr>> values_of_members(const syntax::Range& range);

  /// By the number in the placeholder's name.
  std::vector<Span> placeholder_spans_;
};

}  // namespace proviso
