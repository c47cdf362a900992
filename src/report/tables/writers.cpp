#include <algorithm>
#include <functional>
#include <span>

#include "report/table.hpp"
#include "report/typeset/latex_text.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// More rows would pass the largest page that TeX can make.
constexpr std::size_t most_rows_on_a_page = 150;

bool starts_group(const Table& table, std::size_t row) {
  return table.rows[row].group.plain() != (row == 0 ? "" : table.rows[row - 1].group.plain());
}

/// Long text wraps, so that it does not widen the table without bound.
std::string latex_wrapped(const Phrase& phrase, int ems) {
  const auto& spans = phrase.spans();
  const bool is_formula = spans.size() == 1 && spans[0].math;
  if (is_formula || count_characters(phrase.plain()) <= 2 * ems) {
    return phrase.latex();
  }
  return "\\parbox[t]{" + std::to_string(ems) + "em}{\\raggedright " + phrase.latex() + "\\strut}";
}

std::string latex_across(std::size_t columns, const std::string& content) {
  return "\\multicolumn{" + std::to_string(columns) + "}{l}{" + content + "}";
}

std::string latex_row(const Table& table, const std::vector<Table::Cell>& cells) {
  std::vector<std::string> line;
  std::vector<Phrase> small_print;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (table.columns[i].place == Table::Place::beneath) {
      small_print.push_back(cells[i]);
    } else {
      line.push_back(latex_wrapped(cells[i], 18));
    }
  }
  std::string out = joined(line, " & ") + " \\\\";
  const bool is_tall = std::any_of(cells.begin(), cells.end(), std::mem_fn(&Phrase::is_tall));
  const Phrase remark = phrase_list(small_print, "; ");
  if (!remark.empty()) {
    out += std::string(is_tall ? "*[1.6ex]" : "*") + "\n  & " +
           latex_across(line.size() - 1, "\\footnotesize " + latex_wrapped(remark, 40)) + " \\\\";
  }
  return out + "\n";
}

std::string latex_tabular(const Table& table, bool is_long) {
  std::string alignment;
  std::vector<Table::Cell> headings;
  for (const Table::Column& column : table.columns) {
    const bool is_beneath = column.place == Table::Place::beneath;
    alignment += is_beneath ? "" : column.place == Table::Place::left ? "l" : "r";
    headings.emplace_back(is_beneath ? Phrase() : column.heading);
  }
  const bool is_airy = std::any_of(table.rows.begin(), table.rows.end(), [&](const auto& row) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const bool is_beneath = table.columns[i].place == Table::Place::beneath;
      if (row.cells[i].is_tall() || (is_beneath && !row.cells[i].empty())) {
        return true;
      }
    }
    return false;
  });
  const std::string environment = is_long ? "{longtable}" : "{tabular}";
  std::string out = "\\begin" + environment + "{" + alignment + "}\n\\toprule\n" +
                    latex_row(table, headings) + (is_long ? "\\midrule\\endhead\n" : "\\midrule\n");
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Table::Row& row = table.rows[i];
    if (starts_group(table, i)) {
      out += i == 0 ? "" : "\\midrule\n";
      out += row.group.empty()
                 ? ""
                 : latex_across(alignment.size(), "\\itshape " + latex_wrapped(row.group, 38)) +
                       " \\\\*[0.6ex]\n";
    } else if (is_airy && i > 0) {
      out += "\\addlinespace\n";
    }
    out += latex_row(table, row.cells);
  }
  return out + "\\bottomrule\n\\end" + environment;
}

std::string markdown_line(const std::vector<std::string>& cells) {
  return "| " + joined(cells, " | ") + " |\n";
}

std::string csv_field(const Phrase& cell) {
  std::string text = printable(cell.plain());
  const std::string_view start = trimmed(text).substr(0, 1);
  if (!cell.is_number() && start.find_first_of("=+-@") != std::string_view::npos) {
    text.insert(0, "'");
  }
  if (text.find_first_of(",;\"") == std::string::npos) {
    return text;
  }
  std::string field = "\"";
  for (const char c : text) {
    field.append(c == '"' ? 2 : 1, c);
  }
  return field + "\"";
}

}  // namespace

Table Table::headed(const std::vector<std::string>& headings) {
  Table table;
  table.columns.reserve(headings.size());
  for (const std::string& heading : headings) {
    table.columns.push_back({heading});
  }
  return table;
}

