#include <algorithm>

#include "expr/algebra.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"
#include "kernel/boxes.hpp"
#include "kernel/kernel.hpp"
#include "kernel/linear.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

using Premises = std::optional<std::vector<Goal>>;

Premises leaf_if(bool proved) { return proved ? Premises(std::in_place) : std::nullopt; }

bool identical(const Expr& a, const Expr& b) { return Algebra().equal(a, b); }

/// One call operator for each rule; rules.hpp says what each means.
struct Reduction {
  Kernel& kernel;
  const Goal& goal;
  Precision bits;

  [[nodiscard]] bool has_value(const Expr& expr) const {
    return is_total(expr) || kernel.evidently(goal, {expr}, bits);
  }

  [[nodiscard]] bool is_integer(const Expr& expr) const {
    return kernel.enclose(goal, expr, bits).integer;
  }

  [[nodiscard]] bool is_new(const std::string& name, std::initializer_list<Expr> others) const {
    return !goal.mentions(name) &&
           std::none_of(others.begin(), others.end(),
                        [&](const Expr& other) { return other.mentions(name); });
  }

  [[nodiscard]] bool claim_is(const Expr& form) const {
    return has_value(goal.claim.expr) && identical(goal.claim.expr, form);
  }

  [[nodiscard]] std::vector<Goal> all_positive(const std::vector<Expr>& bases, Goal last) const {
    std::vector<Goal> goals;
    goals.reserve(bases.size() + 1);
    for (const Expr& base : bases) {
      goals.push_back(goal.claiming(base, Signs::positive));
    }
    goals.push_back(std::move(last));
    return goals;
  }

  [[nodiscard]] Premises in_each(const CaseList& cases) const {
    std::vector<Goal> goals(cases.size(), goal);
    for (std::size_t i = 0; i < cases.size(); ++i) {
      goals[i].facts.insert(goals[i].facts.end(), cases[i].begin(), cases[i].end());
    }
    return cases.empty() ? std::nullopt : Premises(std::move(goals));
  }

  Premises operator()(const Bound& /*rule*/) const {
    return leaf_if(kernel.evidently(goal, goal.claim, bits));
  }

  Premises operator()(const Taylor& rule) const {
    const auto value = rule.order < 1
                           ? std::nullopt
                           : kernel.taylor_form(goal.box, goal.claim.expr, rule.order, bits);
    return leaf_if(value && within(value->signs(), goal.claim.signs));
  }

  Premises operator()(const Coefficients& /*rule*/) const {
    return leaf_if(within(kernel.coefficient_signs(goal, bits), goal.claim.signs) &&
                   has_value(goal.claim.expr));
  }

  Premises operator()(const Cover& rule) const {
    return leaf_if(is_covered(goal, rule, kernel.threads));
  }

  Premises operator()(const Points& rule) const {
    return leaf_if(is_true_at_all_points(kernel, goal, rule, bits));
  }

  Premises operator()(const Split& rule) const {
    std::vector<Goal> goals;
    for (const Range& part : parts_of(*goal.range_of(rule.variable), rule)) {
      goals.push_back(goal.with(rule.variable, part));
    }
    return goals;
  }

  Premises operator()(const Narrow& rule) const {
    std::vector goals{goal.claiming(distance(rule.edge, Expr::variable(rule.variable), rule.value),
                                    inside(rule.open))};
    if (const auto part = goal.range_of(rule.variable)->cut(rule.edge, rule.value, rule.open)) {
      goals.push_back(goal.with(rule.variable, *part));
    }
    return goals;
  }

  Premises operator()(const Pin& /*rule*/) const {
    Substitution values;
    for (const auto& [name, range] : goal.box) {
      if (range.is_point()) {
        values.emplace_back(Expr::variable(name), *range.lower);
      }
    }
    return std::vector{goal.substituted(values)};
  }

