#pragma once

#include "export/exported.hpp"
#include "prove/check.hpp"

namespace proviso {

/// A Coq file that states each condition that holds as its source does, and proves it from the
/// evidence, so `check` must have kept that. Past the deadline, the rest is left out.
[[nodiscard]] Exported export_coq(const SystemCheck& check, const Deadline& deadline = {});

}  // namespace proviso
