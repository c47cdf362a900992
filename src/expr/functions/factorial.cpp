#include <array>
#include <cmath>

#include "expr/call_work.hpp"
#include "expr/function.hpp"
#include "number/counting.hpp"

namespace proviso::fn {
namespace {

constexpr std::array factorial_laws{
    Law{"factorial-step", 1, [](const Expr& a, const Expr& /*b*/) -> Identity {
          return {factorial(a + 1), (a + 1) * factorial(a), {{factorial(a)}}};
        }}};

Interval enclose_factorial(const Interval& n, const Interval& /*b*/) {
  if (needs_gamma(n)) {
    spend_on_call(work_of_gamma(n));
  }
  return factorials(n);
}

}  // namespace

extern constexpr Function factorial{
    .name = "factorial",
    .domain = {Signs::nonnegative,
               [](const Expr& a, const Expr& /*b*/) { return floor(a) - abs(a); }, true},
    .enclose = enclose_factorial,
    .signs = [](Signs /*a*/, Signs /*b*/) { return Signs::positive; },
    .keeps_integers = true,
    .cost = 30,
    .exact = [](const Rational& a, const Rational& /*b*/) { return exact_factorial(a); },
    .approximate = [](double a, double /*b*/) { return std::tgamma(a + 1); },
    .laws = factorial_laws,
};

}  // namespace proviso::fn
