#pragma once

#include <optional>
#include <span>

#include "prove/decision.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// The value of an expression without variables; nothing if it is not known to have one.
std::optional<Quantity> quantity_of(const Expr& constant);

/// Encloses the least value of the inequalities among `links`, goals on one region, with a small
/// fixed amount of work. `verdict` is theirs together, and is not `undefined`.
std::optional<Margin> margin_of(Search& search, std::span<const Goal> links, Verdict verdict);

}  // namespace proviso::proof
