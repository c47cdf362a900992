#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "audit/check.hpp"
#include "audit/steps/wording.hpp"

namespace proviso::audit::steps {

/// Something that a paper or its author says about some names.
struct Stated {
  enum class Form : std::uint8_t {
    relation,
    integer,   ///< The formula is a term.
    real,      ///< The subject may be any real number, negative ones too.
    function,  ///< The formula is "f(x) = its value".
    name,      ///< The subject is only named, as in "for all x".
    unread,    ///< A restriction on `names` that was not read.
  };
  Form form = Form::relation;
  Given given{};
  /// What it bounds or defines; for a function, the pattern. May be empty.
  std::string subject{};
  std::vector<std::string> names{};
  /// The piece that says it.
  std::size_t at = 0;
  /// Where steps may rest on it; empty for a claim.
  Span force{};
  /// Set for a range that a display gives to one of its chains.
  const latex::Chain* only_for = nullptr;
  const latex::Link* link = nullptr;
  Role role = Role::claim;
  /// Whether it ends what earlier sentences said of its subject.
  bool introduces = false;
  /// Whether claims are made for all of this range, in so many words.
  bool quantifies = false;
  /// For a function: see defines_recurrence.
  bool is_recurrence = false;
  /// Whether the words claim it, even if it is in force as a definition or a range: "then c = 3".
  bool is_claimed = false;
  /// Whether it is in an example or an exercise, and ends with that.
  bool is_local = false;
  bool is_note = false;
  /// Whether it is inferred from words such as "m machines".
  bool is_guess = false;
};

/// A link, with what the words around it say.
struct Occurrence {
  const latex::Link* link = nullptr;
  const latex::Chain* chain = nullptr;
  std::size_t at = 0;
  std::size_t display = 0;
  Role role = Role::claim;
  bool is_definition = false;
  /// Whether the author may not believe it, and whether it is meant to be false.
  bool is_tentative = false;
  bool is_absurd = false;
  bool is_asymptotic = false;
  /// Whether the text nearby speaks of residues or roots of unity.
  bool may_have_other_numbers = false;
  /// Whether a note says to take it on trust.
  bool is_trusted = false;
};

struct Context {
  std::vector<Stated> stated{};
  std::vector<Occurrence> occurrences{};
  /// If the paper says what the base of \log is.
  std::optional<LogBase> log_base{};
};

/// Reads the ranges, definitions and hypotheses out of a paper's sentences and displays.
Context context_of(const Outline& outline);

}  // namespace proviso::audit::steps
