#pragma once

#include "export/coq/domain.hpp"
#include "kernel/kernel.hpp"

namespace proviso::coq {

/// Writes the Coq for a proof tree, rule by rule.
class Replay {
 public:
  /// Afterwards `context` has recorded the goal's claim, and that it has a value. Requires that it
  /// knows the goal's box and facts.
  void establish(Context& context, const proof::Goal& goal, const proof::Derivation& proof);

 private:
  /// The Coq goal of a block: the requirements that were not known outside, and the claim.
  using Target = std::vector<Requirement>;
  struct Rules;

  /// Closes the Coq goal.
  void close(Context& context, const proof::Goal& goal, const proof::Derivation& proof,
             const Target& target);

  proof::Kernel kernel_;
};

}  // namespace proviso::coq
