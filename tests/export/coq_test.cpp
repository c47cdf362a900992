#include <set>
#include <sstream>

#include "export/check_has.hpp"
#include "export/coq/library.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"

namespace proviso::testing {
namespace {

RunResult run_coq(const std::string& text) {
  const TemporaryFolder folder;
  folder.write("exported.v", text);
  return run_process({"coqc", "-noglob", "exported.v"}, {.folder = folder.path()});
}

std::string coq_of(const std::string& file, const std::string& input = "") {
  const RunResult run = run_proviso({"export", file, "--format", "coq"}, {.input = input});
  INFO(run.err);
  REQUIRE(run.status == 0);
  return run.out;
}

std::vector<std::string> theorems_in(const std::string& text) {
  std::vector<std::string> names;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("Theorem ")) {
      names.push_back(line.substr(8, line.find(' ', 8) - 8));
    }
  }
  return names;
}

// Compiles `text`, and returns the axioms on which its theorems rest.
std::set<std::string> axioms_of(const std::string& text) {
  std::string all = "I";
  for (const std::string& name : theorems_in(text)) {
    all.insert(0, "(conj " + name + " ").append(")");
  }
  const RunResult run = run_coq(text + "Definition all := " + all + ".\nPrint Assumptions all.\n");
  INFO(run.err);
  REQUIRE(run.status == 0);
  CHECK(run.err.empty());
  std::set<std::string> axioms;
  std::istringstream lines(run.out);
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty() && line.front() != ' ' && line != "Axioms:") {
      axioms.insert(line.substr(0, line.find(' ')));
    }
  }
  return axioms;
}

// Each of these modules is in Coq's standard library. A name from the file itself has no such
// prefix.
void check_axioms(const std::string& text) {
  const std::set<std::string> modules{"ClassicalDedekindReals",
                                      "FunctionalExtensionality",
                                      "Classical_Prop",
                                      "PrimInt63",
                                      "Uint63",
                                      "Sint63",
                                      "PrimFloat",
                                      "FloatAxioms"};
  const std::set<std::string> axioms = axioms_of(text);
  CHECK(axioms.contains("ClassicalDedekindReals.sig_forall_dec"));
  for (const std::string& axiom : axioms) {
    CAPTURE(axiom);
    CHECK(modules.contains(axiom.substr(0, axiom.find('.'))));
  }
}

std::string with_all_replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

void check_refused_by_coq(const std::string& text) {
  const RunResult run = run_coq(text);
  CHECK(run.status == 1);
  check_has(run.err, "Error:");
  CHECK(run.err.find("Syntax error") == std::string::npos);
}

}  // namespace

TEST_CASE("Coq proves the paper's systems from its library's axioms alone") {
  const std::string system = GENERATE("general", "m3", "hard-instance", "improved");
  CAPTURE(system);
  const std::string text = coq_of(system);
  const Json report = run_proviso({"check", system, "--format", "json"}).json();
  CHECK(theorems_in(text).size() == report.at("conditions").items().size());
  check_axioms(text);
}

TEST_CASE("Coq proves the other shipped systems, and claims that use all of the language") {
  const std::string file = GENERATE(
      "conditions/claims.cond", "conditions/derivations.cond", "conditions/examples/chernoff.cond",
      "tests/export/language.cond", "tests/export/rules.cond", "tests/export/linear.cond");
  CAPTURE(file);
  const RunResult run = run_coq(coq_of(source_path(file)));
  CHECK(run.err.empty());
  CHECK(run.status == 0);
}

TEST_CASE("the theorems are stated as in the source") {
  const std::string text = coq_of("general");
  check_has(text,
            "Definition gamma (m : R) : R := 1 / 2 - 1 / (4 ^ 20 * m ^ 2).\n"
            "Definition gamma_defined (m : R) : Prop := 4 ^ 20 * m ^ 2 <> 0.");
  check_has(text,
            "Theorem condition_1 :\n"
            "  forall m : R, integer m -> 4 <= m ->\n"
            "  gamma m / alpha m > m /\\\n"
            "  gamma_defined m /\\ alpha_defined m /\\ alpha m <> 0.");
}

TEST_CASE("a theorem says that its formulas and its assumptions have values") {
  const std::string text = coq_of("-",
                                  "real x in [1, 2]\n"
                                  "assume 1/x < 1\n"
                                  "let f(a) = log(a)\n"
                                  "condition c: sqrt(x) + f(x) + x^x + tan(x/2) > 0\n");
  check_has(text, "Definition f_defined (a : R) : Prop := 0 < a.");
  check_has(text,
            "  x <> 0 /\\ (1 / x < 1 ->\n"
            "  sqrt x + f x + power x x + tan (x / 2) > 0 /\\\n"
            "  0 <= x /\\ f_defined x /\\ power_defined x x /\\ cos (x / 2) <> 0).");
}

