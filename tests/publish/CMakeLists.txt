proviso_test(publish proviso_report)
add_dependencies(test_publish proviso)
