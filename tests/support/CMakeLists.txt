proviso_test(support proviso_support)
