// Rule Coefficients, as an identity with a form whose sign is evident: a sum of products of the
// variables' distances to their ends (Bernstein's basis, where a range has two).

#include <algorithm>

#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "export/coq/ranges.hpp"
#include "expr/algebra.hpp"
#include "kernel/kernel.hpp"

namespace proviso::coq {
namespace {

using proof::Edge;

class BernsteinForm {
 public:
  BernsteinForm(Context& context, const Algebra& algebra, const Polynomial& polynomial, bool strict)
      : context_(context), algebra_(algebra), strict_(strict) {
    for (const std::size_t generator : algebra.generators_in(polynomial)) {
      if (const Expr& atom = algebra.atoms()[generator]; atom.op() == Op::variable) {
        axes_.push_back({generator, atom, context.variables.at(atom.name()).range});
        learn_distances(axes_.back());
      }
    }
    // A strict sign is then shown at each corner of the closed ends, as the rule has it.
    std::stable_partition(axes_.begin(), axes_.end(), [](const Axis& axis) {
      const std::vector<Inside> ends = ends_of(axis.range);
      return std::any_of(ends.begin(), ends.end(), [](const Inside& end) { return !end.open; });
    });
  }

  Expr form(const Polynomial& polynomial, std::size_t index = 0) {
    if (index == axes_.size() || polynomial.constant()) {
      return algebra_.expr(polynomial);
    }
    const auto& [generator, x, range] = axes_[index];
    const std::int64_t degree = degree_on(polynomial, index);
    const Polynomial moved = on_half_line(polynomial, index);
    const Expr near = range.lower ? x - *range.lower : range.upper.value_or(0) - x;
    const Expr far =
        range.is_bounded() && !range.is_point() ? range.upper.value_or(0) - x : Expr(1);
    std::vector<Expr> coefficients;
    for (std::int64_t power = 0; power <= degree; ++power) {
      coefficients.push_back(form(moved.coefficient(generator, power), index + 1));
    }
    std::vector<Expr> terms;
    if (strict_ && degree > 0 && far != 1 && !range.lower_open && !range.upper_open) {
      terms.push_back(both_ends(index, near, far, coefficients));
    }
    for (std::int64_t power = 0; power <= degree; ++power) {
      if (const Expr& coefficient = coefficients[static_cast<std::size_t>(power)];
          coefficient != 0) {
        terms.push_back(coefficient * raised(near, power) * raised(far, degree - power));
      }
    }
    return sum(terms);
  }

 private:
  struct Axis {
    std::size_t generator;
    Expr variable;
    proof::Range range;
  };

  static Expr raised(const Expr& base, std::int64_t power) {
    return power == 0 ? Expr(1) : pow(base, power);
  }

  [[nodiscard]] std::int64_t degree_on(const Polynomial& polynomial, std::size_t index) const {
    return polynomial.degree(axes_[index].generator);
  }

  [[nodiscard]] Polynomial on_half_line(const Polynomial& polynomial, std::size_t index) const {
    const auto& [generator, x, range] = axes_[index];
    const Polynomial t = Polynomial::generator(generator);
    if (!range.lower || !range.upper || range.is_point()) {
      return compose(polynomial, generator,
                     range.lower ? *range.lower + t : range.upper.value_or(0) - t, Polynomial(1));
    }
    return compose(polynomial, generator, *range.lower + *range.upper * t, Polynomial(1) + t) *
           Polynomial(pow(*range.upper - *range.lower, -degree_on(polynomial, index)));
  }

  void learn_distances(const Axis& axis) {
    for (const Inside& end : ends_of(axis.range)) {
      const Fact fact{proof::distance(end.edge, axis.variable, end.end),
                      axis.range.is_point() ? Signs::zero : proof::inside(end.open)};
      Step step(context_);
      const std::string x = give_range(step, context_, axis.variable.name());
      context_.learn(
          fact, step.shows(sign_text(fact.expr == axis.variable ? x : node_text(step, fact.expr),
                                     fact.signs)));
    }
  }

  // The two distances are never both 0, so the first and last terms together are positive. Takes
  // them out of `coefficients`, if that is so.
  Expr both_ends(std::size_t index, const Expr& near, const Expr& far,
                 std::vector<Expr>& coefficients) {
    const auto first = evident_sign(context_, {coefficients.front(), Signs::positive});
    const auto last = evident_sign(context_, {coefficients.back(), Signs::positive});
    if (!first || !last) {
      return 0;
    }
    const Term degree = term_of(context_, coefficients.size() - 1);
    const auto end_term = [&](Expr& coefficient, const Expr& distance) {
      const Term power = operation(context_, Op::pow, {term_of(context_, distance), degree}, true);
      return operation(context_, Op::mul,
                       {term_of(context_, std::exchange(coefficient, 0)), power});
    };
    const Term ends =
        operation(context_, Op::add,
                  {end_term(coefficients.front(), far), end_term(coefficients.back(), near)});
    Step step(context_);
    const std::string x = step(axes_[index].variable);
    const std::string width = step.shows(
        fmt::format("0 < {} + {}", near == axes_[index].variable ? x : node_text(step, near),
                    node_text(step, far)));
    const std::string proof =
        fmt::format("(ends_positive {} {} {} {} {} {})", degree.text,
                    sign_proof(context_, Fact{near, Signs::nonnegative}),
                    sign_proof(context_, Fact{far, Signs::nonnegative}), *first, *last, width);
    context_.learn({ends.value, Signs::positive},
                   sign_of_value(context_, ends, Signs::positive, proof));
    return ends.value;
  }

  Context& context_;
  const Algebra& algebra_;
  bool strict_;
  std::vector<Axis> axes_;
};

// Whether lra takes the expression as it stands: it is written with sums and numeric factors alone.
bool is_linear(const Expr& expr) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::all_of(nodes.begin(), nodes.end(), [](const Expr& node) {
    switch (node.op()) {
      case Op::mul: return node.operand(0).is_number() || node.operand(1).is_number();
      case Op::div: return node.operand(1).is_number() && node.operand(1) != 0;
      default:
        return node.is_number() || node.op() == Op::variable || node.op() == Op::neg ||
               node.op() == Op::add || node.op() == Op::sub;
    }
  });
}

std::string linear_proof(const Context& context, const Fact& claim) {
  Step step(context);
  Context inside_step{context.script};
  for (const std::string& name : claim.expr.variables()) {
    inside_step.variables[name].name = give_range(step, context, name);
  }
  return step.shows(sign_text(inside_step.text(claim.expr), claim.signs));
}

}  // namespace

void prove_by_coefficients(Context& context, const Fact& claim) {
  if (is_linear(claim.expr)) {
    context.learn(claim, linear_proof(context, claim));
    return;
  }
  Algebra algebra;
  const Polynomial polynomial = algebra.expand(claim.expr);
  // A copy keeps the form's facts from slowing down later steps.
  Context scratch = context;
  const bool strict = !overlap(claim.signs, Signs::zero);
  for (const int sign : {1, -1}) {
    const Polynomial upward = polynomial * Polynomial(sign);
    if (claim.signs != Signs::zero && !overlap(claim.signs, signs_of(sign))) {
      continue;
    }
    const Expr form = sign * BernsteinForm(scratch, algebra, upward, strict).form(upward);
    if (const auto proof = evident_sign(scratch, {form, claim.signs})) {
      const Term same = with_value(scratch, term_of(scratch, claim.expr), form);
      context.learn(claim, sign_of_text(scratch, same, claim.signs, *proof));
      return;
    }
  }
  throw Unsupported("its proof has coefficients whose signs Coq would not reproduce");
}

}  // namespace proviso::coq