  Premises operator()(const Residues& rule) const {
    const Expr variable = Expr::variable(rule.variable);
    const Range& range = *goal.range_of(rule.variable);
    if (!range.integer || rule.modulus < 1 || !is_new(rule.quotient, {variable})) {
      return std::nullopt;
    }
    std::vector<Goal> goals;
    for (int residue = 0; residue < rule.modulus; ++residue) {
      std::optional<Range> quotients = Range{.integer = true};
      for (const Edge edge : {Edge::lower, Edge::upper}) {
        if (quotients && range.end(edge)) {
          quotients = quotients->cut(edge, (*range.end(edge) - residue) / rule.modulus);
        }
      }
      if (quotients) {
        const Expr value = rule.modulus * Expr::variable(rule.quotient) + residue;
        goals.push_back(goal.with(rule.quotient, *quotients).substituted({{variable, value}}));
      }
    }
    return goals;
  }

  Premises operator()(const Cases& rule) const {
    if (!has_value(rule.fact.expr)) {
      return std::nullopt;
    }
    return std::vector{goal.given(rule.fact), goal.given({rule.fact.expr, ~rule.fact.signs})};
  }

  Premises operator()(const Alternatives& rule) const {
    return rule.fact < goal.facts.size() ? in_each(cases_of(goal.facts[rule.fact])) : std::nullopt;
  }

  Premises operator()(const Pieces& rule) const {
    return has_value(rule.node) ? in_each(pieces_of(rule.node)) : std::nullopt;
  }

  Premises operator()(const Linear& rule) const {
    for (const Linear::Term& term : rule.terms) {
      for (const Linear::Factor& factor : term.factors) {
        if (factor.source == Linear::Source::law && !has_value(factor.subject)) {
          return std::nullopt;
        }
      }
    }
    if (!kernel.contradicts(goal, rule)) {
      return std::nullopt;
    }
    std::vector<Goal> goals;
    goals.reserve(rule.parts.size());
    for (const Fact& part : rule.parts) {
      goals.push_back(goal.claiming(part.expr, part.signs));
    }
    return goals;
  }

  Premises operator()(const Lemma& rule) const {
    return std::vector{goal.claiming(rule.fact.expr, rule.fact.signs), goal.given(rule.fact)};
  }

  Premises operator()(const Forget& rule) const {
    Goal weaker{goal.box, {}, goal.claim};
    for (const std::size_t index : rule.keep) {
      if (index >= goal.facts.size()) {
        return std::nullopt;
      }
      weaker.facts.push_back(goal.facts[index]);
    }
    return std::vector{weaker};
  }

  Premises operator()(const Change& rule) const {
    std::vector<Goal> goals;
    Goal changed = goal.substituted({{rule.target, rule.replacement}});
    Expr value = rule.replacement;
    if (rule.fresh) {
      const auto& [side, definition] = *rule.fresh;
      if (!is_new(side.name, {rule.target, definition}) || side.range.members ||
          (side.range.integer && !is_integer(definition))) {
        return std::nullopt;
      }
      for (const Edge edge : {Edge::lower, Edge::upper}) {
        if (const auto& end = side.range.end(edge)) {
          goals.push_back(
              goal.claiming(distance(edge, definition, *end), inside(side.range.is_open(edge))));
        }
      }
      value = substitute(value, {{Expr::variable(side.name), definition}});
      changed = changed.with(side.name, side.range);
    }
    goals.push_back(goal.claiming(value - rule.target, Signs::zero));
    goals.push_back(std::move(changed));
    return goals;
  }

  Premises operator()(const Between& rule) const {
    const Expr variable = Expr::variable(rule.variable);
    if (!is_new(rule.fraction, {variable, rule.lower, rule.upper})) {
      return std::nullopt;
    }
    const Expr value = rule.lower + Expr::variable(rule.fraction) * (rule.upper - rule.lower);
    return std::vector{goal.claiming(variable - rule.lower, inside(rule.lower_open)),
                       goal.claiming(rule.upper - variable, inside(rule.upper_open)),
                       goal.with(rule.fraction, {0, 1, rule.lower_open, rule.upper_open})
                           .substituted({{variable, value}})};
  }

