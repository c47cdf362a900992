#include <array>
#include <cmath>

#include "expr/function.hpp"
#include "number/native.hpp"

namespace proviso::fn {

extern const Function asin;

namespace {

constexpr std::array asin_laws{
    Law{"sin-asin", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {sin(asin(a)), a, {{1 - pow(a, 2), Signs::nonnegative}}};
        }},
    Law{"cos-asin", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {cos(asin(a)), sqrt(1 - pow(a, 2)), {{1 - pow(a, 2), Signs::nonnegative}}};
        }},
    Law{"asin-atan", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {asin(a),
                  2 * atan(a / (1 + sqrt(1 - pow(a, 2)))),
                  {{1 - pow(a, 2), Signs::nonnegative}}};
        }}};

}  // namespace

extern constexpr Function asin{
    .name = "asin",
    .domain = {Signs::nonnegative, [](const Expr& a, const Expr& /*b*/) { return 1 - pow(a, 2); }},
    .enclose =
        [](const Interval& a, const Interval& /*b*/) {
          const Interval one(1, a.precision());
          return increasing(proviso::min(proviso::max(a, -one), one), mpfr_asin);
        },
    .signs = same_signs,
    .cost = 40,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 0); },
    .approximate = [](double a, double /*b*/) { return std::asin(a); },
    .derivative = [](const Differential& of) { return *of.da / sqrt(1 - pow(of.a, 2)); },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::bounded,
    .inverse = [](const Expr& value) { return sin(value); },
    .preimage = [](const Interval& values) { return proviso::sin(values); },
    .laws = asin_laws,
    .latex = "arcsin",
};

}  // namespace proviso::fn
