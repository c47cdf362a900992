proviso_test(latex proviso_latex)
