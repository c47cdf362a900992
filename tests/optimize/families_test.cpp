// Tables of weights, and systems with many variables.

#include <string>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "optimize/runs.hpp"

namespace proviso::testing {
namespace {

struct LargeProblem {
  const char* system;
  const char* flags;
  /// Worked out by hand.
  const char* optimum;
};

TEST_CASE("large problems have the optima that their closed forms give") {
  const LargeProblem problem = GENERATE(values<LargeProblem>({
      // Each weight must be at least 1, and then the mixed cases hold too.
      {"let total = sum(i in 1..6, w[i])\n"
       "param w[1..6] = [2, 2, 2, 2, 2, 2]; integer d in 2..6; integer p[1..d] in 0..d\n"
       "assume sum(i in 1..d, p[i]) = d\n"
       "condition 1: 2*2^(-sum(i in 1..d, p[i]*w[i])/d) <= 1",
       "--minimize total --vary w --brief", "6"},
      // The same, as the cases of a quantifier.
      {"let total = sum(i in 1..6, w[i])\n"
       "param w[1..6] = [2, 2, 2, 2, 2, 2]\n"
       "condition 1: forall(p[1..6] in 0..6, sum(i in 1..6, p[i]) = 6 =>\n"
       "  2*2^(-sum(i in 1..6, p[i]*w[i])/6) <= 1)",
       "--minimize total --vary w --brief", "6"},
      // The best weights are equal, and then 1/c + 1/c^2 = 1.
      {"param w[1..4] = [1, 1, 1, 1]; param c = 2; integer i, j in 1..4\n"
       "condition 1: sum(k in 1..4, w[k]) <= 4; condition 2: c^(-w[i]) + c^(-w[i] - w[j]) <= 1",
       "--minimize c --vary w --vary c=[1,3] --brief", "(1 + sqrt(5))/2"},
      // More variables than are sampled; the worst point has x[i] = i/300.
      {"param c = 0; real x[0..300] in [0, 1]; assume x[0] = 0\n"
       "assume forall(i in 1..300, max(x[i] - x[i-1], 0) <= 1/300)\n"
       "condition 1: sum(i in 1..300, x[i]) <= c",
       "--minimize c --vary c --brief", "301/2"},
      // Jensen's inequality.
      {"param c = 0; real s[1..4] in [0, inf); real p[1..4] in (0, inf)\n"
       "assume sum(i in 1..4, s[i]) <= 2 and sum(i in 1..4, p[i]) <= 3\n"
       "condition 1: sum(i in 1..4, p[i]*log(1 + s[i]/p[i])) <= c",
       "--minimize c --vary c --brief --digits 5", "3*log(5/3)"},
      // The worst x is a/2, so c = a^2/4 and a = 1.
      {"param a = 1; param c = 1; condition 1: forall(x in [0, 1], a*x - x^2 <= c)",
       "--maximize a-2c --vary a=[0,3] --vary c --brief", "1/2"},
      // Binders in the objective and in a condition.
      {"param a = 1; condition 1: integral(x in [0, 1], exp(a*x)) <= 2*(sqrt(e) - 1)",
       "--maximize a --vary a=[0,2] --brief", "1/2"},
      {"param a = 1; let error = integral(x in [0, 1], (x^2 - a)^2); condition 1: a >= 0",
       "--minimize error --vary a=[0,1] --brief", "4/45"},
      {"param a = 1; condition 1: max(x in [0, 2], a*x - x^2) <= 1/4",
       "--maximize a --vary a=[0,3] --brief", "1"},
      {"param a = 1; let zero = root(x in [0, 3], x^3 + x = a); condition 1: a <= 2",
       "--maximize zero --vary a=[1,3] --brief", "1"},
  }));
  check_encloses(optimized("-", problem.flags, 0, problem.system).at("optimum"), problem.optimum,
                 5);
}

TEST_CASE("the program of the tutorial reveals the factor of BALANCE") {
  // Kalyanasundaram and Pruhs, 2000.
  const Json report = optimized(source_path("conditions/examples/factor-revealing.cond"),
                                "--maximize share --vary share --digits 12", 0);
  check_encloses(report.at("optimum"), "1 - (1 + 1/20)^-20", 12);
}

TEST_CASE("a parameter inside the facts is tuned, and the point is certified") {
  // The worst case is exp(-a) + a/2, which is least at a = log(2).
  const Json report =
      optimized("-", "--minimize c --vary c --vary a=[0,3] --brief", 3,
                "param a = 1; param c = 2; real x[1..8] in [0, 4]; assume x[1] >= a\n"
                "assume forall(i in 2..8, x[i] <= a/14)\n"
                "condition 1: exp(-x[1]) + sum(i in 2..8, x[i]) <= c");
  CHECK(std::stod(report.at("point").at("c").text()) == Approx(0.8465736).margin(1e-4));
}

}  // namespace
}  // namespace proviso::testing
