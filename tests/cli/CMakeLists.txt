proviso_test(cli proviso_report)
add_dependencies(test_cli proviso)
