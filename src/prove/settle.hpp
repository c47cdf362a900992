#pragma once

#include <optional>
#include <span>

#include "kernel/evidence.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// Evidence that all goals hold or that one is wrong; else where the first open one stuck.
struct Settlement {
  std::optional<Evidence> evidence;
  Box stuck;

  [[nodiscard]] bool holds() const { return evidence && !evidence->refutation; }
  [[nodiscard]] bool is_refuted() const { return evidence && evidence->refutation; }
};

/// Tries all goals in each pass, so that a hard true one does not hide an easy false one.
Settlement settle(Search& search, std::span<const Goal> goals, std::span<const Pass> passes);

}  // namespace proviso::proof
