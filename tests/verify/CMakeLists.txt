proviso_test(verify proviso_export proviso_verify)
add_dependencies(test_verify proviso proviso-verify)
