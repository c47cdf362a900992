proviso_test(sums proviso_export)
add_dependencies(test_sums proviso)
