#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function abs{
    .name = "abs",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::abs(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::abs(a); },
    .signs = [](Signs a, Signs /*b*/) { return magnitude_signs(a); },
    .keeps_integers = true,
    .exact = [](const Rational& a, const Rational& /*b*/) -> std::optional<Rational> {
      return proviso::abs(a);
    },
    .approximate = [](double a, double /*b*/) { return std::abs(a); },
    .derivative = [](const Differential& of) { return of.a / of.call * *of.da; },
    .continuity = Function::Continuity::continuous,
    .curvature = Function::Curvature::convex,
    .growth = Function::Growth::linear,
    .branches =
        [](const Expr& a, const Expr& /*b*/) {
          return Branches{a, a, -a};
        },
    .preimage = [](const Interval& values) { return hull(values, -values); },
    .coq = "Rabs",
};

}  // namespace proviso::fn
