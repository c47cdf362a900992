#include "optimize/vertex.hpp"

#include "expr/claim_parts.hpp"
#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/random.hpp"
#include "optimize/runs.hpp"
#include "prove/decide.hpp"
#include "support/text.hpp"

namespace proviso::optimize {
namespace {

// Linear in s, t and u once a and b have values.
Comparison random_link(Random& random) {
  const auto coefficient = [&] {
    const Expr number = random.integer(-3, 3);
    return random.one_in(3) ? number + Expr::variable(random.one_in(2) ? "a" : "b") : number;
  };
  const auto term = [&](const char* name) { return coefficient() * Expr::variable(name); };
  const Expr left =
      term("s") + (random.one_in(5) ? max(term("t"), term("u")) : term("t") + term("u"));
  return {left, random.one_in(4) ? Relation::less : Relation::less_equal, coefficient() + 2};
}

Claim random_system(Random& random) {
  Claim claim{{}, {random_link(random), random_link(random)}, {random_link(random)}};
  for (const char* name : {"s", "t", "u"}) {
    claim.variables.push_back({name, false, End{0}, End{1}, {}});
  }
  const std::array either{truth_of(random_link(random)), truth_of(random_link(random))};
  claim.assumptions.push_back({any_of(either), Relation::greater, 0});
  return claim;
}

TEST_CASE("a cut rules out its own point, and none at which the claim holds") {
  int excluding = 0;
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Claim claim = random_system(random);
    std::vector<Substitution> feasible;
    std::vector<Expr> cuts;
    for (int count = 0; count < 12; ++count) {
      const Substitution at{{Expr::variable("a"), testing::random_rational(random, 3, 2)},
                            {Expr::variable("b"), testing::random_rational(random, 3, 2)}};
      Decision decision;
      try {
        decision = decide(substituted(claim, at), {.deadline = {}, .margins = false});
      } catch (const EmptyRange&) {
        continue;
      }
      if (decision.verdict == Verdict::holds) {
        feasible.push_back(at);
      } else if (decision.witness) {
        Failure failure{claim, {}, at};
        for (const Coordinate& coordinate : decision.witness->point) {
          failure.values.push_back(coordinate.exact.value().number());
        }
        Budget budget(4'000'000);
        for (const Expr& cut : vertex_cuts(failure, Sides(2, Interval(-3, 3, 64)), budget)) {
          excluding += substitute(cut, at) == 0 ? 1 : 0;
          cuts.push_back(cut);
        }
      }
    }
    for (const Expr& cut : cuts) {
      for (const Substitution& at : feasible) {
        CAPTURE(seed, cut, at[0].second, at[1].second);
        REQUIRE(substitute(cut, at) == 1);
        ++compared;
      }
    }
  }
  CHECK(excluding > 100);
  CHECK(compared > 300);
}

TEST_CASE("the cases for three machines give the ratio of their conditions", "[optional]") {
  std::string text = "param alpha = 0\nparam gamma = 0\ninteger m in 3..3\n";
  for (const std::string name : {"M-chain", "M-early", "M-L1-busy", "M-L2a", "M-L2b"}) {
    text.append("section \"").append(name).append("\"\n");
    const std::string file = testing::read_file(testing::shared_path("cases/" + name + "-m3.cond"));
    for (const std::string& line : split_at(file, '\n')) {
      if (line.starts_with("real ") || line.starts_with("assume ")) {
        text.append(line).append("\n");
      }
    }
    text.append("condition ").append(name).append(": s + p <= 1 + gamma\nend\n");
  }
  const Json report = testing::optimized(
      "-", "--minimize gamma --vary gamma --vary alpha=[0,1/4] --brief", 0, text);
  // The optimum of conditions/m3.cond, which states what these cases come to.
  testing::check_encloses(report.at("optimum"), "0.481687755149");
}

}  // namespace
}  // namespace proviso::optimize
