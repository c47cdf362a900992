#include <fmt/format.h>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "prove/judged.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/search.hpp"

namespace proviso::testing {
namespace {

const std::string all_reals = "real a, b, c in (-inf, inf)";
const std::string closed_orthant = "real a, b, c in [0, inf)";
const std::string open_orthant = "real a, b, c in (0, inf)";

// Without the methods that might settle the same claims first.
Decision by_squares_alone(const std::string& declarations, const std::string& text) {
  ProveOptions options;
  options.margins = false;
  options.without = {"differences", "polynomials"};
  return judged(claim_from(declarations, text), options);
}

TEST_CASE("sums of squares give up on a goal in which nothing is a polynomial") {
  using namespace proof;
  Goal goal;
  goal.box = {{"x", {0, 1}}, {"y", {0, 1}}};
  goal.facts = {{exp(Expr::variable("x")) - exp(Expr::variable("y")), Signs::positive}};
  goal.claim = {-1, Signs::nonnegative};
  const auto squares = std::ranges::find(all_methods(), std::string_view("squares"), &Method::name);
  Search search(Deadline(), Roster{all_methods()});
  search.allow(100'000'000, 1);
  CHECK(squares->turns.front().run(search, goal).value().proof == nullptr);
}

TEST_CASE("sums of squares prove known inequalities") {
  const auto [name, declarations, text] = GENERATE(table<std::string, std::string, std::string>({
      {"zeros at plain points", all_reals, "a^4 + b^4 + c^4 + 1 >= 4a*b*c"},
      {"Cirtoaje's, with irrational zeros", all_reals,
       "(a^2 + b^2 + c^2)^2 >= 3(a^3 b + b^3 c + c^3 a)"},
      {"Motzkin's form, which needs a multiplier", all_reals,
       "a^4 b^2 + a^2 b^4 + c^6 >= 3a^2 b^2 c^2"},
      {"Robinson's form", all_reals,
       "a^6 + b^6 + c^6 + 3a^2 b^2 c^2 >= a^4 (b^2 + c^2) + b^4 (a^2 + c^2) + c^4 (a^2 + b^2)"},
      {"strict", all_reals, "a^4 + b^4 + c^4 + 1 + 1/1000 > 4a*b*c"},
      {"Schur's", closed_orthant, "a(a - b)(a - c) + b(b - a)(b - c) + c(c - a)(c - b) >= 0"},
      {"IMO 1983, on triangles",
       open_orthant + "; assume c < a + b; assume b < a + c; assume a < b + c",
       "a^2 b(a - b) + b^2 c(b - c) + c^2 a(c - a) >= 0"},
      {"IMO 1995, on a surface", open_orthant + "; assume a*b*c = 1",
       "1/(a^3 (b + c)) + 1/(b^3 (c + a)) + 1/(c^3 (a + b)) >= 3/2"},
      {"ranges that do not start at 0", "real a, b, c in [1/3, inf)",
       "(3a - 1)^3 + (3b - 1)^3 + (3c - 1)^3 >= 3(3a - 1)(3b - 1)(3c - 1)"},
      {"on a sphere", all_reals + "; assume a^2 + b^2 + c^2 = 3", "a^3 b + b^3 c + c^3 a <= 3"},
  }));
  CAPTURE(name);
  CHECK(by_squares_alone(declarations, text).verdict == Verdict::holds);
}

TEST_CASE("sums of squares do not prove what is barely false") {
  const std::string text =
      GENERATE("a^4 + b^4 + c^4 + 1 > 4a*b*c", "a^4 + b^4 + c^4 + 1 - 10^-30 >= 4a*b*c",
               "(a^2 + b^2 + c^2)^2 >= (3 + 10^-30)(a^3 b + b^3 c + c^3 a)");
  CAPTURE(text);
  CHECK(by_squares_alone(all_reals, text).verdict == Verdict::fails);
}

TEST_CASE("a random sum of squares with a zero is found again") {
  const int seed = GENERATE(Catch::Generators::range(0, 8));
  Random random(static_cast<std::uint64_t>(seed));
  std::string text = "0";
  for (int square = 0; square < 9; ++square) {
    std::string root = "0";
    // Each term is 0 at (1, 1/2, -1).
    for (const char* term : {"a - 1", "2b - 1", "c + 1", "a^2 - 1", "4b^2 - 1", "c^2 - 1",
                             "2a*b - 1", "a*c + 1", "2b*c + 1"}) {
      root += fmt::format(" + ({})*({})", random.integer(-3, 3), term);
    }
    // As a difference, so that its sign is not evident.
    text += fmt::format(" + ({0})*({0} + a) - a*({0})", root);
  }
  CAPTURE(seed, text);
  const Decision decision = by_squares_alone(all_reals, text + " >= 0");
  CHECK(decision.verdict == Verdict::holds);
  CHECK(decision.method.find("squares") != std::string::npos);
}

}  // namespace
}  // namespace proviso::testing
