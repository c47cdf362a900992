#pragma once

#include <memory>
#include <span>
#include <vector>

#include "kernel/rules.hpp"

namespace proviso::pointwise {
class Sweep;
}

namespace proviso::proof {

/// The record of a proof, for certificates and reports. Anyone can build one, so it shows nothing
/// until Kernel::replay has made a Theorem of it. Equal subtrees may be shared.
struct Tree;
using Derivation = std::shared_ptr<const Tree>;
struct Tree {
  Rule rule;
  /// The precision at which the rule's "evidently" was seen.
  Precision bits = default_precision;
  std::vector<Derivation> premises;
};

/// A goal that is true. Only Step::conclude makes one, and only the kernel makes a Step.
class Theorem {
 public:
  Theorem(const Theorem&) = delete;
  Theorem& operator=(const Theorem&) = delete;

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] const Derivation& derivation() const { return derivation_; }

  /// Whether `other` is this goal, perhaps with more sides in its box.
  [[nodiscard]] bool proves(const Goal& other) const;

 private:
  friend class Step;
  Theorem(Goal goal, Derivation derivation)
      : goal_(std::move(goal)), derivation_(std::move(derivation)) {}

  Goal goal_;
  Derivation derivation_;
};

/// Null where nothing was proved.
using Proof = std::shared_ptr<const Theorem>;

/// Whether there is a proof for each goal, in the same order.
bool prove_all(std::span<const Proof> proofs, std::span<const Goal> goals);

/// A rule that the kernel has applied to a goal, which is true if the premises are.
class Step {
 public:
  [[nodiscard]] const std::vector<Goal>& premises() const { return premises_; }

  /// The theorem of the goal; null unless `proofs` prove the premises. It uses the step up.
  [[nodiscard]] Proof conclude(std::span<const Proof> proofs) &&;

 private:
  friend class Kernel;
  friend class pointwise::Sweep;
  struct Application {
    Goal goal;
    Rule rule;
    Precision bits;
  };
  Step(Application application, std::vector<Goal> premises)
      : application_(std::make_unique<Application>(std::move(application))),
        premises_(std::move(premises)) {}

  /// Null once the step is used up or moved from, so that what is left of it proves nothing.
  std::unique_ptr<Application> application_;
  std::vector<Goal> premises_;
};

}  // namespace proviso::proof
