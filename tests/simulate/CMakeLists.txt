proviso_test(simulate)
add_dependencies(test_simulate proviso)
