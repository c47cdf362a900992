#include "survey/region.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "helpers/paths.hpp"
#include "report/readers.hpp"

namespace proviso::testing {
namespace {

using survey::Feasibility;
using Oracle = std::function<bool(const Rational&, const Rational&)>;

survey::Region region_of(const BoundSystem& bound, const std::string& x, const std::string& y,
                         const Rational& zoom = 1) {
  const std::array axes{survey::AxisRequest::read("--x", x), survey::AxisRequest::read("--y", y)};
  return survey::map_region(survey::AxisNames(bound, {axes[0].name, axes[1].name}),
                            {axes, zoom, 32}, {});
}

BoundSystem three_machines() { return bind_system(load_system("m3", source_path("conditions"))); }

std::int64_t cells_that_are(const survey::Region& region, Feasibility kind) {
  return std::ranges::count(region.cells, kind);
}

/// Compares the corners and the middle of each decided cell with exact arithmetic.
void check_cells(const survey::Region& region, const Oracle& is_feasible) {
  const std::int64_t halves = 2 * region.resolution;
  for (std::int64_t row = 0; row < region.resolution; ++row) {
    for (std::int64_t column = 0; column < region.resolution; ++column) {
      const Feasibility found = region.at(column, row);
      bool agrees = true;
      for (const auto& [right, up] : {std::pair(0, 0), {2, 0}, {0, 2}, {2, 2}, {1, 1}}) {
        agrees = agrees && is_feasible(region.window[0].at(2 * column + right, halves),
                                       region.window[1].at(2 * row + up, halves)) ==
                               (found == Feasibility::feasible);
      }
      CAPTURE(column, row);
      REQUIRE((agrees || found == Feasibility::undecided));
    }
  }
  CHECK(cells_that_are(region, Feasibility::feasible) > 20);
  CHECK(cells_that_are(region, Feasibility::infeasible) > 20);
  CHECK(cells_that_are(region, Feasibility::undecided) < 200);
}

}  // namespace

TEST_CASE("the region for three machines agrees with the paper's list, also at its tip") {
  const Rational zoom = GENERATE(1, 500);
  const survey::Region region = region_of(three_machines(), "alpha", "gamma", zoom);
  check_cells(region, [](const Rational& a, const Rational& g) {
    const Rational half(1, 2);
    return a > 0 && g <= half && 3 * g - 5 * a > 1 && (2 - a) * g >= 1 - a &&
           g * (6 / (1 + 2 * a) - 1) >= 2 && 3 * (1 - 2 * g) + (12 * a + 1) * g <= 1 &&
           6 * a <= half && 3 * (half - g) + 6 * a * (half + g) <= half;
  });
  REQUIRE(region.chosen);
  CHECK(region.chosen.value()[1] == Rational(4817, 10'000));
  const auto boundary = std::ranges::find(region.boundaries, "2m3", &survey::Boundary::id);
  REQUIRE(boundary != region.boundaries.end());
  REQUIRE(boundary->paths.size() == 1);
  for (const survey::Spot& spot : boundary->paths[0]) {
    const survey::Extent& side = region.window[0];
    const Rational a = side.lower + (side.upper - side.lower) * Rational::from_double(spot.x);
    CHECK(std::abs(region.window[1].place((1 - a) / (2 - a)) - spot.y) < 1e-3);
  }
}

TEST_CASE("a flaw between all samples keeps its cell from being feasible") {
  const std::string names = "param a\nparam b\n";
  const BindOptions free{.free = {"a", "b"}};
  for (const char* flaw : {"condition 1: (a - 1/3)^2 + (b - 1/3)^2 > 1e-40",
                           "condition 1: 1/((a - 1/3)^2 + (b - 1/3)^2) > 0"}) {
    const survey::Region region = region_of(bound_text(names + flaw, free), "a=[0,1]", "b=[0,1]");
    CHECK(region.at(10, 10) == Feasibility::undecided);
    CHECK(cells_that_are(region, Feasibility::feasible) > 1000);
  }
  // No value that is tried for m comes near the one at which this fails for b <= 1/2.
  const survey::Region region = region_of(
      bound_text(names + "integer m in 1..inf\ncondition 1: (m - 777777777)^2 + b > 1/2 + 0*a",
                 free),
      "a=[0,1]", "b=[0,1]");
  CHECK(std::count(region.cells.begin(), region.cells.begin() + std::ptrdiff_t{17} * 32,
                   Feasibility::feasible) == 0);
}

TEST_CASE("a region holds for all values of the other variables") {
  const BindOptions free{.free = {"a", "b"}};
  const std::string names = "param a\nparam b\n";
  check_cells(region_of(bound_text(names + "integer m in 2..inf\ncondition 1: a + b/m > 1/3", free),
                        "a=[0,1]", "b=[-1,1]"),
              [](const Rational& a, const Rational& b) {
                return a + b / 2 > Rational(1, 3) && a >= Rational(1, 3);
              });
  check_cells(region_of(bound_text(names + "real t in [0, a]\ncondition 1: t^2 < b", free),
                        "a=[0,1]", "b=[0,1]"),
              [](const Rational& a, const Rational& b) { return a * a < b; });
}

TEST_CASE("no point is feasible for want of a range, a value or an assumption") {
  const BindOptions free{.free = {"a", "b"}};
  const std::string names = "param a\nparam b\n";
  check_cells(region_of(bound_text(names + "assume a < b\ncondition 1: sqrt(a) >= 0", free),
                        "a=[-1,1]", "b=[-1,1]"),
              [](const Rational& a, const Rational& b) { return a >= 0 && a < b; });
  const survey::Region empty_below = region_of(
      bound_text(names + "real t in [a, b]\ncondition 1: t < 2", free), "a=[0,1]", "b=[0,1]");
  CHECK(empty_below.at(5, 25) == Feasibility::feasible);
  CHECK(empty_below.at(25, 5) == Feasibility::undecided);
  const survey::Region hopeless = region_of(
      bound_text(names + "condition 1: a < b\ncondition 2: pi < 3", free), "a=[0,1]", "b=[0,1]");
  CHECK(cells_that_are(hopeless, Feasibility::infeasible) == 1024);
  CHECK(hopeless.obstacles.at(0).first == "2");
}

TEST_CASE("a region may have logic") {
  const BoundSystem bound = bound_text(
      "param a = 1\nparam b = 1\nassume a > 0 or b >= 1\n"
      "condition 1: a^2 + b^2 <= 1 or (a > 1 and 1/(a - 1) >= b)\n"
      "condition 2: b < 0 => if(a < 1/2, a, 1 - a) + 1 >= -b");
  const survey::Region region = region_of(bound, "a=[-1,3]", "b=[-2,2]");
  check_cells(region, [](const Rational& a, const Rational& b) {
    return (a > 0 || b >= 1) && (a * a + b * b <= 1 || (a > 1 && 1 / (a - 1) >= b)) &&
           (b >= 0 || (a < Rational(1, 2) ? a : 1 - a) + 1 >= -b);
  });
  CHECK(region.boundaries.size() == 3);
}

TEST_CASE("small integer ranges need no prover") {
  const BoundSystem bound = bound_text(
      "param a = 1\nparam b = 1\ninteger i, j, k in 0..9\nassume i + j + k = 9\n"
      "condition 1: a^i + b^j + (a*b)^k >= 3/2");
  const survey::Region region = region_of(bound, "a=[1/2,1]", "b=[1/2,1]");
  CHECK_FALSE(region.needs_prover);
  check_cells(region, [](const Rational& a, const Rational& b) {
    for (int i = 0; i <= 9; ++i) {
      for (int j = 0; i + j <= 9; ++j) {
        if (pow(a, i) + pow(b, j) + pow(a * b, 9 - i - j) < Rational(3, 2)) {
          return false;
        }
      }
    }
    return true;
  });
}

TEST_CASE("cells are decided where doubles cannot tell") {
  // Every term is near 10^20, and the window is finer than a double.
  const BoundSystem bound =
      bound_text("param a = 1\nparam b = 1\ncondition 1: (a + 10^20) - (b^2 + 10^20) >= 0");
  const auto is_feasible = [](const Rational& a, const Rational& b) { return a >= b * b; };
  check_cells(region_of(bound, "a=[0,2]", "b=[0,2]"), is_feasible);
  check_cells(region_of(bound, "a=[1,1+10^-18]", "b=[1,1+10^-18]"), is_feasible);
}

TEST_CASE("larger cells claim no more than the cells in them") {
  const BoundSystem bound = bound_text("param a = 1\nparam b = 1\ncondition 1: a >= b^2");
  const survey::Region region = region_of(bound, "a=[0,2]", "b=[0,2]").coarsened();
  CHECK(region.cells.size() == 256);
  check_cells(region, [](const Rational& a, const Rational& b) { return a >= b * b; });
}

}  // namespace proviso::testing
