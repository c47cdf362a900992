// Every record of expr/functions/, field by field, against the C library.

#include <set>

#include "expr/derivative.hpp"
#include "expr/evaluate.hpp"
#include "helpers/catch.hpp"
#include "helpers/function_oracle.hpp"
#include "language/constants.hpp"

namespace proviso::testing {
namespace {

constexpr int trials = 300;

/// A function at a random point.
struct Trial {
  const Function& function;
  Rational a;
  Rational b;

  [[nodiscard]] Expr call() const { return on(Expr::variable("a"), Expr::variable("b")); }
  [[nodiscard]] Expr on(const Expr& x, const Expr& y) const {
    return function.arity == 1 ? function(x) : function(x, y);
  }
  [[nodiscard]] long double moved(long double da, long double db) const {
    return oracle_value(function, a.approximate() + da, b.approximate() + db);
  }
  [[nodiscard]] long double value() const { return moved(0, 0); }
  [[nodiscard]] long double of(const Expr& expr) const {
    return oracle_value(expr, a.approximate(), b.approximate());
  }
  [[nodiscard]] bool is_true(const Fact& fact) const {
    const long double there = of(fact.expr);
    return std::isfinite(there) && overlap(signs_of(there > 0   ? 1
                                                    : there < 0 ? -1
                                                                : 0),
                                           fact.signs);
  }
  [[nodiscard]] Enclosure enclosed(const Expr& expr, const Interval& x, const Interval& y) const {
    return Evaluator({&expr, 1}, {"a", "b"})(std::vector{x, y}, 128).front();
  }
  [[nodiscard]] Enclosure enclosed(const Expr& expr) const {
    return enclosed(expr, {a, 128}, {b, 128});
  }
};

template <typename Check>
void for_each_trial(Check check) {
  for (const Function* function : all_functions()) {
    Random random(7);
    for (int i = 0; i < trials; ++i) {
      const Trial trial{*function, random_operand(random), random_operand(random)};
      CAPTURE(function->name, trial.a, trial.b);
      check(trial, random);
    }
  }
}

bool holds_value(const Interval& interval, long double value) {
  return is_between(interval.lower_double(), value, interval.upper_double());
}

bool is_near(long double a, long double b, long double tolerance = 1e-12L) {
  return std::abs(a - b) <= tolerance * (1 + std::abs(b));
}

TEST_CASE("a record is a definition, or has a domain and an enclosure") {
  std::set<std::string_view> laws;
  for (const Function* function : all_functions()) {
    CAPTURE(function->name);
    CHECK(find_function(function->name) == function);
    CHECK((function->definition != nullptr ||
           (function->domain.allowed != Signs::none && function->enclose != nullptr &&
            function->approximate != nullptr)));
    for (const Law& law : function->laws) {
      CHECK(laws.insert(law.name).second);
    }
  }
}

TEST_CASE("at a point, a function has the oracle's domain and value, narrowly enclosed") {
  for_each_trial([](const Trial& trial, Random& /*random*/) {
    const Enclosure found = trial.enclosed(trial.call());
    const Expr folded = trial.on(trial.a, trial.b);
    if (!std::isfinite(trial.value())) {
      REQUIRE(found.defined == Defined::nowhere);
      REQUIRE(!folded.is_number());
      return;
    }
    REQUIRE(found.defined == Defined::everywhere);
    REQUIRE(holds_value(found.value, trial.value()));
    REQUIRE(is_near(found.value.lower_double(), found.value.upper_double(), 1e-15L));
    REQUIRE((!folded.is_number() || is_near(folded.number().approximate(), trial.value(), 1e-15L)));
    if (trial.function.approximate != nullptr) {
      REQUIRE(is_near(trial.function.approximate(trial.a.approximate(), trial.b.approximate()),
                      trial.value()));
    }
  });
}

TEST_CASE("on a box, an enclosure holds the value, the sign and the integrality at each point") {
  for_each_trial([](const Trial& trial, Random& random) {
    const auto around = [&](const Rational& x) {
      const auto end = [&](int direction) {
        return random.one_in(8) ? std::nullopt
                                : std::optional(x + direction * abs(random_operand(random)));
      };
      const std::optional<Rational> lower = end(-1);
      return Interval(lower, end(1), 128);
    };
    const Interval x = around(trial.a);
    const Interval y = around(trial.b);
    CAPTURE(x, y);
    const Enclosure found = trial.enclosed(trial.call(), x, y);
    const long double value = trial.value();
    REQUIRE(found.defined != (std::isfinite(value) ? Defined::nowhere : Defined::everywhere));
    if (!std::isfinite(value)) {
      return;
    }
    REQUIRE(holds_value(found.value, value));
    REQUIRE(trial.is_true({trial.call(), found.signs}));
    const bool at_integers = trial.a.is_integer() && trial.b.is_integer();
    if (found.integer || (trial.function.keeps_integers && at_integers)) {
      REQUIRE(value == std::floor(value));
    }
    if (trial.function.fast != nullptr) {
      const FastInterval fast = trial.function.fast(FastInterval(x), FastInterval(y));
      REQUIRE(is_between(fast.lower_double(), value, fast.upper_double()));
    }
    if (trial.function.preimage != nullptr) {
      REQUIRE(trial.function.preimage(found.value).contains(trial.a));
    }
  });
}

TEST_CASE("where a derivative has a value, it is the slope on both sides") {
  std::set<std::string_view> differentiated;
  for_each_trial([&](const Trial& trial, Random& /*random*/) {
    for (const bool in_a : {true, false}) {
      const std::optional<Expr> slope = derivative(trial.call(), in_a ? "a" : "b");
      if (!slope || !std::isfinite(trial.value()) ||
          trial.enclosed(*slope).defined != Defined::everywhere) {
        continue;
      }
      differentiated.insert(trial.function.name);
      for (const long double step : {1e-10L, -1e-10L}) {
        const long double rise = trial.moved(in_a ? step : 0, in_a ? 0 : step) - trial.value();
        REQUIRE(is_near(rise / step, trial.enclosed(*slope).value.lower_double(), 1e-5L));
      }
    }
  });
  for (const Function* function : all_functions()) {
    CHECK((function->derivative == nullptr || differentiated.contains(function->name)));
  }
}

TEST_CASE("a function has the shape that its record states") {
  for_each_trial([](const Trial& trial, Random& random) {
    const Function& function = trial.function;
    const Expr a = Expr::variable("a");
    const Expr b = function.arity == 1 ? a : Expr::variable("b");
    const long double value = trial.value();
    const long double step = abs(random_operand(random)).approximate();
    const long double after = trial.moved(step, step);
    const long double before = trial.moved(-step, -step);
    if (!std::isfinite(value)) {
      return;
    }
    // A comparison with a value that is missing is false.
    REQUIRE(!(function.monotonicity == Function::Monotonicity::increasing && after < value));
    REQUIRE(!(function.monotonicity == Function::Monotonicity::decreasing && after > value));
    REQUIRE(!(function.curvature == Function::Curvature::convex && before + after < 2 * value));
    REQUIRE(!(function.curvature == Function::Curvature::concave && before + after > 2 * value));
    if (function.continuity != Function::Continuity::unknown ||
        (function.continuous_where != nullptr && trial.is_true(function.continuous_where(a, b)))) {
      REQUIRE(!(std::abs(trial.moved(1e-15L, -1e-15L) - value) > 1e-4L));
      REQUIRE(!(std::abs(trial.moved(-1e-15L, 1e-15L) - value) > 1e-4L));
    }
    if (function.branches != nullptr) {
      const auto [gap, above, below] = function.branches(a, b);
      REQUIRE(value == trial.of(trial.of(gap) >= 0 ? above : below));
    }
    if (function.rounding != Function::Rounding::none) {
      REQUIRE((function.rounding == Function::Rounding::down ? floor(trial.a) : ceil(trial.a))
                  .approximate() == value);
    }
    if (function.inverse != nullptr) {
      REQUIRE(is_near(trial.of(function.inverse(trial.call())), trial.a.approximate()));
    }
  });
}

TEST_CASE("each law is true wherever its conditions are") {
  std::set<std::string_view> exercised;
  for_each_trial([&](const Trial& trial, Random& /*random*/) {
    for (const Law& law : trial.function.laws) {
      const Identity identity = law.state(Expr::variable("a"), Expr::variable("b"));
      if (std::ranges::all_of(identity.conditions,
                              [&](const Fact& c) { return trial.is_true(c); })) {
        CAPTURE(law.name);
        exercised.insert(law.name);
        REQUIRE(is_near(trial.of(identity.left), trial.of(identity.right)));
      }
    }
  });
  for (const Function* function : all_functions()) {
    for (const Law& law : function->laws) {
      CHECK(exercised.contains(law.name));
    }
  }
}

TEST_CASE("a call is read under each spelling, and reads back as it is printed") {
  const BoundSystem names = bind_settings({{"a", "[0,1]"}, {"b", "[0,1]"}});
  for (const Function* function : all_functions()) {
    const Expr call = Trial{*function, 0, 0}.call();
    const std::string arguments = function->arity == 1 ? "(a)" : "(a, b)";
    CAPTURE(function->name);
    CHECK(names.expression(to_string(call), "test") == call);
    for (const std::string& spelling : {std::string(function->name), std::string(function->alias),
                                        "\\" + std::string(function->latex)}) {
      if (spelling.size() > 1) {
        CHECK(names.expression(spelling + arguments, "test") == call);
      }
    }
  }
}

TEST_CASE("a record without a field gets no guess in its place") {
  const Function bare{.name = "bare"};
  CHECK(!bare(0).is_number());
  CHECK(!derivative(bare(Expr::variable("a")), "a"));
  CHECK(!is_smooth_call(bare(0)));
  CHECK(domain_of(bare(0)).value().signs == Signs::none);
}

}  // namespace
}  // namespace proviso::testing
