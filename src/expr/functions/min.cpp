#include <algorithm>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function min{
    .name = "min",
    .arity = 2,
    .is_associative = true,
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& b) { return proviso::min(a, b); },
    .fast = [](FastInterval a, FastInterval b) { return proviso::min(a, b); },
    .signs = [](Signs a, Signs b) { return negated(max_signs(negated(a), negated(b))); },
    .keeps_integers = true,
    .exact = [](const Rational& a, const Rational& b) -> std::optional<Rational> {
      return std::min(a, b);
    },
    .approximate = [](double a, double b) { return std::min(a, b); },
    // min(a, b) = (a + b - |a - b|)/2.
    .derivative =
        [](const Differential& of) {
          const Expr side = (of.a - of.b) / abs(of.a - of.b);
          return (slope_sum(of.da, of.db) - side * slope_difference(of.da, of.db)) / 2;
        },
    .continuity = Function::Continuity::continuous,
    .curvature = Function::Curvature::concave,
    .growth = Function::Growth::linear,
    .branches =
        [](const Expr& a, const Expr& b) {
          return Branches{a - b, b, a};
        },
    .latex = "min",
    .coq = "Rmin",
};

}  // namespace proviso::fn
