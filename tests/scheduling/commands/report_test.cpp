#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"

namespace proviso::testing {
namespace {

TEST_CASE("a page simulates the algorithm only if the file is about it, or if asked to") {
  const auto simulates = [](const std::string& text, const std::string& wish) {
    const RunResult run = run_proviso({"report", "-", "--simulate", wish}, {.input = text});
    REQUIRE(run.status == 0);
    return has_text(run.out, "Simulation of the scheduling algorithm");
  };
  const std::string names =
      "integer m in 2..3; let alpha = 0; let lambda = 1; let gamma = 1/2\n"
      "condition 1: m > alpha + lambda; result ratio = 1 + gamma\n";
  CHECK_FALSE(simulates(names + "title \"A bound on the spectral gap\"", "auto"));
  CHECK(simulates(names, "yes"));
  CHECK(simulates(names + "title \"Sleepy on two machines\"", "auto"));
  CHECK(simulates(names + "premise \"The paper's lemmas on critical jobs\"", "auto"));
  CHECK_FALSE(simulates(names + "title \"Sleepy on two machines\"", "no"));
}

}  // namespace
}  // namespace proviso::testing
