#include <array>
#include <cmath>

#include "expr/call_work.hpp"
#include "expr/function.hpp"
#include "number/native.hpp"

namespace proviso::fn {

extern const Function erf;

namespace {

constexpr std::array erf_laws{
    Law{"erf-negation", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {erf(-a), -erf(a)};
        }}};

// MPFR sums the series term by term, in about the cube of the precision.
Interval enclose_erf(const Interval& a, const Interval& /*b*/) {
  const std::int64_t size = a.precision() / 256;
  spend_on_call(size * size * size / 4);
  return increasing(a, mpfr_erf);
}

}  // namespace

extern constexpr Function erf{
    .name = "erf",
    .domain = everywhere,
    .enclose = enclose_erf,
    .signs = same_signs,
    .cost = 80,
    .exact = [](const Rational& a, const Rational& /*b*/) { return only_if(a == 0, 0); },
    .approximate = [](double a, double /*b*/) { return std::erf(a); },
    .derivative =
        [](const Differential& of) { return 2 / sqrt(Expr::pi()) * exp(-pow(of.a, 2)) * *of.da; },
    .continuity = Function::Continuity::smooth,
    .monotonicity = Function::Monotonicity::increasing,
    .growth = Function::Growth::bounded,
    .laws = erf_laws,
};

}  // namespace proviso::fn
