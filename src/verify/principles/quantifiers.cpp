#include "verify/asymptotics.hpp"
#include "verify/logic.hpp"
#include "verify/principles.hpp"

namespace proviso::verify {
namespace {

Expr cited_quantifier(const Citation& cited, std::string_view name) {
  require(cited.terms[0]->binds(name), "the term is not the quantifier that the principle needs");
  return cited.terms[0];
}

// That the second term is a point of the quantifier's range.
std::vector<Requirement> is_a_point(const Citation& cited) {
  const Range range = range_of(cited.terms[0], {}).range;
  require(!range.is_integer || cited.evaluator.shows_integer(cited.terms[1]),
          "the point may not be an integer");
  return lies_within(cited.terms[1], range);
}

Implication generalise_principle(const Citation& cited) {
  const Expr all = cited_quantifier(cited, "forall");
  const Expr x = cited.variables[0];
  return {{{fact_that(body_at(all, x)), {range_of(all, x)}}}, {fact_that(all)}};
}

Implication instance_principle(const Citation& cited) {
  const Expr all = cited_quantifier(cited, "forall");
  Implication result{is_a_point(cited), facts_that(body_at(all, cited.terms[1]))};
  result.conditions.push_back({fact_that(all)});
  return result;
}

Implication witness_principle(const Citation& cited) {
  const Expr some = cited_quantifier(cited, "exists");
  Implication result{is_a_point(cited), {fact_that(some)}};
  result.conditions.push_back({fact_that(body_at(some, cited.terms[1]))});
  return result;
}

Implication choose_principle(const Citation& cited) {
  const Expr some = cited_quantifier(cited, "exists");
  const Expr x = cited.variables[0];
  return {{{fact_that(some)}}, facts_that(body_at(some, x)), {range_of(some, x)}};
}

// Among integers with a lower end, there would be a least one at which the body is not true.
Implication induction_principle(const Citation& cited) {
  const Expr all = cited_quantifier(cited, "forall");
  const Over n = range_of(all, cited.variables[0]);
  require(n.range.is_integer && n.range.end[lower], "induction needs integers with a lower end");
  const Over k{cited.variables[1], {{n.range.end[lower], n.x - 1}, {}, true}};
  const Expr hypothesis = bind_variable("forall", k, body_at(all, k.x));
  return {{{fact_that(body_at(all, n.x)), {n}, {fact_that(hypothesis)}}}, {fact_that(all)}};
}

Implication denial_principle(const Citation& cited) {
  require(is_formula(cited.terms[0]), "the term is not a formula");
  return {{{fact_that(negation(cited.terms[0]))}}, {{cited.terms[0], zero}}};
}

// A quantifier is true or false if its body is so at each point.
Implication decided_principle(const Citation& cited) {
  const Expr node = cited_quantifier(cited, cited.terms[0]->binds("exists") ? "exists" : "forall");
  const Expr x = cited.variables[0];
  return {{{{fact_that(body_at(node, x)).expr}, {range_of(node, x)}}}, {{node}}};
}

// The conjuncts of the first term's body are true from some integer on, which is at least 1 and at
// least the second term.
Implication growth_principle(const Citation& cited) {
  const Expr start = cited.variables[0];
  const Expr x = cited.variables[1];
  const Expr body = body_at(cited_quantifier(cited, "forall"), x);
  const Rational& signs = cited.terms[2]->number;
  require(cited.terms[2]->is_number() && signs.is_integer() && signs.sign() >= 0,
          "the signs are not a natural number");
  Implication result{{{{cited.terms[1]}}},
                     {{start - cited.terms[1], nonnegative},
                      fact_that(bind_variable("forall", {x, {{start, {}}}}, body))},
                     {{start, {{1, {}}, {}, true}}}};
  for (const Fact& fact : conditions_at_infinity(facts_that(body), x, signs.above)) {
    result.conditions.push_back({fact});
  }
  return result;
}

}  // namespace

std::vector<Principle> quantifiers_principles() {
  return {{"generalise", 1, 0, 1, generalise_principle}, {"instance", 2, 0, 0, instance_principle},
          {"witness", 2, 0, 0, witness_principle},       {"choose", 1, 0, 1, choose_principle},
          {"induction", 1, 0, 2, induction_principle},   {"denial", 1, 0, 0, denial_principle},
          {"decided", 1, 0, 1, decided_principle},       {"growth", 3, 0, 2, growth_principle}};
}

}  // namespace proviso::verify
