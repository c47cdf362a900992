#pragma once

// Following the facts of a goal through a proof, to tell which assumptions each step rests on.

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "kernel/kernel.hpp"
#include "language/system.hpp"
#include "support/budget.hpp"

namespace proviso::proof {

template <typename... Rules>
bool is_one_of(const Rule& rule) {
  return (std::holds_alternative<Rules>(rule) || ...);
}

/// Where a fact comes from.
struct Origin {
  enum class Kind { assumption, range, supposition, of_case, shown };
  Kind kind = Kind::shown;
  /// For an assumption, and for a case of one.
  const Assumption* assumption = nullptr;
  /// Whether the fact is still all of the assumption, in its own variables.
  bool is_as_written = false;
};

/// A point in a proof: a goal, the origin of each of its facts, and how it is proved.
struct Spot {
  Goal goal;
  std::vector<Origin> origins;
  const Tree* tree = nullptr;

  /// Whether the step supposes that the claim is false. Its first premise is then idle.
  [[nodiscard]] bool supposes_opposite() const;
  /// Whether its premises are two or more cases.
  [[nodiscard]] bool branches() const;
};

/// In the order of the file, as they point into System::assumptions.
using AssumptionSet = std::set<const Assumption*>;

class Tracer {
 public:
  explicit Tracer(const Deadline& deadline) : deadline_(deadline) {}

  std::vector<Spot> premises_of(const Spot& spot);

  /// Adds to `used` the assumptions without which the step would not apply.
  void add_uses(const Spot& spot, AssumptionSet& used);

  [[nodiscard]] bool is_exhausted() const;

 private:
  bool applies(const Goal& goal, const Tree& tree);
  void keep_needed(const Spot& spot, std::span<const std::size_t> candidates, Goal& trial,
                   AssumptionSet& used);

  Deadline deadline_;
  Kernel kernel_;
  /// Tries steps without some of their facts, and counts that work apart.
  Kernel prober_;
  std::int64_t steps_ = 0;
};

}  // namespace proviso::proof
