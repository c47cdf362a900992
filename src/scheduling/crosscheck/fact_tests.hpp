#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "scheduling/schedule/algorithm.hpp"
#include "support/progress.hpp"

namespace proviso::crosscheck {

/// How one named fact fared.
struct FactRecord {
  enum class Outcome : std::uint8_t { holds, violated, unknown, untested };

  std::string name;
  std::string source;
  Outcome outcome = Outcome::untested;
  /// Why it is untested or unknown, or why a part of it is.
  std::string reason{};
  /// The runs that exercised it, repeats included.
  std::int64_t runs = 0;
  /// If it holds or is violated: the instance that came closest, or violates it, and by about how
  /// much the fact is true on it, in units of the optimum.
  schedule::Instance instance{};
  double slack = 0;
};

/// "holds", "violated", "unknown" or "untested".
const char* name_of(FactRecord::Outcome outcome);

struct FactTests {
  std::vector<FactRecord> records{};
  /// The most jobs in an instance.
  int jobs = 0;
  /// False if the deadline cut them short.
  bool finished = true;

  [[nodiscard]] std::int64_t count(FactRecord::Outcome outcome) const;
};

struct FactOptions {
  int jobs = 1;
  /// Hard instances, from which some of the walks start.
  std::vector<schedule::Instance> starts{};
  std::uint64_t seed = 1;
  std::int64_t effort = 1;
  int threads = 0;
  Deadline deadline{};
  Progress progress{};
};

/// Evaluates the system's named facts on random runs, and then lets the adversary attack each.
/// Floating point searches; a fact is violated only if an exact replay proves it. The number of
/// threads does not change finished tests. Requires a system with one value of m.
[[nodiscard]] FactTests test_facts(const BoundSystem& bound, const schedule::Algorithm& algorithm,
                                   const FactOptions& options);

}  // namespace proviso::crosscheck
