#pragma once

#include <chrono>
#include <csignal>
#include <functional>
#include <string>
#include <vector>

#include "support/json.hpp"

namespace proviso::testing {

struct RunOptions {
  std::string input{};
  /// "NAME=VALUE" entries added to the environment.
  std::vector<std::string> environment{};
  /// The working folder, if not the test's own.
  std::string folder{};
  /// After this long the program counts as hung. Only a fault may come near it.
  std::chrono::milliseconds time_limit = std::chrono::minutes(5);
  /// Asked again and again, with the process id. At the first yes the program gets `signal`.
  std::function<bool(int)> signal_when{};
  int signal = SIGINT;
};

struct RunResult {
  /// The exit status, or 128 plus the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// If PROVISO_SKIP_MISSING is set and the program is not on the PATH, ends the running test case.
/// run_process calls it. Inside an assertion that counts as a failure, so call it beforehand there.
void need_program(const std::string& name);
/// Ends the running test case if the libraries are conda-forge's, of which no package is made.
void need_debian_libraries();

/// Runs words[0], looked for on the PATH, without a shell. Status 127 means that it was not found.
/// Nothing that it started outlives it. Throws std::runtime_error at the time limit.
RunResult run_process(const std::vector<std::string>& words, const RunOptions& options = {});

/// Runs the built `proviso`. The test's target needs add_dependencies(... proviso).
RunResult run_proviso(std::vector<std::string> arguments, const RunOptions& options = {});

/// For `signal_when`: whether the process has come far enough to handle Ctrl-C.
bool handles_interrupts(int process);

/// For `signal_when`: whether the process has written `text` to its standard error.
std::function<bool(int)> has_warned(const std::string& text);

/// A new folder, removed with all in it when this goes.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] std::string path(const std::string& relative = {}) const;
  /// Writes a file, and the folders above it, and returns its path.
  std::string write(const std::string& relative, const std::string& content) const;

 private:
  std::string path_;
};

/// The bytes of a file. Throws std::runtime_error if it cannot be read.
std::string read_file(const std::string& path);

}  // namespace proviso::testing
