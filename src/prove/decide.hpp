#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "expr/claim.hpp"
#include "prove/decision.hpp"
#include "support/budget.hpp"

namespace proviso {

struct ProveOptions {
  /// Multiplies the work that each claim may take before it is left unknown.
  std::int64_t effort = 1;
  Deadline deadline;
  /// Evaluates at every point of a finite range instead of proving: an independent check.
  bool pointwise = false;
  bool margins = true;
  bool keep_evidence = false;
  /// 0 means one for each core. No result depends on it.
  int threads = 0;
};

/// Thrown for a claim whose ranges and assumptions leave no point: it would hold vacuously.
class EmptyRange : public std::exception {
 public:
  explicit EmptyRange(std::size_t claim) : claim_(claim) {}
  /// The claim's index in the call to decide_all.
  [[nodiscard]] std::size_t claim() const { return claim_; }
  [[nodiscard]] const char* what() const noexcept override { return "the range has no point"; }

 private:
  std::size_t claim_;
};

/// Decides `claim`. Holds means defined and true at every point of a range that has a point.
/// Running out of work or time gives Verdict::unknown, never a guess.
/// Throws EmptyRange, and InputError if `pointwise` meets a range that is not finite.
[[nodiscard]] Decision decide(const Claim& claim, const ProveOptions& options = {});

/// Decides each claim, sharing the deadline so that a hard one does not starve the rest.
[[nodiscard]] std::vector<Decision> decide_all(std::span<const Claim> claims,
                                               const ProveOptions& options = {});

}  // namespace proviso
