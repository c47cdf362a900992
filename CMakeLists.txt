cmake_minimum_required(VERSION 3.22)
project(Proviso VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A verifier for the side conditions of mathematical proofs")

option(PROVISO_WERROR "Treat compiler warnings as errors" OFF)
option(PROVISO_TESTS "Build the tests" ON)
option(PROVISO_LIBRARY "Build the shared library for C++ programs" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
if(PROVISO_LIBRARY)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
endif()
include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PROVISO_WERROR}>:-Werror>)
# GCC 13 and later take temporaries in a conditional expression for dangling.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-pointer)
endif()
# GCC 12 reports overlaps that cannot happen in std::string's operator+ (GCC bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
if(CMAKE_UNITY_BUILD)
  # GCC takes the source files that a unit includes for headers.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE STREQUAL Release)
  # GCC spends a tenth of its time collecting garbage, unless it may keep 512 MB of it.
  add_compile_options(--param=ggc-min-heapsize=524288)
  # Its optimiser also takes members of variants and optionals for uninitialised (GCC bug 80635).
  add_compile_options(-Wno-maybe-uninitialized)
endif()
# GNU's linkers and their kin take options that shorten the start of a run. No build needs them.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--push-state,--as-needed,--pop-state PROVISO_GNU_LINKER)
if(PROVISO_GNU_LINKER)
  add_link_options(LINKER:--as-needed)
endif()
# An installed program finds the libraries that are outside the system's folders, as conda's are.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Everything that is installed.
add_custom_target(product ALL)
add_subdirectory(src)
if(PROVISO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

install(DIRECTORY conditions DESTINATION ${CMAKE_INSTALL_DATADIR}/proviso)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/proviso USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/proviso)
include(scripts/debian/package.cmake)
