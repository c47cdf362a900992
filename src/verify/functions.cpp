#include "verify/functions.hpp"

#include "verify/counting.hpp"

namespace proviso::verify {
namespace {

using Exact = std::optional<Expr>;
using Laws = std::vector<Law>;
using Branches = std::array<Expr, 3>;

Fact everywhere(Expr /*a*/, Expr /*b*/) { return {0, any}; }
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

Expr factorial(Expr a) { return call("factorial", a); }
Expr binomial(Expr a, Expr b) { return apply(Operation::named("binomial"), a, b); }
// This is 0 at the natural numbers, and negative elsewhere.
Expr natural_gap(Expr a) { return call("floor", a) - call("abs", a); }

Fact within_one(Expr a, Expr /*b*/) { return {1 - pow(a, 2), nonnegative}; }
Expr other_leg(Expr a) { return sqrt(1 - pow(a, 2)); }
Interval clamped(const Interval& a) { return min(max(a, constant(-1)), constant(1)); }

// asin(x) = 2 atan(x / (1 + sqrt(1 - x^2))).
Interval asin_at(const Dyadic& end, std::int64_t bits) {
  const Interval x = point(end, bits + 8);
  const Interval one = constant(1);
  return constant(2) * atan(x / (one + root((one - x) * (one + x), 2)));
}

// acos(x) = 2 asin(sqrt((1 - x)/2)) = pi - acos(-x). This is -acos, which increases.
Interval negated_acos_at(const Dyadic& x, std::int64_t bits) {
  if (x.sign() < 0) {
    return -(pi(bits + 8) + negated_acos_at(-x, bits));
  }
  return constant(-2) *
         increasing(root((constant(1) - point(x, bits + 8)) / constant(2), 2), asin_at);
}

// The hull over the four quadrants. The negative x-axis belongs to the upper ones.
Interval angles(const Interval& y, const Interval& x) {
  const Interval half_turn = pi(std::max(y.bits, x.bits));
  Interval all{infinity(1), infinity(-1), half_turn.bits};
  for (const int up : {1, -1}) {
    for (const int along : {1, -1}) {
      const Interval a = max(constant(up) * y, {});
      const Interval b = max(constant(along) * x, {});
      if ((up > 0 ? y.high.sign() >= 0 : y.low.sign() < 0) &&
          (along > 0 ? x.high.sign() >= 0 : x.low.sign() < 0) &&
          (a.high.sign() > 0 || b.high.sign() > 0)) {
        const Interval acute = b.high.sign() == 0 ? half_turn / constant(2) : atan(a / b);
        all = hull(all, constant(up) * (along > 0 ? acute : half_turn - acute));
      }
    }
  }
  return all.high < all.low ? whole_line(all.bits) : all;
}

// erf(x) = 2/sqrt(pi) exp(-x^2) (x + 2x^3/3 + 4x^5/15 + ...), with the ratios 2x^2/(2k + 1). Once
// they are below 1/2, the rest is at most the last term. Far out, 0 < 1 - erf(x) <= exp(-x^2).
Interval erf_at(const Dyadic& end, std::int64_t bits) {
  if (end.sign() <= 0) {
    return end.sign() == 0 ? point(end, bits) : -erf_at(-end, bits);
  }
  if (end.top() > 20 || Dyadic{bits} < (point(end, bits) * point(end, bits)).low) {
    return constant(1) - hull({{}, {}, bits}, point({1, -bits}, bits));
  }
  const Interval x = point(end, bits + 32);
  const Interval square = x * x;
  Interval term = x;
  Interval total = x;
  for (std::int64_t k = 1;
       Dyadic{k} < (constant(2) * square).high || term.high.top() > total.low.top() - bits - 8;
       ++k) {
    term = term * constant(2) * square / constant(2 * k + 1);
    total = total + term;
  }
  return min(constant(2) / root(pi(x.bits), 2) * exp(-square) * (total + hull({}, term)),
             constant(1));
}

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

  {.name = "asin", .domain = within_one,
   .enclose = [](const Interval& a, const Interval&) { return increasing(clamped(a), asin_at); },
   .signs = same_signs, .exact = exact_only<0, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return *da / other_leg(e->a); },
   .laws = [](Expr a, Expr b) { return Laws{
     {"sin-asin", sin(call("asin", a)), a, {within_one(a, b)}},
     {"cos-asin", cos(call("asin", a)), other_leg(a), {within_one(a, b)}},
     {"asin-atan", call("asin", a), 2 * atan(a / (1 + other_leg(a))), {within_one(a, b)}}}; }},

