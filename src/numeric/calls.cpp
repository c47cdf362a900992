#include "numeric/calls.hpp"

#include <algorithm>

#include "expr/derivative.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"

namespace proviso::numeric {
namespace {

// The branches of a function's corner, with the places 0 and 1 for its operands.
std::optional<Extreme> extreme_in(const Function& function) {
  if (function.branches == nullptr || function.curvature == Function::Curvature::unknown) {
    return std::nullopt;
  }
  const Expr a = Expr::variable("a");
  const Expr b = function.arity == 1 ? a : Expr::variable("b");
  const auto branch = [&](const Expr& expr) {
    return Extreme::Branch{expr.mentions("a") ? 0U : 1U, expr != a && expr != b};
  };
  const Branches corner = function.branches(a, b);
  return Extreme{{branch(corner.above), branch(corner.below)},
                 function.curvature == Function::Curvature::convex};
}

}  // namespace

std::optional<Extreme> extreme_of(const Tape::Step& step) {
  if (!has_corner(step.node)) {
    return std::nullopt;
  }
  static const auto known = [] {
    std::unordered_map<const Function*, std::optional<Extreme>> all;
    for (const Function* function : all_functions()) {
      all[function] = extreme_in(*function);
    }
    return all;
  }();
  std::optional<Extreme> extreme = known.at(&step.node.function());
  if (extreme) {
    for (Extreme::Branch& branch : extreme->branches) {
      branch.place = branch.place == 0 ? step.first : step.last;
    }
  }
  return extreme;
}

std::vector<Expr> call_and_partials(const Function& function) {
  const Expr a = Expr::variable("a");
  const Expr call = function.arity == 1 ? function(a) : function(a, Expr::variable("b"));
  const std::optional<Expr> in_a = derivative(call, "a");
  const std::optional<Expr> in_b = derivative(call, "b");
  return in_a && in_b ? std::vector{call, *in_a, *in_b} : std::vector{call};
}

template <typename Number>
auto CallRules<Number>::laid_out(const std::vector<Expr>& roots) const -> Formulas {
  Formulas formulas{Tape(roots, {"a", "b"}), {}, {}};
  formulas.values = enclosure_registers<Number>(formulas.tape, bits_);
  for (const Expr& root : roots) {
    formulas.roots.push_back(formulas.tape.place_of(root));
  }
  return formulas;
}

template <typename Number>
bool CallRules<Number>::run(Formulas& formulas, const Number& a, const Number& b) {
  auto& values = formulas.values;
  values[0] = {a, a.signs()};
  values[1] = {b, b.signs()};
  for (std::size_t place = formulas.tape.first_operation(); place < values.size(); ++place) {
    values[place] = enclose_step(formulas.tape[place], values);
  }
  return std::all_of(formulas.roots.begin(), formulas.roots.end(),
                     [&](std::size_t root) { return values[root].defined == Defined::everywhere; });
}

template <typename Number>
Number CallRules<Number>::preimage(const Function& function, const Number& values) {
  if (function.inverse == nullptr) {
    return function.preimage == nullptr ? Number::whole(bits_)
                                        : Number(function.preimage(as_interval(values)));
  }
  if (!inverses_.contains(&function)) {
    inverses_.emplace(&function, laid_out({function.inverse(Expr::variable("a"))}));
  }
  // The inverse has a value at each value that the function takes.
  Formulas& inverse = inverses_.at(&function);
  run(inverse, values, values);
  return inverse.values[inverse.roots.front()].value;
}

template <typename Number>
std::optional<std::array<Number, 2>> CallRules<Number>::partials(const Function& function,
                                                                 const Number& a, const Number& b) {
  if (!derivatives_.contains(&function)) {
    derivatives_.emplace(&function, laid_out(call_and_partials(function)));
  }
  Formulas& formulas = derivatives_.at(&function);
  if (formulas.roots.size() == 1 || !run(formulas, a, b)) {
    return std::nullopt;
  }
  return std::array{formulas.values[formulas.roots[1]].value,
                    formulas.values[formulas.roots[2]].value};
}

template class CallRules<Interval>;
template class CallRules<FastInterval>;

}  // namespace proviso::numeric
