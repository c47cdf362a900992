#include <array>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {
namespace {

constexpr std::array atan_laws{
    Law{"atan-sum", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {atan(a) + atan(b), atan((a + b) / (1 - a * b)), {{1 - a * b, Signs::positive}}};
        }},
    Law{"atan-negation", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {-atan(a), atan(-a)};
        }},
    Law{"atan-tan", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {atan(tan(a)),
                  a,
                  {{a + Expr::pi() / 2, Signs::positive}, {Expr::pi() / 2 - a, Signs::positive}}};
        }},
    Law{"atan-reciprocal", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {atan(a), Expr::pi() / 2 - atan(1 / a), {{a, Signs::positive}}};
        }}};

}  // namespace

extern constexpr Function atan{
    .name = "atan",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::atan(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::atan(a); },
    .signs = same_signs,
    .cost = 36,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 0); },
    .approximate = [](double a, double /*b*/) { return std::atan(a); },
    .derivative = [](const Differential& of) { return *of.da / (1 + pow(of.a, 2)); },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::bounded,
    .inverse = [](const Expr& value) { return tan(value); },
    .laws = atan_laws,
    .latex = "arctan",
    .coq = "atan",
};

}  // namespace proviso::fn
