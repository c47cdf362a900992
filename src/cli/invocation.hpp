#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "language/read.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace proviso::cli {

struct Command;

/// The arguments of one run of a command. Flags are named without dashes; asking for one that the
/// command does not declare is a bug, and throws std::out_of_range.
class Invocation {
 public:
  /// Reads the words after the command's name, and starts the clock of --timeout.
  /// Throws InputError for bad usage.
  Invocation(const Command& command, const std::vector<std::string>& words);

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
  [[nodiscard]] const std::string& operand() const { return operands_.at(0); }

  /// Whether the flag was given.
  [[nodiscard]] bool has(const std::string& flag) const { return !values(flag).empty(); }
  /// The same for a flag that the command may not have.
  [[nodiscard]] bool is_given(const std::string& flag) const {
    return flags_.contains(flag) && has(flag);
  }
  /// Its value, or else its fallback.
  [[nodiscard]] const std::string& value(const std::string& flag) const;
  /// Every value given, in order.
  [[nodiscard]] const std::vector<std::string>& values(const std::string& flag) const;
  /// The same, each cut at its commas.
  [[nodiscard]] std::vector<std::string> list(const std::string& flag) const;
  /// value() read as an expression. Throws InputError.
  [[nodiscard]] Expr expression(const std::string& flag, const Vocabulary& names = {}) const;
  /// value() read as an integer in [low, high], such as "10^6". Throws InputError.
  [[nodiscard]] std::int64_t integer(const std::string& flag, std::int64_t low,
                                     std::int64_t high) const;
  /// The names of the command's flags.
  [[nodiscard]] std::vector<std::string> flag_names() const;

  [[nodiscard]] const std::string& format() const { return value("format"); }
  /// "-" for standard output.
  [[nodiscard]] std::string output_path() const { return has("output") ? value("output") : "-"; }
  /// 0 means one for each core.
  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] std::int64_t effort() const { return effort_; }
  /// Passes at --timeout, and at Ctrl-C.
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }
  /// Every --set NAME=VALUE and --NAME VALUE, in order.
  [[nodiscard]] const std::vector<Setting>& settings() const { return settings_; }

  /// With the threads and the deadline of `outer`, and at least its effort.
  [[nodiscard]] Invocation limited_by(const Invocation& outer) const;

  /// Whether the output goes to a terminal that wants colour.
  [[nodiscard]] bool colour() const;
  /// Draws a bar on standard error if that is a terminal and the job is slow. The bar is wiped when
  /// the last copy of the result goes.
  [[nodiscard]] static Progress progress(const std::string& label);

 private:
  struct Given {
    std::vector<std::string> values;
    std::string fallback;
  };

  std::map<std::string, Given> flags_;
  std::vector<std::string> operands_;
  std::vector<Setting> settings_;
  Deadline deadline_;
  int threads_ = 0;
  std::int64_t effort_ = 1;
};

}  // namespace proviso::cli
