#pragma once

#include <cstdint>

#include "number/rational.hpp"
#include "support/random.hpp"

namespace proviso::testing {

/// A fraction in [-limit, limit] whose denominator is at most `max_denominator`.
inline Rational random_rational(Random& random, std::int64_t limit, std::int64_t max_denominator) {
  const std::int64_t denominator = random.integer(1, max_denominator);
  return {random.integer(-limit * denominator, limit * denominator), denominator};
}

}  // namespace proviso::testing
