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

}  // namespace proviso::report
