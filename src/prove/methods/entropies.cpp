// Intervals cannot bound u log(u) near u = 0, however small the box. They can bound
// sqrt(u) ((1 + sqrt(u) log(u)) - 1), given that the inner sum is positive.

#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// A least value below 1 in this many is taken for a zero that touches.
constexpr std::int64_t clear_of_zero = 100'000'000;
// Deeper goals come from methods for zeros that touch, where this one would only use up their work.
constexpr int max_entropy_depth = 3;

/// A product with a logarithm that is unbounded, and its form that intervals can bound.
struct BoundedForm {
  Change change;
  Expr operand;
  Fact lemma;
};

std::optional<BoundedForm> bounded_form_of(Search& search, const Goal& goal, const Expr& product,
                                           const Expr& logarithm) {
  const Interval values = search.kernel().enclose(goal, logarithm).value;
  if (values.lower().has_value() == values.upper().has_value()) {
    return std::nullopt;
  }
  const int sign = values.upper() ? 1 : -1;
  const Expr& operand = logarithm.operand();
  const Expr factor = normal_form(product / (pow(operand, sign) * logarithm));
  const Enclosure factors = search.kernel().enclose(goal, factor);
  if (factors.defined != Defined::everywhere || !factors.value.is_bounded()) {
    return std::nullopt;
  }
  const Expr root = pow(operand, Rational(sign, 2));
  const Expr positive = 1 + sign * root * logarithm;
  return BoundedForm{
      {product, sign * factor * root * (positive - 1)}, operand, {positive, Signs::positive}};
}

// The innermost product that has such a form.
std::optional<BoundedForm> next_product(Search& search, const Goal& goal) {
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  const auto values = search.kernel().enclose(goal.box, goal.facts, nodes, default_precision);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if ((nodes[i].op() != Op::mul && nodes[i].op() != Op::div) || values[i].value.is_bounded()) {
      continue;
    }
    for (const Expr& inner : subexpressions(nodes[i])) {
      auto form =
          inner.calls(fn::log) ? bounded_form_of(search, goal, nodes[i], inner) : std::nullopt;
      // The lemma's own product is unbounded too, and is left as it is.
      if (form &&
          std::find(goal.facts.begin(), goal.facts.end(), form->lemma) == goal.facts.end()) {
        return form;
      }
    }
  }
  return std::nullopt;
}

Outcome by_bounded_form(Search& search, const Goal& goal, const BoundedForm& form) {
  const Search::Tactic for_any_operand = [&](const Goal& lemma) {
    return by_naming_alone(search, lemma, form.operand, {new_name(lemma), {0, std::nullopt, true}});
  };
  const Search::Tactic go_on = [&](const Goal& rest) {
    const auto next = next_product(search, rest);
    return next ? by_bounded_form(search, rest, *next)
                : by_subdivision(search, rest, std::numeric_limits<std::int64_t>::max());
  };
  const Search::Tactic rewrite = [&](const Goal& given) {
    return search.apply(given, form.change, go_on);
  };
  return search.apply_each(goal, Lemma{form.lemma}, {for_any_operand, rewrite});
}

// Subdivision ends only if the box is bounded and the claim stays away from 0.
bool seems_clear_of_zero(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  const auto lowest =
      is_bounded(sides) ? lowest_sample(search, goal, goal.claim.expr) : std::nullopt;
  const Expr& claim = goal.claim.expr;
  return lowest && value_at(search, claim, descend(search, goal, claim, *lowest)).value.lower() >
                       Rational(1, clear_of_zero);
}

// Subdivision, with each term like u log(u) in a form that is bounded near u = 0.
Outcome by_entropies(Search& search, const Goal& goal) {
  if (search.depth() > max_entropy_depth || search.shape(goal.claim.expr).rational) {
    return {};
  }
  const auto first = next_product(search, goal);
  return first && seems_clear_of_zero(search, goal) ? by_bounded_form(search, goal, *first)
                                                    : Outcome{};
}

}  // namespace

Method entropies_method() {
  return {
      .name = "entropies",
      .meaning = "A term like u log(u) is put in a form that is bounded near 0.",
      .turns = {
          {.stage = Stage::competing, .place = 20, .run = by_entropies, .applies = has_functions}}};
}

}  // namespace proviso::proof
