#include "support/parallel.hpp"

#include <stdexcept>

#include "helpers/catch.hpp"

namespace proviso {
namespace {

TEST_CASE("threads run each task once, and throw the first task's error") {
  Threads threads(GENERATE(0, 1, 2, 1000));
  std::vector<int> runs(500);
  threads.for_each(runs.size(), [&](std::size_t i) { ++runs[i]; });
  CHECK(runs == std::vector<int>(500, 1));

  const auto fail_from_seven = [](std::size_t i) {
    if (i >= 7) {
      throw std::runtime_error(std::to_string(i));
    }
  };
  CHECK_THROWS_WITH(threads.for_each(500, fail_from_seven), "7");
}

}  // namespace
}  // namespace proviso
