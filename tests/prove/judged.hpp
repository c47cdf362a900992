#pragma once

#include <string>

#include "prove/decide.hpp"

namespace proviso::testing {

/// The claim that `text` makes under `declarations`, which are separated by semicolons.
Claim claim_from(const std::string& declarations, const std::string& text);

/// Whether a fresh kernel accepts the decision's evidence for its verdict.
bool replays(const Claim& claim, const Decision& decision);

/// Decides the claim, and requires that any verdict but unknown comes with evidence that replays.
Decision judged(const Claim& claim, ProveOptions options = {});
Decision judged(const std::string& declarations, const std::string& text);

/// As judged, without the work on a margin.
Verdict verdict_on(const std::string& declarations, const std::string& text);

}  // namespace proviso::testing
