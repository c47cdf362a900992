proviso_test(scheduling)
add_dependencies(test_scheduling proviso)
