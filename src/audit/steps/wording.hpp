#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "audit/steps/outline.hpp"

/// What the English around a formula does with it. All that Proviso knows of English is here.
namespace proviso::audit::steps {

enum class Role : std::uint8_t {
  claim,
  reason,       ///< "since x < 1": claimed, and used by the rest of the sentence.
  condition,    ///< "if", "for", "where": assumed in its sentence.
  supposition,  ///< "suppose": assumed until the argument turns to another case.
  declaration,  ///< "let", "fix": assumed for as long as its names last.
  mention,      ///< "whether", "unless": neither claimed nor assumed.
};

/// How a \log without a base is read.
enum class LogBase : std::uint8_t { natural, binary };

/// What words such as "a positive integer" say of a name.
struct Traits {
  bool integer = false;
  bool real = false;
  bool positive = false;
  bool nonnegative = false;
  bool odd = false;
  bool even = false;
  bool probability = false;
  /// Whether they narrow it in a way that is not read: "a power of two", "the largest".
  bool is_special = false;
  /// The "machines" of "m machines".
  std::string counted{};
};

struct Usage {
  std::size_t piece = 0;
  Role role = Role::claim;
  /// Whether its names start afresh, as after "let" and "for all".
  bool introduces = false;
  /// Whether it follows "for", as a range that a claim is made for.
  bool quantifies = false;
  /// The first piece of the clause that it is about.
  std::size_t clause = 0;
  Traits traits{};
  /// Whether it follows "if", "suppose" or "such that", or is said to have a solution. There
  /// "f(c) = c" is about one c, and does not define f.
  bool is_tested = false;
  /// Whether it describes what is claimed to exist: "there is a c such that A".
  bool is_promised = false;
  /// Where the sentence turns to another case after it, as with "but if".
  std::optional<std::size_t> contrast{};
};

struct Wording {
  /// One for each formula of the sentence.
  std::vector<Usage> usages{};
  /// "We want", "solving", "does not hold": the author may not believe its formulas.
  bool is_tentative = false;
  bool finds_contradiction = false;
  /// "sufficiently large", "small enough"
  bool is_asymptotic = false;
  /// "Otherwise", "Case 2": earlier suppositions end.
  bool turns = false;
  /// "throughout", "without loss of generality"
  bool is_lasting = false;
  /// "For example", "the bound is tight": the rest of the paragraph is about a special case.
  bool starts_example = false;
  /// "modulo", "a root of unity": an equality nearby may be false of real numbers.
  bool has_other_numbers = false;
  /// "The last step uses": its reasons are those of the display before it.
  bool looks_back = false;
  /// If it says what the base of \log is.
  std::optional<LogBase> log_base{};
};

Wording wording_of(const std::vector<latex::Piece>& pieces, Span sentence);

}  // namespace proviso::audit::steps
