find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The framework, for any program with flags.
file(GLOB framework CONFIGURE_DEPENDS *.cpp)
list(FILTER framework EXCLUDE REGEX "/main\\.cpp$")
add_library(proviso_cli STATIC ${framework})
target_link_libraries(proviso_cli PUBLIC proviso_export proviso_scheduling
  PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
# Reading flags takes microseconds, and optimising CLI11 takes many seconds.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

file(RELATIVE_PATH shipped ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/proviso/conditions)
set_source_files_properties(systems.cpp PROPERTIES COMPILE_DEFINITIONS PROVISO_SHIPPED="${shipped}")
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS
  PROVISO_VERSION="${PROJECT_VERSION}" PROVISO_JSON_VERSION="${nlohmann_json_VERSION}")
# Where a program in the build folder finds the shipped systems.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/conditions ${PROJECT_BINARY_DIR}/conditions SYMBOLIC)

# Each commands/NAME.cpp defines NAME_command(), and all_commands() is written from the file names.
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
proviso_listing(commands "Command NAME_command()" "NAME_command()")
file(CONFIGURE OUTPUT all_commands.cpp CONTENT [[
#include "cli/command.hpp"
namespace proviso::cli {
${declarations}
std::vector<Command> all_commands() { return {${items}}; }
}
]])

# `guard` and `init` run other commands, so their parts are in the same library.
set(templates ${PROJECT_SOURCE_DIR}/docs/ci)
file(GLOB template_files ${templates}/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template_files})
file(READ ${templates}/proviso.yml workflow)
file(READ ${templates}/pre-commit hook)
file(READ ${templates}/pre-commit-config.yaml pre_commit)
file(CONFIGURE OUTPUT templates.cpp @ONLY CONTENT [[
#include "cli/project/templates.hpp"
namespace proviso::cli {
std::string_view workflow_template() { return R"file(@workflow@)file"; }
std::string_view hook_template() { return R"file(@hook@)file"; }
std::string_view pre_commit_template() { return R"file(@pre_commit@)file"; }
}
]])
file(GLOB project CONFIGURE_DEPENDS project/*.cpp)
add_library(proviso_commands STATIC ${commands} ${project}
  ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp ${CMAKE_CURRENT_BINARY_DIR}/templates.cpp)
# toml++ is used as headers alone, so that no command has to load it.
find_path(PROVISO_toml_HEADERS toml++/toml.h REQUIRED)
target_include_directories(proviso_commands SYSTEM PRIVATE ${PROVISO_toml_HEADERS})
set_source_files_properties(project/project.cpp PROPERTIES
  COMPILE_DEFINITIONS TOML_ENABLE_FORMATTERS=0 COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(proviso_commands PUBLIC proviso_cli)

add_executable(proviso main.cpp)
target_link_libraries(proviso PRIVATE proviso_commands)
if(PROVISO_GNU_LINKER)
  # FLINT looks up thousands of its own symbols as it loads, in each library that comes before it.
  target_link_options(proviso PRIVATE LINKER:--push-state,--no-as-needed,${PROVISO_flint_LIBRARY},--pop-state)
endif()
add_dependencies(product proviso)
install(TARGETS proviso)

add_subdirectory(manual)
add_subdirectory(mpi)
