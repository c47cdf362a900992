#pragma once

#include <vector>

#include "language/bind.hpp"

namespace proviso {

/// A System after the settings of a run.
struct SetSystem {
  /// As it was written, but with a declaration for each member that is set or free.
  std::shared_ptr<const System> system;
  /// Its declarations, with the settings made.
  std::vector<Declaration> declarations;
  std::vector<bool> was_set;
};

/// A family among options.free is replaced by its members. Throws InputError for a name that is
/// unknown, a function or free, and for a bad value.
SetSystem apply_settings(const std::shared_ptr<const System>& system, BindOptions& options);

}  // namespace proviso
