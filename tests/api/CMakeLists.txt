if(TARGET proviso_api)
  proviso_test(api proviso_api)
  add_dependencies(test_api product)

  # Never built here: this puts the example before the linter, with the header where it expects it.
  configure_file(${PROJECT_SOURCE_DIR}/src/api/proviso.hpp proviso/proviso.hpp COPYONLY)
  add_library(api_example OBJECT EXCLUDE_FROM_ALL consumer/example.cpp)
  target_include_directories(api_example PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endif()
