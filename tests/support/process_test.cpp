// The tests' own way of running programs.

#include "helpers/process.hpp"

#include <filesystem>

#include "helpers/catch.hpp"

namespace proviso::testing {
namespace {

TEST_CASE("a program that hangs is killed, and fails its test") {
  CHECK_THROWS_WITH(run_process({"sleep", "inf"}, {.time_limit = std::chrono::milliseconds(1)}),
                    "sleep hung, and was killed");
}

TEST_CASE("nothing that a program started outlives it") {
  const TemporaryFolder folder;
  // The sleeper inherits the lock, which is free again only when it is gone.
  CHECK(run_process({"bash", "-c", "exec 9>lock; flock 9; sleep 600 &"}, {.folder = folder.path()})
            .status == 0);
  CHECK(run_process({"flock", "lock", "true"}, {.folder = folder.path()}).status == 0);
}

TEST_CASE("a signal waits for its moment") {
  const TemporaryFolder folder;
  const RunResult result = run_process(
      {"bash", "-c", "trap 'exit 7' INT; touch ready; sleep 600 & wait"},
      {.folder = folder.path(), .signal_when = [&](int process) {
         return std::filesystem::exists(folder.path("ready")) && handles_interrupts(process);
       }});
  CHECK(result.status == 7);
}

}  // namespace
}  // namespace proviso::testing
