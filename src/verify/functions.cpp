#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

using Exact = std::optional<Expr>;
using Laws = std::vector<Law>;
using Branches = std::array<Expr, 3>;

Fact everywhere(Expr a, Expr /*b*/) { return {a, any}; }
Signs same_signs(Signs a, Signs /*b*/) { return a; }

template <int at, int value>
Exact exact_only(const Rational& a, const Rational& /*b*/) {
  return a == at ? Exact(value) : std::nullopt;
}

template <Interval (*function)(const Interval&)>
Interval of_first(const Interval& a, const Interval& /*b*/) {
  return function(a);
}

Expr sign(Expr a) { return a / call("abs", a); }
Expr right_angle() { return pi_constant() / 2; }

// clang-format off
constexpr Function function_rows[]{
  {.name = "abs", .domain = everywhere, .enclose = of_first<abs>,
   .signs = [](Signs a, Signs) { return signs_of_size(a); },
   .exact = [](const Rational& a, const Rational&) -> Exact { return std::max(a, -a); },
   .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return e->a / e * *da; },
   .branches = [](Expr a, Expr) { return Branches{a, a, -a}; }},

  {.name = "min", .arity = 2, .is_associative = true, .domain = everywhere, .enclose = min,
   .signs = [](Signs a, Signs b) { return opposite(signs_of_max(opposite(a), opposite(b))); },
   .exact = [](const Rational& a, const Rational& b) -> Exact { return std::min(a, b); },
   .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope db) {
     return (plus(da, db) - sign(e->a - e->b) * minus(da, db)) / 2; },
   .branches = [](Expr a, Expr b) { return Branches{a - b, b, a}; }},

  {.name = "max", .arity = 2, .is_associative = true, .domain = everywhere, .enclose = max,
   .signs = signs_of_max,
   .exact = [](const Rational& a, const Rational& b) -> Exact { return std::max(a, b); },
   .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope db) {
     return (plus(da, db) + sign(e->a - e->b) * minus(da, db)) / 2; },
   .branches = [](Expr a, Expr b) { return Branches{a - b, a, b}; }},

  {.name = "floor", .domain = everywhere, .enclose = of_first<floor>,
   .exact = [](const Rational& a, const Rational&) -> Exact { return floor(a); }, .rounding = -1},

  {.name = "ceil", .domain = everywhere, .enclose = of_first<ceil>,
   .exact = [](const Rational& a, const Rational&) -> Exact { return ceil(a); }, .rounding = 1},

  {.name = "cbrt", .domain = everywhere,
   .enclose = [](const Interval& a, const Interval&) { return root(a, 3); }, .signs = same_signs,
   .exact = [](const Rational& a, const Rational&) { return exact_power(a, 1, 3); },
   .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return *da / (3 * pow(e, 2)); }},

  {.name = "exp", .domain = everywhere, .enclose = of_first<exp>,
   .signs = [](Signs, Signs) { return positive; },
   .exact = exact_only<0, 1>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return e * *da; },
   .laws = [](Expr a, Expr b) { return Laws{
     {"exp-sum", exp(a + b), exp(a) * exp(b)},
     {"exp-negation", exp(-a), 1 / exp(a)},
     {"exp-log", exp(log(a)), a, {{a, positive}}}}; }},

  {.name = "log", .domain = [](Expr a, Expr) { return Fact{a, positive}; },
   .enclose = of_first<log>, .exact = exact_only<1, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return *da / e->a; },
   .laws = [](Expr a, Expr b) { return Laws{
     {"log-sum", log(a) + log(b), log(a * b), {{a, positive}, {b, positive}}},
     {"log-negation", -log(a), log(1 / a), {{a, positive}}},
     {"log-exp", log(exp(a)), a}}; }},

  {.name = "sin", .domain = everywhere,
   .enclose = [](const Interval& a, const Interval&) { return sine(a, 0); },
   .exact = exact_only<0, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return cos(e->a) * *da; },
   .laws = [](Expr a, Expr b) { return Laws{
     {"sin-sum", sin(a + b), sin(a) * cos(b) + cos(a) * sin(b)},
     {"sin-negation", sin(-a), -sin(a)},
     {"sin-atan", sin(atan(a)), a / sqrt(1 + pow(a, 2))}}; }},

  {.name = "cos", .domain = everywhere,
   .enclose = [](const Interval& a, const Interval&) { return sine(a, 1); },
   .exact = exact_only<0, 1>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return -sin(e->a) * *da; },
   .laws = [](Expr a, Expr b) { return Laws{
     {"cos-sum", cos(a + b), cos(a) * cos(b) - sin(a) * sin(b)},
     {"cos-negation", cos(-a), cos(a)},
     {"cos-atan", cos(atan(a)), 1 / sqrt(1 + pow(a, 2))}}; }},

  {.name = "atan", .domain = everywhere, .enclose = of_first<atan>, .signs = same_signs,
   .exact = exact_only<0, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return *da / (1 + pow(e->a, 2)); },
   .laws = [](Expr a, Expr b) { return Laws{
     {"atan-sum", atan(a) + atan(b), atan((a + b) / (1 - a * b)), {{1 - a * b, positive}}},
     {"atan-negation", -atan(a), atan(-a)},
     {"atan-tan", atan(sin(a) / cos(a)), a,
      {{a + right_angle(), positive}, {right_angle() - a, positive}}},
     {"atan-reciprocal", atan(a), right_angle() - atan(1 / a), {{a, positive}}}}; }},

  {.name = "sqrt", .definition = [](Expr a, Expr) { return sqrt(a); }},
  {.name = "ln", .definition = [](Expr a, Expr) { return log(a); }},
  {.name = "log2", .definition = [](Expr a, Expr) { return a == 1 ? 0 : log(a) / log(2); }},
  {.name = "log10", .definition = [](Expr a, Expr) { return a == 1 ? 0 : log(a) / log(10); }},
  {.name = "tan", .definition = [](Expr a, Expr) { return sin(a) / cos(a); }},
  {.name = "sinh", .definition = [](Expr a, Expr) { return (exp(a) - exp(-a)) / 2; }},
  {.name = "cosh", .definition = [](Expr a, Expr) { return (exp(a) + exp(-a)) / 2; }},
  {.name = "tanh", .definition = [](Expr a, Expr) { return 1 - 2 / (exp(2 * a) + 1); }},
};
// clang-format on

}  // namespace

std::span<const Function> functions() { return function_rows; }

}  // namespace proviso::verify
