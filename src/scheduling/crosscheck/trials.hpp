#pragma once

#include <string>

#include "scheduling/crosscheck/crosscheck.hpp"
#include "scheduling/search/adversary.hpp"
#include "scheduling/search/ledger.hpp"

// Each of these looks for a bad instance, and leaves Trial::standing to the caller. Running out of
// time, or a comparison that cannot be settled, becomes Trial::obstacle.

namespace proviso::crosscheck {

/// Requires schedule::allows(name, algorithm).
[[nodiscard]] Trial try_named(const std::string& name, const schedule::Algorithm& algorithm,
                              const Deadline& deadline);

[[nodiscard]] Trial try_adversary(const schedule::Algorithm& algorithm,
                                  const search::AdversaryOptions& settings);

/// Requires a ledger of one problem.
[[nodiscard]] Trial try_exhaustively(search::Ledger& ledger, int threads, const Deadline& deadline,
                                     const Progress& progress);

}  // namespace proviso::crosscheck
