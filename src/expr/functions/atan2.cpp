#include <algorithm>
#include <array>
#include <cmath>

#include "expr/function.hpp"
#include "number/native.hpp"

namespace proviso::fn {

extern const Function atan2;

namespace {

// In the first quadrant the angle grows with y and falls with x.
Interval first_quadrant(const Interval& y, const Interval& x) {
  Interval result(std::max(y.precision(), x.precision()));
  if (x.signs() == Signs::zero) {
    return Interval::pi(result.precision()) / Interval(2, result.precision());
  }
  const Interval up = proviso::abs(y);
  const Interval along = proviso::abs(x);
  mpfr_atan2(left(result), left(up), right(along), MPFR_RNDD);
  mpfr_atan2(right(result), right(up), left(along), MPFR_RNDU);
  return sealed(std::move(result));
}

// atan2(y, x) lies in (-pi, pi], and is pi on the negative x-axis.
Interval angles_of(const Interval& y, const Interval& x) {
  const Interval zero(y.precision());
  const Interval pi = Interval::pi(y.precision());
  std::optional<Interval> all;
  for (const bool below : {false, true}) {
    for (const bool behind : {false, true}) {
      const Interval up = below ? proviso::min(y, zero) : proviso::max(y, zero);
      const Interval along = behind ? proviso::min(x, zero) : proviso::max(x, zero);
      if (overlap(y.signs(), below ? Signs::negative : Signs::nonnegative) &&
          overlap(x.signs(), behind ? Signs::negative : Signs::nonnegative) &&
          (up.signs() | along.signs()) != Signs::zero) {
        const Interval acute = first_quadrant(up, along);
        const Interval size = behind ? pi - acute : acute;
        const Interval part = below ? -size : size;
        all = all ? hull(*all, part) : part;
      }
    }
  }
  return all.value_or(zero);
}

constexpr std::array atan2_laws{
    Law{"atan2-atan", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {atan2(a, b), atan(a / b), {{b, Signs::positive}}};
        }},
    Law{"atan2-above", 2,
        [](const Expr& a, const Expr& b) -> Identity {
          return {atan2(a, b), Expr::pi() / 2 - atan(b / a), {{a, Signs::positive}}};
        }},
    Law{"atan2-below", 2, [](const Expr& a, const Expr& b) -> Identity {
          return {atan2(a, b), -(Expr::pi() / 2) - atan(b / a), {{a, Signs::negative}}};
        }}};

}  // namespace

extern constexpr Function atan2{
    .name = "atan2",
    .arity = 2,
    .domain = {Signs::positive, [](const Expr& a, const Expr& b) { return pow(a, 2) + pow(b, 2); }},
    .enclose = angles_of,
    .signs =
        [](Signs y, Signs x) {
          return (y & Signs::nonzero) |
                 if_possible(y, Signs::zero,
                             if_possible(x, Signs::negative, Signs::positive) |
                                 if_possible(x, Signs::positive, Signs::zero));
        },
    .cost = 80,
    .exact = [](const Rational& a,
                const Rational& b) { return only_if(a == 0 && b.sign() > 0, 0); },
    .approximate = [](double a, double b) { return std::atan2(a, b); },
    // The last term leaves it without a value on the ray where the angle jumps.
    .derivative =
        [](const Differential& of) {
          const Expr square = pow(of.a, 2) + pow(of.b, 2);
          return slope_difference(slope_times(of.b, of.da), slope_times(of.a, of.db)) / square +
                 0 / (sqrt(square) + of.b);
        },
    .continuous_where =
        [](const Expr& a, const Expr& b) {
          return Fact{max(abs(a), b), Signs::positive};
        },
    .growth = Function::Growth::bounded,
    .laws = atan2_laws,
};

}  // namespace proviso::fn
