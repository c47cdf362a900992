#include <algorithm>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function max{
    .name = "max",
    .arity = 2,
    .is_associative = true,
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& b) { return proviso::max(a, b); },
    .fast = [](FastInterval a, FastInterval b) { return proviso::max(a, b); },
    .signs = max_signs,
    .keeps_integers = true,
    .exact = [](const Rational& a, const Rational& b) -> std::optional<Rational> {
      return std::max(a, b);
    },
    .approximate = [](double a, double b) { return std::max(a, b); },
    // max(a, b) = (a + b + |a - b|)/2.
    .derivative =
        [](const Differential& of) {
          const Expr side = (of.a - of.b) / abs(of.a - of.b);
          return (slope_sum(of.da, of.db) + side * slope_difference(of.da, of.db)) / 2;
        },
    .continuity = Function::Continuity::continuous,
    .curvature = Function::Curvature::convex,
    .growth = Function::Growth::linear,
    .branches =
        [](const Expr& a, const Expr& b) {
          return Branches{a - b, a, b};
        },
    .latex = "max",
    .coq = "Rmax",
};

}  // namespace proviso::fn
