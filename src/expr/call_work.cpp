#include "expr/call_work.hpp"

#include <cmath>

#include "expr/binder_enclosure.hpp"
#include "expr/summation/summation.hpp"

namespace proviso {

void spend_on_call(std::int64_t work) {
  if (!summation::spend_on_constant_sum(work)) {
    spend_on_binder(work);
  }
}

bool needs_gamma(const Interval& factors) {
  return factors.upper_double() > 4.0 * factors.precision();
}

std::int64_t work_of_gamma(const Interval& n) {
  const auto work_at = [&](double end) -> std::int64_t {
    if (end < 1 || std::isinf(end)) {
      return 0;
    }
    // Fitted to MPFR's times. The logarithm needs the digits of the operand as well.
    const std::int64_t digits = n.precision() + std::ilogb(end);
    return digits * (300 + digits) / 500;
  };
  return work_at(n.lower_double()) + (n.is_point() ? 0 : work_at(n.upper_double()));
}

}  // namespace proviso
