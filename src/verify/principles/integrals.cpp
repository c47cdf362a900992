#include "verify/calculus/calculus.hpp"
#include "verify/principles.hpp"

namespace proviso::verify {
namespace {

Range range_of_integral(const Citation& cited) {
  require(cited.terms[0]->binds("integral") && !cited.terms[0]->form.is_integer,
          "the term is not an integral");
  return range_of(cited.terms[0], {}).range;
}

// The leading term of a function of the new variable at 0. Its conditions join the others.
EndAnalysis::Leading leading_term(const Citation& cited, Expr function, Implication& result) {
  const auto found = EndAnalysis(function, cited.variables[0], &cited.evaluator).leading();
  require(found.has_value(), "a function has no leading term at an end");
  for (const Fact& condition : found->conditions) {
    result.conditions.push_back({condition});
  }
  return *found;
}

// A body converges absolutely if a continuous function that is as large has integrable leading
// terms at the ends that are left out.
Implication integrable_principle(const Citation& cited) {
  const Over over{cited.variables[0], range_of_integral(cited)};
  const Expr body = body_at(cited.terms[0], over.x);
  const Expr larger = cited.terms[1];
  require(is_plainly_continuous(larger, {over.x}), "the function may not be continuous");
  const Fact is_smaller =
      larger == body ? Fact{body} : Fact{larger - call("abs", body), nonnegative};
  Implication result{{{is_smaller, {over}}}, {{cited.terms[0]}}};
  for (const Side side : {lower, upper}) {
    if (!over.range.end[side] || over.range.is_open[side]) {
      const Expr near = integrand_near_end(bind_variable("integral", over, larger), side, over.x);
      const Expr excess = leading_term(cited, near, result).excess();
      result.conditions.push_back({{excess, positive}});
    }
  }
  return result;
}

Expr limit_at_zero(const Citation& cited, Expr function, Implication& result) {
  const EndAnalysis::Leading term = leading_term(cited, function, result);
  if (term.p == 0 && term.q == 0) {
    require(term.c.has_value(), "a function may have no limit at an end");
    return *term.c;
  }
  result.conditions.push_back({{term.p != 0 ? term.p : -term.q, positive}});
  return 0;
}

// The fundamental theorem of calculus. The second term is 0, 1 or -1, for a function whose
// derivative is the body, is at least the body, or is at most the body.
Implication antiderivative_principle(const Citation& cited) {
  const Range range = range_of_integral(cited);
  const Expr node = cited.terms[0];
  const Expr function = cited.terms[2];
  const Expr x = cited.variables[0];
  require(cited.terms[1]->is_number(), "the sign is not a number");
  const int sign = cited.terms[1]->number.sign();
  const Signs signs = zero | (sign > 0 ? positive : sign < 0 ? negative : 0);
  Implication result{{{{node}}}, {}};
  std::array<Expr, 2> at_ends;
  bool uses_limit = false;
  for (const Side side : {lower, upper}) {
    if (range.end[side] && !range.is_open[side] && is_plainly_continuous(function, {x})) {
      at_ends[side] = substitute(function, {{x, *range.end[side]}});
      result.conditions.push_back({{at_ends[side]}});
    } else {
      const Expr near = substitute(function, {{x, place_near_end(range, side, x)}});
      at_ends[side] = limit_at_zero(cited, near, result);
      uses_limit = true;
    }
  }
  if (range.end[lower] && range.end[upper]) {
    result.conditions.push_back({{node->b - node->a, uses_limit ? positive : nonnegative}});
  }
  const Over interior{x, {range.end, {range.end[lower].has_value(), range.end[upper].has_value()}}};
  result.conditions.push_back({{function}, {interior}});
  result.conditions.push_back({{derivative(function, x) - body_at(node, x), signs}, {interior}});
  result.conclusions = {{at_ends[upper] - at_ends[lower] - node, signs}};
  return result;
}

// An integral is the sum of those up to a point of its range and from it on.
Implication additivity_principle(const Citation& cited) {
  const Range range = range_of_integral(cited);
  const Expr node = cited.terms[0];
  const auto part = [&](Side cut) {
    Over over{cited.variables[0], range};
    over.range.end[cut] = cited.terms[1];
    over.range.is_open[cut] = false;
    return bind_variable("integral", over, body_at(node, over.x));
  };
  Implication result{lies_within(cited.terms[1], range),
                     {{part(upper) + part(lower) - node, zero}}};
  result.conditions.push_back({{node}});
  return result;
}

// Over one point or none, it is 0.
Implication no_length_principle(const Citation& cited) {
  const Range range = range_of_integral(cited);
  const Expr node = cited.terms[0];
  require(range.end[lower] && range.end[upper], "the range is not bounded");
  return {{{{node}}, {{node->b - node->a, negative | zero}}}, {{0 - node, zero}}};
}

// Komatsu's and Pollak's bounds (Abramowitz and Stegun, 7.1.13).
Implication gaussian_tail_principle(const Citation& cited) {
  const Expr a = cited.terms[0];
  const Expr tail = 1 - call("erf", a);
  const auto bound = [&](Expr c) {
    return 2 / sqrt(pi_constant()) * exp(-pow(a, 2)) / (a + sqrt(pow(a, 2) + c));
  };
  return {{{{a, nonnegative}}},
          {{tail - bound(2), positive}, {bound(4 / pi_constant()) - tail, nonnegative}}};
}

}  // namespace

std::vector<Principle> integrals_principles() {
  return {{"integrable", 1, 1, 1, integrable_principle},
          {"antiderivative", 2, 1, 1, antiderivative_principle},
          {"additivity", 2, 0, 1, additivity_principle},
          {"no-length", 1, 0, 0, no_length_principle},
          {"gaussian-tail", 1, 0, 0, gaussian_tail_principle}};
}

}  // namespace proviso::verify