  Premises operator()(const Corner& rule) const {
    const Expr& node = rule.node;
    if (node.op() == Op::choice && has_value(node.parts()[0])) {
      const Fact test{node.parts()[0], Signs::positive};
      return std::vector{goal.substituted({{node, node.parts()[1]}}).given(test),
                         goal.substituted({{node, node.parts()[2]}}).given(denied(test))};
    }
    if (is_rounding(node) && has_value(node) && is_new(rule.fraction, {node})) {
      const Expr t = Expr::variable(rule.fraction);
      const Expr value = rounds_down(node) ? node.operand() - t : node.operand() + t;
      return std::vector{
          goal.with(rule.fraction, {0, 1, false, true}).substituted({{node, value}})};
    }
    if (!has_corner(node) || !has_value(node)) {
      return std::nullopt;
    }
    const auto [gap, above, below] = branches_of(node);
    return std::vector{goal.substituted({{node, above}}).given({gap, Signs::nonnegative}),
                       goal.substituted({{node, below}}).given({gap, Signs::negative})};
  }

  Premises operator()(const Round& rule) const {
    if (!is_rounding(rule.node) || !is_integer(rule.value)) {
      return std::nullopt;
    }
    const Expr gap = distance(rounds_down(rule.node) ? Edge::lower : Edge::upper,
                              rule.node.operand(), rule.value);
    return std::vector{goal.claiming(gap, Signs::nonnegative),
                       goal.claiming(1 - gap, Signs::positive),
                       goal.substituted({{rule.node, rule.value}})};
  }

  Premises operator()(const Series& rule) const {
    const auto& [name, range] = rule.remainder;
    if (rule.order < 1 || !is_new(name, {rule.node, rule.centre}) ||
        range != Range{range.lower, range.upper}) {
      return std::nullopt;
    }
    const auto values = kernel.series_remainder(goal, rule.node, rule.centre, rule.order, bits);
    if (!values || (range.lower && !(values->lower() && *values->lower() >= *range.lower)) ||
        (range.upper && !(values->upper() && *values->upper() <= *range.upper))) {
      return std::nullopt;
    }
    return std::vector{
        goal.with(name, range).substituted({{rule.node, kernel.series_polynomial(rule)}})};
  }

  Premises operator()(const Combine& rule) const {
    Goal informed = goal;
    std::vector<Goal> goals;
    for (const Fact& part : rule.parts) {
      informed.facts.push_back(part);
      goals.push_back(goal.claiming(part.expr, part.signs));
    }
    if (!kernel.evidently(informed, {rule.form, goal.claim.signs}, bits) || !claim_is(rule.form)) {
      return std::nullopt;
    }
    return goals;
  }

  Premises operator()(const Monotone& rule) const {
    const Range& range = *goal.range_of(rule.variable);
    const std::optional<Rational>& end = range.end(rule.from);
    const bool upward = rule.from == Edge::lower;
    const Signs shown = sum_signs(rule.at_end, upward ? rule.slope : negated(rule.slope)) |
                        (range.is_open(rule.from) ? Signs::none : rule.at_end);
    const std::optional<Expr> slope = kernel.slope(goal.claim.expr, rule.variable);
    if (!end || range.is_point() || !slope || !within(shown, goal.claim.signs)) {
      return std::nullopt;
    }
    Goal along = goal.with(rule.variable, {range.lower, range.upper, !upward && range.lower_open,
                                           upward && range.upper_open});
    std::erase_if(along.facts, [&](const Fact& fact) { return fact.expr.mentions(rule.variable); });
    if (!kernel.is_continuous(along, goal.claim.expr, rule.variable, bits)) {
      return std::nullopt;
    }
    std::vector goals(3, along);
    goals[0].claim.signs = Signs::any;
    goals[1] = along.with(rule.variable, {range.lower, range.upper, range.lower.has_value(),
                                          range.upper.has_value()});
    goals[1].claim = {*slope, rule.slope};
    goals[2] = along.with(rule.variable, {end, end});
    goals[2].claim.signs = rule.at_end;
    return goals;
  }

  Premises operator()(const Integrality& /*rule*/) const {
    if (goal.claim.signs != Signs::nonnegative || !is_integer(goal.claim.expr)) {
      return std::nullopt;
    }
    return std::vector{goal.claiming(goal.claim.expr + 1, Signs::positive)};
  }

