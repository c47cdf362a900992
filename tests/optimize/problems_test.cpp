// Problems whose optima are known from calculus or by hand, and have nothing to do with the paper.

#include "helpers/catch.hpp"
#include "optimize/runs.hpp"

namespace proviso::testing {
namespace {

Json solved(const std::string& lines, const std::string& flags, int status = 0) {
  return optimized("-", flags, status, small_system(lines));
}

struct KnownOptimum {
  const char* lines;
  const char* flags;
  const char* optimum;
  const char* binding;
};

void check_known(const KnownOptimum& known) {
  CAPTURE(known.lines, known.flags);
  const Json report = solved(known.lines, known.flags);
  CHECK(report.at("verdict").text() == "optimal");
  check_encloses(report.at("optimum"), known.optimum);
  CHECK(words_in(report.at("binding")) == known.binding);
}

TEST_CASE("optima of smooth problems") {
  check_known(GENERATE(values<KnownOptimum>({
      {"x+2y <= 4; 3x+y <= 6; x >= 0", "--maximize x+y --vary x,y", "14/5", "1 2"},
      {"x+y >= 1", "--minimize 2x+2y --vary x,y", "2", "1"},
      {"x+y <= 10; x >= 0; y >= 0", "--maximize x*y --vary x,y", "25", "1"},
      {"x y z >= 1; x > 0; y > 0", "--minimize x+y+z --vary x,y,z --brief", "3", "1"},
      {"x^2+y^2 <= 1", "--maximize x+2y --vary x,y", "sqrt(5)", "1"},
      {"x >= 0", "--minimize 1+x^2 --vary x", "1", "1"},
      {"x > -9", "--minimize x^2+y^2+x*y-3x --vary x,y", "-3", ""},
      {"x > -9", "--minimize (1-x)^2+100(y-x^2)^2 --vary x,y", "0", ""},
      {"x >= 2^200", "--minimize x --vary x", "2^200", "1"},
      {"x y >= 1e-80; 0 < y <= 1", "--minimize x --vary x,y", "1e-80", "1 2"},
  })));
}

TEST_CASE("optima where intervals alone meet 0 times infinity") {
  check_known(GENERATE(values<KnownOptimum>({
      {"x >= 0", "--maximize x*exp(-x) --vary x", "1/e", ""},
      {"x > 0", "--maximize log(x)/x --vary x", "1/e", ""},
      {"x > 0", "--minimize x*log(x) --vary x", "-1/e", ""},
      {"x > 0", "--minimize x^x --vary x", "exp(-1/e)", ""},
  })));
}

TEST_CASE("the better of two separate regions wins") {
  const std::string regions = "(x^2 - 1)(x^2 - 4) <= 0";
  CHECK(solved(regions, "--minimize (x-0.1)^2 --vary x").at("point").at("x").text() == "1");
  CHECK(solved(regions, "--minimize (x+0.1)^2 --vary x").at("point").at("x").text() == "-1");
  // The better one is a sliver.
  check_known({"(x - 5)((x + 3)^2 - 1e-18) >= 0", "--minimize x --vary x", "-3 - 1e-9", "1"});
}

TEST_CASE("an infimum need not be attained") {
  check_known(GENERATE(values<KnownOptimum>({
      {"x > 0", "--minimize x --vary x", "0", "1"},
      {"x^2 > 2; x > 0", "--minimize x --vary x", "sqrt(2)", "1"},
      {"x >= 1", "--minimize (x+1)/x --vary x", "1", ""},
      {"x != 1", "--minimize (x-1)^2+1 --vary x", "1", "1"},
      {"(x-1)/(x-1) > 0; x >= 1", "--minimize x --vary x", "1", "2"},
      {"ceil(x) >= 3", "--minimize x --vary x", "2", "1"},
  })));
}

TEST_CASE("a single feasible point is found exactly") {
  const auto point_of = [](const std::string& lines) {
    return words_in(solved(lines, "--minimize x+y --vary x,y --brief").at("point"));
  };
  CHECK(point_of("(x - 1/3)^2 + (y - 2)^2 <= 0") == "1/3 2");
  CHECK(point_of("x^2 + y^2 <= 2; x + y >= 2") == "1 1");
  CHECK(point_of("2 <= x^2 <= 2; x > 0; y = 0") == "sqrt(2) 0");
  CHECK(point_of("x^2 + y^2 <= 1; x + y >= sqrt(2)") == "sqrt(2)/2 sqrt(2)/2");
}

TEST_CASE("equations are solved in closed form, or their roots enclosed") {
  check_known({"x^2 + y^2 = 1", "--minimize x+y --vary x,y", "-sqrt(2)", "1"});
  check_known({"pi x^2 y = 1; x > 0", "--minimize 2pi*x(x+y) --vary x,y", "3cbrt(2pi)", "1"});

  // Cardano's formula gives the root, but Proviso does not know it.
  const Json report = solved("x^3 = x + 1; x > 0", "--minimize x --vary x");
  check_encloses(report.at("optimum"), "cbrt((9 + sqrt(69))/18) + cbrt((9 - sqrt(69))/18)");
  CHECK(report.at("point").at("x").text().starts_with("[1.32471795724474602"));
  CHECK(words_in(report.at("by_existence")) == "1");
}

TEST_CASE("integers stay integers") {
  const Json pell = solved("integer x, y in 1..1000; x^2 - 2y^2 = 1", "--maximize x --vary x,y");
  CHECK(words_in(pell.at("point")) == "577 408");
  check_known({"x y >= 10", "--minimize x+y^2 --vary x=1..inf --vary y", "6 + 100/36", "1"});
  check_known({"x >= 3", "--minimize x --vary x={1,2,5,9}", "5", ""});

  const Json square = solved("integer x in 1..inf; x^2 >= 50", "--minimize x --vary x");
  CHECK(square.at("optimum").at("exact").text() == "8");
  check_encloses(square.at("dropping").items().at(0).at("gain"), "7");
}

TEST_CASE("a condition about many points holds at all of them") {
  check_known(GENERATE(values<KnownOptimum>({
      {"real t in [0, 1]; x >= t(1 - t)", "--minimize x --vary x", "1/4", "1"},
      {"real t in [0, 1]; (1+t)log(1+t) - t >= x t^2", "--maximize x --vary x", "log(4) - 1", "1"},
      {"real t in [-1, 1]; abs(t^3 - y t) <= x", "--minimize x --vary x,y", "1/4", "1"},
      {"real s, t in [0, 1]; s t(1-s)(1-t) <= x(s+t)", "--minimize x --vary x", "2/27", "1"},
      {"real t in (0, inf); log(t) <= x t", "--minimize x --vary x", "1/e", "1"},
      {"real t in [0, x]; t^2 <= 2", "--maximize x --vary x", "sqrt(2)", "1"},
      {"real t in [0, 9]; assume t <= x; t^2 <= 2", "--maximize x --vary x=[0,5]", "sqrt(2)", "1"},
      {"integer n in 1..inf; x <= (n+1)/n", "--maximize x --vary x --for-all", "1", "1"},
  })));
}

TEST_CASE("conditions and assumptions may have logic") {
  check_known(GENERATE(values<KnownOptimum>({
      {"x <= -3 or x >= 2", "--minimize x^2 --vary x", "4", "1"},
      {"x + y >= 3 or (x*y >= 2 and x > 0)", "--minimize x^2+y^2 --vary x,y", "4", "1"},
      {"x = 0 or 1/x^2 <= 4", "--minimize (x-2/5)^2 --vary x", "1/100", "1"},
      {"y >= if(x <= 0, 3 - x, x + 2/x)", "--minimize y --vary x,y", "sqrt(8)", "1"},
      {"x >= 0 => y >= 1 + x; x < 0 => y >= 3 - x", "--minimize y --vary x,y", "1", "1 2"},
      {"assume x <= -3 or x >= 2; y >= x^2", "--minimize y --vary x,y", "4", "1"},
      {"real t in [0, 3]; assume t <= 1 or t >= 2; x <= (t - 7/5)^2", "--maximize x --vary x",
       "4/25", "1"},
      {"real t in [0, 3]; t > 1 => x <= t^2 + 1", "--maximize x --vary x", "2", "1"},
  })));
}

TEST_CASE("the best parameters of a system of facts") {
  const char* flags = "--minimize x --vary x --vary y=[0.01,10] --brief";
  check_known(GENERATE_COPY(values<KnownOptimum>({
      {"real a, b, c in [0, inf); assume a + 2b + c <= 7; assume 3a + b + 2c <= 11;"
       "assume a + b + 3c <= 13; 5a + 4b + 6c <= x",
       "--minimize x --vary x", "31", "1"},
      // The worst sum is 1 + 2y + 1/y.
      {"real s, t, u in [0, inf); assume s <= 1 + y*t; assume t <= 2; assume y*u <= 1; s + u <= x",
       flags, "1 + sqrt(8)", "1"},
      // The worse of 2y and 2 - y.
      {"real s, t in [0, inf); assume t <= s; assume s <= y or s + t < 2 - y; s + t <= x", flags,
       "4/3", "1"},
      {"real s, t in [0, inf); assume max(s, y*t) <= y^2; assume y*t <= 1; s + 2t <= x + 3y",
       "--minimize x --vary x --vary y=[0.01,1] --brief", "-1/4", "1"},
  })));
}

TEST_CASE("a system may have dozens of variables") {
  // The last is at most 1 + 39y, so the optimum is where that meets 2 - y.
  std::string lines = "real v0 in [0, 1]; x >= 2 - y; v39 <= x";
  for (int i = 1; i < 40; ++i) {
    const std::string name = "v" + std::to_string(i);
    lines.append("; real ").append(name).append(" in [0, inf); assume ").append(name);
    lines.append(" <= y + v").append(std::to_string(i - 1));
  }
  check_known({lines.c_str(), "--minimize x --vary x --vary y=[0,1] --brief", "79/40", "1 2"});
}

TEST_CASE("an infeasible system gets a minimal conflict") {
  const auto conflict_of = [](const std::string& lines) {
    const Json report = solved(lines, "--minimize x --vary x,y", 1);
    CHECK(report.at("verdict").text() == "infeasible");
    CHECK(report.at("minimal").text() == "true");
    return words_in(report.at("conflict"));
  };
  CHECK(conflict_of("x >= 0; x y < 100; x + y <= 1; y >= 2") == "1 3 4");
  CHECK(conflict_of("x^2 + y^2 <= 1; x > -3; x + y >= 1.5") == "1 3");
  CHECK(conflict_of("x < 5; x < y; y < x") == "2 3");
  CHECK(conflict_of("x > 1/3; x < 1/3; y > 0") == "1 2");
  CHECK(conflict_of("x > y; 1 > 2") == "2");
  CHECK(conflict_of("real t in [0, 1]; x >= t; y > 0; x <= t + 0.5") == "1 3");
  CHECK(solved("x < 0", "--minimize log(x) --vary x", 1).at("with_objective").text() == "true");
}

TEST_CASE("an unbounded objective is proved so, along a ray") {
  for (const auto& [lines, flags] : {std::pair("x <= y + 1; y <= 2x", "--maximize x+y --vary x,y"),
                                     std::pair("x > 0", "--maximize 1/x --vary x")}) {
    const Json report = solved(lines, flags, 3);
    CHECK(report.at("verdict").text() == "unbounded");
    CHECK(report.at("optimum").at("upper").text() == "inf");
  }
}

TEST_CASE("dropping a binding condition gains what it should") {
  const Json report =
      solved("x + 2y <= 4; 3x + y <= 6; x >= 0; y >= 0", "--maximize x+y --vary x,y");
  const std::vector<Json>& dropping = report.at("dropping").items();
  REQUIRE(dropping.size() == 2);
  check_encloses(dropping[0].at("optimum"), "6");
  check_encloses(dropping[0].at("gain"), "3.2", 5);
  check_encloses(dropping[1].at("optimum"), "4");
}

TEST_CASE("implied conditions can all be left out together") {
  const auto implied_of = [](const std::string& lines) {
    return words_in(solved(lines, "--minimize x --vary x,y").at("implied"));
  };
  CHECK(implied_of("x >= 1; 2x >= 2; x >= 0; y >= 0") == "2 3");
  CHECK(implied_of("x >= 1; y >= x; x y >= 1/2") == "3");
  // Wherever 2 has a value it is true, but it rules out x = 3.
  CHECK(implied_of("x >= 1; 1/(x - 3)^2 > 0; y = 0").empty());
}

TEST_CASE("an optimum on a bound of the search is pointed out") {
  const Json report = solved("x >= 0", "--maximize x --vary x=[0,5)");
  check_encloses(report.at("optimum"), "5");
  CHECK(words_in(report.at("edges")) == "x < 5");
}

}  // namespace
}  // namespace proviso::testing
