// Families in every command.

#include "export/certified.hpp"
#include "export/check_has.hpp"

namespace proviso::testing {
namespace {

constexpr const char* weighted_system = R"(
  param w[1..3] = [0, 0.25, 0.5]
  param r[1..2, 1..2] = [[1, 2], [3, 4]]
  real x in [0, 1]
  condition 1: forall(i in 1..2, w[i] + 0.1 <= w[i+1])
  condition 2: x r[1,2] <= 3
)";

std::string witness_names(const Json& condition) {
  std::string names;
  for (const std::string& name : condition.at("witness").keys()) {
    names += name + " ";
  }
  return names;
}

TEST_CASE("a witness has the members within the size, and can be set again") {
  const TemporaryFolder folder;
  const std::string file = folder.write("sizes.cond", R"(
    integer k in 0..3
    real a[1..k] in [1, k]
    real b[1..k] in [0, 1]
    condition small: k = 1 => sum(i in 1..k, a[i] + b[i]) < 2
    condition empty: k = 0 => sum(i in 1..k, a[i]) > 0
    condition beyond: b[2] >= 0
    condition all: forall(i in 1..k, a[i] >= b[i]))");
  const std::vector<Json> conditions = certified_conditions(file);
  CHECK(witness_names(conditions.at(0)) == "k a[1] b[1] ");
  // No a[1] lies in [1, 0], but there is no a[1] at k = 0.
  CHECK(witness_names(conditions.at(1)) == "k ");
  CHECK(conditions.at(2).at("verdict").text() == "undefined");
  CHECK(conditions.at(3).at("verdict").text() == "holds");

  std::vector<std::string> again{"check", file, "--only", "small"};
  const Json& witness = conditions.at(0).at("witness");
  for (const std::string& name : witness.keys()) {
    again.insert(again.end(), {"--set", name + "=" + witness.at(name).text()});
  }
  CHECK(run_proviso(again).status == 1);
}

TEST_CASE("a member without a value is named with its bound index") {
  const RunResult run = run_proviso(
      {"check", "-"}, {.input = "param w[1..3] = 1\n"
                                "condition 1: sum(i in 1..3, if(i = 1, 0, w[i-1]) + w[i+1]) > 0"});
  check_has(run.out, "w[i + 1] with i = 3 has no value");
}

TEST_CASE("a certificate has the settings of members, and matches only them") {
  const TemporaryFolder folder;
  const std::string file = folder.write("w.cond", weighted_system);
  const std::string proofs = folder.path("proofs.json");
  REQUIRE(run_proviso({"check", file, "--set", "w[3]=w[2]+0.2", "--certificate", proofs}).status ==
          0);
  CHECK(verify::verify_certificate(read_file(proofs)).exit_status() == 0);
  CHECK(run_proviso({"check", file, "--w[3]", "0.45", "--matches", proofs}).status == 0);
  CHECK(run_proviso({"check", file, "--w", "[0,0.25,0.45]", "--matches", proofs}).status == 0);
  const RunResult other = run_proviso({"check", file, "--w", "[0,0.2,0.45]", "--matches", proofs});
  CHECK(other.status == 1);
  check_has(other.out, "w is [0, 0.2, 0.45] for [1..3] in the file");
  CHECK(run_proviso({"check", file, "--matches", proofs}).status == 1);
}

TEST_CASE("a file may replace an included family, or one member of it") {
  const TemporaryFolder folder;
  folder.write("w.cond", weighted_system);
  folder.write("member.cond", "include \"w\"\nparam w[2] = 0.45");
  const auto status_with = [&](const std::string& lines) {
    return run_proviso({"check", folder.write("top.cond", lines)}).status;
  };
  CHECK(status_with("include \"member\"") == 1);
  CHECK(status_with("include \"member\"\nparam w[2] = 0.3") == 0);
  CHECK(status_with("include \"member\"\nparam w[1..3] = [1, 2, 3]") == 0);
  CHECK(status_with("include \"w\"\nreal w[2] in [0.1, 0.4]") == 0);
  CHECK(status_with("include \"w\"\nreal w[1..3] in [0, 1]") == 1);
  CHECK(status_with("section\ninclude \"w\"\nend\nsection\ninclude \"member\"\nend") == 1);
  CHECK(status_with("include \"w\"\nsection\nparam w[2] = 0.3\nend") == 2);
}

TEST_CASE("a result is withheld if a member is set outside its range") {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("a.cond", "real a[1..2] in [0, 1]\ncondition 1: a[1] + a[2] < 9\nresult c = 1");
  const auto report_with = [&](const std::string& setting) {
    return run_proviso({"check", file, "--set", setting}).out;
  };
  check_has(report_with("a=[0, 1]"), "Certified");
  check_has(report_with("a=[0, 2]"), "a[2] leaves its declared range");
  check_has(report_with("a[1]=[0, 2]"), "a[1] leaves its declared range");
}

TEST_CASE("optimize varies a family, or some of its members") {
  const TemporaryFolder folder;
  const std::string file = folder.write("w.cond", weighted_system);
  const RunResult whole =
      run_proviso({"optimize", file, "--minimize", "w[3]", "--vary", "w", "--set", "w[1]=1"});
  CHECK(whole.status == 0);
  check_has(whole.out, "w[2] = 1.1");
  check_has(whole.out, "w[3] = 1.2");
  const RunResult some = run_proviso(
      {"optimize", file, "--maximize", "r[1,2] + w[2]", "--vary", "r[1, 2],w[2]=[0,9]"});
  CHECK(some.status == 0);
  check_has(some.out, "r[1,2] = 3");
  check_has(some.out, "w[2] = 0.4");
}

TEST_CASE("every command refuses a function that does not end") {
  const TemporaryFolder folder;
  const std::string file = folder.write(
      "f.cond", "param c = 1\nlet f(n) = if(n <= 0, 0, f(n + 1))\ncondition 1: f(0) < c");
  const std::vector<std::string> commands[] = {
      {"check", file},
      {"eval", "f(0)", "--system", file},
      {"table", file},
      {"plot", file, "--x", "c=[0,1]"},
      {"optimize", file, "--minimize", "c", "--vary", "c"}};
  for (const std::vector<std::string>& command : commands) {
    const RunResult run = run_proviso(command);
    CAPTURE(command[0]);
    CHECK(run.status == 2);
    check_has(run.err, "f.cond:2:5: error: the recursion of f");
  }
}

TEST_CASE("eval, table, plot and report take families") {
  const TemporaryFolder folder;
  const std::string file = folder.write("w.cond", weighted_system);
  CHECK(run_proviso({"eval", "sum(i, j in 1..2, r[i,j])", "--system", file, "--r[2,2]", "5"}).out ==
        "11\n");
  const RunResult table =
      run_proviso({"table", file, "--format", "csv", "--columns", "w=[0,0.3,0.7],[0,0.14,1]"});
  check_has(table.out, "0.2");
  check_has(table.out, "0.04");
  CHECK(run_proviso({"plot", file, "--x", "r[1,2]", "--format", "svg"}).status == 0);
  check_has(run_proviso({"plot", file, "--x", "w"}).err, "name a member");
  CHECK(run_proviso({"report", file}).status == 0);
}

}  // namespace
}  // namespace proviso::testing
