#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "cli/invocation.hpp"
#include "prove/statistics.hpp"
#include "report/check.hpp"

namespace proviso::cli {

/// Whether --explain is given, or the format that is for nothing else.
bool explains(const Invocation& invocation);

/// The work of `check` on its files. A file that is wrong does not stop the others.
class CheckRun {
 public:
  explicit CheckRun(const Invocation& invocation);

  /// Reads all the files first, so that time is shared among those that can be checked.
  void load();
  void check();

  /// What is known so far; the rest is out of time. Any thread may ask this and status().
  [[nodiscard]] report::Checks known() const;
  /// "checking: 18 of 19 conditions settled"
  [[nodiscard]] std::string status() const;
  [[nodiscard]] const MethodStatistics& statistics() const { return statistics_; }

 private:
  /// With neither a check nor an error, it is yet to be read.
  struct File {
    std::string name;
    std::optional<SystemCheck> check{};
    std::optional<InputError> error{};
  };

  template <typename Work>
  void record(File& file, const Work& work);

  const Invocation& invocation_;
  mutable std::mutex mutex_;
  std::vector<File> files_;
  MethodStatistics statistics_;
};

}  // namespace proviso::cli
