find_package(Catch2 REQUIRED)

# The tests spend their time in the libraries, so optimising them would only slow the build.
add_compile_options(-O0)

file(GLOB helper_sources CONFIGURE_DEPENDS helpers/*.cpp)
add_library(test_helpers STATIC ${helper_sources})
target_include_directories(test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_helpers PRIVATE
  PROVISO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PROVISO_BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_helpers PUBLIC Catch2::Catch2 proviso_number)

# proviso_test(NAME libs...) makes the current folder's sources the program and test test_NAME.
function(proviso_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_helpers ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
