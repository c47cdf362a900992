#include "scheduling/schedule/totals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <string>

#include "support/text.hpp"

namespace proviso::schedule {
namespace {

/// In lower case as far as ASCII goes.
std::optional<Statistic> statistic_named(const std::string& word) {
  static const auto names = [] {
    std::map<std::string, Statistic> all;
    const auto add = [&](Statistic statistic, std::string_view words) {
      for (const std::string& name : split_at(words, ' ')) {
        all.emplace(name, statistic);
      }
    };
    add(Statistic::total,
        "total totals subtotal subtotals grandtotal sum sums overall summe zwischensumme gesamt "
        "gesamtsumme gesamtergebnis ergebnis insgesamt somme totaux totale somma suma soma summa "
        "totaal totalt razem toplam Σ ∑ итого Итого ИТОГО итог Итог всего Всего сумма Сумма "
        "合计 总计 小计 合計 總計 総計 小計 합계 총계");
    add(Statistic::mean, "average avg mean mittelwert durchschnitt moyenne media promedio 平均");
    add(Statistic::least, "min minimum");
    add(Statistic::greatest, "max maximum");
    add(Statistic::other, "median count stdev std variance");
    return all;
  }();
  const auto found = names.find(word);
  return found == names.end() ? std::nullopt : std::optional(found->second);
}

bool is_filler(const std::string& word) {
  static const std::set<std::string> fillers{"grand", "sub", "of",      "all",     "the",
                                             "jobs",  "row", "general", "général", "sous"};
  return fillers.contains(word);
}

/// Whether `shown` may be `value` as a spreadsheet shows it, to three digits or more.
bool shows(double shown, double value) { return std::abs(shown - value) <= 0.005 * value; }

/// The statistics of one column over some rows.
class ColumnFigures {
 public:
  void add(double value, double count) {
    rows_ += 1;
    jobs_ += count;
    sum_ += value;
    weighted_ += value * count;
    least_ = std::min(least_, value);
    greatest_ = std::max(greatest_, value);
  }

  [[nodiscard]] double rows() const { return rows_; }
  [[nodiscard]] double jobs() const { return jobs_; }
  [[nodiscard]] double greatest() const { return greatest_; }

  [[nodiscard]] bool gives(Statistic statistic, double shown) const {
    switch (statistic) {
      case Statistic::total: return shows(shown, sum_) || shows(shown, weighted_);
      case Statistic::mean: return shows(shown * rows_, sum_) || shows(shown * jobs_, weighted_);
      case Statistic::least: return shown == least_;
      case Statistic::greatest: return shown == greatest_;
      case Statistic::other: break;
    }
    return false;
  }

 private:
  double rows_ = 0;
  double jobs_ = 0;
  double sum_ = 0;
  double weighted_ = 0;
  double least_ = std::numeric_limits<double>::infinity();
  double greatest_ = 0;
};

struct RowGroup {
  void add(const RowFigures& row) {
    releases.add(row.release, row.count);
    sizes.add(row.size, row.count);
  }

  [[nodiscard]] bool is_summarised_by(const SuspectRow& suspect, const RowFigures& row) const {
    const Statistic statistic = suspect.label ? suspect.label->statistic : Statistic::total;
    // Adding up releases means nothing, so beside a plain "Total" that cell may hold anything.
    const bool is_plain_total =
        suspect.label && suspect.label->is_plain && statistic == Statistic::total;
    return sizes.rows() >= (is_plain_total || suspect.lacks_release ? 1 : 2) &&
           sizes.gives(statistic, row.size) &&
           (is_plain_total || suspect.lacks_release || releases.gives(statistic, row.release));
  }

  ColumnFigures releases;
  ColumnFigures sizes;
};

/// The rows that a summary may be of: a subtotal's, all above it, or all of the table.
struct RowGroups {
  RowGroup since_summary;
  RowGroup above;
  RowGroup unlabelled;
};

RowReading reading_of(const SuspectRow& suspect, const RowFigures& row, const RowGroups& groups,
                      bool is_in_footer) {
  const bool adds_up = groups.since_summary.is_summarised_by(suspect, row) ||
                       groups.above.is_summarised_by(suspect, row) ||
                       (suspect.label && groups.unlabelled.is_summarised_by(suspect, row));
  if (!suspect.label) {
    // Sizes 1, 1 and 2 at time 0 add up, and are a classic instance.
    const bool is_odd =
        groups.above.releases.greatest() > 0 && row.release > groups.above.releases.greatest();
    const bool counts_the_jobs = is_odd && row.count == groups.above.sizes.jobs();
    if (adds_up && (suspect.lacks_release || suspect.lacks_name || counts_the_jobs)) {
      return RowReading::summary;
    }
    return adds_up && is_odd ? RowReading::doubtful_job : RowReading::job;
  }
  if (adds_up || !suspect.label->is_plain) {
    return adds_up ? RowReading::summary : RowReading::job;
  }
  const bool follows_summary = groups.since_summary.sizes.rows() == 0;
  const bool is_stale_total =
      suspect.label->statistic == Statistic::total && row.size > groups.above.sizes.greatest();
  const bool ends_table =
      is_in_footer && groups.above.sizes.rows() > 0 && (follows_summary || is_stale_total);
  return suspect.lacks_release || ends_table ? RowReading::summary : RowReading::doubtful_job;
}

}  // namespace

std::optional<SummaryLabel> summary_label(std::string_view cell) {
  std::optional<Statistic> statistic;
  bool is_plain = std::ranges::none_of(cell, is_ascii_digit);
  std::string word;
  for (std::size_t at = 0; at <= cell.size(); ++at) {
    const auto byte = static_cast<unsigned char>(at < cell.size() ? cell[at] : ' ');
    if (is_ascii_letter(byte) || byte >= 0x80) {
      word += static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    } else if (!word.empty()) {
      const std::optional<Statistic> named = statistic_named(word);
      statistic = statistic ? statistic : named;
      is_plain = is_plain && (named || is_filler(word));
      word.clear();
    }
  }
  return statistic ? std::optional(SummaryLabel{*statistic, is_plain}) : std::nullopt;
}

std::vector<RowReading> read_suspects(const std::vector<SuspectRow>& suspects, std::size_t rows,
                                      const std::function<RowFigures(std::size_t)>& figures) {
  if (suspects.empty()) {
    return {};
  }
  RowGroups groups;
  for (std::size_t row = 0, next = 0; row < rows; ++row) {
    const bool is_suspect = next < suspects.size() && suspects[next].row == row;
    if (!is_suspect || !suspects[next++].label) {
      groups.unlabelled.add(figures(row));
    }
  }
  std::vector<RowReading> readings;
  for (std::size_t row = 0; readings.size() < suspects.size(); ++row) {
    const RowFigures own = figures(row);
    if (const SuspectRow& suspect = suspects[readings.size()]; suspect.row == row) {
      const bool is_in_footer = rows - row == suspects.size() - readings.size();
      if (readings.emplace_back(reading_of(suspect, own, groups, is_in_footer)) ==
          RowReading::summary) {
        groups.since_summary = {};
        continue;
      }
    }
    groups.since_summary.add(own);
    groups.above.add(own);
  }
  return readings;
}

}  // namespace proviso::schedule
