proviso_library(export PUBLIC proviso_prove PRIVATE proviso_verify)
