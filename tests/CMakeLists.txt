find_package(Catch2 REQUIRED)

# The tests spend their time in the libraries, so optimising them would only slow the build.
add_compile_options(-O0)

set(skipped_status 77)

file(GLOB helper_sources CONFIGURE_DEPENDS helpers/*.cpp)
add_library(test_helpers STATIC ${helper_sources})
target_include_directories(test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_helpers PRIVATE
  PROVISO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PROVISO_BINARY_DIR="${PROJECT_BINARY_DIR}"
  PROVISO_SKIPPED_STATUS=${skipped_status})
target_link_libraries(test_helpers PUBLIC Catch2::Catch2 proviso_number)

# The limit is there to end a hang, and is far above what a suite takes under the sanitizers.
function(proviso_ctest name)
  add_test(NAME ${name} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800 SKIP_RETURN_CODE ${skipped_status})
endfunction()

# proviso_test(NAME libs...) makes the current folder's sources the program test_NAME and the test
# NAME. Cases tagged [optional], which may be skipped, are the test NAME-optional. Cases tagged
# [.slow] are NAME-slow, which runs under `ctest -C slow`.
function(proviso_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_helpers ${ARGN})
  foreach(source IN LISTS sources)
    file(STRINGS ${source} lines REGEX "\\[(optional|\\.slow)\\]")
    string(APPEND tagged "${lines}")
  endforeach()
  # A case with both tags runs with the optional ones.
  string(REPLACE "[.slow][optional]" "[optional]" tagged "${tagged}")
  if(tagged MATCHES "\\[optional\\]")
    proviso_ctest(${name} COMMAND test_${name} "~[optional]~[.]")
    proviso_ctest(${name}-optional COMMAND test_${name} "[optional]")
  else()
    proviso_ctest(${name} COMMAND test_${name})
  endif()
  if(tagged MATCHES "\\[\\.slow\\]")
    proviso_ctest(${name}-slow CONFIGURATIONS slow COMMAND test_${name} "[slow]~[optional]")
  endif()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt cli/*/CMakeLists.txt scheduling/*/CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
