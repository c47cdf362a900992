// The checker's row for every function, against the C library and against the prover's record.

#include "verify/functions.hpp"

#include "expr/derivative.hpp"
#include "helpers/catch.hpp"
#include "helpers/function_oracle.hpp"
#include "verify/evaluate.hpp"

namespace proviso::testing {
namespace {

verify::Rational checker_number(const Rational& x) {
  return {verify::Integer(x.numerator().to_string()), verify::Integer(x.denominator().to_string())};
}

// As a certificate's table of expressions would carry it.
verify::Expr in_checker(const Expr& expr) {
  if (expr.parts().empty()) {
    return expr.is_number()      ? checker_number(expr.number())
           : expr.op() == Op::pi ? verify::pi_constant()
                                 : verify::variable(expr.name());
  }
  return apply(verify::Operation::named(name_of(expr.operation())),
               in_checker(expr.operands().front()), in_checker(expr.operands().back()));
}

long double approximate_end(const verify::Dyadic& end) {
  const auto exponent = static_cast<int>(std::clamp<std::int64_t>(end.exponent, -20'000, 20'000));
  return std::ldexp(end.mantissa.convert_to<long double>(), exponent);
}

bool is_same_fact(const verify::Fact& theirs, const Fact& ours) {
  return theirs.expr == in_checker(ours.expr) && theirs.signs == static_cast<unsigned>(ours.signs);
}

TEST_CASE("the checker encloses each function, narrowly at points") {
  verify::allow_work(1'000'000'000'000, {});
  const verify::ExprScope scope;
  const verify::Expr a = verify::variable("a");
  const verify::Expr b = verify::variable("b");
  for (const Function* function : all_functions()) {
    const verify::Expr call =
        apply(verify::Operation::named(function->name), a, function->arity == 1 ? a : b);
    Random random(11);
    for (int trial = 0; trial < 200; ++trial) {
      const bool is_point = trial % 2 == 0;
      verify::Goal goal;
      std::vector<long double> point;
      for (const verify::Expr variable : {a, b}) {
        const Rational x = random_operand(random);
        const Rational below = is_point ? 0 : abs(random_operand(random));
        const Rational above = is_point ? 0 : abs(random_operand(random));
        goal.box[variable] = {{checker_number(x - below), checker_number(x + above)}};
        point.push_back(x.approximate());
      }
      CAPTURE(function->name, trial, point);
      const long double expected = oracle_value(*function, point[0], point[1]);
      const verify::Value found = verify::Evaluator(goal, 96).value(call);
      const long double lower = approximate_end(found.interval.low);
      const long double upper = approximate_end(found.interval.high);
      REQUIRE((found.is_defined ? std::isfinite(expected) : !is_point || !std::isfinite(expected)));
      if (std::isfinite(expected)) {
        REQUIRE(is_between(lower, expected, upper));
        REQUIRE(verify::within(expected > 0 ? 4 : expected < 0 ? 1 : 2, found.signs));
        REQUIRE((!is_point || upper - lower <= 1e-17L * (1 + std::abs(expected))));
      }
    }
  }
}

// A step names the expressions that earlier steps made, so both sides must build the very same.
TEST_CASE("the checker and the prover build the same expressions for each function") {
  verify::allow_work(1'000'000'000'000, {});
  const verify::ExprScope scope;
  for (const Function* function : all_functions()) {
    CAPTURE(function->name);
    const verify::Operation operation = verify::Operation::named(function->name);
    const auto both = [&](const Expr& a, const Expr& second) {
      const Expr b = function->arity == 1 ? a : second;
      Expr ours = function->arity == 1 ? (*function)(a) : (*function)(a, b);
      REQUIRE(apply(operation, in_checker(a), in_checker(b)) == in_checker(ours));
      return ours;
    };
    for (const int a : {-8, -1, 0, 1, 2}) {
      for (const int b : {-1, 0, 3}) {
        both(a, b);
      }
    }
    const Expr a = Expr::variable("a");
    const Expr b = Expr::variable("b");
    const Expr call = both(2 * a, a * b);
    for (const char* variable : {"a", "b"}) {
      if (const std::optional<Expr> slope = derivative(call, variable)) {
        CHECK(verify::derivative(in_checker(call), verify::variable(variable)) ==
              in_checker(*slope));
      }
    }
    if (const auto domain =
            function->definition == nullptr ? domain_of(both(a, b)) : std::nullopt) {
      CHECK(is_same_fact(operation.function->domain(in_checker(a), in_checker(b)), *domain));
    }
    const auto laws = operation.function->laws != nullptr
                          ? operation.function->laws(in_checker(a), in_checker(b))
                          : std::vector<verify::Law>();
    REQUIRE(laws.size() == function->laws.size());
    for (std::size_t i = 0; i < laws.size(); ++i) {
      const Identity ours = function->laws[i].state(a, b);
      CHECK(laws[i].name == function->laws[i].name);
      CHECK((laws[i].left == in_checker(ours.left) && laws[i].right == in_checker(ours.right)));
      CHECK(std::ranges::equal(laws[i].conditions, ours.conditions, is_same_fact));
    }
  }
}

}  // namespace
}  // namespace proviso::testing
