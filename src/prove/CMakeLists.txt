find_package(TBB REQUIRED)

proviso_library(prove PUBLIC proviso_expr $<TARGET_NAME_IF_EXISTS:proviso_language> PRIVATE TBB::tbb)
