#define CATCH_CONFIG_RUNNER
#include <cstdio>

#include "helpers/catch.hpp"
#include "helpers/skip.hpp"

namespace proviso::testing {
namespace {

std::vector<std::string> skipped;
std::size_t excused = 0;

}  // namespace

void skip_test(const std::string& reason) {
  skipped.push_back(Catch::getResultCapture().getCurrentTestName() + ": " + reason);
  // Catch2 2 cannot skip. In every version this exception ends a test case and records nothing.
  throw Catch::TestFailureException();
}

void skip_for_missing(const std::string& program) {
  ++excused;
  skip_test(program + " is not installed");
}

}  // namespace proviso::testing

int main(int argc, char** argv) {
  const int failures = Catch::Session().run(argc, argv);
  for (const std::string& test : proviso::testing::skipped) {
    std::printf("Skipped, not passed: %s\n", test.c_str());
  }
  // Catch2 2 returns the number of failures, which could be the status for a skip.
  if (failures != 0) {
    return 1;
  }
  return proviso::testing::skipped.size() == proviso::testing::excused ? 0 : PROVISO_SKIPPED_STATUS;
}
