#include "judged.hpp"

#include <algorithm>

#include "helpers/catch.hpp"
#include "kernel/evidence.hpp"
#include "language/bind.hpp"
#include "language/load.hpp"
#include "support/source.hpp"

namespace proviso::testing {

Claim claim_from(const std::string& declarations, const std::string& text) {
  std::string file = declarations + "\ncondition c: " + text;
  std::replace(file.begin(), file.end(), ';', '\n');
  return bind_system(parse_system(decode_source("claim", file))).conditions.at(0).claim;
}

bool replays(const Claim& claim, const Decision& decision) {
  if (!decision.evidence ||
      decision.evidence->refutation.has_value() == (decision.verdict == Verdict::holds)) {
    return false;
  }
  proof::Kernel kernel;
  std::optional<std::vector<proof::Goal>> goals = proof::goals_of(claim);
  if (const auto& refutation = decision.evidence->refutation) {
    const proof::Goal wrong = goals->at(refutation->goal);
    goals = goals_at(kernel, wrong, refutation->location, findings_of(wrong, *refutation));
  }
  const std::vector<proof::Proof>& proofs = decision.evidence->proofs;
  return goals && std::equal(goals->begin(), goals->end(), proofs.begin(), proofs.end(),
                             [&](const proof::Goal& goal, const proof::Proof& its) {
                               return kernel.replay(goal, its->derivation()) != nullptr;
                             });
}

Decision judged(const Claim& claim, ProveOptions options) {
  options.keep_evidence = true;
  Decision decision = decide(claim, options);
  REQUIRE((decision.verdict == Verdict::unknown || replays(claim, decision)));
  return decision;
}

Decision judged(const std::string& declarations, const std::string& text) {
  CAPTURE(declarations, text);
  return judged(claim_from(declarations, text));
}

Verdict verdict_on(const std::string& declarations, const std::string& text) {
  ProveOptions options;
  options.margins = false;
  return judged(claim_from(declarations, text), options).verdict;
}

}  // namespace proviso::testing
