#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function cbrt{
    .name = "cbrt",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::cbrt(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::cbrt(a); },
    .signs = same_signs,
    .cost = 16,
    .exact = [](const Rational& a, const Rational& /*b*/) { return exact_root(a, 3); },
    .approximate = [](double a, double /*b*/) { return std::cbrt(a); },
    .derivative = [](const Differential& of) { return *of.da / (3 * pow(of.call, 2)); },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::cube_root,
    .inverse = [](const Expr& value) { return pow(value, 3); },
    .preimage = [](const Interval& values) { return pow(values, Rational(3)); },
    .coq = "cbrt",
};

}  // namespace proviso::fn
