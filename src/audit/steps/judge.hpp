#pragma once

#include "audit/steps/premises.hpp"

namespace proviso::audit::steps {

struct Judgement {
  Step step{};
  /// Whether the base of \log may matter to it.
  bool has_log = false;
};

Judgement judge(const Library& library, const Occurrence& occurrence, const ProveOptions& options);

}  // namespace proviso::audit::steps
