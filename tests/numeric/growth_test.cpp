#include "numeric/growth.hpp"

#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "helpers/catch.hpp"

namespace proviso::numeric {
namespace {

// Whether the side has a point at which `expr` is not negative, as far as growth can tell.
bool may_be_nonnegative(const Expr& expr, const Interval& side) {
  const auto tape =
      std::make_shared<const Tape>(std::span(&expr, 1), std::vector<std::string>{"x"});
  const std::size_t place = tape->place_of(expr);
  const Tape::Plan plan = tape->plan({&place, 1});
  Contractor<Interval> ranges(tape, {}, default_precision);
  std::vector box{side};
  ranges.enclose(box, plan);
  std::int64_t work = 0;
  return ranges.require(place, Signs::nonnegative) && narrow_by_growth(ranges, plan, box, 1, work);
}

TEST_CASE("orders of growth settle what is infinity minus infinity to intervals") {
  const Expr x = Expr::variable("x");
  const Interval tail(1'000'000, std::nullopt, default_precision);
  for (const Expr& expr : {log(x) - sqrt(x), pow(x, 5) - exp(x), cbrt(x) - x, floor(x) - 2 * x,
                           max(x, abs(1 - 3 * x)) - 4 * x}) {
    CAPTURE(expr);
    CHECK_FALSE(may_be_nonnegative(expr, tail));
    CHECK(may_be_nonnegative(-expr, tail));
  }
}

TEST_CASE("the growth that a function's record states holds its values") {
  const Expr x = Expr::variable("x");
  for (const Function* function : all_functions()) {
    for (const Expr& operand : {x, -x, 3 * pow(x, 2), 1 / x, -1 / (2 * x)}) {
      const Expr call = function->arity == 1 ? (*function)(operand) : (*function)(operand, x);
      for (const int at : {2, 10, 1000}) {
        const Enclosure value = enclose(substitute(call, {{x, at}}), 256);
        if (value.defined == Defined::everywhere && value.value.upper_double() < 1e300 &&
            value.value.lower_double() > -1e300) {
          CAPTURE(call, at);
          // Both are met at x = `at`.
          const Interval from(at, std::nullopt, default_precision);
          const Expr share = x / at;
          CHECK(may_be_nonnegative(call - Rational::from_double(value.value.lower_double()) * share,
                                   from));
          CHECK(may_be_nonnegative(Rational::from_double(value.value.upper_double()) * share - call,
                                   from));
        }
      }
    }
  }
}

}  // namespace
}  // namespace proviso::numeric
