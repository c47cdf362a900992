#pragma once

#include "export/coq/formulas.hpp"
#include "kernel/evidence.hpp"

namespace proviso::coq {

struct Theorem {
  /// The statement as the source has it, and the definitions that it uses.
  std::string shown;
  std::set<std::string> definitions;
  /// The same with those unfolded, and the sentences that prove it.
  std::string unfolded;
  std::string proof;
};

/// The theorem that a condition holds. Throws Unsupported and TooLarge.
Theorem theorem_of(const BoundSystem& bound, const BoundCondition& condition,
                   const Evidence& evidence, Formulas& formulas, Script& script);

}  // namespace proviso::coq
