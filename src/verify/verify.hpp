#pragma once

// The certificate checker. It shares no code with the prover; docs/certificates.md is its
// specification. To read it, go from rational.hpp through interval, expr, goal, evaluate, algebra,
// formula, statement, rules and point to verify.cpp.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proviso::verify {

inline constexpr std::size_t max_certificate_bytes = std::size_t{16} << 20U;
inline constexpr int max_bits = 1 << 15;

/// The first three are verified verdicts. An unreadable proof is malformed or past a limit.
enum class Result { holds, fails, undefined, no_certificate, wrong, unreadable };

struct Finding {
  std::string id;
  Result result = Result::no_certificate;
  /// The witness, or the flaw.
  std::string detail{};
};

struct Report {
  /// The statement, line by line; empty if the file could not be read that far.
  std::vector<std::string> statement;
  /// What its writer says that the statement leaves out, if the file has that member.
  std::optional<std::vector<std::string>> caveats;
  /// One for each condition in order, up to the first that is unreadable.
  std::vector<Finding> findings;
  /// Why the file is refused; empty if it is not.
  std::string refusal;

  /// 0 if all conditions are verified to hold; 2 for a refusal; 1 if a step is wrong, or a
  /// condition is verified not to hold; otherwise 3.
  [[nodiscard]] int exit_status() const;
  /// A condition file: the statement, and the findings as comments. Empty for a refusal.
  [[nodiscard]] std::string text() const;
};

/// Replays a certificate, which may be any bytes. It is refused once `interrupted` says so.
Report verify_certificate(std::string_view bytes, const std::function<bool()>& interrupted = {});

/// Reads the statement alone, and looks at no proof.
Report read_certificate(std::string_view bytes);

/// Whether this UTF-8 text may stand between quotes in a statement.
bool is_plain_text(std::string_view text);

}  // namespace proviso::verify
