#pragma once

#include <span>
#include <string>
#include <vector>

#include "support/error.hpp"

/// The formats that CI servers read.
namespace proviso::report {

struct JunitCase {
  std::string name;
  Position position;
  /// "failure", "error" or "skipped"; empty for a case that passes.
  std::string element{};
  std::string type{};
  std::string message{};
  std::string details{};
};

struct JunitSuite {
  std::string file;
  std::vector<JunitCase> cases;
  std::vector<std::string> remarks{};
};

std::string junit_document(std::span<const JunitSuite> suites);

/// A workflow command of GitHub Actions. `level` is "error", "warning" or "notice".
std::string github_annotation(const std::string& level, const Position& position,
                              const std::string& title, const std::string& message);

}  // namespace proviso::report
