proviso_test(search proviso_search)

# The benchmark's yardstick is also an oracle, on grids too large for the exact simulator.
add_executable(plain_grid ${PROJECT_SOURCE_DIR}/scripts/benchmarks/plain_grid.cpp)
target_compile_options(plain_grid PRIVATE -O2)
add_dependencies(test_search plain_grid)
