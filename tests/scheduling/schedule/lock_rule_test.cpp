#include "scheduling/schedule/lock_rule.hpp"

#include <cmath>

#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

const Expr lock_start = Expr::variable("start");
const Expr lock_size = Expr::variable("size");

// The oracle is interval arithmetic at a real eps of 2^-200.
void check_against_tiny_eps(const Expr& rule, const Rational& start, const Rational& size) {
  CAPTURE(rule, start, size);
  const Rational eps = pow(Rational(2), -200);
  const std::array box{Interval(start + eps, 600), Interval(size - 3 * eps, 600)};
  const Interval expected = Evaluator(std::array{rule}, {"start", "size"})(box, 600).front().value;
  const Time length = LockRule(rule).length({start, 1}, {size, -3});
  const Interval error = (length.at + length.eps * eps).enclosure(600) - expected;
  CHECK(compare(abs(error), Interval(pow(Rational(2), -350), 64)) == Signs::negative);
}

TEST_CASE("a locking rule carries eps through every function") {
  for (const Function* function : all_functions()) {
    if (function->domain.is_counting) {
      continue;  // It has no value near an integer.
    }
    const Expr rule = 9 + (function->arity == 1 ? (*function)(lock_start * lock_size)
                                                : (*function)(lock_start, lock_size));
    check_against_tiny_eps(rule, Rational(3, 4), Rational(2, 7));
    const double exact = LockRule(rule).length({Rational(3, 4)}, {Rational(2, 7)}).at.approximate();
    CHECK(std::abs(LockRule(rule).approximate_length(0.75, 2.0 / 7) - exact) < 1e-12);
  }
}

TEST_CASE("a locking rule takes corners, jumps and tests on the side of eps") {
  const Expr gap = lock_start - lock_size;
  const Expr is_late = truth_of(Fact{gap, Signs::positive});
  const Expr no_value = truth_of(Fact{log(-lock_size), Signs::positive});
  for (const Expr& rule :
       {abs(gap), abs(-gap), min(lock_start, lock_size), max(lock_start, lock_size),
        floor(lock_size), ceil(lock_start), pow(gap, 2), pow(lock_start, lock_size),
        choice(is_late, lock_size, log(-lock_size)),
        choice(any_of(std::array{no_value, is_late}), lock_size, 5),
        choice(all_of(std::array{no_value, negation(is_late)}), 5, lock_start)}) {
    check_against_tiny_eps(rule, 1, 1);
  }
}

TEST_CASE("a locking rule without a value or a slope is refused") {
  const Expr& asin_of_start = (*find_function("asin"))(lock_start);
  CHECK(LockRule(cbrt(lock_start)).length({0}, {1}).at.is_exactly_zero());
  CHECK_THROWS_AS(LockRule(cbrt(lock_start)).length({0, 1}, {1}), InputError);
  CHECK_THROWS_AS(LockRule(sqrt(lock_start)).length({0, 1}, {1}), InputError);
  CHECK_THROWS_AS(LockRule(abs(log(lock_start))).length({0, 1}, {1}), InputError);
  CHECK_THROWS_AS(LockRule(asin_of_start).length({1, 1}, {1}), InputError);
  CHECK_THROWS_AS(LockRule(asin_of_start).length({2}, {1}), InputError);
  CHECK_THROWS_AS(LockRule(Expr::variable("x")), InputError);
}

}  // namespace
}  // namespace proviso::schedule
