#pragma once

#include <string>
#include <vector>

#include "language/bind.hpp"

namespace proviso::crosscheck {

/// On the runs that meet `premise`, `claim` is true. Both are formulas in observed names.
struct Clause {
  /// The only length of the chain that it is about, or 0 for any.
  int chain_length = 0;
  Expr premise;
  Expr claim;

  friend bool operator==(const Clause&, const Clause&) = default;
};

/// A named assumption that does not define a case, from all the sections that include it.
struct StatedFact {
  std::string name;
  std::string source;
  /// The fact is true where they all are.
  std::vector<Clause> clauses{};
  /// Why there are no clauses, if there are none.
  std::string excuse{};
};

/// In the order of the file. Requires a system with one value of m. Runs whose chain is longer
/// than `longest_chain` are not provided for.
[[nodiscard]] std::vector<StatedFact> facts_of(const BoundSystem& bound, int longest_chain);

}  // namespace proviso::crosscheck
