# DSDP and the reference LAPACK and BLAS are linked statically where the system has them so. A run
# then loads nothing more at its start, and gets the same doubles whichever BLAS the machine prefers.
foreach(library dsdp lapack blas)
  find_library(PROVISO_${library}_LIBRARY NAMES lib${library}.a ${library} PATH_SUFFIXES ${library} REQUIRED)
  target_link_libraries(proviso_numeric PRIVATE ${PROVISO_${library}_LIBRARY})
endforeach()
find_path(PROVISO_dsdp_HEADERS dsdp5.h PATH_SUFFIXES dsdp REQUIRED)
target_include_directories(proviso_numeric SYSTEM PRIVATE ${PROVISO_dsdp_HEADERS})
# Only a LAPACK that needs more than semidefinite_runtime.cpp gives will load this.
find_library(PROVISO_gfortran_LIBRARY NAMES libgfortran.so.5)
if(PROVISO_gfortran_LIBRARY)
  target_link_libraries(proviso_numeric PRIVATE ${PROVISO_gfortran_LIBRARY})
endif()
# Ours replace a shared DSDP's error handlers by having their names, and an archive's by --wrap.
set(handler_prefix "")
if(PROVISO_GNU_LINKER)
  target_link_options(proviso_numeric INTERFACE LINKER:--undefined=xerbla_)
  if(PROVISO_dsdp_LIBRARY MATCHES "\\.a$")
    target_link_options(proviso_numeric INTERFACE LINKER:--wrap=DSDPError,--wrap=DSDPFError)
    set(handler_prefix __wrap_)
  endif()
endif()
set_source_files_properties(semidefinite_runtime.cpp PROPERTIES
  COMPILE_DEFINITIONS PROVISO_HANDLER_PREFIX="${handler_prefix}")
