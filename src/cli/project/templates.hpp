#pragma once

#include <string_view>

/// The files of docs/ci/ that `init` writes. The build copies them in.
namespace proviso::cli {

std::string_view workflow_template();
std::string_view hook_template();
std::string_view pre_commit_template();

}  // namespace proviso::cli
