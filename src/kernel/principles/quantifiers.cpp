#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "kernel/asymptotics.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

// Whether the first term is this quantifier, and the second is of the kind that it ranges over.
bool is_instance_of(const Citation& cited, const Binder& quantifier) {
  return is_binder(cited.term(0), quantifier) &&
         (!cited.term(0).operation().binding.integer || cited.is_integer(cited.term(1)));
}

// What is true of any point of the range is true of all.
std::optional<Implication> generalise_principle(const Citation& cited) {
  const Expr& all = cited.term(0);
  if (!is_binder(all, binders::forall)) {
    return std::nullopt;
  }
  return Implication{{{fact_that(body_at(all, cited.variable(0))), {range_of(all, cited.name(0))}}},
                     {fact_that(all)}};
}

// What is true of all points is true of the second term.
std::optional<Implication> instance_principle(const Citation& cited) {
  if (!is_instance_of(cited, binders::forall)) {
    return std::nullopt;
  }
  const Expr& all = cited.term(0);
  Implication result{lies_within(cited.term(1), range_of(all, "")),
                     conjuncts_of(body_at(all, cited.term(1)))};
  result.conditions.push_back({fact_that(all)});
  return result;
}

// What is true of the second term is true of some point.
std::optional<Implication> witness_principle(const Citation& cited) {
  if (!is_instance_of(cited, binders::exists)) {
    return std::nullopt;
  }
  const Expr& some = cited.term(0);
  Implication result{lies_within(cited.term(1), range_of(some, "")), {fact_that(some)}};
  result.conditions.push_back({fact_that(body_at(some, cited.term(1)))});
  return result;
}

// A point that exists can be given a name.
std::optional<Implication> choose_principle(const Citation& cited) {
  const Expr& some = cited.term(0);
  if (!is_binder(some, binders::exists)) {
    return std::nullopt;
  }
  return Implication{{{fact_that(some)}},
                     conjuncts_of(body_at(some, cited.variable(0))),
                     {range_of(some, cited.name(0))}};
}

// Among integers with a lower end, there would be a least one at which the body is not true.
std::optional<Implication> induction_principle(const Citation& cited) {
  const Expr& all = cited.term(0);
  if (!is_binder(all, binders::forall)) {
    return std::nullopt;
  }
  const Variable range = range_of(all, cited.name(0));
  if (!range.integer || !range.lower) {
    return std::nullopt;
  }
  const Variable earlier{cited.name(1), true, range.lower, End{cited.variable(0) - 1}, {}};
  const Expr hypothesis = bind_variable(binders::forall, earlier, body_at(all, cited.variable(1)));
  return Implication{
      {{fact_that(body_at(all, cited.variable(0))), {range}, {fact_that(hypothesis)}}},
      {fact_that(all)}};
}

// A formula is false where its negation is true.
std::optional<Implication> denial_principle(const Citation& cited) {
  if (!is_formula(cited.term(0))) {
    return std::nullopt;
  }
  return Implication{{{fact_that(negation(cited.term(0)))}}, {{cited.term(0), Signs::zero}}};
}

// A quantifier is true or false if its body is so at each point.
std::optional<Implication> decided_principle(const Citation& cited) {
  const Expr& node = cited.term(0);
  if (!is_binder(node, binders::forall) && !is_binder(node, binders::exists)) {
    return std::nullopt;
  }
  const Expr body = fact_that(body_at(node, cited.variable(0))).expr;
  return Implication{{{{body}, {range_of(node, cited.name(0))}}}, {{node}}};
}

// The conjuncts of the first term's body are true from some integer on, which is at least 1 and at
// least the second term. The binary digits of the third say which coefficients are negative.
std::optional<Implication> growth_principle(const Citation& cited) {
  const Expr& all = cited.term(0);
  if (!is_binder(all, binders::forall) || !cited.term(2).is_number() ||
      !cited.term(2).number().is_integer() || cited.term(2).number() < 0) {
    return std::nullopt;
  }
  Rational digits = cited.term(2).number();
  const auto is_negative = [&](const Expr& /*coefficient*/) {
    const bool is_odd = !(digits / 2).is_integer();
    digits = floor(digits / 2);
    return is_odd;
  };
  const Expr body = body_at(all, cited.variable(1));
  const auto facts = conditions_at_infinity(conjuncts_of(body), cited.variable(1), is_negative);
  if (!facts) {
    return std::nullopt;
  }
  const Variable onward{cited.name(1), false, End{cited.variable(0)}, {}, {}};
  Implication result{{{{cited.term(1)}}},
                     {{cited.variable(0) - cited.term(1), Signs::nonnegative},
                      fact_that(bind_variable(binders::forall, onward, body))},
                     {{cited.name(0), true, End{1}, {}, {}}}};
  for (const Fact& fact : *facts) {
    result.conditions.push_back({fact});
  }
  return result;
}

}  // namespace

std::vector<Principle> quantifiers_principles() {
  return {{"generalise", "for any point of the range", 1, 0, 1, generalise_principle},
          {"instance", "by what holds for all points", 2, 0, 0, instance_principle},
          {"witness", "by a witness", 2, 0, 0, witness_principle},
          {"choose", "for a point that exists", 1, 0, 1, choose_principle},
          {"induction", "by strong induction", 1, 0, 2, induction_principle},
          {"denial", "as its negation is true", 1, 0, 0, denial_principle},
          {"decided", "as its body has a value at each point", 1, 0, 1, decided_principle},
          {"growth", "by the leading terms, from some point on", 3, 0, 2, growth_principle}};
}

}  // namespace proviso::proof
