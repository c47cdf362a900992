#pragma once

// Rule Points for whole claims at once: every point is evaluated a single time, for the theorems,
// the witnesses and the margins together.

#include <optional>
#include <span>
#include <vector>

#include "kernel/points/tally.hpp"
#include "kernel/theorem.hpp"
#include "support/budget.hpp"

namespace proviso::pointwise {

/// What one claim does on its range.
struct Swept {
  Tally tally;
  std::optional<BadEnd> bad_end;
  /// If it is true at every point, a proof of each of goals_of(claim); otherwise none.
  std::optional<std::vector<proof::Proof>> proofs;
};

class Sweep {
 public:
  /// One result for each claim, whatever the number of `threads`. Throws as Walk does.
  static std::vector<Swept> of(std::span<const Claim> claims, const Rational& max_points,
                               const Deadline& deadline, int threads);

 private:
  static std::vector<proof::Proof> theorems(const Claim& claim);
};

}  // namespace proviso::pointwise
