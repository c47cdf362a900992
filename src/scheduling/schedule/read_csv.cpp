#include <algorithm>
#include <array>
#include <utility>

#include "scheduling/schedule/job_list.hpp"
#include "support/text.hpp"

namespace proviso::schedule {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view separators = ",;\t| ";
constexpr std::string_view decimal_digits = "0123456789";

/// Splits text into rows as RFC 4180 does, and keeps max(1, 2) in one piece even without quotes.
class RowScanner {
 public:
  RowScanner(std::string_view text, char separator, std::size_t from = 0)
      : text_(text), separator_(separator), at_(from) {}

  /// Moves to the next row that is neither blank nor a comment; false at the end.
  bool advance() {
    while (at_ < text_.size()) {
      begin_ = at_;
      cells_.clear();
      while (scan_cell()) {
      }
      while (!cells_.empty() && cells_.back().text.empty()) {
        cells_.pop_back();
      }
      if (!cells_.empty() && !is_comment()) {
        return true;
      }
    }
    return false;
  }
  [[nodiscard]] const std::vector<Field>& cells() const { return cells_; }
  [[nodiscard]] Field cell(std::size_t i) const {
    return i < cells_.size() ? cells_[i] : Field{{}, begin_};
  }

 private:
  static constexpr std::size_t most_cells = 1000;

  /// A heading "#" over a column of row numbers is no comment, and nor is a spreadsheet's error,
  /// such as #N/A or ####, beside a value: skipping it would drop a job. Markdown's fences are.
  [[nodiscard]] bool is_comment() const {
    const std::string_view first = cells_.front().text;
    if (!first.starts_with('#')) {
      return first.starts_with("```");
    }
    const bool is_error = is_spreadsheet_error(first) && (separator_ != ' ' || first.back() != '#');
    return std::none_of(cells_.begin() + 1, cells_.end(), [&](const Field& cell) {
      return first.size() == 1 ? column_named(cell.text) == Column::release
                               : is_error && (cell.text.find_first_of(decimal_digits) == 0 ||
                                              is_spreadsheet_error(cell.text));
    });
  }

  [[nodiscard]] std::size_t closing_quote(std::size_t open) const {
    std::size_t at = text_.find('"', open + 1);
    while (at != nowhere && text_.substr(at, 2) == "\"\"") {
      at = text_.find('"', at + 2);
    }
    return at;
  }

  /// The end of the cell that goes on at `from`.
  [[nodiscard]] std::size_t cell_end(std::size_t from) const {
    std::size_t first_inside = nowhere;
    int depth = 0;
    for (; from < text_.size() && text_[from] != '\n'; ++from) {
      const char c = text_[from];
      depth = std::max(0, depth + (c == '(' ? 1 : c == ')' ? -1 : 0));
      if (c == separator_ && (depth == 0 || cells_.size() > most_cells)) {
        return from;
      }
      first_inside = c == separator_ ? std::min(first_inside, from) : first_inside;
    }
    return depth > 0 ? std::min(first_inside, from) : from;
  }

  /// Tells whether the row goes on.
  bool scan_cell() {
    at_ = std::min(text_.find_first_not_of(separator_ == '\t' ? " " : " \t", at_), text_.size());
    std::size_t close = text_.substr(at_).starts_with('"') ? closing_quote(at_) : nowhere;
    std::size_t end = cell_end(close == nowhere ? at_ : close);
    if (close != nowhere && !trimmed(text_.substr(close + 1, end - close - 1)).empty()) {
      close = nowhere;
      end = cell_end(at_);
    }
    const std::size_t first = close == nowhere ? at_ : at_ + 1;
    const std::string_view content = trimmed(text_.substr(first, std::min(close, end) - first));
    if (cells_.size() <= most_cells) {
      cells_.push_back({content, first});
    }
    at_ = std::min(end + 1, text_.size());
    return end < text_.size() && text_[end] == separator_;
  }

  std::string_view text_;
  char separator_;
  std::size_t at_;
  std::size_t begin_ = 0;
  std::vector<Field> cells_;
};

struct Layout {
  /// Stands just before the first job.
  RowScanner rows;
  char separator = ',';
  /// By Column.
  std::array<std::size_t, 3> place{0, 1, nowhere};
  std::size_t width = 2;
};

bool has_column(const RowScanner& rows, Column column) {
  return std::any_of(rows.cells().begin(), rows.cells().end(),
                     [&](const Field& cell) { return column_named(cell.text) == column; });
}

Layout layout_from_header(const RowScanner& rows, char separator, JobList& list) {
  Layout layout{rows, separator, {nowhere, nowhere, nowhere}, rows.cells().size()};
  for (std::size_t i = 0; i < rows.cells().size(); ++i) {
    const Field& cell = rows.cells()[i];
    const Column column = column_named(cell.text);
    if (column == Column::other) {
      if (!cell.text.empty()) {
        list.ignore_column(cell);
      }
    } else if (std::exchange(layout.place.at(static_cast<std::size_t>(column)), i) != nowhere) {
      list.refuse(cell.offset, "'" + printable(cell.text) + "' repeats an earlier column");
    }
  }
  return layout;
}

/// Words in a title are no header unless they are all the line has.
bool is_header(const RowScanner& rows, char separator) {
  const auto known = [](const Field& cell) { return column_named(cell.text) != Column::other; };
  return has_column(rows, Column::release) && has_column(rows, Column::size) &&
         (separator != ' ' || std::all_of(rows.cells().begin(), rows.cells().end(), known));
}

Layout find_layout(JobList& list) {
  const std::string_view text = list.source()->text;
  constexpr int most_title_rows = 50;
  std::optional<std::pair<RowScanner, char>> header;
  for (const char separator : separators) {
    RowScanner rows(text, separator);
    for (int i = 0; i <= most_title_rows && rows.advance(); ++i) {
      // A title may name the columns too, so the last of several in a row counts.
      if (is_header(rows, separator) &&
          (!header || header->first.cell(0).offset < rows.cell(0).offset)) {
        header.emplace(rows, separator);
      } else if (header && rows.cell(0).offset > header->first.cell(0).offset) {
        break;
      }
    }
  }
  if (header) {
    return layout_from_header(header->first, header->second, list);
  }
  std::size_t first_row = 0;
  for (const char separator : std::string_view(";\t, ")) {
    RowScanner rows(text, separator);
    if (!rows.advance()) {
      return {rows};
    }
    first_row = rows.cell(0).offset;
    const auto is_value = [](const Field& cell) {
      return cell.text.find_first_of(decimal_digits) == 0 || cell.text == "eps";
    };
    if (rows.cells().size() == 2 && is_value(rows.cell(0)) && is_value(rows.cell(1))) {
      list.note("There is no header, so the columns were read as release and size.");
      return {RowScanner(text, separator), separator};
    }
  }
  list.refuse(first_row, "found no header with the columns 'release' and 'size'",
              "begin with the line 'release,size' or 'release,size,count'");
}

/// Whether `text` is like 1,234 or 12,345,678, with `mark` for the comma.
bool is_grouped(std::string_view text, char mark) {
  if (text.size() < 5 || text.size() % 4 == 0 || text.front() == '0') {
    return false;
  }
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text.size() - i) % 4 == 0 ? text[i] != mark : decimal_digits.find(text[i]) == nowhere) {
      return false;
    }
  }
  return true;
}

