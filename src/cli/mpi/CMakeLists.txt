# A program of its own, so that `proviso` neither needs nor loads MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  add_executable(proviso-mpi main.cpp ranks.cpp)
  target_link_libraries(proviso-mpi PRIVATE proviso_cli MPI::MPI_CXX)
  add_dependencies(product proviso-mpi)
  # A component of its own, which the package leaves out so as not to depend on MPI.
  install(TARGETS proviso-mpi COMPONENT mpi)
endif()
