#pragma once

#include <cstdint>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/tape.hpp"

namespace proviso {

/// The enclosure of `node` from those of its first and last operand (the same, if it has one).
/// `guard` holds the signs of guard_of(node), if it has one. `Number` is Interval or FastInterval.
template <typename Number>
BasicEnclosure<Number> enclose_step(const Expr& node, const BasicEnclosure<Number>& a,
                                    const BasicEnclosure<Number>& b, Signs guard = Signs::any);

/// The same for any node but a leaf, from the enclosures at the places that a Tape::Step names.
template <typename Number>
BasicEnclosure<Number> enclose_parts(const Expr& node, const BasicEnclosure<Number>& first,
                                     const BasicEnclosure<Number>& middle,
                                     const BasicEnclosure<Number>& last);

/// The same for any operation on variables, a binder too, from the enclosures of a tape's places.
template <typename Number>
BasicEnclosure<Number> enclose_step(const Tape::Step& step,
                                    const std::vector<BasicEnclosure<Number>>& places);

/// The same enclosure in another kind of interval.
template <typename Number, typename Other>
BasicEnclosure<Number> converted(const BasicEnclosure<Other>& a) {
  return {Number(as_interval(a.value)), a.signs, a.defined, a.integer};
}

/// The work of enclosing one operation, where an addition is 1.
std::int64_t enclosure_cost(const Expr& node);

}  // namespace proviso
