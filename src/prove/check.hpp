#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "prove/circumstances.hpp"
#include "prove/decide.hpp"
#include "prove/explanation.hpp"

namespace proviso {

/// What the conditions buy, given that they all hold.
struct CertifiedResult {
  std::string name;
  /// As written: "1 + gamma".
  std::string formula;
  /// In terms of the variables that have more than one value.
  Expr expression;
  /// The value, if `expression` is constant; otherwise that at `at`, if there is such a point.
  std::optional<Quantity> value;
  /// The lower ends of the variables in `expression`.
  Point at;
};

/// The outcome of checking a system.
struct SystemCheck {
  BoundSystem bound;
  /// One for each of bound.conditions.
  std::vector<Decision> decisions;
  /// One for each of bound.conditions: for an undefined one, the formula without a value.
  std::vector<std::optional<Excerpt>> culprits;
  /// By the index of a condition. Only check_system finds circumstances, and only add_explanations
  /// explains.
  std::map<std::size_t, Circumstances> circumstances;
  std::map<std::size_t, Explanation> explanations;
  Verdict verdict = Verdict::holds;
  /// The index of the condition that limits the results; see tightest_of.
  std::optional<std::size_t> tightest;
  /// Empty if the system names none, or if they are withheld.
  std::vector<CertifiedResult> results;
  /// Why the system's results are withheld; empty if they are not.
  std::string withheld;
};

/// Decides every condition. Requires that `bound` has no free names.
/// Throws InputError if a range and its assumptions leave no point.
[[nodiscard]] SystemCheck check_system(BoundSystem bound, const ProveOptions& options = {});

/// Explains each condition that holds, and whose evidence was kept.
void add_explanations(SystemCheck& check, const Deadline& deadline);

/// What to report if time runs out before check_system has settled anything.
[[nodiscard]] SystemCheck unstarted_check(BoundSystem bound);

/// The verdict of several together.
[[nodiscard]] Verdict verdict_of(std::span<const Decision> decisions);
[[nodiscard]] Verdict verdict_of(std::span<const SystemCheck> checks);

}  // namespace proviso
