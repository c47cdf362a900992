proviso_library(audit PUBLIC proviso_prove proviso_latex)
