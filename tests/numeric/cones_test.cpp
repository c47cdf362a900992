#include "numeric/cones.hpp"

#include <algorithm>
#include <cmath>

#include "helpers/catch.hpp"
#include "numeric/penalty.hpp"
#include "support/random.hpp"

namespace proviso::testing {
namespace {

// Follows the cases in exact arithmetic.
bool has_no_negative_term(const Polynomial& form, const cones::Partition& partition,
                          std::size_t place) {
  const cones::Cone& cone = partition.cones.at(place);
  if (cone.cases == 0) {
    const std::vector<Polynomial::Term> terms = form.terms();
    return std::all_of(terms.begin(), terms.end(),
                       [](const Polynomial::Term& term) { return term.coefficient.sign() > 0; });
  }
  const Polynomial both = Polynomial::generator(cone.larger) + Polynomial::generator(cone.smaller);
  return has_no_negative_term(compose(form, cone.larger, both, {1}), partition, cone.cases) &&
         has_no_negative_term(compose(form, cone.smaller, both, {1}), partition, cone.cases + 1);
}

TEST_CASE("a form with a zero at a rational point gets exact cases, and a lower one gets none") {
  const int seed = GENERATE(range(0, 40));
  Random random(static_cast<std::uint64_t>(seed));
  const Polynomial x = Polynomial::generator(0) * Polynomial(random.integer(1, 3));
  const Polynomial y = Polynomial::generator(1) * Polynomial(random.integer(1, 3));
  const Polynomial z = Polynomial::generator(2) * Polynomial(random.integer(1, 3));
  // The inequality of the means, which is tight where x = y = z.
  const Polynomial form = pow(x, 3) + pow(y, 3) + pow(z, 3) - Polynomial(3) * x * y * z;
  const std::vector<cones::Axis> axes{{0}, {1}, {2}};
  CAPTURE(seed);

  const cones::Partition partition = cones::partition_for(form, axes, false, 1'000'000);
  REQUIRE(!partition.cones.empty());
  CHECK(has_no_negative_term(form, partition, 0));
  const Polynomial lower = form - Polynomial(Rational(1, 1000)) * x * y * z;
  CHECK(cones::partition_for(lower, axes, false, 1'000'000).cones.empty());
  CHECK(cones::partition_for(form, axes, true, 1'000'000).cones.empty());
}

TEST_CASE("a penalty is minimised along a curved valley") {
  const Expr x = Expr::variable("x");
  const Expr y = Expr::variable("y");
  // Rosenbrock's function, with exp(y) for its second variable, is 0 at (1, 0) alone.
  numeric::Penalty penalty(100 * pow(exp(y) - pow(x, 2), 2) + pow(1 - x, 2), {"x", "y"}, 2);
  std::vector<double> point{0.3, 1};
  CHECK(penalty.minimise(point, 1e-20) < 1e-12);
  CHECK(std::abs(point[0] - 1) < 1e-5);
  CHECK(std::abs(point[1]) < 1e-5);
}

}  // namespace
}  // namespace proviso::testing
