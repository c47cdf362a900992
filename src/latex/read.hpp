#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "language/syntax.hpp"

/// Reads formulas out of LaTeX, as they are printed. What has two readings gets neither.
namespace proviso::latex {

struct Options {
  /// The base of \log and \lg. Without one, \log is natural and \lg is not read.
  std::optional<syntax::Node> log_base{};
  /// Names known to be numbers, so that a bracket after one is a factor, not an argument.
  std::set<std::string> numbers{};
  /// Names known to be functions, with the number of their arguments.
  std::map<std::string, std::size_t> functions{};
  /// A file whose definitions, up to any \begin{document}, count as made before the source starts.
  std::shared_ptr<const Source> preamble{};
  /// Whether a missing file is only a warning. For read_paper it always is.
  bool tolerates_missing_files = false;
};

/// Something to tell the author about a place.
struct Note {
  std::string text;
  Position position;
};

/// A row of a display, or the rows that a chain runs over.
struct Formula {
  Position position;
  /// Counts the displays, so that the rows of one have the same.
  std::size_t display = 0;
  /// As plain text: "Condition 1 for m=3".
  std::vector<std::string> tags{};
  std::vector<std::string> labels{};
  /// What it says: all of these chains, or formulas of them, are true. Empty exactly if there is a
  /// `problem`.
  std::vector<syntax::Node> chains{};
  /// The ranges that a remark such as "for all m >= 4" gives.
  std::vector<syntax::Node> given{};
  /// The other remarks.
  std::vector<std::string> remarks{};
  /// Why it was not read.
  std::optional<Note> problem{};
  /// Whether it has a \log that was taken to be natural for want of Options::log_base.
  bool assumes_natural_log = false;
};

struct Document {
  /// Every displayed formula, in the order of printing.
  std::vector<Formula> formulas;
  std::vector<Note> warnings;
};

/// Whether \input and \usepackage may open files. With `none`, every file counts as missing.
enum class Files { beside_source, none };

/// Throws InputError for a missing file, a cycle of files, or a display or an argument that never
/// ends, and TooLarge past a limit of limits.hpp.
Document read_document(const std::shared_ptr<const Source>& source, const Options& options = {},
                       Files files = Files::beside_source);

/// Reads what would stand between \[ and \]. An expression is a chain of one side.
/// Throws InputError with the reason if that is not one readable chain.
syntax::Node read_formula(std::string_view text, const Options& options = {});

}  // namespace proviso::latex
