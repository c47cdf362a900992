#include "report/duration.hpp"

#include <fmt/format.h>

namespace proviso::report {

std::string rough_duration(double seconds) {
  const double hours = seconds / 3600;
  if (hours < 48) {
    return hours < 1.5 ? "about an hour" : fmt::format("about {:.0f} hours", hours);
  }
  const double years = hours / 24 / 365;
  return years < 2     ? fmt::format("about {:.0f} days", hours / 24)
         : years < 1e3 ? fmt::format("about {:.0f} years", years)
                       : "thousands of years";
}

}  // namespace proviso::report
