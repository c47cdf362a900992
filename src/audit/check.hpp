#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audit/audit.hpp"

/// Is each step that a paper prints true?
namespace proviso::audit {

enum class Status : std::uint8_t { fails, unknown, needs_hypothesis, holds, unread };
/// "fails", "unknown", "needs-hypothesis", "holds" or "unread".
const char* name_of(Status status);

/// A range, a definition or a hypothesis, and where it comes from.
struct Given {
  /// A formula, or a term that is an integer. It may have the quantities of latex/quantities.hpp.
  syntax::Node formula{};
  /// "the lemma", "a comment". Empty for a range that Proviso proposes.
  std::string origin{};
  /// Without a source if it is stated nowhere.
  Position position{};

  /// "k >= 2", "integer k"
  [[nodiscard]] std::string text() const;
};

/// What kind of slip a false step is. Reports list them in this order.
enum class Slip : std::uint8_t {
  rearrangement,  ///< An equality between two forms of the same names.
  arithmetic,     ///< It has no variable.
  everywhere,     ///< An inequality that points the wrong way on all of its range.
  somewhere,      ///< False in a part of the range that the paper gives it.
};

/// One link of a chain.
struct Step {
  Position position{};
  /// Numbers the displays from 1; 0 for a formula in a line of text.
  std::size_t display = 0;
  std::string printed{};
  /// As it was read. Missing for Status::unread, and where it only says "integer k".
  std::optional<syntax::Node> formula{};
  Status status = Status::unread;
  /// Why it has that status, as a clause: "it is a definition". May be empty.
  std::string reason{};
  /// What the status rests on.
  std::vector<Given> given{};
  /// Each choice between two readings.
  std::vector<std::string> guesses{};
  /// If not empty, the step was proved with these added to `given`.
  std::vector<Given> remedy{};
  /// Whether it needs a hypothesis that is worth a look, though there is no `remedy`.
  bool is_doubtful = false;
  /// Set exactly for Status::fails.
  std::optional<Slip> slip{};
  std::optional<Witness> witness{};
  /// What the provers were asked, unless the step is unread or needs a hypothesis.
  std::optional<Claim> claim{};

  /// `formula` as text, or else `printed`.
  [[nodiscard]] std::string text() const;
};

struct PaperCheck {
  /// The statements of the tagged conditions, compared. Its warnings are those of the whole run.
  Audit audit;
  /// In the order of printing.
  std::vector<Step> steps{};

  [[nodiscard]] std::size_t count(Status status) const;
  /// Fails if a step fails or two statements differ. Else unknown if a step is, or if none holds.
  [[nodiscard]] Verdict verdict() const;
};

struct CheckOptions {
  AuditOptions audit{};
  latex::Options reading{};
  /// Ranges and definitions from outside the paper, in the language of its comments.
  std::shared_ptr<const Source> notes{};
};

/// The file of notes that belongs to a paper: paper.proviso for paper.tex. Null if there is none.
std::shared_ptr<const Source> notes_beside(const std::string& paper);

/// Decides every step that can be read. Throws InputError for a bad paper, comment or setting.
[[nodiscard]] PaperCheck check_paper(const std::shared_ptr<const Source>& paper,
                                     const CheckOptions& options);

/// A condition file with a section for each step that has a claim, and a premise for each other.
std::string condition_file(const PaperCheck& check);

}  // namespace proviso::audit
