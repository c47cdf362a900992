#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/terminal.hpp"
#include "report/typeset/phrase.hpp"

namespace proviso::report {

/// A table for any format. Cells are text, formulas or numbers: "holds", Phrase(chain),
/// Phrase::name("alpha"), Phrase::number("4.709e-14").
struct Table {
  enum class Place {
    left,
    right,
    /// In LaTeX, small print under the row; a column like any other elsewhere.
    beneath,
  };
  struct Column {
    Phrase heading;
    Place place = Place::left;
    /// The heading in CSV, if not heading.plain().
    std::string key{};
  };
  struct Cell : Phrase {
    using Phrase::Phrase;
    Cell(Phrase content, Tone look = Tone::plain) : Phrase(std::move(content)), tone(look) {}
    /// Its colour on a terminal.
    Tone tone = Tone::plain;
  };
  struct Row {
    /// One for each column. In text there may be fewer, and a single one runs across.
    std::vector<Cell> cells;
    /// Rows of a group follow each other, under its title. CSV leaves titles out.
    Phrase group{};
  };

  std::vector<Column> columns{};
  std::vector<Row> rows{};
  /// Sentences under the table. CSV leaves them out.
  std::vector<Phrase> notes{};

  /// An empty table with these columns, all aligned left.
  static Table headed(const std::vector<std::string>& headings);
  void add_row(std::vector<Cell> cells) { rows.push_back({std::move(cells)}); }
  /// A line across the table, which widens no column.
  void add_line(Cell line) { rows.push_back({{std::move(line)}}); }
};

/// For a terminal: columns aligned left and two spaces apart, under the headings if there are any.
std::string table_text(const Table& table, bool colour, int indent = 0);
/// It scrolls sideways in a narrow window.
std::string table_html(const Table& table);

struct LatexStyle {
  /// A whole document, not a fragment to \input.
  bool standalone = false;
  /// A longtable, which breaks across pages.
  bool long_table = false;
};

/// A fragment needs the package booktabs, and a long one longtable too.
std::string table_latex(const Table& table, LatexStyle style = {});
/// With formulas between dollar signs, as GitHub and Pandoc read them.
std::string table_markdown(const Table& table);
/// Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string table_csv(const Table& table);

}  // namespace proviso::report
