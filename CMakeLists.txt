cmake_minimum_required(VERSION 3.22)
project(Proviso VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A verifier for the side conditions of mathematical proofs")

option(PROVISO_WERROR "Treat compiler warnings as errors" OFF)
option(PROVISO_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PROVISO_WERROR}>:-Werror>)
# GCC 12 reports overlaps that cannot happen in std::string's operator+ (GCC bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
add_link_options(LINKER:--as-needed)

add_subdirectory(src)
if(PROVISO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
