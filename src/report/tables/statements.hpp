#pragma once

#include <string>
#include <vector>

#include "prove/check.hpp"
#include "report/typeset/phrase.hpp"

/// The statements of a system and the findings of its check, typeset.
namespace proviso::report {

/// "integer m ≥ 4", "x ∈ [0, 1)", "α = 1/(4m²)" or "f(a) = (1 − a)⁵".
Phrase declaration_phrase(const Declaration& declaration, Quotients quotients);

/// The declarations of a section after the settings, but for results and the names in `left_out`.
std::vector<Declaration> declarations_in(const BoundSystem& bound, SectionId section,
                                         const std::vector<std::string>& left_out = {});

/// "assuming r + p ≤ 1 (fit: n fits in the optimum)"
Phrase assumption_phrase(const Assumption& assumption, Quotients quotients);

/// All that a section declares and assumes, on one line. Empty if there is nothing.
Phrase setup_phrase(const BoundSystem& bound, SectionId section);

/// The titles of a section and of those around it, each with its setup.
Phrase section_phrase(const BoundSystem& bound, SectionId section);

/// A lower bound on the margin, to `digits` digits; empty if there is no margin.
std::string margin_floor(const Decision& decision, int digits);

/// The same for people, who are also told when the bound may be far below the margin.
Phrase margin_phrase(const Decision& decision, int digits);

/// Where the margin is least: "m = 4" or "m → ∞, Θ(m⁻²)". Empty if that is not known.
Phrase place_phrase(const Decision& decision, const Claim& claim);

/// The verdict, and a witness if there is one: "fails at m = 4".
Phrase verdict_phrase(const Decision& decision, const Claim& claim);

/// "ratio = 1 + γ = 1.4817"
Phrase result_phrase(const SystemCheck& check, const CertifiedResult& result);

}  // namespace proviso::report
