#pragma once

// What a report adds to a decision, in the terms of the condition as it was written.

#include <optional>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "prove/decide.hpp"

namespace proviso {

/// A part of a formula, at the witness.
struct PartAtWitness {
  const syntax::Node* formula = nullptr;
  bool is_true = false;
  /// For a chain that is false: its false link, with the sides in `there`.
  std::optional<Relation> relation{};
  Witness there{};
};

struct Circumstances {
  /// Where a formula with connectives is false: the parts that make it so.
  std::vector<PartAtWitness> parts;
  /// The assumptions that the witness meets with no margin.
  std::vector<const Assumption*> tight;
  /// The A of each A => B that holds because A is never true.
  std::vector<std::string> never_true;
};

Circumstances circumstances_of(const BoundSystem& bound, const BoundCondition& condition,
                               const Decision& decision, const ProveOptions& options);

/// Lowering loses the shape of a formula. The margin of A => B is that of B where A is true.
void adapt_margin_to_formula(const BoundSystem& bound, const BoundCondition& condition,
                             Decision& decision, const ProveOptions& options);

/// For a claim that the user did not write. Nothing if its range is empty.
std::optional<Verdict> verdict_aside(const Claim& claim, const ProveOptions& options);

}  // namespace proviso
