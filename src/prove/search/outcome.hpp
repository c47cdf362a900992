#pragma once

#include <map>
#include <optional>
#include <string>

#include "kernel/kernel.hpp"

namespace proviso::proof {

/// Values without variables, by name.
using Assignment = std::map<std::string, Expr>;

Substitution substitution_of(const Assignment& point);

/// A proof, a point of the region at which the claim is false or has no value, or neither.
struct Outcome {
  Proof proof{};
  std::optional<Assignment> counterexample{};
  /// With neither: a small box that subdivision could not settle.
  std::optional<Box> stuck{};

  [[nodiscard]] bool settled() const { return proof || counterexample; }
};

}  // namespace proviso::proof
