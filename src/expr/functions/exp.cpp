#include <array>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {
namespace {

constexpr std::array exp_laws{Law{"exp-sum", 2,
                                  [](const Expr& a, const Expr& b) -> Identity {
                                    return {exp(a + b), exp(a) * exp(b)};
                                  }},
                              Law{"exp-negation", 1,
                                  [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {exp(-a), 1 / exp(a)};
                                  }},
                              Law{"exp-log", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
                                    return {exp(log(a)), a, {{a, Signs::positive}}};
                                  }}};

}  // namespace

extern constexpr Function exp{
    .name = "exp",
    .domain = everywhere,
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::exp(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::exp(a); },
    .signs = [](Signs /*a*/, Signs /*b*/) { return Signs::positive; },
    .cost = 16,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 1); },
    .approximate = [](double a, double /*b*/) { return std::exp(a); },
    .derivative = [](const Differential& of) { return of.call * *of.da; },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .curvature = Function::Curvature::convex,
    .growth = Function::Growth::exponential,
    .inverse = [](const Expr& value) { return log(value); },
    .preimage = [](const Interval& values) { return proviso::log(values); },
    .laws = exp_laws,
    .latex = "exp",
    .coq = "exp",
};

}  // namespace proviso::fn
