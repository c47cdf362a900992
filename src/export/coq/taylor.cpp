// Rules Series and Taylor, from Taylor's theorem in one variable.

#include <algorithm>

#include "export/coq/calculus.hpp"
#include "export/coq/domain.hpp"
#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "export/coq/ranges.hpp"

namespace proviso::coq {
namespace {

using proof::Edge;

constexpr Precision hull_precision = 96;

/// A function of `variable`, expanded about `centre` and evaluated at `point`.
struct Expansion {
  Expr function;
  std::string variable;
  Expr centre;
  Expr point;
  int order = 1;
  /// The new variable for the remainder's factor. Its range is worked out if `find_range`.
  proof::Side remainder;
  bool find_range = false;
};

// Gives the variable a range that holds all points between the centre and the point.
void enter_between(Context& inner, const Context& outer, const Expansion& expansion) {
  Evaluation evaluation(outer, hull_precision);
  const Evaluation::Bounds a = evaluation.value(expansion.centre).bounds;
  const Evaluation::Bounds b = evaluation.value(expansion.point).bounds;
  const proof::Range hull{std::min(a.lower, b.lower),
                          a.upper && b.upper ? std::max(a.upper, b.upper) : std::nullopt};
  const std::string name = inner.introduce(expansion.variable).name;
  const std::string between = inner.script.fresh("H");
  inner.script.line(fmt::format("intros {} {}.", name, between));
  Step step(outer);
  const std::string t = step.variable(name);
  step.given(fmt::format("{0} <= {1} <= {2} \\/ {2} <= {1} <= {0}", step(expansion.centre), t,
                         step(expansion.point)),
             between);
  for (const Expr& end : {expansion.centre, expansion.point}) {
    for (const Inside& side : end.is_number() ? std::vector<Inside>() : ends_of(hull)) {
      const std::string bound = number_text(evaluation.value(end).bounds.at(side.edge).value_or(0));
      step.given(side.edge == Edge::lower ? bound + " <= " + step(end) : step(end) + " <= " + bound,
                 evaluation.bound_proof(end, side.edge));
    }
  }
  set_range(inner, expansion.variable, hull, step.shows(range_text(t, hull)));
}

// Proves that factor / divisor is in `range`, or with `find_range` in the range that it sets.
std::string remainder_proof(const Context& context, const Expr& factor, const Rational& divisor,
                            proof::Range& range, bool find_range) {
  for (const Precision bits : std::span(precisions).subspan(find_range ? 1 : 0)) {
    Evaluation evaluation(context, bits);
    const Evaluation::Bounds bounds = evaluation.value(factor).bounds;
    const auto scaled = [&](Edge edge) {
      return bounds.at(edge) ? std::optional(*bounds.at(edge) / divisor) : std::nullopt;
    };
    range = find_range ? proof::Range{scaled(Edge::lower), scaled(Edge::upper)} : range;
    if (scaled(Edge::lower) < range.lower ||
        (range.upper && (!bounds.upper || scaled(Edge::upper) > range.upper))) {
      continue;
    }
    Step step(context);
    const std::string x = step(factor);
    for (const Inside& end : factor.is_number() ? std::vector<Inside>() : ends_of(range)) {
      const std::string bound = number_text(bounds.at(end.edge).value_or(0));
      step.given(end.edge == Edge::lower ? fmt::format("{} <= {}", bound, x)
                                         : fmt::format("{} <= {}", x, bound),
                 evaluation.bound_proof(factor, end.edge));
    }
    return step.shows(range_text(x + " / " + number_text(divisor), range));
  }
  throw Unsupported("its proof has a remainder that Coq would not reproduce");
}

// The text of `expr` with the variable at `value`, and what that folds to.
Term at_value(const Context& context, const Expr& expr, const std::string& variable,
              const Expr& value) {
  Rewriting rewriting(context);
  rewriting.add(Expr::variable(variable), term_of(context, value));
  return rewriting(expr);
}

/// The function at the point is the sum of coefficients[k] * offset^k, of which the last is the
/// remainder's variable.
struct Expanded {
  Term term;
  std::vector<Expr> coefficients;
};

Expanded expanded(Context& context, proof::Kernel& kernel, Expansion expansion) {
  const std::string& variable = expansion.variable;
  std::vector<Expr> derivatives{expansion.function};
  std::string functions = "(fun k => match k with ";
  for (int k = 0; k <= expansion.order; ++k) {
    functions += fmt::format("| {} => {} ", k == expansion.order ? "_" : fmt::format("{}%nat", k),
                             function_text(context, derivatives.back(), variable));
    const std::optional<Expr> next =
        k < expansion.order ? kernel.slope(derivatives.back(), variable) : std::nullopt;
    derivatives.push_back(next.value_or(0));
  }
  derivatives.pop_back();
  functions += "end)";

  // The remainder's range is known only inside the block, so the use of the theorem is written
  // later.
  const std::string theorem = context.script.fresh("H");
  const std::string slot = context.script.placeholder();
  context.block([&](Context& inner) {
    enter_between(inner, context, expansion);
    std::string slopes = "I";
    for (std::size_t k = 0; k < derivatives.size(); ++k) {
      require_value(inner, derivatives[k]);
      if (k > 0) {
        slopes =
            fmt::format("(conj {} {})",
                        slope_proof(inner, derivatives[k - 1], variable, derivatives[k]), slopes);
      }
    }
    const std::string inside =
        remainder_proof(inner, derivatives.back(), factorial(expansion.order),
                        expansion.remainder.range, expansion.find_range);
    inner.script.line(fmt::format("exact (conj {} {}).", slopes, inside));
  });
  const std::string& name = expansion.remainder.name;
  const std::string factor = context.introduce(name).name;
  const std::string inside = context.script.fresh("H");
  context.script.fill(
      slot, fmt::format("destruct (taylor (fun r => {}) {} {} {} {}) as ({} & {} & {}).",
                        range_text("r", expansion.remainder.range), functions, expansion.order - 1,
                        context.text(expansion.centre), context.text(expansion.point), factor,
                        inside, theorem));
  set_range(context, name, expansion.remainder.range, inside);

  const Term point = at_value(context, expansion.function, variable, expansion.point);
  const Term centre = term_of(context, expansion.centre);
  const Term offset = operation(context, Op::sub, {term_of(context, expansion.point), centre});
  Expanded result;
  for (int k = 0; k <= expansion.order; ++k) {
    Term part = k == expansion.order ? term_of(context, Expr::variable(name))
                                     : at_value(context, derivatives[static_cast<std::size_t>(k)],
                                                variable, expansion.centre);
    if (k > 0 && k < expansion.order) {
      part = operation(context, Op::div, {part, term_of(context, factorial(k))});
    }
    result.coefficients.push_back(part.value);
    if (k > 0) {
      const Term power = operation(context, Op::pow, {offset, term_of(context, k)}, true);
      part = operation(context, Op::add, {result.term, operation(context, Op::mul, {part, power})});
    }
    result.term = part;
  }
  const std::string equation = context.script.fresh("H");
  context.script.line(fmt::format("pose proof ({} : {} = {}) as {}.", theorem, point.text,
                                  result.term.text, equation));
  result.term = restated(point.text, equation, result.term);
  if (!point.proof.empty()) {
    result.term = restated(context.text(point.value), "(eq_sym " + point.proof + ")", result.term);
  }
  return result;
}

// Expands in one variable after another, to a total order of `order`.
Term multivariate(Context& context, proof::Kernel& kernel, const Expr& expr,
                  std::span<const std::string> variables, int order) {
  if (variables.empty()) {
    return term_of(context, expr);
  }
  const std::string& name = variables.front();
  const proof::Range range = context.variables.at(name).range;
  if (!expr.mentions(name) || range.is_point()) {
    return multivariate(context, kernel, expr, variables.subspan(1), order);
  }
  const Rational middle = (range.lower.value_or(0) + range.upper.value_or(0)) / 2;
  const auto [term, coefficients] = expanded(
      context, kernel,
      {expr, name, middle, Expr::variable(name), order, {context.script.fresh("#"), {}}, true});
  Rewriting rewriting(context);
  for (int k = 0; k < order; ++k) {
    const Expr& coefficient = coefficients[static_cast<std::size_t>(k)];
    if (!coefficient.is_constant()) {
      rewriting.add(coefficient,
                    multivariate(context, kernel, coefficient, variables.subspan(1), order - k));
    }
  }
  return restated(term.text, term.proof, rewriting(term.value));
}

}  // namespace

Term series_term(Context& context, proof::Kernel& kernel, const proof::Series& rule) {
  const std::string operand = "#operand";
  std::vector operands(rule.node.operands().begin(), rule.node.operands().end());
  operands.front() = Expr::variable(operand);
  require_value(context, rule.node);
  require_value(context, rule.centre);
  const Expr polynomial = kernel.series_polynomial(rule);
  const Term term = expanded(context, kernel,
                             {Expr::apply(rule.node.operation(), operands), operand, rule.centre,
                              rule.node.operand(), rule.order, rule.remainder})
                        .term;
  require_value(context, polynomial);
  return with_value(context, term, polynomial);
}

void prove_by_taylor(Context& context, proof::Kernel& kernel, const Fact& claim, int order) {
  Context scratch = context;
  const Term form = multivariate(scratch, kernel, claim.expr, claim.expr.variables(), order);
  context.learn(claim, sign_proof(scratch, form, claim.signs));
}

}  // namespace proviso::coq
