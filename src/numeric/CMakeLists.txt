# The shared GLPK loads six libraries in every run of every command. From the archive the linker
# takes little more than the simplex method, and nothing is loaded.
find_library(PROVISO_glpk_ARCHIVE libglpk.a)
find_library(PROVISO_z_ARCHIVE libz.a)
find_library(PROVISO_ltdl_ARCHIVE libltdl.a)
if(PROVISO_glpk_ARCHIVE AND PROVISO_z_ARCHIVE AND PROVISO_ltdl_ARCHIVE)
  set(glpk ${PROVISO_glpk_ARCHIVE} ${PROVISO_z_ARCHIVE} ${PROVISO_ltdl_ARCHIVE} ${CMAKE_DL_LIBS})
else()
  find_library(PROVISO_glpk_LIBRARY glpk REQUIRED)
  set(glpk ${PROVISO_glpk_LIBRARY})
endif()

# Outward rounding relies on each product being rounded by itself.
add_compile_options(-fno-fast-math -ffp-contract=off)

proviso_library(numeric PUBLIC proviso_expr PRIVATE ${glpk})
include(${CMAKE_CURRENT_LIST_DIR}/semidefinite.cmake OPTIONAL)
