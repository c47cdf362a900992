#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "expr/claim.hpp"
#include "prove/decision.hpp"
#include "support/budget.hpp"

namespace proviso {

class MethodStatistics;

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
  /// The names of the methods to switch off.
  std::vector<std::string> without{};
  /// If not null, what each method did is added to it.
  MethodStatistics* statistics = nullptr;
  /// Called by decide_all, on any thread, whenever it has a new decision on a claim.
  std::function<void(std::size_t claim, const Decision&)> on_decision{};
};

/// A way to prove, as reports and the help describe it.
struct MethodDescription {
  std::string name;
  std::string meaning;
};

/// Every method, sorted by name.
std::vector<MethodDescription> method_descriptions();

/// Throws InputError for the first of `names` that is no method's.
void require_methods(std::span<const std::string> names);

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
