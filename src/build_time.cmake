# What keeps a first build short. `scripts/bench build` measures it.

# number/, numeric/ and the checker have flags or headers of their own. The others are in groups,
# by how they are optimised.
set(O2 support expr kernel schedule search)
# These decide what to compute, and leave the arithmetic to the folders above them.
set(O1 language prove optimize survey)
# These spend their time in the others, and optimising for size takes half the time.
set(Os latex audit export report crosscheck scheduling cli commands)
set(levels O2 O1 Os)
foreach(level IN LISTS levels)
  list(TRANSFORM ${level} PREPEND proviso_)
  foreach(target IN LISTS ${level})
    target_compile_options(${target} PRIVATE -${level})
  endforeach()
endforeach()

# The standard headers take a second and a half in each unit. A compiler cache saves more than that,
# and cannot work with precompiled headers.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()
set(standard algorithm array atomic chrono cmath filesystem functional map memory mutex numeric
  optional ostream set span stdexcept string thread unordered_map unordered_set variant vector)
list(TRANSFORM standard REPLACE "(.+)" "<\\1>")
foreach(level IN LISTS levels)
  # Headers serve only units with the optimisation for which they were compiled.
  file(CONFIGURE OUTPUT ${level}_headers.cpp CONTENT "")
  add_library(${level}_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${level}_headers.cpp)
  target_compile_options(${level}_headers PRIVATE -${level})
  target_precompile_headers(${level}_headers PRIVATE ${standard})
  foreach(target IN LISTS ${level})
    target_precompile_headers(${target} REUSE_FROM ${level}_headers)
  endforeach()
endforeach()
