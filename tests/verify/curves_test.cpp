// The methods for equalities, roots and the laws of functions, from text to certificate.

#include <cmath>

#include "certify.hpp"
#include "helpers/catch.hpp"
#include "support/error.hpp"

namespace proviso::testing {
namespace {

Decision certified_decision(const std::string& declarations, const std::string& claim) {
  CAPTURE(declarations, claim);
  const SystemCheck check =
      checked_with_evidence(bound_text(declarations + "\ncondition c: " + claim));
  const verify::Report report = verify::verify_certificate(certificate_of(check, {}).json);
  CAPTURE(report.text());
  CHECK(report.findings.at(0).result == result_for(check.verdict));
  return check.decisions.at(0);
}

bool certainly_holds(const std::string& declarations, const std::string& claim) {
  return certified_decision(declarations, claim).verdict == Verdict::holds;
}

TEST_CASE("a witness where two curves cross is enclosed, and its certificate verifies") {
  const Decision crossing = certified_decision(
      "real x in (0, inf); real y; assume x^2 + y^2 = 4; assume exp(x) + x*y^3 = 2", "y > 0");
  REQUIRE(crossing.verdict == Verdict::fails);
  CHECK(crossing.method == "newton");
  const Point& point = crossing.witness.value().point;
  const double x = point.at(0).enclosure.lower_double();
  const double y = point.at(1).enclosure.lower_double();
  CHECK(point[0].enclosure.is_accurate_to(60));
  CHECK(std::abs(x * x + y * y - 4) < 1e-13);
  CHECK(std::abs(std::exp(x) + x * y * y * y - 2) < 1e-13);
  CHECK(y < 0);
}

TEST_CASE("a claim about the points of a curve holds only once such a point is found") {
  const std::string crossing = "real x, y in [0, 2]; assume x^5 + y = 1; assume y^5 + x*y = 1/3";
  CHECK(certainly_holds(crossing, "x + y >= 0"));
  // These circles miss each other by 10^-30, which doubles cannot see.
  CHECK_THROWS_AS(checked_with_evidence(bound_text(
                      "real x, y; assume x^2 + y^2 = 1; assume (x - 2 - 1e-30)^2 + y^2 = 1\n"
                      "condition c: x < 0")),
                  InputError);
}

TEST_CASE("proofs by laws, roots, homogenising, tangents and differences verify") {
  const std::string positive = "real a, b, c in (0, inf)";
  CHECK(certainly_holds("", "4atan(1/5) - atan(1/239) = pi/4"));
  CHECK(certainly_holds("", "atan(sqrt(2) - 1) = pi/8"));
  CHECK(certainly_holds("integer h in 1..inf", "log2(2^h - 1) < h"));
  CHECK(certainly_holds("real x, y", "sin(x + y)*sin(x - y) = sin(x)^2 - sin(y)^2"));
  CHECK(
      certainly_holds("real s in [0, inf); real x in [0, 1]; assume s^2 = 1 + x", "s <= 1 + x/2"));
  CHECK(certainly_holds(positive + "; assume a*b*c = 1", "a^2 + b^2 + c^2 >= a + b + c"));
  CHECK(certainly_holds(positive + "; assume a + b + c = 3",
                        "sqrt(3a + 1) + sqrt(3b + 1) + sqrt(3c + 1) <= 6"));
  CHECK(certainly_holds(positive, "a/(b + c) + b/(c + a) + c/(a + b) >= 3/2"));
}

}  // namespace
}  // namespace proviso::testing
