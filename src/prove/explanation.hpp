#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "language/bind.hpp"
#include "support/budget.hpp"

namespace proviso {

struct Evidence;

/// Plain text and formulas, to be set side by side.
using Sentence = std::vector<std::variant<std::string, Expr, Comparison>>;

/// A line of a sum of inequalities. An inequality counts as its larger side less its smaller, and
/// an equation as its left side less its right.
struct Addend {
  /// The multiplier is weight * factor.
  Rational weight;
  Expr factor;
  Sentence statement;
  /// Why it is true: an assumption's label, "range of x", "this case".
  std::string reason;
  /// Set if the statement is all of this assumption, as its author wrote it.
  const Assumption* written = nullptr;
};

/// A step of a proof, with the sum that it announces and the steps that bear it out.
struct Passage {
  Sentence text;
  std::vector<Addend> sum{};
  std::vector<Passage> below{};
};

/// A proof as an author would write it. It describes a Theorem, and proves nothing itself.
struct Explanation {
  std::vector<Passage> steps;
  /// The assumptions in the condition's scope, in the order of the file. The proof stands without
  /// those that are not needed; another proof may do without some that this one uses.
  std::vector<const Assumption*> used;
  std::vector<const Assumption*> not_needed;
};

/// Reads the proof of a condition that holds. A long tree of cases is summarised. Past the deadline
/// or a fixed amount of work, assumptions that it has not looked at count as used.
Explanation explain(const BoundSystem& bound, const BoundCondition& condition,
                    const Evidence& evidence, const Deadline& deadline);

/// Its name, or else "line 12", with the file if that is an included one.
std::string label_of(const Assumption& assumption, const System& system);
/// "fit, chain, lines 3-5, 9": the first `most` names and runs of lines, and how many more there
/// are.
std::string labels_of(std::span<const Assumption* const> assumptions, const System& system,
                      std::size_t most);

}  // namespace proviso
