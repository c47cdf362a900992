proviso_test(released)
add_dependencies(test_released proviso proviso-verify)
