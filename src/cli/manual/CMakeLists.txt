add_executable(write_manual completion.cpp main.cpp man_page.cpp)
set_target_properties(write_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(write_manual PRIVATE PROVISO_VERSION="${PROJECT_VERSION}")
target_compile_options(write_manual PRIVATE -O0)
target_link_libraries(write_manual PRIVATE proviso_commands)

set(page ${CMAKE_CURRENT_BINARY_DIR}/proviso.1)
set(completion ${CMAKE_CURRENT_BINARY_DIR}/proviso.bash)
file(GLOB_RECURSE systems CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/conditions/*.cond)
add_custom_command(OUTPUT ${page} ${completion} DEPENDS write_manual ${systems}
  COMMAND write_manual ${PROJECT_SOURCE_DIR}/conditions ${page} ${completion})
add_custom_target(manual DEPENDS ${page} ${completion})
add_dependencies(product manual)

file(CONFIGURE OUTPUT proviso-verify.1 CONTENT ".so man1/proviso.1\n")
install(FILES ${page} ${CMAKE_CURRENT_BINARY_DIR}/proviso-verify.1
  DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} RENAME proviso
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
