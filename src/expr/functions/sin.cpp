#include <array>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {
namespace {

constexpr std::array sin_laws{Law{"sin-sum", 2,
                                  [](const Expr& a, const Expr& b) -> Identity {
                                    return {sin(a + b), sin(a) * cos(b) + cos(a) * sin(b)};
                                  }},
                              Law{"sin-negation", 1,
                                  [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {sin(-a), -sin(a)};
                                  }},
                              Law{"sin-atan", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {sin(atan(a)), a / sqrt(1 + pow(a, 2))};
                                  }}};

}  // namespace

extern constexpr Function sin{
    .name = "sin",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::sin(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::sin(a); },
    .cost = 36,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 0); },
    .approximate = [](double a, double /*b*/) { return std::sin(a); },
    .derivative = [](const Differential& of) { return cos(of.a) * *of.da; },
    .continuity = Function::Continuity::smooth,
    .growth = Function::Growth::bounded,
    .laws = sin_laws,
    .latex = "sin",
    .coq = "sin",
};

}  // namespace proviso::fn
