proviso_library(kernel PUBLIC proviso_numeric)
