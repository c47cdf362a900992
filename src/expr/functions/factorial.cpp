#include <array>
#include <cmath>

#include "expr/function.hpp"
#include "number/counting.hpp"

namespace proviso::fn {
namespace {

constexpr std::array factorial_laws{
    Law{"factorial-step", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {factorial(a + 1), (a + 1) * factorial(a), {{factorial(a)}}};
        }}};

}  // namespace

extern constexpr Function factorial{
    .name = "factorial",
    .domain = {Signs::nonnegative,
               [](const Expr& a, const Expr& /*b*/) { return floor(a) - abs(a); }, true},
    .enclose = [](const Interval& a, const Interval& /*b*/) { return factorials(a); },
    .signs = [](Signs /*a*/, Signs /*b*/) { return Signs::positive; },
    .keeps_integers = true,
    .cost = 30,
    .exact = [](const Rational& a, const Rational& /*b*/) { return exact_factorial(a); },
    .approximate = [](double a, double /*b*/) { return std::tgamma(a + 1); },
    .laws = factorial_laws,
};

}  // namespace proviso::fn
