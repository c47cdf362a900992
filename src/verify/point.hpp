#pragma once

#include "verify/rules.hpp"

namespace proviso::verify {

/// The goals which imply that `point` lies in `goal`'s region, and that `findings` are true there.
Goals goals_at(const Goal& goal, const Field& point, const std::vector<Fact>& findings);

/// "at m = 4", for a point that goals_at has accepted.
std::string shown_point(const Field& point);

}  // namespace proviso::verify
