# The notices of the libraries that are compiled into the programs, and the Debian package.

set(documents ${CMAKE_INSTALL_DATADIR}/doc/proviso)
foreach(package libblas-dev libboost-dev libcli11-dev libdsdp-dev libfmt-dev libglpk-dev
    liblapack-dev libtomlplusplus-dev nlohmann-json3-dev)
  # Boost's notice is that of the package with its version in the name.
  string(REPLACE boost "boost[0-9]*" folder ${package})
  file(GLOB notices /usr/share/doc/${folder}/copyright)
  foreach(notice IN LISTS notices)
    file(REAL_PATH ${notice} notice)
    install(FILES ${notice} DESTINATION ${documents}/notices RENAME ${package}.txt)
  endforeach()
endforeach()

set(PROVISO_MAINTAINER "The Proviso authors <authors@proviso.invalid>"
  CACHE STRING "The name and address of whoever makes the package")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT ${PROVISO_MAINTAINER})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL main)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/conform.cmake)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME proviso)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Proves or refutes a paper's inequalities over whole ranges of their variables.")
include(CPack)
