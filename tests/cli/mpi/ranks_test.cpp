#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"

namespace proviso::testing {
namespace {

using Words = std::vector<std::string>;

/// Two ranks on this machine alone, talking through shared memory, whoever the user is.
RunResult on_two_ranks(const Words& arguments) {
  Words words = {"mpirun",
                 "--allow-run-as-root",
                 "--oversubscribe",
                 "--host",
                 "localhost:2",
                 "--bind-to",
                 "none",
                 "-n",
                 "2",
                 build_path("proviso-mpi")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return run_process(words,
                     {.environment = {"OMPI_MCA_plm=isolated", "OMPI_MCA_oob_tcp_if_include=lo",
                                      "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
                                      "OMPI_MCA_btl_vader_single_copy_mechanism=none",
                                      "OMPI_MCA_odls_base_sigkill_timeout=0"}});
}

std::string answer_of(const RunResult& result) {
  return result.json().set("statistics", {}).dump();
}

TEST_CASE("two ranks give the answer of one process") {
  Words words = GENERATE(Words{"--grid", "3,5", "--lambda", "4"}, Words{"--continuous"},
                         Words{"--continuous", "--lambda", "4"});
  words.insert(words.begin(),
               {"search", "--m", "3", "--jobs", "6", "--alpha", "0.05,0.125", "--format", "json"});
  const RunResult spread = on_two_ranks(words);
  CAPTURE(spread.err);
  REQUIRE(spread.status == 0);
  CHECK(spread.json().at("complete").text() == "true");
  CHECK(answer_of(spread) == answer_of(run_proviso(words)));
}

TEST_CASE("a timeout stops every rank, and leaves a checkpoint that one process can take over") {
  const TemporaryFolder folder;
  const std::string state = folder.write(
      "state", read_file(source_path("tests/released/data/continuous-unfinished.checkpoint.json")));
  Words words = {"search", "--m",          "3",        "--jobs", "6", "--alpha",
                 "0.1",    "--continuous", "--format", "json"};
  const std::string whole = answer_of(run_proviso(words));
  words.insert(words.end(), {"--checkpoint", state});
  Words timed = words;
  timed.insert(timed.end(), {"--timeout", "1e-9"});
  const RunResult stopped = on_two_ranks(timed);
  REQUIRE(stopped.status == 3);
  CHECK(std::stoi(stopped.json().at("statistics").at("pieces_done").text()) > 0);
  CHECK(answer_of(run_proviso(words)) == whole);
}

TEST_CASE("bad input ends every rank with the usual status") {
  const RunResult result =
      on_two_ranks({"search", "--m", "2", "--jobs", "4", "--grid", "2,3", "--lock", "2 - start"});
  CHECK(result.status == 2);
  CHECK(result.err.find("negative") != std::string::npos);
}

}  // namespace
}  // namespace proviso::testing
