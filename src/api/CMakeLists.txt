if(NOT PROVISO_LIBRARY)
  return()
endif()
include(CMakePackageConfigHelpers)

# A shared library that shows proviso.hpp alone, so that its users need none of our dependencies'
# headers, and the rest of src/ stays free to change.
add_library(proviso_api SHARED proviso.cpp)
set_target_properties(proviso_api PROPERTIES
  OUTPUT_NAME proviso EXPORT_NAME Proviso VERSION ${PROJECT_VERSION} SOVERSION 0)
file(RELATIVE_PATH shipped ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/proviso/conditions)
target_compile_definitions(proviso_api PRIVATE
  PROVISO_SHIPPED="${shipped}" PROVISO_VERSION="${PROJECT_VERSION}")
target_compile_features(proviso_api PUBLIC cxx_std_20)
target_link_libraries(proviso_api PRIVATE proviso_report ${CMAKE_DL_LIBS})
if(PROVISO_GNU_LINKER)
  target_link_options(proviso_api PRIVATE LINKER:--exclude-libs,ALL)
endif()
add_dependencies(product proviso_api)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Proviso)
write_basic_package_version_file(ProvisoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS proviso_api EXPORT Proviso INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES proviso.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/proviso)
install(EXPORT Proviso NAMESPACE Proviso:: FILE ProvisoConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ProvisoConfigVersion.cmake DESTINATION ${package_folder})
