#pragma once

#include <string>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/instance_file.hpp"

namespace proviso::schedule {

/// one-one-two, case1, case2, m3-tight, four-chain, nine-jobs and ten-jobs.
[[nodiscard]] const std::vector<std::string>& instance_names();

/// Whether the named instance exists for this number of machines and this α.
[[nodiscard]] bool allows(const std::string& name, const Algorithm& algorithm);

/// A hard instance, with a note if it was made for other parameters.
/// Throws InputError unless allows(name, algorithm).
[[nodiscard]] InstanceFile named_instance(const std::string& name, const Algorithm& algorithm);

}  // namespace proviso::schedule
