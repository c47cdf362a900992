#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

// Tells a spreadsheet's rows of totals and averages from its jobs. A job may be called "sum" or
// "Max", so a row's figures count as well as its label.

namespace proviso::schedule {

enum class Statistic : std::uint8_t { total, mean, least, greatest, other };

struct SummaryLabel {
  Statistic statistic = Statistic::total;
  /// It says nothing else: "Grand total", unlike "Team A total" and "sum_rows".
  bool is_plain = false;
};

/// Nothing unless a word of `cell` names a statistic, in one of the common languages.
[[nodiscard]] std::optional<SummaryLabel> summary_label(std::string_view cell);

/// Floating point is enough, since a spreadsheet rounds what it shows.
struct RowFigures {
  double release = 0;
  double size = 0;
  double count = 1;
};

/// A row that may be no job.
struct SuspectRow {
  std::size_t row = 0;
  std::optional<SummaryLabel> label{};
  bool lacks_release = false;
  /// It has no name, and all rows above it have one.
  bool lacks_name = false;
};

enum class RowReading : std::uint8_t { job, doubtful_job, summary };

/// What each of `suspects`, which are in order, is among `rows` rows.
[[nodiscard]] std::vector<RowReading> read_suspects(
    const std::vector<SuspectRow>& suspects, std::size_t rows,
    const std::function<RowFigures(std::size_t)>& figures);

}  // namespace proviso::schedule
