#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"

namespace proviso {
namespace {

// Each test is one that some mode gets wrong. The operands are hidden from the optimiser.
constexpr const char* arithmetic_probe = R"(
#include "number/strict_doubles.hpp"
volatile double hidden[] = {1, 0x1p-60, 5, 0};
int main() {
  const double one = hidden[0], small = hidden[1], five = hidden[2], zero = hidden[3];
  const double sum = one + small;
  const double nothing = zero / zero;
  const bool keeps_order = small - (sum - one) == small;
  const bool divides = five / 3 == 0x1.aaaaaaaaaaaabp0;
  const bool knows_nan = nothing != nothing;
  return keeps_order && divides && knows_nan ? 0 : 1;
}
)";

TEST_CASE("a compiler mode that changes arithmetic is refused, or has no effect") {
  using Flags = std::vector<std::string>;
  const Flags flags =
      GENERATE(Flags{}, Flags{"-ffast-math"}, Flags{"-Ofast"}, Flags{"-funsafe-math-optimizations"},
               Flags{"-fassociative-math", "-fno-signed-zeros", "-fno-trapping-math"},
               Flags{"-freciprocal-math"}, Flags{"-ffinite-math-only"},
               Flags{"-fsingle-precision-constant"}, Flags{"-mfpmath=387"});
  const testing::TemporaryFolder folder;
  Flags words{PROVISO_COMPILER,
              "-std=c++20",
              "-O2",
              "-I",
              testing::source_path("src"),
              "-o",
              folder.path("probe"),
              folder.write("probe.cpp", arithmetic_probe)};
  words.insert(words.end(), flags.begin(), flags.end());
  const testing::RunResult built = testing::run_process(words);
  CAPTURE(flags, built.err);
  if (flags.empty() || built.status == 0) {
    REQUIRE(testing::run_process({folder.path("probe")}).status == 0);
  } else {
    // Some compilers and processors do not have the last mode at all.
    REQUIRE((built.err.find("strict_doubles.hpp") != std::string::npos ||
             built.err.find("387") != std::string::npos));
  }
}

}  // namespace
}  // namespace proviso
