// A row that starts with a relation or an operator goes on with the formula in its own column,
// which need not be the last one of the row above.

#include <limits>

#include "latex/links.hpp"
#include "latex/remarks.hpp"
#include "latex/spans.hpp"

namespace proviso::latex {
namespace {

constexpr int no_column = std::numeric_limits<int>::max();

bool goes_on(const Line& line) {
  return !line.symbols.empty() && (is_sign(line.symbols[0]) || line.symbols[0].is_operator());
}

/// The start of the first formula that follows the one which reaches `column`; null if none does.
const Symbol* formula_beyond(const Line& line, int column) {
  const std::vector<SymbolSpan> statements = statements_in(line.symbols);
  for (std::size_t i = 1; i < statements.size(); ++i) {
    if (statements[i - 1].back().column >= std::max(column, 1)) {
      return statements[i].data();
    }
  }
  return nullptr;
}

void set_aside_from(Line& line, int column) {
  const auto first = std::ranges::find_if(
      line.symbols, [&](const Symbol& symbol) { return symbol.column >= column; });
  Symbols remark(first, line.symbols.end());
  if (remark.empty()) {
    return;
  }
  line.symbols.erase(first, line.symbols.end());
  trim_punctuation(line.symbols);
  for (Aside& aside : line.asides) {
    aside.begin = std::min(aside.begin, line.symbols.size());
    aside.end = std::min(aside.end, line.symbols.size());
  }
  line.asides.push_back({Aside::Kind::reason, std::move(remark), 0, line.symbols.size()});
}

}  // namespace

void set_aside_side_columns(std::vector<Line>& lines) {
  int side = no_column;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Line& line = lines[i];
    side = goes_on(line) ? side : no_column;
    const Symbol* other = i + 1 < lines.size() && goes_on(lines[i + 1])
                              ? formula_beyond(line, lines[i + 1].symbols[0].column)
                              : nullptr;
    if (other != nullptr && other->after_tab) {
      side = std::min(side, other->column);
    } else if (other != nullptr) {
      line.symbols.push_back({Symbol::Kind::problem,
                              "the next row may go on from either of two formulas", other->place});
    }
    set_aside_from(line, side);
  }
}

}  // namespace proviso::latex
