proviso_test(audit proviso_report)
add_dependencies(test_audit proviso proviso-verify)
