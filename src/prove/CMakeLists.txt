proviso_library(prove PUBLIC proviso_numeric proviso_kernel proviso_language)

# Each methods/NAME.cpp defines NAME_method(), and all_methods() is written from the file names.
proviso_listing(methods "Method NAME_method()" "NAME_method()")
file(CONFIGURE OUTPUT all_methods.cpp CONTENT [[
#include "prove/search/method.hpp"
namespace proviso::proof {
${declarations}
const std::vector<Method>& all_methods() {
  static const std::vector<Method> methods{${items}};
  return methods;
}
}
]])
target_sources(proviso_prove PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_methods.cpp)

# Small units, so that an edit to one method recompiles few others.
if(CMAKE_UNITY_BUILD_BATCH_SIZE GREATER 6)
  set_target_properties(proviso_prove PROPERTIES UNITY_BUILD_BATCH_SIZE 6)
endif()
