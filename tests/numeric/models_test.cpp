#include <cmath>

#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "numeric/models/cover_search.hpp"

namespace proviso::numeric {
namespace {

const std::vector<std::string> model_names{"x", "y", "z"};

Expr random_formula(Random& random, int depth) {
  if (depth == 0) {
    return random.one_in(4) ? Expr(testing::random_rational(random, 3, 4))
                            : Expr::variable(model_names.at(random.next() % 3));
  }
  const Expr a = random_formula(random, depth - 1);
  const Expr b = random.one_in(6) ? a : random_formula(random, depth - 1);
  const Function& function = *all_functions()[random.next() % all_functions().size()];
  switch (random.integer(0, 10)) {
    case 0: return a + b;
    case 1: return a - b;
    case 2: return a * b;
    case 3: return a / b;
    case 4: return pow(a, testing::random_rational(random, 7, 3));
    case 5: return random.one_in(2) ? pow(abs(a), b) : b / sqrt(a);
    case 6: return choice(truth_of(Fact{a, Signs::positive}), sqrt(a) * sqrt(a), b);
    default: return function.arity == 1 ? function(a) : function(a, b);
  }
}

double random_share(Random& random) { return static_cast<double>(random.integer(-16, 16)) / 16; }

TEST_CASE("a Taylor model is within its error of MPFR's value, and the error falls fast") {
  Random random(1);
  int sharp = 0;
  for (int round = 0; round < 1500; ++round) {
    const Expr formula = random_formula(random, 3);
    const auto order = static_cast<std::size_t>(random.integer(1, 6));
    // No value is this large, so the term's range is never cut off.
    const Clause clause({formula - pow(Rational(2), 700)}, model_names, 3, order);
    const double radius = std::ldexp(1, static_cast<int>(random.integer(-7, 0)));
    const std::array centre{2 * random_share(random), 1 + random_share(random), 0.5};
    FastBox box;
    for (const double x : centre) {
      box.push_back(FastInterval::between(x - radius, x + radius));
    }
    ClauseTester tester(clause);
    tester.doubt(box, 1, 1);
    if (formula.is_constant() ||
        tester.at(clause.tape.place_of(formula)).range.defined != Defined::everywhere) {
      continue;
    }
    const ClauseTester::Known& known = tester.at(clause.tape.place_of(formula));
    sharp += known.model.error() < 1e-4 * known.model.radius() ? 1 : 0;
    const Evaluator exactly({&formula, 1}, model_names);
    for (int sample = 0; sample < 6 && known.model.radius() < 1e100; ++sample) {
      CubePoint t;
      std::vector<Interval> point;
      for (const double x : centre) {
        t.push_back(sample < 4 ? std::copysign(1, random_share(random)) : random_share(random));
        point.emplace_back(Rational::from_double(x + radius * t.back()), 192);
      }
      const Enclosure value = exactly(point, 192).front();
      const double near = value_near(clause.monomials, known.model.polynomial(), t);
      const double slack =
          known.model.error() + 1e-12 * abs(known.model.values()).upper_double() + 1e-200;
      CAPTURE(formula, box, order, t, value.value, near, slack);
      REQUIRE(value.defined != Defined::nowhere);
      REQUIRE(intersect(known.range.value.interval(), value.value));
      REQUIRE(intersect(FastInterval::between(near - slack, near + slack).interval(), value.value));
    }
  }
  REQUIRE(sharp > 200);
}

TEST_CASE("polynomials cover the cube only if one is positive at a planted point") {
  Random random(2);
  const Monomials monomials(3, 4);
  int covered = 0;
  for (int round = 0; round < 400; ++round) {
    // Each is a bowl around the point, and may also slope; the slopes cancel in the sum.
    const CubePoint point{random_share(random), random_share(random), random_share(random)};
    std::vector<Coefficients> polynomials(static_cast<std::size_t>(random.integer(1, 2)),
                                          Coefficients(monomials.count()));
    for (std::size_t i = 0; i < point.size(); ++i) {
      const double slope = polynomials.size() == 1 ? 0 : random_share(random);
      const double bowl = 2 + random_share(random);
      for (Coefficients& p : polynomials) {
        const double own = &p == polynomials.data() ? slope : -slope;
        p[0] += bowl * point[i] * point[i] - own * point[i];
        p[1 + i] += own - 2 * bowl * point[i];
        p[monomials.multiples(i)[1 + i].monomial] += bowl;
      }
    }
    std::int64_t boxes = 2000;
    REQUIRE(uncovered_point(monomials, polynomials, boxes));
    for (Coefficients& p : polynomials) {
      p[0] += 1e-3;
    }
    covered += uncovered_point(monomials, polynomials, boxes = 2000) ? 0 : 1;
  }
  REQUIRE(covered == 400);
}

TEST_CASE("a narrow valley is bounded in few boxes, and no lower than its floor") {
  // 1000 (x - y + 1/4)^2 + (x - 1/2)^2, whose least value is 0.
  const Monomials monomials(2, 2);
  Coefficients p{62.75, 499, -500, 1001, -2000, 1000};
  std::int64_t boxes = 1000;
  REQUIRE(uncovered_point(monomials, {p}, boxes));
  p[0] += 0.01;
  REQUIRE(!uncovered_point(monomials, {p}, boxes = 40));
}

TEST_CASE("cuts do not depend on the threads, and cover the box only if they are whole") {
  const Expr x = Expr::variable("x");
  const Expr y = Expr::variable("y");
  // A sine and a cosine of one angle add up to at least -sqrt(2).
  const Clause clause({sin(x * y) + cos(x * y) + Rational(1415, 1000)}, {"x", "y"}, 2, 2);
  const FastBox box(2, FastInterval::between(-3, 3));
  const auto cuts_with = [&](int threads) {
    CoverSearch search(clause, box, threads);
    while (search.state() == CoverSearch::State::open) {
      search.advance();
    }
    REQUIRE(search.state() == CoverSearch::State::covered);
    return search.cuts();
  };
  const std::string cuts = cuts_with(1);
  REQUIRE(cuts_with(4) == cuts);
  TesterPool testers(clause, 2);
  REQUIRE(covers(clause, box, cuts, testers));
  const std::vector<std::string> broken{cuts + ".", cuts.substr(0, cuts.size() - 1),
                                        "c" + cuts + cuts, "", "A.."};
  for (const std::string& wrong : broken) {
    REQUIRE(!covers(clause, box, wrong, testers));
  }
}

}  // namespace
}  // namespace proviso::numeric
