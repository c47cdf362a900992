find_package(TBB REQUIRED)

proviso_library(optimize PUBLIC proviso_prove proviso_language PRIVATE TBB::tbb)
