# The shared GLPK loads six libraries in every run of every command. From the archive the linker
# takes little more than the simplex method.
find_library(PROVISO_glpk_ARCHIVE libglpk.a)
find_library(PROVISO_z_LIBRARY z REQUIRED)
find_library(PROVISO_ltdl_LIBRARY ltdl)
find_library(PROVISO_glpk_LIBRARY glpk REQUIRED)
set(glpk ${PROVISO_glpk_LIBRARY})
if(PROVISO_glpk_ARCHIVE AND PROVISO_ltdl_LIBRARY)
  # The archive is not compiled for use in a shared library.
  set(in_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  set(glpk $<IF:${in_program},${PROVISO_glpk_ARCHIVE},${PROVISO_glpk_LIBRARY}>
    $<${in_program}:${PROVISO_z_LIBRARY}> $<${in_program}:${PROVISO_ltdl_LIBRARY}> ${CMAKE_DL_LIBS})
endif()

# Outward rounding relies on each product being rounded by itself.
add_compile_options(-fno-fast-math -ffp-contract=off)

proviso_library(numeric PUBLIC proviso_expr PRIVATE ${glpk})
include(${CMAKE_CURRENT_LIST_DIR}/semidefinite.cmake)
