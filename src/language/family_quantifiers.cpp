// forall and exists over a family.

#include <algorithm>
#include <array>
#include <utility>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "language/family_cases.hpp"

namespace proviso {
namespace {

/// A variable in an end is taken value by value if it has no more than these.
constexpr std::int64_t most_split_values = 100;
constexpr std::size_t most_split_variables = 20;

/// The first from the left that has more than one value, if it has only a few.
std::optional<Expr> variable_to_split(const Expr& end, const Spans& spans) {
  Expr part = settled(end, spans);
  while (!part.is_constant() && !part.operands().empty()) {
    part = Expr(*std::ranges::find_if_not(part.operands(), &Expr::is_constant));
  }
  const Span span = part.op() == Op::variable ? spans(part) : Span{};
  return span.is_bounded && span.high - span.low < most_split_values ? std::optional(part)
                                                                     : std::nullopt;
}

}  // namespace

FamilyShape FormulaLowering::shape_from(const std::vector<syntax::Range>& indices,
                                        std::size_t most) {
  FamilyShape shape;
  for (const syntax::Range& index : indices) {
    const Variable ends = range_from(index, "");
    try {
      if (ends.lower && ends.upper &&
          shape.add_index(ends.lower->value, ends.upper->value, spans_, most)) {
        continue;
      }
    } catch (const TooLarge& error) {
      throw TooLarge(error.what(), index.position);
    }
    throw InputError("a family needs a size that is a number, or has finitely many values",
                     index.position,
                     "give each variable here integers between two ends: integer k in 1..10");
  }
  return shape;
}

std::optional<std::vector<Expr>> FormulaLowering::values_of_members(const syntax::Range& range) {
  if (range.form != syntax::Range::Form::list) {
    return points_of(range_from(range, ""), {});
  }
  std::vector<Expr> values;
  for (const syntax::Node& item : range.values) {
    values.push_back(settled(lower(item), spans_));
    if (!values.back().is_number() && !context_.is_sketch) {
      throw InputError("the values of a bound family must be numbers", item.position);
    }
  }
  return std::ranges::all_of(values, &Expr::is_number) ? std::optional(values) : std::nullopt;
}

// If the body folds to true or to false, so does the quantifier, unless its range is empty.
Expr FormulaLowering::sketch_family(const syntax::Node& node) {
  ++sketched_;
  const std::optional<std::vector<Expr>> values = values_of_members(node.over->range);
  const auto is_number = [&](const syntax::Node* end) {
    return settled(lower(*end), spans_).is_number();
  };
  if (std::ranges::count_if(nodes_in(node.over->indices), is_number) ==
          2 * std::ssize(node.over->indices) &&
      values && !values->empty()) {
    return FamilyCases(*this, node, shape_from(node.over->indices, max_bound_members), *values)
        .sketch();
  }
  return as_formula(placeholders(1, {})[0]);
}

Expr FormulaLowering::split_on(const Expr& variable, const syntax::Node& node) {
  const bool is_forall = node.text == binders::forall.name;
  const Span span = spans_(variable);
  if (context_.pinned.size() >= most_split_variables) {
    throw TooLarge("the ends of a bound family use more than the limit of " +
                   std::to_string(most_split_variables) + " variables");
  }
  std::vector<Expr> cases;
  // The largest comes first, so that a formula past a limit is refused at once.
  for (std::int64_t value = span.high; value >= span.low; --value) {
    count_unfolding_step();
    context_.pinned.emplace_back(variable, value);
    const std::array parts{
        truth_of({variable, is_forall ? Relation::not_equal : Relation::equal, value}),
        bind_family(node)};
    context_.pinned.pop_back();
    cases.push_back(is_forall ? any_of(parts) : all_of(parts));
  }
  std::ranges::reverse(cases);
  return is_forall ? all_of(cases) : any_of(cases);
}

Expr FormulaLowering::bind_family(const syntax::Node& node) {
  if (context_.is_sketch) {
    return sketch_family(node);
  }
  const syntax::BinderRange& over = *node.over;
  for (const syntax::Node* end : nodes_in(over.indices)) {
    const Expr size = settled(lower(*end), spans_);
    if (const std::optional<Expr> variable = variable_to_split(size, spans_)) {
      return split_on(*variable, node);
    }
    if (!size.is_number()) {
      throw InputError("a bound family needs a size that is a number, or has at most " +
                           std::to_string(most_split_values) + " values",
                       end->position,
                       "give each variable here integers between two ends: integer k in 1..10");
    }
  }
  for (const syntax::Node* end : nodes_in(over.range)) {
    const std::optional<Expr> variable = variable_to_split(lower(*end), spans_);
    if (variable && over.range.form != syntax::Range::Form::interval) {
      return split_on(*variable, node);
    }
  }
  const Binder& binder = *find_binder(node.text);
  const FamilyShape shape = shape_from(over.indices, max_bound_members);
  if (std::optional<std::vector<Expr>> values = values_of_members(over.range)) {
    return binder.combine(FamilyCases(*this, node, shape, *std::move(values)).all()).value_or(0);
  }
  Variable range = range_from(over.range, "");
  const auto family = std::make_shared<const BoundFamily>(
      BoundFamily{shape, placeholders(shape.size(), span_of(range, spans_))});
  Expr formula = lower_body(node, {over.name, {}, family});
  for (std::size_t i = shape.size(); i-- > 0;) {
    range.name = family->members[i].name();
    formula = bind_variable(binder, range, formula);
  }
  return formula;
}

}  // namespace proviso
