# From the archive, so that no command has to load it.
find_library(PROVISO_z_LIBRARY NAMES libz.a z REQUIRED)
proviso_library(schedule PUBLIC proviso_expr PRIVATE proviso_language ${PROVISO_z_LIBRARY})
