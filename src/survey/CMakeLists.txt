proviso_library(survey PUBLIC proviso_prove)
