#include <cmath>
#include <numeric>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "verify/certify.hpp"
#include "verify/functions.hpp"
#include "verify/models.hpp"

namespace proviso::verify {
namespace {

Expr random_term(Random& random, int depth) {
  if (depth == 0) {
    return random.one_in(4) ? Expr(Rational(random.integer(-9, 9), 4))
                            : variable(random.one_in(2) ? "x" : "y");
  }
  const Expr a = random_term(random, depth - 1);
  const Expr b = random.one_in(6) ? a : random_term(random, depth - 1);
  const Function& function = functions()[random.next() % functions().size()];
  switch (random.integer(0, 9)) {
    case 0: return a + b;
    case 1: return a - b;
    case 2: return a * b;
    case 3: return random.one_in(2) ? a / b : a / sqrt(b);
    case 4: return pow(a, Rational(random.integer(-7, 7), random.integer(1, 3)));
    case 5: return random.one_in(2) ? pow(call("abs", a), b) : sqrt(a) * sqrt(a);
    default: return apply(function, a, function.arity == 1 ? a : b);
  }
}

// The oracle is the checker's other arithmetic, on long integers.
TEST_CASE("the checker's models are within their errors at the corners of their boxes") {
  allow_work(std::int64_t{1} << 60, {});
  Random random(1);
  const Cube cube(2, 4);
  int sharp = 0;
  for (int round = 0; round < 600; ++round) {
    const ExprScope scope;
    const Expr e = random_term(random, 3);
    const std::vector variables{variable("x"), variable("y")};
    const double radius = std::ldexp(1, static_cast<int>(random.integer(-7, 0)));
    const std::array centre{static_cast<double>(random.integer(-32, 32)) / 16, 0.5};
    Models models(cube, variables, {}, 64);
    models.enter({{centre[0] - radius, centre[0] + radius}, {0.5 - radius, 0.5 + radius}});
    const Model model = models.of(e);
    sharp += model.is_defined && model.degree > 0 && model.error < 1e-4 * model.sizes[1] ? 1 : 0;
    for (unsigned corner = 0; corner < 4 && model.is_defined && model.error < 1e100; ++corner) {
      Evaluator exactly({}, 128);
      std::vector<double> monomials(cube.starts.back(), 1);
      for (std::size_t i = 0; i < 2; ++i) {
        const double t = (corner >> i & 1U) != 0 ? 1 : -1;
        exactly.bind(variables[i], interval_of({centre.at(i) + t * radius}, 128));
        for (std::size_t m = 0; m < cube.products[1 + i].size(); ++m) {
          monomials[cube.products[1 + i][m]] = t * monomials[m];
        }
      }
      const Bounds value = bounds_of(exactly.value(e).interval);
      const double near =
          std::inner_product(model.terms.begin(), model.terms.end(), monomials.begin(), 0.0);
      CAPTURE(round, corner, value.low, value.high, near, model.error);
      REQUIRE((value - model.range).has_zero());
      const double slack = model.error + 1e-14 * model.size;
      REQUIRE((value - Bounds{near - slack, near + slack}).has_zero());
    }
  }
  REQUIRE(sharp > 50);
}

TEST_CASE("the checker's doubles hold the exact results") {
  allow_work(std::int64_t{1} << 60, {});
  Random random(2);
  const auto draw = [&] {
    const auto digits = static_cast<double>(random.integer(1, std::int64_t{1} << 53));
    const std::int64_t reach = random.one_in(4) ? 850 : 3;
    return std::ldexp(random.one_in(2) ? digits : -digits,
                      static_cast<int>(random.integer(-reach, reach)) - 53);
  };
  for (int round = 0; round < 2000; ++round) {
    const double x = draw();
    const double y = draw();
    const double far = random.one_in(2) ? y : draw();
    const Bounds a{x};
    const Bounds b{std::min(y, far), std::max(y, far)};
    const Interval p = interval_of(a, 200);
    const Interval q = interval_of({y}, 200);
    for (const auto& [quick, exact] :
         {std::pair(a + b, p + q), std::pair(a * b, p * q),
          std::pair(reciprocal(a), constant(1) / p), std::pair(whole_power(b, 3), q * q * q),
          std::pair(whole_power(b, 2), q * q),
          std::pair(square_root({std::abs(x)}), root(abs(p), 2)),
          std::pair(bounds_of(p / q), p / q)}) {
      CAPTURE(x, y, far);
      const Interval outer = interval_of(quick, 53);
      REQUIRE((!(exact.low < outer.low) && !(outer.high < exact.high)));
    }
  }
}

}  // namespace
}  // namespace proviso::verify

