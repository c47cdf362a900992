proviso_library(schedule PUBLIC proviso_expr PRIVATE proviso_language ${PROVISO_z_LIBRARY})