std::string table_text(const Table& table, bool colour, int indent) {
  std::vector<Table::Cell> headings;
  headings.reserve(table.columns.size());
  for (const Table::Column& column : table.columns) {
    headings.emplace_back(column.heading, Tone::faint);
  }
  std::vector<std::span<const Table::Cell>> rows(headings.empty() ? 0 : 1, headings);
  std::ranges::transform(table.rows, std::back_inserter(rows),
                         [](const Table::Row& row) { return std::span(row.cells); });
  // A row's last cell is never padded, so a row of one cell widens nothing.
  std::vector<int> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      widths[i] = std::max(widths[i], count_characters(row[i].plain()));
    }
  }
  std::string out;
  for (const auto& row : rows) {
    std::string line(static_cast<std::size_t>(indent), ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string text = row[i].plain();
      const int gap = std::max(0, widths[i] - count_characters(text)) + 2;
      line.append(painted(text, row[i].tone, colour)).append(static_cast<std::size_t>(gap), ' ');
    }
    out.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  }
  return out;
}

std::string table_latex(const Table& table, LatexStyle style) {
  const bool is_long =
      style.long_table || (style.standalone && table.rows.size() > most_rows_on_a_page);
  const std::string tabular = latex_tabular(table, is_long);
  const std::string notes = phrase_list(table.notes, " ").latex();
  std::string body = tabular + "%\n";
  if (is_long) {
    body += notes.empty() ? "" : "{\\footnotesize\\noindent " + notes + "\\par}\n";
  } else {
    // The notes are set to the width of the table, which is measured first.
    body = "\\begingroup\\setbox0=\\hbox{%\n" + tabular + "}%\n";
    if (!notes.empty()) {
      body += "\\setbox0=\\hbox{\\parbox{\\wd0}{\\box0\\smallskip\\footnotesize\\raggedright\n" +
              notes + "\\par}}%\n";
    }
    // With graphicx at hand, a table that is wider than the text is scaled to fit.
    body +=
        "\\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth\n"
        "  \\setbox0=\\hbox{\\resizebox{\\linewidth}{!}{\\box0}}\\fi\\fi\n"
        "\\noindent\\box0\\endgroup%\n";
  }
  const std::string packages = is_long ? "booktabs,longtable" : "booktabs";
  if (!style.standalone) {
    return "% Written by proviso. Needs \\usepackage{" + packages + "}." +
           (is_long ? "" : " With graphicx it shrinks to fit the text.") + "\n" + body;
  }
  const std::string preamble = "\\usepackage{" + packages + "}\n";
  if (!is_long) {
    return latex_document(preamble, body);
  }
  return "\\documentclass{article}\n" + preamble +
         "\\usepackage[margin=15mm]{geometry}\n\\begin{document}\n\\small\n" + body +
         "\\end{document}\n";
}

std::string table_markdown(const Table& table) {
  std::vector<std::string> headings;
  std::vector<std::string> rules;
  for (const Table::Column& column : table.columns) {
    headings.push_back(column.heading.markdown());
    rules.emplace_back(column.place == Table::Place::right ? "--:" : ":--");
  }
  std::string out = markdown_line(headings) + markdown_line(rules);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Table::Row& row = table.rows[i];
    std::vector<std::string> cells(row.cells.size());
    if (starts_group(table, i)) {
      const std::string title = std::string(trimmed(row.group.markdown()));
      cells.at(cells.size() > 1 ? 1 : 0) = title.empty() ? "" : "**" + title + "**";
      out += markdown_line(cells);
    }
    std::transform(row.cells.begin(), row.cells.end(), cells.begin(),
                   std::mem_fn(&Phrase::markdown));
    out += markdown_line(cells);
  }
  return table.notes.empty() ? out : out + "\n" + phrase_list(table.notes, " ").markdown() + "\n";
}

std::string table_csv(const Table& table) {
  std::vector<std::string> fields(table.columns.size());
  std::transform(table.columns.begin(), table.columns.end(), fields.begin(),
                 [](const Table::Column& column) {
                   return csv_field(column.key.empty() ? column.heading.plain() : column.key);
                 });
  std::string out = joined(fields, ",") + "\n";
  for (const Table::Row& row : table.rows) {
    std::transform(row.cells.begin(), row.cells.end(), fields.begin(), csv_field);
    out += joined(fields, ",") + "\n";
  }
  return out;
}

}  // namespace proviso::report
