proviso_library(schedule PUBLIC proviso_expr)
