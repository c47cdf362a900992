proviso_library(expr PUBLIC proviso_number)

# Each functions/NAME.cpp defines fn::NAME, and all_functions() is written from the file names.
file(GLOB records CONFIGURE_DEPENDS functions/*.cpp)
foreach(file IN LISTS records)
  get_filename_component(name ${file} NAME_WE)
  string(APPEND declarations "extern const Function ${name};\n")
  string(APPEND addresses "&fn::${name}, ")
endforeach()
file(CONFIGURE OUTPUT all_functions.cpp CONTENT [[
#include "expr/function.hpp"
namespace proviso {
namespace fn {
${declarations}}
std::span<const Function* const> all_functions() {
  static constexpr const Function* records[] = {${addresses}};
  return records;
}
}
]])
target_sources(proviso_expr PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_functions.cpp)
