# The checker links none of the other libraries.
find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
# Each principles/NAME.cpp defines NAME_principles(), and all_principles() joins them.
proviso_listing(principles "std::vector<Principle> NAME_principles()" "NAME_principles()")
file(CONFIGURE OUTPUT all_principles.cpp CONTENT [[
#include "verify/principles.hpp"
namespace proviso::verify {
${declarations}
std::vector<Principle> all_principles() {
  std::vector<Principle> all;
  for (const std::vector<Principle>& topic : {${items}}) {
    all.insert(all.end(), topic.begin(), topic.end());
  }
  return all;
}
}
]])
add_library(proviso_verify STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/all_principles.cpp)
target_include_directories(proviso_verify PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_link_libraries(proviso_verify
  PRIVATE $<BUILD_INTERFACE:Boost::boost> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Its bounds on doubles need each operation rounded as written, whatever the user's flags.
target_compile_options(proviso_verify PRIVATE -fno-fast-math -ffp-contract=off)
# Boost's headers take longer to compile than all of these files.
set_target_properties(proviso_verify PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(proviso-verify main.cpp)
target_compile_definitions(proviso-verify PRIVATE PROVISO_VERSION="${PROJECT_VERSION}")
target_link_libraries(proviso-verify PRIVATE proviso_verify)
