#pragma once

// Makes a point that nearly meets some equations into one that is proved to meet them exactly.

#include <optional>
#include <vector>

#include "kernel/evidence.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// Refutes `goal` at a point at which all `equations` are 0, if that can be shown. One variable for
/// each equation moves from `near` to a closed form, or else to a zero that interval Newton
/// encloses. The others take their values in `plain`.
std::optional<Evidence> confirm_on_curve(Search& search, const Goal& goal,
                                         const std::vector<Expr>& equations, const Assignment& near,
                                         const Assignment& plain);

}  // namespace proviso::proof
