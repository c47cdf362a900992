#pragma once

#include "number/fast_interval.hpp"
#include "number/interval.hpp"

namespace proviso {

/// Where in a box an expression is known to have a value.
enum class Defined { everywhere, perhaps, nowhere };

/// For an operation that has a value where something with these signs has an allowed one.
constexpr Defined defined_when(Signs signs, Signs allowed) {
  if (within(signs, allowed)) {
    return Defined::everywhere;
  }
  return overlap(signs, allowed) ? Defined::perhaps : Defined::nowhere;
}

/// Holds every value that an expression takes on a box.
template <typename Number>
struct BasicEnclosure {
  Number value;
  /// May be narrower than value.signs(): x in (0, 1] is positive.
  Signs signs = Signs::any;
  Defined defined = Defined::everywhere;
  /// Whether every value is known to be an integer.
  bool integer = false;
};
using Enclosure = BasicEnclosure<Interval>;
using FastEnclosure = BasicEnclosure<FastInterval>;

}  // namespace proviso
