#pragma once

#include <functional>

namespace proviso {

/// Hears what fraction of a job is done, from 0 to 1. May be empty, and be called from any thread.
using Progress = std::function<void(double fraction)>;

}  // namespace proviso
