#include "verify/calculus/calculus.hpp"
#include "verify/principles.hpp"

namespace proviso::verify {
namespace {

Expr cited_extremum(const Citation& cited) {
  require(cited.terms[0]->binds("min") || cited.terms[0]->binds("max"),
          "the term is not a minimum or a maximum");
  return cited.terms[0];
}

// That a term is a point of the range of the first.
std::vector<Requirement> is_in_its_range(const Citation& cited, std::size_t index) {
  const Range range = range_of(cited.terms[0], {}).range;
  require(!range.is_integer || cited.evaluator.shows_integer(cited.terms[index]),
          "the point may not be an integer");
  return lies_within(cited.terms[index], range);
}

// A root is a point of the range at which the body is 0, and an extremum is a value of the body.
Implication attained_principle(const Citation& cited) {
  const Expr node = cited.terms[0]->binds("root") ? cited.terms[0] : cited_extremum(cited);
  const Over over = range_of(node, cited.variables[0]);
  const Expr body = body_at(node, over.x);
  return {{{{node}}},
          node->binds("root") ? std::vector<Fact>{{body, zero}, {over.x - node, zero}}
                              : std::vector<Fact>{{body - node, zero}},
          {over}};
}

// An extremum is at least as good as the value at the second term.
Implication unbeaten_principle(const Citation& cited) {
  const Expr node = cited_extremum(cited);
  Implication result{is_in_its_range(cited, 1),
                     {{advantage(node, node, body_at(node, cited.terms[1])), nonnegative}}};
  result.conditions.push_back({{node}});
  return result;
}

// A value that no other beats is the extremum.
Implication best_point_principle(const Citation& cited) {
  const Expr node = cited_extremum(cited);
  const Over over = range_of(node, cited.variables[0]);
  const Expr best = body_at(node, cited.terms[1]);
  Implication result{is_in_its_range(cited, 1), {{best - node, zero}}};
  result.conditions.push_back(
      {{advantage(node, best, body_at(node, over.x)), nonnegative}, {over}});
  return result;
}

// On a compact range with a point, a continuous function has extrema.
Implication weierstrass_principle(const Citation& cited) {
  const Expr node = cited_extremum(cited);
  const Over over = range_of(node, cited.variables[0]);
  const Expr body = body_at(node, over.x);
  require(
      is_compact(over.range) && (over.range.is_integer || is_plainly_continuous(body, {over.x})),
      "the range is not compact, or the body may not be continuous");
  const Expr first = over.range.is_integer ? call("ceil", node->a) : node->a;
  return {{{{node->b - first, nonnegative}}, {{body}, {over}}}, {{node}}};
}

// A strictly monotone body that changes sign from the second term to the third has one zero. The
// fourth is 1 if it rises, and -1 if it falls. The fifth is -1 or 1 if the body, and so the zero,
// keeps clear at the lower or the upper point.
Implication only_root_principle(const Citation& cited) {
  const Expr node = cited.terms[0];
  require(node->binds("root") && !node->form.is_integer, "the term is not a root among reals");
  require(cited.terms[3] == 1 || cited.terms[3] == -1, "the direction is not 1 or -1");
  const Signs direction = cited.terms[3] == 1 ? positive : negative;
  const Signs at_lower = cited.terms[4] == -1 ? 0 : zero;
  const Signs at_upper = cited.terms[4] == 1 ? 0 : zero;
  const Over over = range_of(node, cited.variables[0]);
  const Expr body = body_at(node, over.x);
  Over interior = over;
  if (is_plainly_continuous(body, {over.x})) {
    interior.range.is_open = {over.range.end[lower].has_value(), over.range.end[upper].has_value()};
  }
  Implication result{
      is_in_its_range(cited, 1),
      {{node - cited.terms[1], positive | at_lower}, {cited.terms[2] - node, positive | at_upper}}};
  std::ranges::copy(is_in_its_range(cited, 2), std::back_inserter(result.conditions));
  result.conditions.insert(result.conditions.end(),
                           {{{body_at(node, cited.terms[1]), at_lower | opposite(direction)}},
                            {{body_at(node, cited.terms[2]), at_upper | direction}},
                            {{body}, {over}},
                            {{derivative(body, over.x), direction}, {interior}}});
  return result;
}

}  // namespace

std::vector<Principle> extrema_principles() {
  return {{"attained", 1, 0, 1, attained_principle},
          {"unbeaten", 2, 0, 0, unbeaten_principle},
          {"best-point", 2, 0, 1, best_point_principle},
          {"weierstrass", 1, 0, 1, weierstrass_principle},
          {"only-root", 5, 0, 1, only_root_principle}};
}

}  // namespace proviso::verify
