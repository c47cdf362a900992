#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function ceil{
    .name = "ceil",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::ceil(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::ceil(a); },
    .exact = [](const Rational& a, const Rational& /*b*/) -> std::optional<Rational> {
      return proviso::ceil(a);
    },
    .approximate = [](double a, double /*b*/) { return std::ceil(a); },
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::linear,
    .rounding = Function::Rounding::up,
    .preimage = [](const Interval& values) { return values - Interval(0, 1, values.precision()); },
    .coq = "ceil",
};

}  // namespace proviso::fn