  {.name = "acos", .domain = within_one,
   .enclose = [](const Interval& a, const Interval&) {
     return -increasing(clamped(a), negated_acos_at); },
   .exact = exact_only<1, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) { return -*da / other_leg(e->a); },
   .laws = [](Expr a, Expr b) { return Laws{
     {"cos-acos", cos(call("acos", a)), a, {within_one(a, b)}},
     {"sin-acos", sin(call("acos", a)), other_leg(a), {within_one(a, b)}},
     {"acos-atan", call("acos", a), right_angle() - 2 * atan(a / (1 + other_leg(a))),
      {within_one(a, b)}}}; }},

  {.name = "atan2", .arity = 2,
   .domain = [](Expr y, Expr x) { return Fact{pow(y, 2) + pow(x, 2), positive}; },
   .enclose = angles,
   .signs = [](Signs y, Signs x) { return (y & nonzero) |
     if_any(y, zero, if_any(x, negative, positive) | if_any(x, positive, zero)); },
   .exact = [](const Rational& y, const Rational& x) {
     return y == 0 && x.sign() > 0 ? Exact(0) : std::nullopt; },
   .continuous_where = [](Expr y, Expr x) {
     return Fact{apply(Operation::named("max"), call("abs", y), x), positive}; },
   // The last term leaves it without a value on the ray where the angle jumps.
   .derivative = [](Expr e, Slope da, Slope db) {
     const Expr square = pow(e->a, 2) + pow(e->b, 2);
     return minus(by(e->b, da), by(e->a, db)) / square + 0 / (sqrt(square) + e->b); },
   .laws = [](Expr y, Expr x) {
     const Expr angle = apply(Operation::named("atan2"), y, x);
     return Laws{{"atan2-atan", angle, atan(y / x), {{x, positive}}},
                 {"atan2-above", angle, right_angle() - atan(x / y), {{y, positive}}},
                 {"atan2-below", angle, -right_angle() - atan(x / y), {{y, negative}}}}; }},

  {.name = "erf", .domain = everywhere,
   .enclose = [](const Interval& a, const Interval&) { return increasing(a, erf_at); },
   .signs = same_signs, .exact = exact_only<0, 0>, .continuous_where = everywhere,
   .derivative = [](Expr e, Slope da, Slope) {
     return 2 / sqrt(pi_constant()) * exp(-pow(e->a, 2)) * *da; },
   .laws = [](Expr a, Expr) { return Laws{{"erf-negation", call("erf", -a), -call("erf", a)}}; }},

  {.name = "factorial", .domain = [](Expr a, Expr) { return Fact{natural_gap(a), nonnegative}; },
   .is_counting = true, .enclose = factorials, .signs = [](Signs, Signs) { return positive; },
   .exact = exact_factorial,
   .laws = [](Expr a, Expr) { return Laws{
     {"factorial-step", factorial(a + 1), (a + 1) * factorial(a), {{factorial(a)}}}}; }},

  {.name = "binomial", .arity = 2,
   .domain = [](Expr a, Expr b) {
     return Fact{natural_gap(a) + (call("floor", b) - b), nonnegative}; },
   .is_counting = true, .enclose = binomials, .signs = [](Signs, Signs) { return nonnegative; },
   .exact = exact_binomial,
   .laws = [](Expr a, Expr b) { return Laws{
     {"binomial-factorials", binomial(a, b), factorial(a) / (factorial(b) * factorial(a - b)),
      {{factorial(b)}, {factorial(a - b)}}},
     {"binomial-outside", binomial(a, b), 0, {{binomial(a, b)}, {b * (a - b), negative}}},
     {"binomial-row", binomial(a, b), binomial(a + 1, b) * (a + 1 - b) / (a + 1),
      {{binomial(a, b)}}},
     {"binomial-column", binomial(a, b + 1), binomial(a, b) * (a - b) / (b + 1),
      {{binomial(a, b)}, {b + 1, nonzero}}}}; }},

  {.name = "mod", .arity = 2,
   .definition = [](Expr a, Expr b) { return a - b * call("floor", a / b); }},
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
