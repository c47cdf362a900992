#include "numeric/contractor.hpp"

#include "expr/evaluate.hpp"
#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "helpers/exact_oracle.hpp"
#include "numeric/slopes.hpp"

namespace proviso::numeric {
namespace {

/// A formula with its exact value at a point, and a box around that point.
template <typename Number>
struct PlantedPoint {
  std::vector<Rational> point;
  testing::Sample sample;
  std::vector<Number> box;

  explicit PlantedPoint(Random& random)
      : point{testing::random_rational(random, 2, 3), testing::random_rational(random, 2, 3)},
        sample(testing::random_sample(random, point[0], point[1], 3, true)) {
    if (random.one_in(3)) {
      const auto test = testing::random_sample(random, point[0], point[1], 1, false);
      const auto other = testing::random_sample(random, point[0], point[1], 2, true);
      sample = {choice(truth_of(Fact{test.expr, Signs::positive}), sample.expr, other.expr),
                !test.value       ? std::nullopt
                : *test.value > 0 ? sample.value
                                  : other.value};
    }
    for (const Rational& x : point) {
      box.emplace_back(x - Rational(random.integer(0, 4), 4), x + Rational(random.integer(0, 4), 4),
                       default_precision);
    }
  }
};

TEMPLATE_TEST_CASE("contraction and slopes keep a point that meets the requirement", "", Interval,
                   FastInterval) {
  Random random(1);
  int narrowed = 0;
  for (int round = 0; round < 3000; ++round) {
    const PlantedPoint<TestType> planted(random);
    const auto& [expr, value] = planted.sample;
    if (!value) {
      continue;
    }
    CAPTURE(expr, planted.point, planted.box);
    const auto tape =
        std::make_shared<const Tape>(std::span(&expr, 1), std::vector<std::string>{"x", "y"});
    const std::size_t root = tape->place_of(expr);
    const Tape::Plan plan = tape->plan({&root, 1});
    Contractor<TestType> contractor(tape, {}, default_precision);
    std::vector<TestType> box = planted.box;
    contractor.enclose(box, plan);
    REQUIRE(contractor.meet(root, TestType(*value, default_precision)));
    REQUIRE(contractor.propagate(plan, box));
    REQUIRE((box[0].contains(planted.point[0]) && box[1].contains(planted.point[1])));
    narrowed += box[0].contains(planted.box[0]) && box[1].contains(planted.box[1]) ? 0 : 1;

    Slopes<TestType> slopes(contractor);
    const std::vector corner{*planted.box[0].lower(), *planted.box[1].upper()};
    slopes.linearise(contractor, {{corner[0], default_precision}, {corner[1], default_precision}},
                     plan);
    auto [total, factors] = slopes.form(root);
    for (std::size_t i = 0; i < 2; ++i) {
      total = total + factors[i] * TestType(planted.point[i] - corner[i], default_precision);
    }
    REQUIRE(total.contains(*value));
  }
  REQUIRE(narrowed > 800);
}

TEST_CASE("an evaluator gives way to MPFR where doubles cannot tell") {
  const Expr x = Expr::variable("x");
  const auto signs_at = [](const Expr& expr, const Rational& point) {
    const std::vector box{Interval(point, default_precision)};
    return Evaluator({&expr, 1}, {"x"})(box, default_precision).front().signs;
  };
  REQUIRE(signs_at((1 + x) - 1, pow(Rational(2), -60)) == Signs::positive);
  REQUIRE(signs_at(exp(x + 1) - exp(x), 1000) == Signs::positive);
  REQUIRE(signs_at(pow(x, Rational(1, 3)) - 2, 8) == Signs::zero);
  REQUIRE(signs_at(floor(pow(x, Rational(1, 5))) - 2, 32) == Signs::zero);
}

}  // namespace
}  // namespace proviso::numeric
