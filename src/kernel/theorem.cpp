#include "kernel/theorem.hpp"

#include <algorithm>

#include "kernel/kernel.hpp"

namespace proviso::proof {

bool Theorem::proves(const Goal& other) const {
  auto rest = other.box.begin();
  for (const Side& side : goal_.box) {
    rest = std::find(rest, other.box.end(), side);
    if (rest == other.box.end()) {
      return false;
    }
  }
  return goal_.claim == other.claim && goal_.facts == other.facts;
}

bool prove_all(std::span<const Proof> proofs, std::span<const Goal> goals) {
  return std::equal(
      proofs.begin(), proofs.end(), goals.begin(), goals.end(),
      [](const Proof& proof, const Goal& goal) { return proof && proof->proves(goal); });
}

Proof Step::conclude(std::span<const Proof> proofs) && {
  const std::unique_ptr<Application> applied = std::move(application_);
  if (!applied || !prove_all(proofs, premises_)) {
    return nullptr;
  }
  auto tree = std::make_shared<Tree>(Tree{std::move(applied->rule), applied->bits, {}});
  tree->premises.reserve(proofs.size());
  for (const Proof& proof : proofs) {
    tree->premises.push_back(proof->derivation());
  }
  return Proof(new Theorem(std::move(applied->goal), std::move(tree)));
}

std::optional<Step> Kernel::step(const Goal& goal, const Rule& rule, Precision bits) {
  std::optional<std::vector<Goal>> goals = premises(goal, rule, bits);
  if (!goals) {
    return std::nullopt;
  }
  return Step({goal, rule, bits}, *std::move(goals));
}

Proof Kernel::replay(const Goal& goal, const Derivation& derivation) {
  std::optional<Step> applied =
      derivation ? step(goal, derivation->rule, derivation->bits) : std::nullopt;
  if (!applied || applied->premises().size() != derivation->premises.size()) {
    return nullptr;
  }
  std::vector<Proof> proofs;
  for (const Derivation& part : derivation->premises) {
    if (!proofs.emplace_back(replay(applied->premises()[proofs.size()], part))) {
      return nullptr;
    }
  }
  return std::move(*applied).conclude(proofs);
}

}  // namespace proviso::proof
