#include <array>
#include <cmath>

#include "expr/function.hpp"
#include "number/native.hpp"

namespace proviso::fn {

extern const Function acos;

namespace {

constexpr std::array acos_laws{
    Law{"cos-acos", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {cos(acos(a)), a, {{1 - pow(a, 2), Signs::nonnegative}}};
        }},
    Law{"sin-acos", 1,
        [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {sin(acos(a)), sqrt(1 - pow(a, 2)), {{1 - pow(a, 2), Signs::nonnegative}}};
        }},
    Law{"acos-atan", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {acos(a),
                  Expr::pi() / 2 - 2 * atan(a / (1 + sqrt(1 - pow(a, 2)))),
                  {{1 - pow(a, 2), Signs::nonnegative}}};
        }}};

}  // namespace

extern constexpr Function acos{
    .name = "acos",
    .domain = {Signs::nonnegative, [](const Expr& a, const Expr& /*b*/) { return 1 - pow(a, 2); }},
    .enclose =
        [](const Interval& a, const Interval& /*b*/) {
          const Interval one(1, a.precision());
          const Interval inside = proviso::min(proviso::max(a, -one), one);
          Interval result(a.precision());
          mpfr_acos(left(result), right(inside), MPFR_RNDD);
          mpfr_acos(right(result), left(inside), MPFR_RNDU);
          return sealed(std::move(result));
        },
    .cost = 40,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 1, 0); },
    .approximate = [](double a, double /*b*/) { return std::acos(a); },
    .derivative = [](const Differential& of) { return -*of.da / sqrt(1 - pow(of.a, 2)); },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::decreasing,
    .growth = Function::Growth::bounded,
    .inverse = [](const Expr& value) { return cos(value); },
    .preimage = [](const Interval& values) { return proviso::cos(values); },
    .laws = acos_laws,
    .latex = "arccos",
};

}  // namespace proviso::fn