std::string_view leading_number(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789.,"));
}

/// Reads decimal commas and marks between thousands, where the file leaves no doubt.
class NumberStyle {
 public:
  NumberStyle(const Layout& layout, const JobList& list) : list_(list) {
    const std::string& text = list.source()->text;
    if (text.find(layout.separator == ',' ? '"' : ',') == nowhere) {
      return;
    }
    for (RowScanner rows = layout.rows; rows.advance();) {
      for (const std::size_t place : layout.place) {
        const std::string_view number = leading_number(rows.cell(place).text);
        const std::size_t last = number.find_last_of(".,");
        if (last != nowhere && !is_grouped(number, number[last])) {
          (number[last] == ',' ? decimal_comma_ : decimal_point_) = true;
        }
      }
    }
  }

  /// `cell` in the syntax of expressions; `storage` holds the text if it had to change.
  Field plain(Field cell, std::string& storage) const {
    if (cell.text.starts_with('=') || cell.text.starts_with('\'')) {
      cell.text.remove_prefix(1);  // A spreadsheet's marks for a formula and for text.
    }
    if (!decimal_comma_ && cell.text.find_first_of(", '") == nowhere) {
      return cell;
    }
    storage = cell.text;
    const std::string_view whole = cell.text.substr(0, cell.text.find_first_not_of("0123456789 '"));
    for (const char mark : {' ', '\''}) {
      if (is_grouped(trimmed(whole), mark)) {
        std::erase(storage, mark);
      }
    }
    const std::string number(leading_number(storage));
    const std::size_t last = number.find_last_of(".,");
    if (last != nowhere) {
      storage.replace(0, number.size(), with_decimal_point(number, last, cell));
    }
    return {storage, cell.offset};
  }

 private:
  [[nodiscard]] std::string with_decimal_point(std::string number, std::size_t last,
                                               const Field& cell) const {
    const char mark = number[last];
    const char other = mark == ',' ? '.' : ',';
    if (is_grouped(number, mark)) {
      const bool repeats = number.find(mark) != last;
      const bool mark_is_decimal = mark == ',' ? decimal_comma_ : decimal_point_ || !decimal_comma_;
      const bool other_is_decimal = mark == ',' ? decimal_point_ : decimal_comma_;
      if (!repeats && mark_is_decimal == other_is_decimal) {
        list_.refuse(cell.offset, "'" + number + "' may be a decimal fraction or be in thousands",
                     "use one decimal mark throughout, and no mark between thousands");
      }
      if (repeats || other_is_decimal) {
        std::erase(number, mark);
        return number;
      }
    }
    std::string whole = number.substr(0, last);
    if (is_grouped(whole, other)) {
      std::erase(whole, other);
    }
    return whole + '.' + number.substr(last + 1);
  }

  const JobList& list_;
  bool decimal_comma_ = false;
  bool decimal_point_ = false;
};

}  // namespace

void read_csv_jobs(JobList& list) {
  list.expect_a_job_a_line();
  const Layout layout = find_layout(list);
  const NumberStyle style(layout, list);
  std::array<std::string, 3> storage;
  std::vector<Field> others;
  for (RowScanner rows = layout.rows; rows.advance();) {
    if (rows.cells().size() > layout.width) {
      list.refuse(rows.cells().back().offset, "this row has more values than there are columns",
                  layout.separator == ',' ? "write decimals with a point: 0.5, not 0,5" : "");
    }
    const Field release = rows.cell(layout.place[0]);
    // Joining two files repeats the header.
    if (release.text.find_first_of(decimal_digits) == nowhere &&
        column_named(release.text) == Column::release) {
      continue;
    }
    others.clear();
    for (std::size_t i = 0; i < rows.cells().size(); ++i) {
      if (std::ranges::find(layout.place, i) == layout.place.end()) {
        others.push_back(rows.cell(i));
      }
    }
    list.add_row(style.plain(release, storage[0]),
                 style.plain(rows.cell(layout.place[1]), storage[1]),
                 style.plain(rows.cell(layout.place[2]), storage[2]), others);
  }
}

}  // namespace proviso::schedule
