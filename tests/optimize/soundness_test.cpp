#include <cmath>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "optimize/branch.hpp"

namespace proviso::optimize {
namespace {

constexpr Precision oracle_bits = 400;

Expr random_formula(Random& random, int depth) {
  if (depth == 0 || random.one_in(8)) {
    return random.one_in(4) ? Expr(testing::random_rational(random, 3, 4))
                            : Expr::variable(random.one_in(2) ? "x" : "y");
  }
  const Expr a = random_formula(random, depth - 1);
  const Expr b = random_formula(random, depth - 1);
  switch (random.integer(0, 26)) {
    case 0: return -a;
    case 1: return abs(a);
    case 2: return floor(a);
    case 3: return ceil(a);
    case 4: return cbrt(a);
    case 5: return exp(a);
    case 6: return log(a);
    case 7: return random.one_in(2) ? sin(a) : random.one_in(2) ? cos(a) : atan(a);
    case 8: return min(a, b);
    case 9: return max(a, b);
    case 10: return pow(a, b);
    case 11:
    case 12: return pow(a, Expr(Rational(random.integer(-4, 5), random.integer(1, 2))));
    case 13:
    case 14: return a / b;
    case 15:
    case 16:
    case 17: return a * b;
    case 18:
    case 19:
    case 20: return a - b;
    case 21: {
      const Function& any = *all_functions()[static_cast<std::size_t>(
          random.integer(0, std::ssize(all_functions()) - 1))];
      return any.arity == 1 ? any(a) : any(a, b);
    }
    case 22:
    case 23:
      return choice(truth_of(Fact{random_formula(random, depth - 1), Signs::nonnegative}), a, b);
    default: return a + b;
  }
}

Rational random_coordinate(Random& random, bool integer) {
  const Rational value = testing::random_rational(random, 4, 4) *
                         pow(Rational(2), random.one_in(3) ? random.integer(-20, 20) : 0);
  return integer ? floor(value) : value;
}

// Sides that end at the point, at 0 and at infinity are where the special cases are.
Interval random_side_around(Random& random, const Rational& x, Precision bits) {
  const auto end = [&](int direction) -> std::optional<Rational> {
    switch (random.integer(0, 5)) {
      case 0: return x;
      case 1: return std::nullopt;
      case 2: return x.sign() == -direction ? 0 : x * 1000;
      case 3: return x.sign() == -direction ? x / 1000 : x;
      default: return x + direction * pow(Rational(2), random.integer(-12, 2));
    }
  };
  const std::optional<Rational> lower = end(-1);
  return {lower, end(1), bits};
}

/// A random problem that is built around a feasible point, with the objective's value there.
struct Planted {
  Problem problem;
  Guess point;
  Rational value;
};

std::optional<Planted> planted_problem(Random& random) {
  Planted planted{{{{"x", random.one_in(6)}, {"y"}}, {}, random_formula(random, 3), 128}, {}, {}};
  for (const Unknown& unknown : planted.problem.unknowns) {
    planted.point.push_back(random_coordinate(random, unknown.integer));
  }
  // The oracle is plain evaluation at one point, at a far higher precision.
  const auto value_of_formula = [&](const Expr& formula) -> std::optional<Interval> {
    const Enclosure value =
        Evaluator({&formula, 1}, {"x", "y"})(box_at(planted.point, oracle_bits), oracle_bits)
            .front();
    const double size = magnitude_of(value.value);
    const bool is_moderate = value.value.signs() == Signs::zero || (size < 1e60 && size > 1e-200);
    return value.defined == Defined::everywhere && is_moderate ? std::optional(value.value)
                                                               : std::nullopt;
  };
  for (int count = 0; count < 2; ++count) {
    const Expr formula = random_formula(random, 3);
    if (const auto value = value_of_formula(formula)) {
      const Rational slack = random.one_in(2) ? 0 : pow(Rational(2), random.integer(-10, 3));
      const Signs wanted = !slack.is_zero()                        ? Signs::positive
                           : value->is_point() && random.one_in(2) ? Signs::zero
                                                                   : Signs::nonnegative;
      const Expr margin = random.one_in(2) ? formula - Expr(*value->lower() - slack)
                                           : Expr(*value->upper() + slack) - formula;
      const Fact other{random_formula(random, 2), static_cast<Signs>(random.integer(1, 6))};
      const Expr either = any_of(std::array{truth_of(Fact{margin, wanted}), truth_of(other)});
      planted.problem.constraints.push_back(
          {random.one_in(5) ? Fact{either, Signs::positive} : Fact{margin, wanted}});
    }
  }
  const auto value = value_of_formula(planted.problem.objective);
  if (!value) {
    return std::nullopt;
  }
  planted.value = *value->upper();
  return planted;
}

TEST_CASE("contracting a box never loses a feasible point") {
  int narrowed = 0;
  for (std::uint64_t seed = 0; seed < 6000; ++seed) {
    Random random(seed);
    const auto planted = planted_problem(random);
    if (!planted) {
      continue;
    }
    Model model(planted->problem);
    Guess point = planted->point;
    point.push_back(planted->value);
    Sides box;
    for (const Rational& x : point) {
      box.push_back(random_side_around(random, x, model.bits()));
    }
    const Sides before = box;
    Model::Rows open = model.all_rows();
    CAPTURE(seed, planted->problem.objective, point, before);
    REQUIRE(contract(model, box, open));
    for (std::size_t j = 0; j < box.size(); ++j) {
      REQUIRE(box[j].contains(point[j]));
    }
    narrowed += box[0].contains(before[0]) && box[1].contains(before[1]) ? 0 : 1;
  }
  // Doing nothing would lose no point either.
  CHECK(narrowed > 1500);
}

TEST_CASE("the search never puts its bound above a feasible point") {
  int converged = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed + 1'000'000);
    const auto planted = planted_problem(random);
    if (!planted) {
      continue;
    }
    Model model(planted->problem);
    BranchAndBound search(model);
    Budget budget(150'000);
    const Tolerance tolerance{Rational(1, 1000), Rational(1, 1000)};
    search.run({tolerance}, budget);
    CAPTURE(seed, planted->problem.objective, planted->point, planted->value);
    REQUIRE_FALSE(search.is_infeasible());
    REQUIRE(search.lower() <= std::optional(planted->value));
    converged += tolerance.is_met(search.lower(), search.upper()) ? 1 : 0;
  }
  CHECK(converged > 20);
}

}  // namespace
}  // namespace proviso::optimize
