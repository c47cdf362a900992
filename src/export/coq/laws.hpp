#pragma once

#include "export/coq/terms.hpp"
#include "kernel/rules.hpp"

namespace proviso::coq {

struct LawInstance {
  /// The law's right side less its left.
  Expr difference;
  std::string proof;
};

/// Proves that the difference has `signs`, among which is 0. The law's conditions must be evident.
LawInstance law_instance(Context& context, const proof::ByLaw& rule, Signs signs);

}  // namespace proviso::coq
