#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function floor{
    .name = "floor",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::floor(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::floor(a); },
    .exact = [](const Rational& a, const Rational& /*b*/) -> std::optional<Rational> {
      return proviso::floor(a);
    },
    .approximate = [](double a, double /*b*/) { return std::floor(a); },
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::linear,
    .rounding = Function::Rounding::down,
    .preimage = [](const Interval& values) { return values + Interval(0, 1, values.precision()); },
    .coq = "floor",
};

}  // namespace proviso::fn
