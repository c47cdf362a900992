proviso_library(expr PUBLIC proviso_number)
