#include <algorithm>

#include "export/check_has.hpp"
#include "export/solvers.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

RunResult run_on(const std::string& command, const std::string& format,
                 std::vector<std::string> words) {
  words.insert(words.begin(), {command, "--format", format});
  return run_proviso(words);
}

// Compares wherever the solver answers, and returns the share of the conditions that it answers.
double agreeing_share(const std::vector<std::string>& solver,
                      const std::vector<std::string>& words) {
  CAPTURE(solver, words);
  const RunResult exported = run_on("export", "smtlib", words);
  REQUIRE(exported.status == 0);
  const Answers answers = solver_answers(solver, exported.out);
  const std::vector<Json> conditions =
      run_on("check", "json", words).json().at("conditions").items();
  REQUIRE(answers.size() == conditions.size());
  double answered = 0;
  for (const Json& condition : conditions) {
    const std::string id = condition.at("id").text();
    const std::string verdict = condition.at("verdict").text();
    if (answers.at(id) != "unknown" && verdict != "unknown") {
      CAPTURE(id, verdict);
      CHECK(answers.at(id) == (verdict == "holds" ? "unsat" : "sat"));
      ++answered;
    }
  }
  return answered / static_cast<double>(conditions.size());
}

}  // namespace

TEST_CASE("the solvers agree with Proviso on the paper's systems") {
  const std::vector<std::string> solver = GENERATE(z3_command, cvc5_command);
  need_program(solver.front());
  CHECK(agreeing_share(solver, {"general"}) >= 0.9);
  CHECK(agreeing_share(solver, {"m3"}) == 1);
  CHECK(agreeing_share(solver, {"hard-instance"}) >= 0.8);
  CHECK(agreeing_share(solver, {"claims"}) >= 0.8);
  // z3 does not come back from the root of degree 25 in Conditions 5 and 6.
  const std::string ids = "1,2,3,4,7,7b,8,9,10,11,12,13,14,15,S1,S2";
  CHECK(agreeing_share(solver, {"improved", "--only", solver == z3_command ? ids : ids + ",5,6"}) >=
        0.8);
}

TEST_CASE("the solvers find the faults that Proviso finds in bolder parameters") {
  const std::vector<std::string> solver = GENERATE(z3_command, cvc5_command);
  need_program(solver.front());
  for (const std::vector<std::string>& words : std::vector<std::vector<std::string>>{
           {"m3", "--gamma", "0.4816"},
           {"general", "--alpha", "1/(2m)", "--only", "1,2,9,10,13"},
           {"late-pair", "--alpha", "1/(m-4)", "--only", "9,10,13"}}) {
    REQUIRE(run_on("check", "json", words).status == 1);
    CHECK(agreeing_share(solver, words) >= 0.8);
  }
}

TEST_CASE("a query is satisfiable exactly if its claim is false or undefined somewhere") {
  const std::vector<std::string> solver = GENERATE(z3_command, cvc5_command);
  need_program(solver.front());
  const std::string file = source_path("tests/export/verdicts.cond");
  const std::vector<Json> conditions =
      run_on("check", "json", {file}).json().at("conditions").items();
  std::vector<std::string> ids;
  for (const Json& condition : conditions) {
    const std::string& id = condition.at("id").text();
    CHECK(id.starts_with(condition.at("verdict").text() + "."));
    // cvc5's limit on work does not stop it from refining an irrational point for ever.
    if (solver == z3_command || id != "fails.constant") {
      ids.push_back(id);
    }
  }
  CHECK(agreeing_share(solver, {file, "--only", joined(ids, ",")}) >= 0.85);
}

TEST_CASE("both solvers read a file without flags, and what has no exact encoding is named") {
  need_program("z3");
  need_program("cvc5");
  const RunResult run = run_proviso({"export", "-", "--format", "smtlib"},
                                    {.input = "title \"\\\") (assert false) ; |\"\n"
                                              "real x in [0, 1]\n"
                                              "condition a \"\\\") (exit)\": x > 0\n"
                                              "condition b: exp(x) > 0\n"
                                              "condition c: 2^x > 0\n"
                                              "condition d: x < pi\n"
                                              "condition e: x^0.0001 <= 1\n"
                                              "condition f': x <= 1\n"});
  CHECK(run.status == 3);
  for (const std::string id : {"b", "c", "d", "e"}) {
    check_has(run.out, "; NOT EXPORTED: condition " + id + ": ");
    check_has(run.err, "condition " + id + " is not exported: ");
  }
  for (const std::string solver : {"z3", "cvc5"}) {
    CHECK(solver_answers({solver}, run.out) == Answers{{"a", "sat"}, {"f'", "unsat"}});
  }
}

TEST_CASE("assumptions that no point meets are refused, not exported as a vacuous truth") {
  const std::string format = GENERATE("coq", "smtlib");
  const RunResult run =
      run_proviso({"export", "-", "--format", format},
                  {.input = "real x in [0, 1]\nassume x^2 > 2\ncondition c: x > 5\n"});
  CHECK(run.status == 2);
  CHECK(run.out.empty());
}

}  // namespace proviso::testing
