#include <array>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {
namespace {

constexpr std::array cos_laws{Law{"cos-sum", 2,
                                  [](const Expr& a, const Expr& b) -> Identity {
                                    return {cos(a + b), cos(a) * cos(b) - sin(a) * sin(b)};
                                  }},
                              Law{"cos-negation", 1,
                                  [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {cos(-a), cos(a)};
                                  }},
                              Law{"cos-atan", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {cos(atan(a)), 1 / sqrt(1 + pow(a, 2))};
                                  }}};

}  // namespace

extern constexpr Function cos{
    .name = "cos",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::cos(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::cos(a); },
    .cost = 36,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 1); },
    .approximate = [](double a, double /*b*/) { return std::cos(a); },
    .derivative = [](const Differential& of) { return -sin(of.a) * *of.da; },
    .continuity = Function::Continuity::smooth,
    .growth = Function::Growth::bounded,
    .laws = cos_laws,
    .latex = "cos",
    .coq = "cos",
};

}  // namespace proviso::fn
