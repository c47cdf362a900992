#include "numeric/semidefinite.hpp"

#include <thread>

#include "helpers/catch.hpp"

namespace proviso::numeric {
namespace {

auto near(double value) { return Catch::Matchers::WithinAbs(value, 1e-6); }

// The matrices [[a, b], [b, a]] with b = ratio * a, whose eigenvalues are a - b and a + b.
MatrixCone cone_with(double ratio) {
  return {{2}, {{{0, 0, 0, 1}, {0, 1, 1, -1}}, {{0, 0, 0, -ratio}, {0, 1, 0, 1}}}};
}

std::optional<ConePoint> deepest_with(double ratio, std::int64_t work = 1'000'000) {
  Budget budget(work);
  return deepest_point(cone_with(ratio), budget);
}

TEST_CASE("the deepest point of a cone is inside it, on its face, or missing") {
  const auto inside = deepest_with(0.5);
  REQUIRE(inside);
  CHECK_THAT(inside->matrices[0][0][0], near(1));
  CHECK_THAT(inside->matrices[0][0][1], near(0.5));
  CHECK(inside->depth > 0.2);
  CHECK(inside->depth <= 0.5);

  const auto face = deepest_with(1);
  REQUIRE(face);
  CHECK_THAT(face->matrices[0][1][0], near(1));
  CHECK_THAT(face->depth, near(0));

  CHECK(!deepest_with(1.001));
}

TEST_CASE("a semidefinite program stops when its work is used up") { CHECK(!deepest_with(1, 1)); }

TEST_CASE("semidefinite programs on several threads give the same doubles") {
  const auto alone = deepest_with(1);
  REQUIRE(alone);
  std::vector<int> differences(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(differences.size());
    for (int& count : differences) {
      threads.emplace_back([&count, &alone] {
        for (int i = 0; i < 25; ++i) {
          const auto point = deepest_with(1);
          count += point && point->matrices == alone->matrices ? 0 : 1;
        }
      });
    }
  }
  CHECK(differences == std::vector<int>(4));
}

}  // namespace
}  // namespace proviso::numeric
