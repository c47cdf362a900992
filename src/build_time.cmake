# What keeps a first build short. `scripts/bench build` measures it.

# These folders spend their time in the others, and optimising for size takes half the time.
set(cold latex audit export report crosscheck scheduling cli commands)
# number/, numeric/ and the checker have flags or headers of their own.
set(hot support expr language kernel prove optimize survey schedule search)
list(TRANSFORM cold PREPEND proviso_)
list(TRANSFORM hot PREPEND proviso_)
foreach(target IN LISTS cold)
  target_compile_options(${target} PRIVATE -Os)
endforeach()
# These decide what to compute, and leave the arithmetic to the folders above them.
foreach(target language prove optimize survey)
  target_compile_options(proviso_${target} PRIVATE -O1)
endforeach()

# The standard headers take a second and a half in each unit. A compiler cache saves more than that,
# and cannot work with precompiled headers.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()
set(standard algorithm array atomic chrono cmath filesystem functional map memory mutex numeric
  optional ostream set span stdexcept string thread unordered_map unordered_set variant vector)
list(TRANSFORM standard REPLACE "(.+)" "<\\1>")
foreach(group hot cold)
  # Headers serve only units with the optimisation for which they were compiled.
  file(CONFIGURE OUTPUT ${group}_headers.cpp CONTENT "")
  add_library(${group}_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${group}_headers.cpp)
  target_precompile_headers(${group}_headers PRIVATE ${standard})
  foreach(target IN LISTS ${group})
    target_precompile_headers(${target} REUSE_FROM ${group}_headers)
  endforeach()
endforeach()
target_compile_options(cold_headers PRIVATE -Os)