namespace proviso::testing {
namespace {

/// A claim that is true with the first constant in the place of K, and false with the second.
struct CloseCall {
  std::string text;
  std::string right;
  std::string wrong;

  [[nodiscard]] static std::string replaced(std::string in, const std::string& from,
                                            const std::string& to) {
    return in.replace(in.find(from), from.size(), to);
  }
};

TEST_CASE("a cover proves a close call on four variables, and not its false neighbour") {
  const std::string box = "real a, b, c, d in [0.25, 2]\n";
  // The best constants are 4 atan(1), by concavity; 4, by the inequality of the means, three
  // times; and 2, by the inequality of Cauchy and Schwarz.
  const CloseCall call =
      GENERATE(CloseCall{"assume a+b+c+d <= 4\ncondition 1: atan(a)+atan(b)+atan(c)+atan(d) < K",
                         "3.1416", "3.1415"},
               CloseCall{"condition 1: a*b*c*d < 1 or sqrt(a)+sqrt(b)+sqrt(c)+sqrt(d) > K",
                         "3.9999", "4.0001"},
               CloseCall{"assume log(a*b*c*d) = 0\ncondition 1: a+b+c+d > K", "3.9999", "4.0001"},
               CloseCall{"condition 1: exp(a-1) + exp(b-1) + exp(c-1) + exp(d-1) - a-b-c-d + 4 > K",
                         "3.99999", "4.00001"},
               CloseCall{"condition 1: (a+b+c+d)/sqrt(a^2+b^2+c^2+d^2) < K", "2.001", "1.999"});
  CAPTURE(call.text);
  const auto checked = [&](const std::string& constant) {
    return checked_with_evidence(bound_text(box + CloseCall::replaced(call.text, "K", constant)));
  };
  const SystemCheck check = checked(call.right);
  REQUIRE(check.verdict == Verdict::holds);
  REQUIRE(check.decisions[0].method == "models");
  const std::string certificate = certificate_of(check, {}).json;
  const auto result = [](const std::string& json) {
    const verify::Report report = verify::verify_certificate(json);
    return report.findings.empty() ? verify::Result::no_certificate : report.findings[0].result;
  };
  REQUIRE(result(certificate) == verify::Result::holds);
  REQUIRE(result(CloseCall::replaced(certificate, call.right, call.wrong)) !=
          verify::Result::holds);
  if (call.text.find("= 0") == std::string::npos) {
    REQUIRE(checked(call.wrong).verdict == Verdict::fails);
  }
}

TEST_CASE("the checker goes through the points that the pointwise method did") {
  const SystemCheck check =
      check_system(bound_text("integer m in 1..12\ninteger k in 1..sqrt(m)\nassume k != 2\n"
                              "condition 1: mod(m^3 - m, 6) + k^2 <= m + 0/17"),
                   {.deadline = {}, .pointwise = true, .keep_evidence = true, .threads = 1});
  const std::string certificate = certificate_of(check, {}).json;
  REQUIRE(certificate.find("\"points\"") != std::string::npos);
  REQUIRE(verify::verify_certificate(certificate).findings.at(0).result == verify::Result::holds);
  const std::string wrong = CloseCall::replaced(certificate, "0/17", "0/17 - 1/17");
  REQUIRE(verify::verify_certificate(wrong).findings.at(0).result != verify::Result::holds);
}

}  // namespace
}  // namespace proviso::testing
