#pragma once

#include "export/exported.hpp"
#include "language/bind.hpp"

namespace proviso {

/// An SMT-LIB script with one query for each condition, which is satisfiable exactly if the
/// condition is false or has no value somewhere. The provers have no part in it.
[[nodiscard]] Exported export_smtlib(const BoundSystem& bound);

}  // namespace proviso
