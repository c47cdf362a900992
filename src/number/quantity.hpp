#pragma once

#include <optional>

#include "number/interval.hpp"
#include "number/rational.hpp"

namespace proviso {

/// A real number: always an enclosure, and the fraction too where it is known to be one.
struct Quantity {
  Interval enclosure = Interval::whole();
  std::optional<Rational> exact;
};

}  // namespace proviso
