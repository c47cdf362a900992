proviso_test(number proviso_number)
target_compile_definitions(test_number PRIVATE PROVISO_COMPILER="${CMAKE_CXX_COMPILER}")
