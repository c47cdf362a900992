// forall and exists over a family. The members get their values one after the other, and a choice
// is dropped as soon as it settles the formula, so the work follows the cases that are left.

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "language/formula.hpp"
#include "support/random.hpp"

namespace proviso {
namespace {

/// A variable in an end is taken value by value if it has no more than these.
constexpr std::int64_t most_split_values = 100;
constexpr std::size_t most_split_variables = 20;
/// After so many steps, those that are left are estimated from so many random descents.
constexpr std::int64_t steps_before_estimate = 2000;
constexpr int estimating_descents = 20;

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

TooLarge too_many_cases() {
  return TooLarge("this has more cases than the limit of " + std::to_string(max_unfolded_cases) +
                      ", or takes more than " + std::to_string(max_unfolding_steps) + " steps",
                  {}, "a case is dropped early if a comparison of its first members settles it");
}

}  // namespace

class FormulaLowering::FamilyCases {
 public:
  FamilyCases(FormulaLowering& lowering, const syntax::Node& node, const Shape& shape,
              std::vector<Expr> values)
      : lowering_(lowering),
        node_(node),
        values_(std::move(values)),
        span_(span_of_values()),
        first_placeholder_(lowering.placeholder_spans_.size()),
        variables_(lowering.placeholders(shape.size(), span_)),
        family_(std::make_shared<BoundFamily>(BoundFamily{shape, variables_})),
        idle_(node.text == binders::forall.name ? 1 : 0) {}

  /// The body, with a variable for each member.
  Expr sketch() {
    const bool was_sketch = std::exchange(lowering_.context_.is_sketch, true);
    const std::int64_t before = lowering_.sketched_;
    sketch_ = lowering_.lower_body(node_, {node_.over->name, {}, family_});
    is_exact_ = std::exchange(lowering_.sketched_, before) == before;
    lowering_.context_.is_sketch = was_sketch;
    return sketch_;
  }

  /// The distinct cases that do not leave the quantifier as it is.
  std::vector<Expr> all() {
    if ((lowering_.context_.members += variables_.size()) > max_bound_members) {
      throw TooLarge("quantifiers inside each other bind more than the limit of " +
                     std::to_string(max_bound_members) + " members");
    }
    descend(0, sketch());
    lowering_.context_.members -= variables_.size();
    return std::move(cases_);
  }

 private:
  [[nodiscard]] Span span_of_values() const {
    Span hull = values_.empty() ? Span{} : span_of(values_[0], lowering_.spans_);
    for (const Expr& value : values_) {
      const Span one = span_of(value, lowering_.spans_);
      hull = {hull.is_integer && one.is_integer, hull.is_bounded && one.is_bounded,
              std::min(hull.low, one.low), std::max(hull.high, one.high)};
    }
    return hull;
  }

  /// Spans see that a sum is too large before all its terms are known, and build nothing.
  Expr with_value(const Expr& formula, std::size_t member, const Expr& value) {
    const Expr& variable = variables_[member];
    Span& span = lowering_.placeholder_spans_[first_placeholder_ + member];
    span = span_of(value, lowering_.spans_);
    const bool is_idle = truth_by_spans(formula, lowering_.spans_) == (idle_ == 1);
    span = span_;
    return is_idle ? idle_ : substitute(formula, {{variable, value}});
  }

  void descend(std::size_t member, const Expr& formula) {
    if (formula == idle_) {
      return;
    }
    if (member == variables_.size()) {
      const Expr one =
          is_exact_ ? formula : lowering_.lower_body(node_, {node_.over->name, {}, family_});
      if (one != idle_ && seen_.insert(one).second) {
        cases_.push_back(one);
        lowering_.unfolded(node_, *family_, one);
      }
      if (std::ssize(cases_) > max_unfolded_cases) {
        throw too_many_cases();
      }
      return;
    }
    for (const Expr& value : values_) {
      lowering_.count_unfolding_step();
      if (++steps_ == steps_before_estimate) {
        refuse_if_hopeless();
      }
      const Expr rest = with_value(formula, member, value);
      family_->members[member] = value;
      descend(member + 1, rest);
      if (is_exact_ && rest == formula) {
        break;
      }
    }
  }

  // Knuth's estimate of the size of a search tree: the product of the choices along a random path.
  // Its mean is the true size, so a margin of ten makes a wrong refusal very unlikely.
  void refuse_if_hopeless() {
    constexpr double hopeless = 10.0 * max_unfolding_steps * estimating_descents;
    Random random(1);
    double steps = 0;
    for (int i = 0; i < estimating_descents; ++i) {
      std::vector<Expr> choices{sketch_};
      double paths = 1;
      for (std::size_t member = 0; member < variables_.size() && paths > 0; ++member) {
        const Expr formula = choices[random.next() % choices.size()];
        if (is_exact_ && !formula.mentions(variables_[member].name())) {
          choices = {formula};
          continue;
        }
        if ((steps += paths * static_cast<double>(values_.size())) > hopeless) {
          throw too_many_cases();
        }
        choices.clear();
        for (const Expr& value : values_) {
          choices.push_back(with_value(formula, member, value));
        }
        std::erase(choices, idle_);
        paths *= static_cast<double>(choices.size());
      }
    }
  }

  FormulaLowering& lowering_;
  const syntax::Node& node_;
  std::vector<Expr> values_;
  Span span_;
  std::size_t first_placeholder_;
  std::vector<Expr> variables_;
  std::shared_ptr<BoundFamily> family_;
  /// The value of a case that does not count: true for forall, and false for exists.
  Expr idle_;
  Expr sketch_;
  /// Whether the sketch is the body itself.
  bool is_exact_ = true;
  std::vector<Expr> cases_;
  std::unordered_set<Expr> seen_;
  std::int64_t steps_ = 0;
};

Shape FormulaLowering::shape_from(const std::vector<syntax::Range>& indices, std::size_t most) {
  Shape shape;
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
    throw too_many_cases();
  }
  std::vector<Expr> cases;
  for (std::int64_t value = span.low; value <= span.high; ++value) {
    count_unfolding_step();
    context_.pinned.emplace_back(variable, value);
    const std::array parts{
        truth_of({variable, is_forall ? Relation::not_equal : Relation::equal, value}),
        bind_family(node)};
    context_.pinned.pop_back();
    cases.push_back(is_forall ? any_of(parts) : all_of(parts));
  }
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
  const Shape shape = shape_from(over.indices, max_bound_members);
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
