#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "support/error.hpp"

/// The file proviso.toml; docs/ci.md describes it.
namespace proviso::cli {

inline constexpr const char* project_file_name = "proviso.toml";

/// A file, and the command that reads or makes it. No shell ever sees the words.
struct Task {
  std::string file;
  std::string command;
  std::vector<std::string> words;
  Position position;
  /// For a paper: whether its steps are decided, besides its conditions being compared.
  bool decides_steps = true;
};

/// Each list is in the order of the file.
struct Project {
  std::vector<Task> papers;
  std::vector<Task> conditions;
  std::vector<Task> outputs;
};

/// Throws InputError.
Project read_project(const std::shared_ptr<const Source>& source);

/// The nearest folder, from `start` upwards, that has an entry of this name; empty if none has.
std::filesystem::path folder_with(const std::string& name, const std::filesystem::path& start);

}  // namespace proviso::cli
