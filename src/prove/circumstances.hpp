#pragma once

// What a report adds to a decision, in the terms of the condition as it was written.

#include <optional>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "prove/decide.hpp"

namespace proviso {

/// A value of the name that a quantifier binds.
struct BoundValue {
  std::string name;
  /// In the outer variables. Nothing if the proof has no formula for it.
  std::optional<Expr> term{};
  /// Without a term: two between which it lies, if they are known.
  std::optional<std::pair<Expr, Expr>> between{};
  /// Whether the formula is true from there on, rather than there.
  bool is_threshold = false;
};

/// A part of a formula, at the witness.
struct PartAtWitness {
  const syntax::Node* formula = nullptr;
  bool is_true = false;
  /// For a chain that is false: its false link, with the sides in `there`.
  std::optional<Relation> relation{};
  Witness there{};
  /// The values of the names that are bound around it.
  std::vector<BoundValue> given{};
  /// For a shape that is false: points that show it, each with the function's value.
  std::vector<std::pair<BoundValue, Quantity>> points{};
};

struct Circumstances {
  /// Where a formula with connectives is false: the parts that make it so.
  std::vector<PartAtWitness> parts;
  /// The assumptions that the witness meets with no margin.
  std::vector<const Assumption*> tight;
  /// The A of each A => B that holds because A is never true.
  std::vector<std::string> never_true;
  /// Where it holds: the witnesses of `exists`, and the thresholds of `eventually`.
  std::vector<BoundValue> examples{};
};

Circumstances circumstances_of(const BoundSystem& bound, const BoundCondition& condition,
                               const Decision& decision, const ProveOptions& options);

/// Lowering loses the shape of a formula. The margin of A => B is that of B where A is true.
void adapt_margin_to_formula(const BoundSystem& bound, const BoundCondition& condition,
                             Decision& decision, const ProveOptions& options);

/// For a claim that the user did not write. Nothing if its range is empty.
std::optional<Verdict> verdict_aside(const Claim& claim, const ProveOptions& options);

}  // namespace proviso
