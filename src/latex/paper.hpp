#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "latex/read.hpp"

/// A whole paper in the order of printing: its words, and its formulas taken apart into links.
/// The terms may have the quantities of quantities.hpp in them.
namespace proviso::latex {

/// One thing that a formula says: "b <= c" in a = b <= c.
struct Link {
  enum class Form : std::uint8_t {
    comparison,  ///< `formula` is a chain of two sides.
    definition,  ///< Written with := or the like. A chain "what is defined = its meaning".
    rounded,     ///< x = 1.58..., x \approx 1.58. A chain "low <= x < high", from the digits shown.
    membership,  ///< x \in [0, 1), k \in \mathbb{N}, k = 1, 2, 3, "odd n". See also `integers`.
    logic,       ///< An equivalence, an implication, an "or", or a formula with \exists.
    large,       ///< "for sufficiently large n". `formula` is the name.
    other,       ///< A relation that is not between numbers: \subseteq, \to, \sim. Never read.
  };
  Form form = Form::comparison;
  /// Of the relation.
  Position position{};
  /// What is printed, on one line, whether or not it was read.
  std::string text{};
  /// Missing if there is a `problem`, and for a membership that sets no bounds.
  std::optional<syntax::Node> formula{};
  std::optional<Note> problem{};
  /// For a rounded value, or an equality with a decimal number: that the value is within one unit
  /// of the last digit. An author may have rounded up, so only a breach of this is a slip.
  std::optional<syntax::Node> tolerated{};
  /// The names in it, even if it was not read. One with an index is there without it: "p" for p_j.
  std::vector<std::string> names{};
  /// The terms that it says are integers.
  std::vector<syntax::Node> integers{};
  /// Each choice between two readings, as a clause: "c(...) is read as a product".
  std::vector<std::string> guesses{};
  /// Whether it has a \log without a base. Those are the calls of "log"; \ln gives "ln".
  bool assumes_natural_log = false;
  /// The words beside it or over its relation: "by Lemma 2".
  std::vector<std::string> remarks{};
  /// The formulas in those words: "since $x \le 1$".
  std::vector<Link> reasons{};
};

/// Links that follow each other: each starts with the side with which the last ends.
/// A list, as in "0 < a, b < 1", gives a link for each of its items.
struct Chain {
  std::vector<Link> links{};
  /// What the display itself says of its names: "for all k >= 2", "where c = 3", "(0 < x < 1)".
  /// One with a `problem` is a restriction that was not read.
  std::vector<Link> given{};
  /// Whether it is a constraint of a program: it follows "subject to", "maximize" or the like.
  bool is_constraint = false;
};

/// A display, or a formula in a line of text.
struct Maths {
  bool is_display = false;
  /// Empty exactly if it has no relation.
  std::vector<Chain> chains{};
  /// Without a relation: the items that could be read, as in "integers $k, n$".
  std::vector<syntax::Node> terms{};
  /// Whether it has a congruence, or names a ring such as Z/7Z or F_p.
  bool has_residues = false;
  std::vector<std::string> tags{};
  std::vector<std::string> labels{};
};

struct Piece {
  enum class Kind : std::uint8_t {
    word,           ///< As printed, with its hyphens and digits: "Let", "non-negative", "i.e.".
    punctuation,    ///< One of , ; : ( ) [ ]
    sentence_end,   ///< Also after a display that ends with a full stop.
    paragraph_end,  ///< Also before an \item, and at the end of a table's row.
    item,           ///< The start of an \item.
    begin,          ///< `text` is the environment without a star, or "footnote".
    end,
    heading,    ///< `text` is "chapter", "section", "subsection", "paragraph" and so on.
    label,      ///< `text` is the label.
    reference,  ///< \ref and its kin, with the label as `text`; \cite, with no text.
    comment,    ///< `text` is what follows "% proviso:", and `position` is where that starts.
    maths,
  };
  Kind kind = Kind::word;
  std::string text{};
  Position position{};
  /// For `begin`, in lower case: what \newtheorem calls it ("lemma" for `lem`), or else `text`.
  /// An optional argument follows as pieces between "[" and "]".
  std::string title{};
  /// For `maths`.
  std::shared_ptr<const Maths> maths{};
};

struct Paper {
  /// Each `begin` has its `end`. A comment inside a formula comes before that formula.
  std::vector<Piece> pieces;
  /// Each is about something that was left out, such as a missing file.
  std::vector<Note> warnings;
};

/// Throws as read_document does, but a missing file is a warning.
Paper read_paper(const std::shared_ptr<const Source>& source, const Options& options = {},
                 Files files = Files::beside_source);

}  // namespace proviso::latex
