#pragma once

// What the records of `sum` and `prod` share.

#include <cstdint>
#include <span>

#include "expr/enclosure.hpp"
#include "expr/expr.hpp"

namespace proviso::summation {

/// Encloses a sum or a product: the first terms one by one, and the others by an expansion.
Enclosure enclose_terms(const Expr& node, std::span<const Enclosure> variables, Precision bits);

/// The work that is left for the outermost sum and all those inside it, in units of about 50 ns.
/// Null outside any sum.
inline thread_local std::int64_t* shared_work = nullptr;
/// Takes work, in the units of spend_on_binder, from that of a constant sum. False outside one.
bool spend_on_constant_sum(std::int64_t work);
/// The enclosure within that work. Sets `ran_out` if more would have made it narrower.
Enclosure total_of(const Expr& node, std::span<const Enclosure> variables, Precision bits,
                   bool& ran_out);

/// The formula that a term has no value, or that a series is too large to converge absolutely.
Expr lacks_terms(const Expr& node);

}  // namespace proviso::summation
