proviso_test(guard)
add_dependencies(test_guard product)
