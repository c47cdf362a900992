#include <array>
#include <cmath>

#include "expr/function.hpp"

namespace proviso::fn {
namespace {

constexpr std::array log_laws{
    Law{"log-sum", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {log(a) + log(b), log(a * b), {{a, Signs::positive}, {b, Signs::positive}}};
        }},
    Law{"log-negation", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {-log(a), log(1 / a), {{a, Signs::positive}}};
        }},
    Law{"log-exp", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {log(exp(a)), a};
        }}};

}  // namespace

extern constexpr Function log{
    .name = "log",
    .alias = "ln",
    .domain = {Signs::positive},
    .enclose = [](const Interval& a, const Interval& /*b*/) { return proviso::log(a); },
    .fast = [](FastInterval a, FastInterval /*b*/) { return proviso::log(a); },
    .cost = 16,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 1, 0); },
    .approximate = [](double a, double /*b*/) { return std::log(a); },
    .derivative = [](const Differential& of) { return *of.da / of.a; },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .curvature = Function::Curvature::concave,
    .growth = Function::Growth::logarithmic,
    .inverse = [](const Expr& value) { return exp(value); },
    .preimage = [](const Interval& values) { return proviso::exp(values); },
    .laws = log_laws,
    .latex = "log",
    .coq = "ln",
};

}  // namespace proviso::fn
