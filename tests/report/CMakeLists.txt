proviso_test(report proviso_report)
add_dependencies(test_report proviso)
