#pragma once

#include <string>
#include <vector>

#include "prove/check.hpp"
#include "report/typeset/phrase.hpp"
#include "support/json.hpp"

/// The proofs of `check --explain`.
namespace proviso::report {

/// "fit, x <= 1 (line 7)": names, and short formulas where there is none.
Phrase assumptions_phrase(const std::vector<const Assumption*>& assumptions, const System& system);
Json labels_json(const std::vector<const Assumption*>& assumptions, const System& system);

/// Empty if the check has no explanations.
std::string explanations_text(const SystemCheck& check, bool colour);

/// Paragraphs for an appendix, one for each condition, and the verdict. They need no package.
std::string explanations_latex(const SystemCheck& check);

Json explanation_json(const Explanation& explanation, const System& system);

}  // namespace proviso::report
