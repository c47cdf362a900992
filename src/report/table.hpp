#pragma once

#include <string>
#include <vector>

#include "report/typeset/phrase.hpp"

namespace proviso::report {

/// A table for a paper. Cells are text, formulas or numbers: "holds", Phrase(chain),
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
  struct Row {
    /// One for each column.
    std::vector<Phrase> cells;
    /// Rows of a group follow each other, under its title. CSV leaves titles out.
    Phrase group{};
  };

  std::vector<Column> columns{};
  std::vector<Row> rows{};
  /// Sentences under the table. CSV leaves them out.
  std::vector<Phrase> notes{};
};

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
