#pragma once

#include "verify/fields.hpp"

namespace proviso::verify {

/// The goals that together imply `goal`, by the rule that `step` names.
/// Throws Wrong if the rule does not apply. docs/certificates.md says why each rule is sound.
std::vector<Goal> premises_of(const Goal& goal, const Field& step);

/// The goals which imply that `point` lies in `goal`'s region, and that `findings` are true there.
std::vector<Goal> goals_at(const Goal& goal, const Field& point, const std::vector<Fact>& findings);

}  // namespace proviso::verify
