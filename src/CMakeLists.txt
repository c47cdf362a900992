# proviso_library(NAME [PUBLIC libs...] [PRIVATE libs...]) makes the current folder's sources the
# static library proviso_NAME.
function(proviso_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(proviso_${name} STATIC ${sources})
  target_include_directories(proviso_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  target_compile_features(proviso_${name} PUBLIC cxx_std_20)
  target_link_libraries(proviso_${name} ${ARGN})
endfunction()

# proviso_listing(FOLDER DECLARATION ITEM) sets `declarations` and `items` to those texts, once for
# each FOLDER/NAME.cpp and with its name for NAME. A table is written from them, so that a new row
# is only a new file.
function(proviso_listing folder declaration item)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(declarations "")
  set(items "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    string(APPEND declarations "${declaration};\n")
    string(APPEND items "${item}, ")
    string(REPLACE NAME ${name} declarations "${declarations}")
    string(REPLACE NAME ${name} items "${items}")
  endforeach()
  set(declarations "${declarations}" PARENT_SCOPE)
  set(items "${items}" PARENT_SCOPE)
endfunction()

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

# A folder may use only those before it; scripts/lint checks the includes against this list.
set(layers support number expr language latex numeric kernel prove verify optimize survey audit export report scheduling api cli)
foreach(layer IN LISTS layers)
  add_subdirectory(${layer})
endforeach()

if(CMAKE_BUILD_TYPE STREQUAL Release)
  include(build_time.cmake)
endif()

add_dependencies(product proviso-verify)
install(TARGETS proviso-verify)
