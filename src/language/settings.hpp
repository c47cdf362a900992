#pragma once

#include <vector>

#include "language/bind.hpp"

namespace proviso {

/// A System's declarations after the settings of a run.
struct SetDeclarations {
  std::vector<Declaration> declarations;
  std::vector<bool> was_set;
};

/// Throws InputError for a name that is unknown, a function or free, and for a bad value.
SetDeclarations apply_settings(const System& system, const BindOptions& options);

}  // namespace proviso
