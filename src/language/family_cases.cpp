#include "language/family_cases.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "expr/binder.hpp"
#include "support/random.hpp"

namespace proviso {
namespace {

/// An estimate takes so many random paths, and tries so many values at each step.
constexpr int estimating_paths = 20;
constexpr std::size_t estimating_values = 16;
/// An estimate has the right mean, so one that is this many times a limit is very rarely wrong.
constexpr double estimate_margin = 10;

TooLarge too_many_cases() {
  return TooLarge("this has more cases than the limit of " + std::to_string(max_unfolded_cases) +
                      ", or takes more than " + std::to_string(max_unfolding_steps) + " steps",
                  {}, "a case is dropped early if a comparison of its first members settles it");
}

/// As `substitute`, but it leaves out whatever an `and`, an `or` or an `if` has made idle.
class Assignment {
 public:
  Assignment(Expr variable, Expr value)
      : variable_(std::move(variable)), value_(std::move(value)) {}

  Expr operator()(const Expr& expr) {
    if (!expr.mentions(variable_.name()) || expr == variable_) {
      return expr == variable_ ? value_ : expr;
    }
    if (const auto known = done_.find(expr); known != done_.end()) {
      return known->second;
    }
    const Expr result = rebuilt(expr);
    return done_.emplace(expr, result).first->second;
  }

 private:
  Expr rebuilt(const Expr& expr) {
    const Op op = expr.op();
    if (op == Op::binder) {
      return substitute(expr, {{variable_, value_}});
    }
    std::vector<Expr> parts{(*this)(expr.parts()[0])};
    if (parts[0].is_number() && (op == Op::choice || op == Op::all || op == Op::any)) {
      const bool is_true = !parts[0].number().is_zero();
      return op == Op::choice             ? (*this)(expr.parts()[is_true ? 1 : 2])
             : is_true == (op == Op::any) ? parts[0]
                                          : (*this)(expr.parts()[1]);
    }
    for (const Expr& part : expr.parts().subspan(1)) {
      parts.push_back((*this)(part));
    }
    return Expr::apply(expr.operation(), parts);
  }

  Expr variable_;
  Expr value_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

FormulaLowering::FamilyCases::FamilyCases(FormulaLowering& lowering, const syntax::Node& node,
                                          const FamilyShape& shape, std::vector<Expr> values)
    : lowering_(lowering),
      node_(node),
      values_(std::move(values)),
      span_(span_of_values()),
      first_placeholder_(lowering.placeholder_spans_.size()),
      variables_(lowering.placeholders(shape.size(), span_)),
      family_(std::make_shared<BoundFamily>(BoundFamily{shape, variables_})),
      idle_(node.text == binders::forall.name ? 1 : 0),
      repeats_(lowering.context_.repeats * static_cast<double>(lowering.context_.cases)) {}

Span FormulaLowering::FamilyCases::span_of_values() const {
  Span hull = values_.empty() ? Span{} : span_of(values_[0], lowering_.spans_);
  for (const Expr& value : values_) {
    const Span one = span_of(value, lowering_.spans_);
    hull = {hull.is_integer && one.is_integer, hull.is_bounded && one.is_bounded,
            std::min(hull.low, one.low), std::max(hull.high, one.high)};
  }
  return hull;
}

Expr FormulaLowering::FamilyCases::sketch() {
  const bool was_sketch = std::exchange(lowering_.context_.is_sketch, true);
  const std::int64_t before = lowering_.sketched_;
  Expr body = lowering_.lower_body(node_, {node_.over->name, {}, family_});
  is_exact_ = std::exchange(lowering_.sketched_, before) == before;
  lowering_.context_.is_sketch = was_sketch;
  return body;
}

std::vector<Expr> FormulaLowering::FamilyCases::all() {
  Context& context = lowering_.context_;
  if ((context.members += variables_.size()) > max_bound_members) {
    throw TooLarge("quantifiers inside each other bind more than the limit of " +
                   std::to_string(max_bound_members) + " members");
  }
  const Expr formula = sketch();
  const double outer = context.repeats;
  if (!is_exact_ || std::pow(values_.size(), variables_.size()) > max_unfolded_cases) {
    context.repeats *= std::max(estimate(formula).cases, 1.0);
  }
  descend(0, formula);
  context.repeats = outer;
  context.members -= variables_.size();
  return std::move(cases_);
}

// Spans see that a sum is too large before all its terms are known, and build nothing.
Expr FormulaLowering::FamilyCases::with_value(const Expr& formula, std::size_t member,
                                              const Expr& value) {
  Span& span = lowering_.placeholder_spans_[first_placeholder_ + member];
  span = span_of(value, lowering_.spans_);
  const bool is_idle = truth_by_spans(formula, lowering_.spans_) == !idle_.number().is_zero();
  span = span_;
  return is_idle ? idle_ : Assignment(variables_[member], value)(formula);
}

void FormulaLowering::FamilyCases::descend(std::size_t member, const Expr& formula) {
  if (formula == idle_) {
    return;
  }
  if (member == variables_.size()) {
    add_case(is_exact_ ? formula : lowering_.lower_body(node_, {node_.over->name, {}, family_}));
    return;
  }
  for (const Expr& value : values_) {
    lowering_.count_unfolding_step();
    refuse_if_hopeless({++steps_, static_cast<double>(cases_.size())});
    const Expr rest = with_value(formula, member, value);
    family_->members[member] = value;
    descend(member + 1, rest);
    if (is_exact_ && rest == formula) {
      break;
    }
  }
}

void FormulaLowering::FamilyCases::add_case(const Expr& formula) {
  if (formula != idle_ && seen_.insert(formula).second) {
    cases_.push_back(formula);
    lowering_.unfolded(node_, *family_, formula);
  }
  if (std::ssize(cases_) > max_unfolded_cases) {
    throw too_many_cases();
  }
}

// Knuth's estimate of the size of a search tree: the product of the choices along a random path.
FormulaLowering::FamilyCases::Size FormulaLowering::FamilyCases::estimate(const Expr& formula) {
  const auto count = static_cast<double>(values_.size());
  const std::size_t tries = std::min(values_.size(), estimating_values);
  Random random(1);
  Size size;
  for (int path = 0; path < estimating_paths; ++path) {
    std::vector<Expr> choices{formula};
    double weight = 1.0 / estimating_paths;
    for (std::size_t member = 0; member < variables_.size() && !choices.empty(); ++member) {
      const Expr chosen = choices[random.next() % choices.size()];
      choices = {chosen};
      if (is_exact_ && !chosen.mentions(variables_[member].name())) {
        continue;
      }
      size.steps += weight * count;
      refuse_if_hopeless(size);
      choices.clear();
      for (std::size_t i = 0; i < tries; ++i) {
        const std::size_t place = tries == values_.size() ? i : random.next() % values_.size();
        choices.push_back(with_value(chosen, member, values_[place]));
      }
      std::erase(choices, idle_);
      weight *= choices.empty()
                    ? 0
                    : count * static_cast<double>(choices.size()) / static_cast<double>(tries);
    }
    size.cases += weight;
  }
  refuse_if_hopeless(size);
  return size;
}

void FormulaLowering::FamilyCases::refuse_if_hopeless(const Size& size) const {
  if (size.steps * repeats_ > estimate_margin * max_unfolding_steps ||
      size.cases * repeats_ > estimate_margin * max_unfolded_cases) {
    throw too_many_cases();
  }
}

}  // namespace proviso
