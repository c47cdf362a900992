# A program of its own, so that `proviso` neither needs nor loads MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  add_executable(proviso-mpi main.cpp ranks.cpp)
  target_link_libraries(proviso-mpi PRIVATE proviso_cli MPI::MPI_CXX)
endif()
