#include <algorithm>
#include <iterator>

#include "expr/binder.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/derivative.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

bool cites_extremum(const Citation& cited) {
  return is_binder(cited.term(0), binders::min) || is_binder(cited.term(0), binders::max);
}

bool cites_extremum_and_point(const Citation& cited) {
  return cites_extremum(cited) &&
         (!cited.term(0).operation().binding.integer || cited.is_integer(cited.term(1)));
}

// A root is a point of the range at which the body is 0, and an extremum is a value of the body.
std::optional<Implication> attained_principle(const Citation& cited) {
  const Expr& node = cited.term(0);
  const Expr body = node.op() == Op::binder ? body_at(node, cited.variable(0)) : node;
  if (is_binder(node, binders::root)) {
    return Implication{{{{node}}},
                       {{body, Signs::zero}, {cited.variable(0) - node, Signs::zero}},
                       {range_of(node, cited.name(0))}};
  }
  if (!cites_extremum(cited)) {
    return std::nullopt;
  }
  return Implication{{{{node}}}, {{body - node, Signs::zero}}, {range_of(node, cited.name(0))}};
}

// An extremum is at least as good as the value at the second term.
std::optional<Implication> unbeaten_principle(const Citation& cited) {
  if (!cites_extremum_and_point(cited)) {
    return std::nullopt;
  }
  const Expr& node = cited.term(0);
  Implication result{
      lies_within(cited.term(1), range_of(node, "")),
      {{calculus::advantage(node, node, body_at(node, cited.term(1))), Signs::nonnegative}}};
  result.conditions.push_back({{node}});
  return result;
}

// A value that no other beats is the extremum.
std::optional<Implication> best_point_principle(const Citation& cited) {
  if (!cites_extremum_and_point(cited)) {
    return std::nullopt;
  }
  const Expr& node = cited.term(0);
  const Variable range = range_of(node, cited.name(0));
  const Expr best = body_at(node, cited.term(1));
  Implication result{lies_within(cited.term(1), range), {{best - node, Signs::zero}}};
  result.conditions.push_back(
      {{calculus::advantage(node, best, body_at(node, cited.variable(0))), Signs::nonnegative},
       {range}});
  return result;
}

// On a compact range with a point, a continuous function has extrema.
std::optional<Implication> weierstrass_principle(const Citation& cited) {
  if (!cites_extremum(cited)) {
    return std::nullopt;
  }
  const Expr& node = cited.term(0);
  const Variable range = range_of(node, cited.name(0));
  const Expr body = body_at(node, cited.variable(0));
  if (!calculus::is_compact(range) ||
      !(range.integer || calculus::is_plainly_continuous(body, {cited.name(0)}))) {
    return std::nullopt;
  }
  const Expr& a = node.parts()[0];
  const Expr first = range.integer ? ceil(a) : a;
  return Implication{{{{node.parts()[1] - first, Signs::nonnegative}}, {{body}, {range}}},
                     {{node}}};
}

// A strictly monotone body that changes sign from the second term to the third has one zero. The
// fourth is 1 if it rises, and -1 if it falls. The fifth is -1 or 1 if the body, and so the zero,
// keeps clear at the lower or the upper point.
std::optional<Implication> only_root_principle(const Citation& cited) {
  const Expr& node = cited.term(0);
  if (!is_binder(node, binders::root) || node.operation().binding.integer ||
      (cited.term(3) != 1 && cited.term(3) != -1)) {
    return std::nullopt;
  }
  const Variable range = range_of(node, cited.name(0));
  const Expr body = body_at(node, cited.variable(0));
  const std::optional<Expr> slope = derivative(body, cited.name(0));
  if (!slope) {
    return std::nullopt;
  }
  Variable interior = range;
  for (std::optional<End>* end : {&interior.lower, &interior.upper}) {
    if (*end && calculus::is_plainly_continuous(body, {cited.name(0)})) {
      *end = End{(*end)->value, true};
    }
  }
  const Signs direction = cited.term(3) == 1 ? Signs::positive : Signs::negative;
  const Signs at_lower = cited.term(4) == -1 ? Signs::none : Signs::zero;
  const Signs at_upper = cited.term(4) == 1 ? Signs::none : Signs::zero;
  Implication result{lies_within(cited.term(1), range),
                     {{node - cited.term(1), Signs::positive | at_lower},
                      {cited.term(2) - node, Signs::positive | at_upper}}};
  std::ranges::copy(lies_within(cited.term(2), range), std::back_inserter(result.conditions));
  result.conditions.insert(result.conditions.end(),
                           {{{body_at(node, cited.term(1)), at_lower | negated(direction)}},
                            {{body_at(node, cited.term(2)), at_upper | direction}},
                            {{body}, {range}},
                            {{*slope, direction}, {interior}}});
  return result;
}

}  // namespace

std::vector<Principle> extrema_principles() {
  return {{"attained", "at a point where it is attained", 1, 0, 1, attained_principle},
          {"unbeaten", "as no point beats the extremum", 2, 0, 0, unbeaten_principle},
          {"best-point", "as no point beats this one", 2, 0, 1, best_point_principle},
          {"weierstrass", "by the extreme value theorem", 1, 0, 1, weierstrass_principle},
          {"only-root", "as a monotone function changes sign once", 5, 0, 1, only_root_principle}};
}

}  // namespace proviso::proof