  Premises operator()(const Raise& rule) const {
    if (rule.exponent < 1 || !claim_is(rule.larger - rule.smaller)) {
      return std::nullopt;
    }
    return std::vector{
        goal.claiming(rule.larger, Signs::nonnegative),
        goal.claiming(rule.smaller, Signs::nonnegative),
        goal.claiming(pow(rule.larger, rule.exponent) - pow(rule.smaller, rule.exponent),
                      goal.claim.signs)};
  }

  Premises operator()(const Logarithm& rule) const {
    if (!claim_is(rule.larger - rule.smaller)) {
      return std::nullopt;
    }
    std::vector<Expr> bases;
    const Expr larger = logarithm_of(rule.larger, bases);
    const Expr smaller = logarithm_of(rule.smaller, bases);
    return all_positive(bases, goal.claiming(larger - smaller, goal.claim.signs));
  }

  Premises operator()(const Expand& rule) const {
    std::vector<Expr> bases;
    Expr form = 1;
    Expr logarithm = 0;
    for (const auto& [base, exponent] : rule.factors) {
      form = form * pow(base, exponent);
      logarithm = logarithm + exponent * logarithm_of(base, bases);
    }
    if (!rule.node.calls(fn::log) || !has_value(rule.node) ||
        !identical(rule.node.operand(), form)) {
      return std::nullopt;
    }
    const Expr expanded = substitute(goal.claim.expr, {{rule.node, logarithm}});
    return all_positive(bases, goal.claiming(expanded, goal.claim.signs));
  }

  Premises operator()(const ByLaw& rule) const {
    const Law* law = find_law(rule.name);
    if (law == nullptr || rule.terms.size() != law->terms ||
        !overlap(goal.claim.signs, Signs::zero) || !has_value(rule.terms.front()) ||
        !has_value(rule.terms.back())) {
      return std::nullopt;
    }
    const Identity identity = law->state(rule.terms.front(), rule.terms.back());
    if (!claim_is(identity.right - identity.left)) {
      return std::nullopt;
    }
    std::vector<Goal> goals;
    goals.reserve(identity.conditions.size());
    for (const Fact& condition : identity.conditions) {
      goals.push_back(goal.claiming(condition.expr, condition.signs));
    }
    return goals;
  }

  Premises operator()(const Cite& rule) const {
    return premises_by_principle({kernel, goal, bits, rule});
  }
};

}  // namespace

Expr logarithm_of(const Expr& product, std::vector<Expr>& bases) {
  switch (product.op()) {
    case Op::mul:
    case Op::div: {
      const Expr first = logarithm_of(product.operand(0), bases);
      const Expr second = logarithm_of(product.operand(1), bases);
      return product.op() == Op::mul ? first + second : first - second;
    }
    case Op::pow: return product.operand(1) * logarithm_of(product.operand(0), bases);
    default: break;
  }
  if (product.calls(fn::cbrt)) {
    return logarithm_of(product.operand(), bases) / 3;
  }
  if (product.calls(fn::exp)) {
    return product.operand();
  }
  if (!product.is_number() || product.number().sign() <= 0) {
    bases.push_back(product);
  }
  return log(product);
}

bool Kernel::contradicts(const Goal& goal, const Linear& rule) {
  // Bounds the memory of a long search.
  constexpr std::size_t max_expansions = 200'000;
  if (expander_.size() > max_expansions) {
    expander_ = {};
  }
  const bool holds = is_contradiction(goal, rule, expander_);
  work_ += expander_.take_work() + 8 * std::ssize(rule.terms);
  return holds;
}

Premises Kernel::premises(const Goal& goal, const Rule& rule, Precision bits) {
  const auto reduce = [&](const auto& step) -> Premises {
    if constexpr (requires { step.variable; }) {
      if (goal.range_of(step.variable) == nullptr) {
        return std::nullopt;
      }
    }
    return Reduction{*this, goal, bits}(step);
  };
  Premises goals = std::visit(reduce, rule);
  if (goals) {
    work_ += static_cast<std::int64_t>(goals->size() * (4 + 3 * goal.box.size()));
  }
  return goals;
}

}  // namespace proviso::proof
