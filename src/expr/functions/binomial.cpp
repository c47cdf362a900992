#include <algorithm>
#include <array>
#include <cmath>

#include "expr/call_work.hpp"
#include "expr/function.hpp"
#include "number/counting.hpp"

namespace proviso::fn {
namespace {

constexpr std::array binomial_laws{
    Law{"binomial-factorials", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {binomial(a, b),
                  factorial(a) / (factorial(b) * factorial(a - b)),
                  {{factorial(b)}, {factorial(a - b)}}};
        }},
    Law{"binomial-outside", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {binomial(a, b), 0, {{binomial(a, b)}, {b * (a - b), Signs::negative}}};
        }},
    Law{"binomial-row", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {binomial(a, b), binomial(a + 1, b) * (a + 1 - b) / (a + 1), {{binomial(a, b)}}};
        }},
    Law{"binomial-column", 2, [](const Expr& a, const Expr& b) -> Identity {
          return {binomial(a, b + 1),
                  binomial(a, b) * (a - b) / (b + 1),
                  {{binomial(a, b)}, {b + 1, Signs::nonzero}}};
        }}};

double approximate_binomial(double n, double k) {
  const double fewer = std::min(k, n - k);
  double result = fewer < 0 ? 0 : 1;
  // Each factor is at least 2, so a long product soon overflows.
  for (int i = 0; i < fewer && std::isfinite(result); ++i) {
    result *= (n - i) / (fewer - i);
  }
  return result;
}

Interval enclose_binomial(const Interval& n, const Interval& k) {
  if (needs_gamma(k) && needs_gamma(n - k)) {
    spend_on_call(3 * work_of_gamma(n));
  }
  return binomials(n, k);
}

}  // namespace

extern constexpr Function binomial{
    .name = "binomial",
    .arity = 2,
    .domain = {Signs::nonnegative,
               [](const Expr& a, const Expr& b) { return floor(a) - abs(a) + (floor(b) - b); },
               true},
    .enclose = enclose_binomial,
    .signs = [](Signs /*a*/, Signs /*b*/) { return Signs::nonnegative; },
    .keeps_integers = true,
    .cost = 80,
    .exact = exact_binomial,
    .approximate = approximate_binomial,
    .laws = binomial_laws,
};

}  // namespace proviso::fn
