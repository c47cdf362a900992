proviso_library(language PUBLIC proviso_expr)
