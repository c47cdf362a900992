#pragma once

#include <set>
#include <string>

#include "audit/steps/context.hpp"

/// What reaches further than the place where it is said.
namespace proviso::audit::steps {

/// A letter that counts things does so in its section, unless it is a fraction somewhere. One of
/// the usual letters for a count does so in all of the paper.
void add_counts(const Outline& outline, const std::vector<Stated>& counts,
                std::set<std::string> fractions, std::vector<Stated>& all);

/// A name that the text defines once, and never introduces again, keeps its meaning.
void extend_constants(const Outline& outline, std::vector<Stated>& all);

/// A letter that the text defines as several functions means each only in its own section.
void confine_reused_functions(const Outline& outline, std::vector<Stated>& all);

/// Repeats in each proof what its statement assumes.
void carry_into_proofs(const Outline& outline, std::vector<Stated>& stated);

}  // namespace proviso::audit::steps
