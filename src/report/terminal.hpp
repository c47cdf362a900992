#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proviso::report {

enum class Tone { plain, good, bad, doubtful, strong, faint };

/// `text` made safe for a terminal (see printable), and in the tone's colour if `colour` is set.
std::string painted(std::string_view text, Tone tone, bool colour);

/// `text` broken at spaces into lines of at most `width` characters where it can be, each ending in
/// a newline. Lines after the first are indented by `indent`.
std::string wrapped(std::string_view text, int indent = 0, int width = 100);

/// Columns of text, aligned left and two spaces apart. Cells are made safe for a terminal.
class TextTable {
 public:
  struct Cell {
    Cell(std::string content, Tone look = Tone::plain) : text(std::move(content)), tone(look) {}
    Cell(const char* content) : text(content) {}
    std::string text;
    Tone tone = Tone::plain;
  };

  /// Without `headings` there is no first row.
  explicit TextTable(const std::vector<std::string>& headings = {});
  void add_row(std::vector<Cell> cells);
  /// A line across the table, which widens no column.
  void add_note(Cell note);

  [[nodiscard]] std::string render(bool colour, int indent = 0) const;

 private:
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace proviso::report
