proviso_library(expr PUBLIC proviso_number)

# Each functions/NAME.cpp defines fn::NAME, and all_functions() is written from the file names.
proviso_listing(functions "extern const Function NAME" "&fn::NAME")
file(CONFIGURE OUTPUT all_functions.cpp CONTENT [[
#include "expr/function.hpp"
namespace proviso {
namespace fn {
${declarations}}
std::span<const Function* const> all_functions() {
  static constexpr const Function* records[] = {${items}};
  return records;
}
}
]])
target_sources(proviso_expr PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_functions.cpp)

# The same for binders/NAME.cpp.
proviso_listing(binders "extern const Binder NAME" "&binders::NAME")
file(CONFIGURE OUTPUT all_binders.cpp CONTENT [[
#include "expr/binder.hpp"
namespace proviso {
namespace binders {
${declarations}}
std::span<const Binder* const> all_binders() {
  static constexpr const Binder* records[] = {${items}};
  return records;
}
}
]])
target_sources(proviso_expr PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_binders.cpp)
