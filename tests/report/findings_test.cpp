#include "report/findings.hpp"

#include "helpers/catch.hpp"

namespace proviso::report {
namespace {

TEST_CASE("the place of a margin is rounded only if the margin is not known either") {
  Margin margin;
  margin.at = {{"x", "2000000000001/3000000000000"}, {"y", "-37/43"}, {"n", "1000000000001"}};
  margin.infimum = {Interval(1, 2, default_precision), {}};
  CHECK(margin_text(margin, {}) ==
        "in [1, 2], least seen at x ≈ 0.6667, y = -37/43, n = 1000000000001");
  margin.infimum = {Interval(2, default_precision), 2};
  CHECK(margin_text(margin, {}) ==
        "2 at x = 2000000000001/3000000000000, y = -37/43, n = 1000000000001");
}

}  // namespace
}  // namespace proviso::report
