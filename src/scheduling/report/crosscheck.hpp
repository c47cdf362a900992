#pragma once

#include <string>
#include <vector>

#include "report/table.hpp"
#include "scheduling/crosscheck/crosscheck.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// The reports of `crosscheck`; docs/crosscheck.md describes them. A `brief` text has no tables.
std::string crosscheck_text(const crosscheck::CrossValidation& result, bool colour,
                            bool brief = false);
Json crosscheck_json(const crosscheck::CrossValidation& result);

// The phrases of that text, for any format that people read. They are not yet escaped.

Tone tone_of(crosscheck::Conclusion conclusion);

/// Sentences on the conditions and on the ratio, which give the reason for the conclusion.
std::string conclusion_text(const crosscheck::CrossValidation& result);

/// The remaining phrases require that result.not_simulated is empty.

Table trial_table(const crosscheck::CrossValidation& result);
Table lemma_table(const crosscheck::CrossValidation& result);

/// "The lemmas hold on 10,006 instances: all on the grid with at most 2 jobs, ..."
std::string lemma_scope_text(const crosscheck::CrossValidation& result);
/// A sentence for each violated lemma, with the time and the instance, and one with an instance
/// on which the lemmas could not be settled.
std::vector<std::string> lemma_violation_texts(const crosscheck::CrossValidation& result);
/// "Worst instance (release, size): 2 of (0, 1); (0+eps, 2)"
std::string worst_instance_text(const crosscheck::CrossValidation& result);
/// What simulation cannot see; empty if it has beaten the ratio.
std::string blind_spot_text(const crosscheck::CrossValidation& result);

}  // namespace proviso::report
