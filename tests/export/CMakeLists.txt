proviso_test(export proviso_export)
add_dependencies(test_export proviso)
