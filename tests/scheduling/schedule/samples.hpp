#pragma once

#include <string>

#include "scheduling/schedule/instance.hpp"
#include "support/random.hpp"

namespace proviso::testing {

inline Rational number(const std::string& text) { return Rational::parse(text).value(); }

/// Whether `value` is within 10^-18 of a decimal given to 20 digits.
inline bool agrees(const schedule::Real& value, const std::string& decimal) {
  const Rational slack = number("1e-18");
  return Interval(number(decimal) - slack, number(decimal) + slack, 128)
      .contains(value.enclosure());
}

/// Few distinct values, so that ties are common.
inline schedule::Instance random_instance(Random& random, std::int64_t most_jobs) {
  schedule::Instance jobs(random.integer(1, most_jobs));
  for (schedule::Job& job : jobs) {
    job.release = {Rational(random.integer(0, 6), 2), random.integer(0, 1)};
    job.size = {Rational(random.integer(1, 8), 2)};
  }
  return jobs;
}

}  // namespace proviso::testing
