#pragma once

// Proviso for C++ programs; docs/library.md is the guide. Any thread may call these functions.

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace proviso::api {

/// A run's verdict is the first of these that any of its conditions has.
enum class Verdict { fails, undefined, unknown, holds };

/// Decimal bounds on a real number, rounded outward. An infinite end is "-inf" or "inf".
struct Enclosure {
  std::string lower;
  std::string upper;
  /// The number itself, such as "1/3", if it is known to be rational.
  std::optional<std::string> exact;
};

struct Options {
  /// As --set: {{"m", "4..100"}, {"alpha", "1/(5m^2)"}}.
  std::map<std::string, std::string> settings{};
  /// The ids of the conditions to check; all if empty.
  std::vector<std::string> only{};
  /// Multiplies the work that a condition may take before it is left unknown.
  std::int64_t effort = 1;
  /// Bounds the time spent on proving.
  std::optional<std::chrono::milliseconds> timeout{};
  /// 0 means one for each core.
  int threads = 0;
};

struct Condition {
  std::string id;
  std::string description;
  Verdict verdict = Verdict::unknown;
  /// For `fails` and `undefined`: the point, in a form that Options::settings accepts.
  std::map<std::string, std::string> witness;
  /// Encloses the infimum of the margin over the range.
  std::optional<Enclosure> margin;
};

struct Report {
  Verdict verdict = Verdict::unknown;
  std::vector<Condition> conditions;
  /// The whole report, as `proviso check` prints it without and with `--format json`.
  std::string text;
  std::string json;
  /// What the verdict does not cover, a sentence each: "Left out by 'except': 2m3, 12."
  std::vector<std::string> caveats{};
};

/// Input that is wrong, ambiguous or past a stated limit. what() gives its place and cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Checks the condition file at a path, or a shipped system such as "general". Throws Error.
[[nodiscard]] Report check_file(const std::string& file, const Options& options = {});

/// Checks the text of a condition file. Throws Error.
[[nodiscard]] Report check_text(const std::string& text, const Options& options = {});

/// Encloses an expression without variables to 1 to 10,000 significant digits. Nothing unless it is
/// proved to have a value. Throws Error.
[[nodiscard]] std::optional<Enclosure> evaluate(const std::string& expression, int digits = 20);

/// Such as "0.1.0".
[[nodiscard]] std::string version();

}  // namespace proviso::api

#pragma GCC visibility pop
