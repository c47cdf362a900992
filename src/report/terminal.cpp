#include "report/terminal.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace proviso::report {

std::string painted(std::string_view text, Tone tone, bool colour) {
  static constexpr std::array codes{"", "32", "1;31", "33", "1", "2"};
  if (!colour || tone == Tone::plain || text.empty()) {
    return printable(text);
  }
  return std::string("\x1b[") + codes[static_cast<std::size_t>(tone)] + "m" + printable(text) +
         "\x1b[0m";
}

std::string wrapped(std::string_view text, int indent, int width) {
  const std::string line = printable(text);
  std::string result;
  int column = 0;
  for (std::size_t start = 0; start < line.size();) {
    // A word with the spaces before it.
    const std::size_t word = std::min(line.find_first_not_of(' ', start), line.size());
    const std::size_t end = std::min(line.find(' ', word), line.size());
    if (column > indent && column + count_characters(line.substr(start, end - start)) > width) {
      result.append("\n").append(static_cast<std::size_t>(indent), ' ');
      column = indent;
      start = word;
    }
    result.append(line, start, end - start);
    column += count_characters(line.substr(start, end - start));
    start = end;
  }
  return result + "\n";
}

TextTable::TextTable(const std::vector<std::string>& headings) {
  if (!headings.empty()) {
    std::vector<Cell>& row = rows_.emplace_back();
    for (const std::string& heading : headings) {
      row.emplace_back(heading, Tone::faint);
    }
  }
}

void TextTable::add_row(std::vector<Cell> cells) { rows_.push_back(std::move(cells)); }

// A row's last cell is never padded, so a row of one cell widens nothing.
void TextTable::add_note(Cell note) { rows_.push_back({std::move(note)}); }

std::string TextTable::render(bool colour, int indent) const {
  std::vector<int> widths;
  for (const std::vector<Cell>& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      widths[i] = std::max(widths[i], count_characters(row[i].text));
    }
  }
  std::string result;
  for (const std::vector<Cell>& row : rows_) {
    std::string line(static_cast<std::size_t>(indent), ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      line += painted(row[i].text, row[i].tone, colour);
      const int gap = std::max(0, widths[i] - count_characters(row[i].text)) + 2;
      line.append(static_cast<std::size_t>(gap), ' ');
    }
    result.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  }
  return result;
}

}  // namespace proviso::report
