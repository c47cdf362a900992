#include <array>

#include "expr/binder.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/calculus/ends.hpp"
#include "expr/derivative.hpp"
#include "expr/function.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

bool cites_integral(const Citation& cited) {
  return is_binder(cited.term(0), binders::integral) && !cited.term(0).operation().binding.integer;
}

calculus::EndAnalysis analysis_of(const Citation& cited, const Expr& function) {
  return {function, cited.name(0), [&cited](const Expr& expr) {
            return cited.kernel.enclose(cited.goal, expr, cited.bits).signs;
          }};
}

void add_conditions(Implication& implication, const std::vector<Fact>& facts) {
  for (const Fact& fact : facts) {
    implication.conditions.push_back({fact});
  }
}

// A body converges absolutely if a continuous function that is as large has integrable leading
// terms at the ends that are left out.
std::optional<Implication> integrable_principle(const Citation& cited) {
  const Expr& larger = cited.term(1);
  if (!cites_integral(cited) || !calculus::is_plainly_continuous(larger, {cited.name(0)})) {
    return std::nullopt;
  }
  const Variable range = range_of(cited.term(0), cited.name(0));
  const Expr body = body_at(cited.term(0), cited.variable(0));
  const Fact is_smaller =
      larger == body ? Fact{body} : Fact{larger - abs(body), Signs::nonnegative};
  Implication result{{{is_smaller, {range}}}, {{cited.term(0)}}};
  const Expr majorant = bind_variable(binders::integral, range, larger);
  for (const bool upper : {false, true}) {
    if (const std::optional<End>& end = upper ? range.upper : range.lower; !end || end->open) {
      const auto facts =
          analysis_of(cited, calculus::integrand_near_end(majorant, upper, cited.name(0)))
              .convergence();
      if (!facts) {
        return std::nullopt;
      }
      add_conditions(result, *facts);
    }
  }
  return result;
}

// The fundamental theorem of calculus. The second term is 0, 1 or -1, for a function whose
// derivative is the body, is at least the body, or is at most the body.
std::optional<Implication> antiderivative_principle(const Citation& cited) {
  const Expr& node = cited.term(0);
  const Expr& function = cited.term(2);
  const std::optional<Expr> slope = derivative(function, cited.name(0));
  if (!cites_integral(cited) || !cited.term(1).is_number() || !slope) {
    return std::nullopt;
  }
  const Signs signs = Signs::zero | signs_of(cited.term(1).number().sign());
  const Variable range = range_of(node, cited.name(0));
  Variable interior = range;
  Implication result{{{{node}}}, {}};
  std::array<Expr, 2> at_ends;
  bool uses_limit = false;
  for (const bool upper : {false, true}) {
    std::optional<End>& end = upper ? interior.upper : interior.lower;
    Expr& value = at_ends.at(upper ? 1 : 0);
    if (end && !end->open && calculus::is_plainly_continuous(function, {cited.name(0)})) {
      value = substitute(function, {{cited.variable(0), end->value}});
      result.conditions.push_back({{value}});
    } else {
      const Expr place = calculus::place_near_end(range, upper, cited.variable(0));
      const auto limit =
          analysis_of(cited, substitute(function, {{cited.variable(0), place}})).limit();
      if (!limit) {
        return std::nullopt;
      }
      value = limit->value;
      add_conditions(result, limit->conditions);
      uses_limit = true;
    }
    end = end ? std::optional(End{end->value, true}) : end;
  }
  if (range.lower && range.upper) {
    result.conditions.push_back({{range.upper->value - range.lower->value, inside(uses_limit)}});
  }
  result.conditions.push_back({{function}, {interior}});
  result.conditions.push_back({{*slope - body_at(node, cited.variable(0)), signs}, {interior}});
  result.conclusions = {{at_ends[1] - at_ends[0] - node, signs}};
  return result;
}

// An integral is the sum of those up to a point of its range and from it on.
std::optional<Implication> additivity_principle(const Citation& cited) {
  if (!cites_integral(cited)) {
    return std::nullopt;
  }
  const Expr& node = cited.term(0);
  Variable before = range_of(node, cited.name(0));
  Variable after = before;
  Implication result{lies_within(cited.term(1), before), {}};
  before.upper = after.lower = End{cited.term(1)};
  const Expr body = body_at(node, cited.variable(0));
  result.conditions.push_back({{node}});
  result.conclusions = {{bind_variable(binders::integral, before, body) +
                             bind_variable(binders::integral, after, body) - node,
                         Signs::zero}};
  return result;
}

// Over one point or none, it is 0.
std::optional<Implication> no_length_principle(const Citation& cited) {
  const Expr& node = cited.term(0);
  if (!cites_integral(cited) || !range_of(node, "").lower || !range_of(node, "").upper) {
    return std::nullopt;
  }
  return Implication{{{{node}}, {{node.parts()[1] - node.parts()[0], Signs::nonpositive}}},
                     {{0 - node, Signs::zero}}};
}

// Komatsu's and Pollak's bounds (Abramowitz and Stegun, 7.1.13).
std::optional<Implication> gaussian_tail_principle(const Citation& cited) {
  const Expr& a = cited.term(0);
  const Expr tail = 1 - (*find_function("erf"))(a);
  const auto bound = [&](const Expr& c) {
    return 2 / sqrt(Expr::pi()) * exp(-pow(a, 2)) / (a + sqrt(pow(a, 2) + c));
  };
  return Implication{
      {{{a, Signs::nonnegative}}},
      {{tail - bound(2), Signs::positive}, {bound(4 / Expr::pi()) - tail, Signs::nonnegative}}};
}

}  // namespace

std::vector<Principle> integrals_principles() {
  return {{"integrable", "as the integral converges absolutely", 1, 1, 1, integrable_principle},
          {"antiderivative", "by an antiderivative", 2, 1, 1, antiderivative_principle},
          {"additivity", "by cutting the integral in two", 2, 0, 1, additivity_principle},
          {"no-length", "as the integral's range has no length", 1, 0, 0, no_length_principle},
          {"gaussian-tail", "by the bounds on a Gaussian tail", 1, 0, 0, gaussian_tail_principle}};
}

}  // namespace proviso::proof
