# DSDP and the reference LAPACK and BLAS are linked statically where the system has them so. A run
# then loads nothing more at its start, and gets the same doubles whichever BLAS the machine prefers.
foreach(library dsdp lapack blas)
  find_library(PROVISO_${library}_LIBRARY NAMES lib${library}.a ${library} PATH_SUFFIXES ${library} REQUIRED)
  target_link_libraries(proviso_numeric PRIVATE ${PROVISO_${library}_LIBRARY})
endforeach()
# Only a LAPACK that needs more than semidefinite_runtime.cpp gives will load this.
find_library(PROVISO_gfortran_LIBRARY NAMES libgfortran.so.5)
if(PROVISO_gfortran_LIBRARY)
  target_link_libraries(proviso_numeric PRIVATE ${PROVISO_gfortran_LIBRARY})
endif()
target_link_options(proviso_numeric INTERFACE
  LINKER:--wrap=DSDPError,--wrap=DSDPFError,--undefined=xerbla_)
