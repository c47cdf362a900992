#pragma once

#include <span>
#include <string>

#include "report/ci.hpp"
#include "support/json.hpp"

/// The reports of `guard`; docs/ci.md describes them.
namespace proviso::report {

/// From the best to the worst.
enum class Standing { passes, unknown, fails, error };

/// What was found of one file that a project lists.
struct GuardedFile {
  enum class Role { project, paper, conditions, output };
  Role role = Role::project;
  JunitSuite suite;
  /// A sentence without its full stop.
  std::string summary;
  bool was_written = false;

  [[nodiscard]] Standing standing() const;
};

Standing standing_of(std::span<const GuardedFile> files);

std::string guard_text(std::span<const GuardedFile> files, bool colour);
Json guard_json(std::span<const GuardedFile> files);
std::string guard_junit(std::span<const GuardedFile> files);
std::string guard_github(std::span<const GuardedFile> files);

}  // namespace proviso::report
