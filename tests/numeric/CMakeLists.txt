proviso_test(numeric proviso_numeric)
