find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)

proviso_library(support PUBLIC fmt::fmt Threads::Threads
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> TBB::tbb)