TEST_CASE("a falsified file does not compile") {
  need_program("coqc");
  const std::string text = run_proviso({"export", "general", "--only", "6"}).out;
  REQUIRE(run_coq(text).status == 0);
  // Condition 6 is false with 4^19, whether that is put in the statement or in the proof as well.
  check_refused_by_coq(with_all_replaced(text, "1 / 2 - 1 / (4 ^ 20", "1 / 2 - 1 / (4 ^ 19"));
  check_refused_by_coq(with_all_replaced(with_all_replaced(text, "4 ^ 20", "4 ^ 19"),
                                         "1099511627776", "274877906944"));
  check_refused_by_coq(with_all_replaced(text, "* gamma m > 1", "* gamma m < 1"));
  check_refused_by_coq(with_all_replaced(coq_of("m3"), "0.4817", "0.4816"));
}

TEST_CASE("the whole lemma library compiles, and its definitions mean what the language does") {
  std::string text =
      "From Coq Require Import Reals QArith Qreals Lra Lia.\n"
      "From Interval Require Import Tactic.\nOpen Scope R_scope.\n";
  for (const std::string_view part :
       {coq::vocabulary, coq::arithmetic_lemmas, coq::ratio_lemmas, coq::calculus_lemmas}) {
    text += part;
  }
  text +=
      "Goal power 0 0 = 1 /\\ power (-2) (-3) = -1/8.\n"
      "Proof. rewrite !power_integer. simpl. lra. Qed.\n"
      "Goal cbrt (-8) = -2. Proof. pose proof (cbrt_order (-8) (-2)). signs. Qed.\n"
      "Goal floor (-2.5) = -3. Proof. apply floor_is; [apply integer_number | lra]. Qed.\n"
      "Goal ~ power_defined 0 (-1). Proof. intros [|[|[]]]; lra. Qed.\n"
      "Goal ~ power_defined (-8) (1/3).\n"
      "Proof. intros [|[|[_ i]]]; [lra | lra | apply (not_integer 0) in i; lra]. Qed.\n";
  const RunResult run = run_coq(text);
  CHECK(run.err.empty());
  CHECK(run.status == 0);
}

TEST_CASE("what has no proof is named, and the rest of the file compiles") {
  need_program("coqc");
  const RunResult run = run_proviso({"export", "-", "--format", "coq"},
                                    {.input = "integer m in 1..9\n"
                                              "condition good: m > 0\n"
                                              "condition false: m > 1\n"
                                              "condition gap: (m-5)/(m-5) > 0\n"});
  CHECK(run.status == 1);
  CHECK(theorems_in(run.out) == std::vector<std::string>{"condition_good"});
  check_has(run.out, "NOT EXPORTED: condition false: it fails");
  check_has(run.out, "NOT EXPORTED: condition gap: it is undefined");
  check_has(run.err, "condition false is not exported: it fails");
  check_has(run.err, "condition gap is not exported");
  CHECK(run_coq(run.out).status == 0);
}

TEST_CASE("a true condition that is past a limit is named, with the status for unknown") {
  std::string long_sum = "x";
  for (int i = 0; i < 5000; ++i) {
    long_sum += " + x";
  }
  const std::string claim = GENERATE_COPY(long_sum + " > 0", std::string("x > 1e-9000"));
  const RunResult run =
      run_proviso({"export", "-"}, {.input = "real x in [1, 2]\ncondition big: " + claim});
  CHECK(run.status == 3);
  CHECK(theorems_in(run.out).empty());
  check_has(run.err, "condition big is not exported");
}

TEST_CASE("export neither overwrites its input nor lets a name that coqc refuses pass in silence") {
  const TemporaryFolder folder;
  const std::string path = folder.write("own.cond", "condition c: 1 < 2\n");
  CHECK(run_proviso({"export", path, "--output", path}).status == 2);
  CHECK(read_file(path) == "condition c: 1 < 2\n");
  const RunResult run = run_proviso({"export", path, "--output", folder.path("my-paper.v")});
  CHECK(run.status == 0);
  check_has(run.err, "coqc will refuse the name 'my-paper.v'");
}

}  // namespace proviso::testing
