// Formulas over functions, and the functions beyond the elementary ones, from text to certificate.

#include "certify.hpp"
#include "helpers/catch.hpp"

namespace proviso::testing {
namespace {

struct Expectation {
  const char* declarations;
  const char* claim;
  Verdict verdict;
};

void check_with_certificate(const Expectation& row) {
  CAPTURE(row.declarations, row.claim);
  const SystemCheck check = checked_with_evidence(
      bound_text(std::string(row.declarations) + "\ncondition c: " + row.claim));
  CHECK(check.verdict == row.verdict);
  const verify::Report report = verify::verify_certificate(certificate_of(check, {}).json);
  REQUIRE(report.findings.size() == 1);
  CHECK(report.findings[0].result == result_for(row.verdict));
}

TEST_CASE("formulas over functions are taken apart, and their certificates verify") {
  const char* const split =
      "real x, y in [-3, 3]; assume x = 0 or 1/x > 1; assume y >= 2 or y <= -2";
  for (const Expectation& row : std::initializer_list<Expectation>{
           {"real x", "x = 0 or 1/x^2 > 0", Verdict::holds},
           {"real x", "x > 1 => log(x) > 0 and not x^2 <= x", Verdict::holds},
           {"real x", "x > 0 <=> exp(x) > 1", Verdict::holds},
           {"real x", "x >= 0 => log(x) <= x - 1", Verdict::undefined},
           {"real x", "1/x > 0 or x < 0", Verdict::undefined},
           {"real x", "x^2 > 2 or x^2 < 2", Verdict::fails},
           {"real x", "if(x = 0, 1, sin(x)/x) <= 1", Verdict::holds},
           {"real x", "if(x > 0, log(x), 1/x) < 1 + abs(x)", Verdict::undefined},
           {"integer n in 1..inf", "2^n > n^2 <=> n = 1 or n >= 5", Verdict::holds},
           {"integer n in 1..inf", "2^n > n^2 <=> n = 1 or n >= 4", Verdict::fails},
           {split, "exp(x) + y^2 >= 5", Verdict::holds},
           {split, "exp(x) + y^2 > 5", Verdict::fails}}) {
    check_with_certificate(row);
  }
}

TEST_CASE("claims with asin, acos, atan2, erf and mod get certificates that verify") {
  const char* const box = "real x in [0, 1]; real y in [-1, 1]";
  for (const Expectation& row : std::initializer_list<Expectation>{
           {box, "asin(x) >= x", Verdict::holds},
           {box, "asin(x*(2 - x)) >= 0", Verdict::holds},
           {box, "asin(2x) < 5", Verdict::undefined},
           {box, "acos(y) + asin(y) < 1.5708", Verdict::holds},
           {box, "acos(y) < 3.14159", Verdict::fails},
           {box, "erf(x) <= 2x/sqrt(pi)", Verdict::holds},
           {box, "abs(erf(3) - 0.9999779095030014) < 1e-15", Verdict::holds},
           {box, "atan2(y, x + 1) <= 0.7854", Verdict::holds},
           {box, "atan2(y, x) < 5", Verdict::undefined},
           // The angle jumps from -pi to pi at y = 0, although it falls on both sides.
           {box, "atan2(y, -1) <= 3", Verdict::fails},
           {"integer n", "0 <= mod(n, 3) <= 2", Verdict::holds},
           {"integer n in 0..5", "mod(7, n) < 7", Verdict::undefined}}) {
    check_with_certificate(row);
  }
}

}  // namespace
}  // namespace proviso::testing
