proviso_library(kernel PUBLIC proviso_numeric)

# Each principles/NAME.cpp defines NAME_principles(), and all_principles() joins them.
proviso_listing(principles "std::vector<Principle> NAME_principles()" "NAME_principles()")
file(CONFIGURE OUTPUT all_principles.cpp CONTENT [[
#include "kernel/principle.hpp"
namespace proviso::proof {
${declarations}
const std::vector<Principle>& all_principles() {
  static const std::vector<Principle> table = [] {
    std::vector<Principle> all;
    for (const std::vector<Principle>& topic : {${items}}) {
      all.insert(all.end(), topic.begin(), topic.end());
    }
    return all;
  }();
  return table;
}
}
]])
target_sources(proviso_kernel PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_principles.cpp)
