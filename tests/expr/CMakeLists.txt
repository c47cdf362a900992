proviso_test(expr proviso_expr)
