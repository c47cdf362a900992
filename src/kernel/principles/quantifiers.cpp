#include "expr/binder.hpp"
#include "expr/logic.hpp"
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

}  // namespace

std::vector<Principle> quantifiers_principles() {
  return {{"generalise", "for any point of the range", 1, 0, 1, generalise_principle},
          {"instance", "by what holds for all points", 2, 0, 0, instance_principle},
          {"witness", "by a witness", 2, 0, 0, witness_principle},
          {"choose", "for a point that exists", 1, 0, 1, choose_principle},
          {"induction", "by strong induction", 1, 0, 2, induction_principle}};
}

}  // namespace proviso::proof
