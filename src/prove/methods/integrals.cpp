// Replaces an integral by its closed form, or bounds it by that of a larger or a smaller body.

#include <algorithm>

#include "expr/function.hpp"
#include "prove/calculus/closed_integrals.hpp"
#include "prove/calculus/steps.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

/// The rest is for enclosures, on boxes or to more digits.
constexpr int integrals_percent = 70;

// Something continuous that is likely to be at least as large as `body`.
Expr continuous_majorant(const Expr& body, const std::string& name) {
  Substitution larger;
  for (const Expr& part : subexpressions(body)) {
    if (part.op() == Op::choice && part.mentions(name)) {
      larger.emplace_back(part, abs(continuous_majorant(part.parts()[1], name)) +
                                    abs(continuous_majorant(part.parts()[2], name)));
    } else if (is_rounding(part) && part.mentions(name)) {
      larger.emplace_back(part, abs(part.operand()) + 1);
    } else if (part.op() == Op::pow && part.operand(1).mentions(name) &&
               !part.operand(0).is_number()) {
      larger.emplace_back(part, exp(part.operand(1) * log(part.operand(0))));
    }
  }
  return larger.empty() ? body : abs(substitute(body, larger));
}

Outcome by_integrability(Search& search, const Goal& goal, const Expr& node) {
  const std::string name = new_name(goal);
  const Expr larger = continuous_majorant(body_at(node, Expr::variable(name)), name);
  return search.apply(goal, Cite{"integrable", {node, larger}, {name}}, by_bound(search));
}

void collect_factors_of_body(const Expr& body, std::vector<Expr>& factors) {
  if (body.op() == Op::mul || body.op() == Op::div || body.op() == Op::neg) {
    for (const Expr& operand : body.operands()) {
      collect_factors_of_body(operand, factors);
    }
  } else {
    factors.push_back(body);
  }
}

// Functions whose derivatives may lie on one side of the body: the claim's own bound as a function
// of an end, and antiderivatives with one factor held at its value at an end.
std::vector<Expr> comparison_functions(Search& search, const Goal& goal, const Expr& node,
                                       const Dependence& dependence, const std::string& name) {
  const Expr x = Expr::variable(name);
  const Expr body = body_at(node, x);
  const Variable range = range_of(node, name);
  std::vector<Expr> functions;
  std::vector<Expr> factors;
  collect_factors_of_body(body, factors);
  for (const bool upper : {true, false}) {
    const std::optional<End>& end = upper ? range.upper : range.lower;
    if (end && end->value.op() == Op::variable && dependence.tie &&
        dependence.tie->mentions(end->value.name())) {
      const Expr bound = substitute(*dependence.tie, {{end->value, x}});
      functions.insert(functions.begin(), upper ? bound : -bound);
    }
    for (const Expr& factor : end ? factors : std::vector<Expr>()) {
      const Expr held = substitute(body, {{factor, substitute(factor, {{x, end->value}})}});
      if (const auto function =
              held == body ? std::nullopt : antiderivative_on(search, goal, node, held, name)) {
        functions.push_back(*function);
      }
    }
  }
  functions.emplace_back(0);
  return functions;
}

Outcome by_comparing_integrands(Search& search, const Goal& goal, const Expr& node) {
  const Dependence dependence = dependence_on(search, goal, node);
  if (node.is_constant() || !is_known(dependence.helps)) {
    return {};
  }
  const std::string name = new_name(goal);
  const Expr sign = dependence.helps == Signs::positive ? -1 : 1;
  std::vector<Search::Attempt> attempts;
  for (const Expr& function : comparison_functions(search, goal, node, dependence, name)) {
    attempts.emplace_back([&, function] {
      return by_bounded_term(search, goal, Cite{"antiderivative", {node, sign, function}, {name}},
                             node);
    });
  }
  return search.any_of(attempts);
}

Outcome by_removing_integral(Search& search, const Goal& goal, const Expr& node) {
  return search.any_of({[&] { return by_closed_integral(search, goal, node); },
                        [&] { return by_comparing_integrands(search, goal, node); }});
}

std::optional<Outcome> by_integrals(Search& search, const Goal& goal) {
  return by_binder_tactics(search, goal, {&binders::integral},
                           {by_integrability, by_removing_integral});
}

bool has_integral(Search& /*search*/, const Goal& goal) {
  return !binders_in(goal, {&binders::integral}).empty();
}

}  // namespace

Method integrals_method() {
  return {.name = "integrals",
          .meaning = "An integral is found, or bounded, by an antiderivative.",
          .turns = {{.stage = Stage::opening,
                     .place = 42,
                     .run = by_integrals,
                     .applies = has_integral,
                     .percent = integrals_percent}}};
}

}  // namespace proviso::proof
