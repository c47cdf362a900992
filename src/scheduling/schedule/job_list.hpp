#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "language/read.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/schedule/totals.hpp"

// What the readers of the three file formats share.

namespace proviso::schedule {

/// A value in a file, and the byte at which it starts.
struct Field {
  std::string_view text;
  std::size_t offset = 0;
};

enum class Column { release, size, count, other };

/// What a heading or a JSON key stands for, whatever its case, spacing or unit in brackets.
Column column_named(std::string_view heading);

/// Whether `text` is what a spreadsheet shows for a formula without a value.
[[nodiscard]] bool is_spreadsheet_error(std::string_view text);

/// Turns rows of text into a checked instance. Every error points into the source.
class JobList {
 public:
  JobList(std::shared_ptr<const Source> source, const Parameters& parameters, Deadline deadline);

  [[nodiscard]] const std::shared_ptr<const Source>& source() const { return source_; }
  [[noreturn]] void refuse(std::size_t offset, const std::string& cause,
                           const std::string& hint = {}) const;

  /// Makes room for a job a line, or refuses at once a file with far too many.
  void expect_a_job_a_line();
  /// An empty `count` is 1.
  void add(const Field& release, const Field& size, const Field& count = {});
  /// The same for a row of a table, which may turn out to be its totals. `others` are the cells in
  /// the columns that are not read.
  void add_row(const Field& release, const Field& size, const Field& count,
               std::span<const Field> others);
  void note(std::string text) { file_.notes.push_back(std::move(text)); }
  /// Notes an unknown heading, or refuses it if it looks like a misspelt known one.
  void ignore_column(const Field& heading);

  [[nodiscard]] InstanceFile finish();

 private:
  /// start(after + 1) + time, or time alone.
  struct Amount {
    Time time;
    std::optional<std::uint32_t> after = {};
  };
  struct Line {
    std::size_t offset;
    std::size_t count;
  };

  Amount read_amount(const Field& field, const char* what);
  [[nodiscard]] Amount read_formula(std::string_view text) const;
  [[nodiscard]] RowFigures figures_of(std::size_t row) const;
  void suspect_last_row();
  void leave_out_summaries();
  void note_lines(const std::string& what, std::vector<std::size_t> offsets);
  void check_ties() const;

  std::shared_ptr<const Source> source_;
  Deadline deadline_;
  Vocabulary names_;
  std::unordered_map<std::string, Amount> formulas_;
  std::vector<std::string> ignored_;
  InstanceFile file_;
  std::vector<Line> rows_;
  std::size_t total_ = 0;
  std::vector<SuspectRow> suspects_;
  /// Where the rows start that were left out as summaries.
  std::vector<std::size_t> summaries_;
  bool is_table_ = false;
  std::size_t nameless_rows_ = 0;
  bool last_is_nameless_ = false;
};

void read_csv_jobs(JobList& list);
void read_json_jobs(JobList& list);
void read_swf_jobs(JobList& list);
[[nodiscard]] bool looks_like_swf(const Source& source);

}  // namespace proviso::schedule
