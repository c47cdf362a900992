#include "scheduling/schedule/job_list.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "expr/derivative.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::schedule {
namespace {

constexpr std::string_view start_prefix = "start of job ";
constexpr const char* no_release = "this job has no release";

std::string bare_heading(std::string_view heading) {
  std::string bare;
  for (const char c : heading.substr(0, heading.find_first_of("(["))) {
    if (c >= 'A' && c <= 'Z') {
      bare += static_cast<char>(c - 'A' + 'a');
    } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      bare += c;
    }
  }
  return bare;
}

/// Digits with at most one point: nearly every value of a large file, read without the parser.
std::optional<Real> plain_decimal(std::string_view text) {
  if (text.empty() || text.size() > 18 || text == ".") {
    return std::nullopt;
  }
  std::int64_t digits = 0;
  std::int64_t scale = 0;
  for (const char c : text) {
    if (c >= '0' && c <= '9') {
      digits = digits * 10 + (c - '0');
      scale *= 10;
    } else if (c == '.' && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return scale > 1 ? Real(digits) / scale : Real(digits);
}

/// As an expression, 2024-01-02 would quietly be 2021.
bool looks_like_date(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [&](char mark) {
    return (mark == '-' || mark == '/') && text.size() >= 8 && text.size() <= 10 &&
           std::count(text.begin(), text.end(), mark) == 2 &&
           text.find_first_not_of(std::string("0123456789") + mark) == std::string_view::npos;
  });
}

Expr start_variable(const Expr& job) {
  const auto number = job.is_number() ? job.number().to_int64() : std::nullopt;
  if (!number || *number < 1 || *number > static_cast<std::int64_t>(max_jobs)) {
    throw InputError("start(k) needs the number of a job, counted from 1");
  }
  return Expr::variable(std::string(start_prefix) + std::to_string(*number));
}

/// The label among `cells` that says most clearly that their row is a summary.
std::optional<SummaryLabel> label_among(std::span<const Field> cells) {
  std::optional<SummaryLabel> found;
  for (const Field& cell : cells) {
    if (!found || !found->is_plain) {
      const std::optional<SummaryLabel> label = summary_label(cell.text);
      found = label ? label : found;
    }
  }
  return found;
}

/// Whether a cell that should hold a number holds "Total" or =SUM(B2:B9).
bool stands_for_summary(std::string_view text) {
  if (text.empty() || is_ascii_digit(text.front())) {
    return false;
  }
  const std::size_t open = text.find('(');
  const std::optional<SummaryLabel> label = summary_label(text.substr(0, open));
  if (!label || !label->is_plain) {
    return false;
  }
  // min(1, 2) is a value, and MIN(B2:B9) and "Total (s)" are not.
  return open == std::string_view::npos || text.find(':', open) != std::string_view::npos ||
         (label->statistic == Statistic::total && open > 0 && text[open - 1] == ' ');
}

std::string too_many_jobs() {
  return "an instance may have at most " + std::to_string(max_jobs) + " jobs";
}

}  // namespace

bool is_spreadsheet_error(std::string_view text) {
  // They are translated, so their shape is all there is to go by: #DIV/0!, #WERT!, #ЗНАЧ!, ####.
  return text.size() > 2 && text[0] == '#' && (text[1] < '0' || text[1] > '9') &&
         std::none_of(text.begin(), text.end(),
                      [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); });
}

Column column_named(std::string_view heading) {
  static const std::map<std::string, Column> names{{"release", Column::release},
                                                   {"releases", Column::release},
                                                   {"releasetime", Column::release},
                                                   {"releasedate", Column::release},
                                                   {"arrival", Column::release},
                                                   {"arrivaltime", Column::release},
                                                   {"r", Column::release},
                                                   {"rj", Column::release},
                                                   {"size", Column::size},
                                                   {"sizes", Column::size},
                                                   {"processingtime", Column::size},
                                                   {"duration", Column::size},
                                                   {"p", Column::size},
                                                   {"pj", Column::size},
                                                   {"count", Column::count},
                                                   {"counts", Column::count},
                                                   {"copies", Column::count}};
  const auto found = names.find(bare_heading(heading));
  return found == names.end() ? Column::other : found->second;
}

JobList::JobList(std::shared_ptr<const Source> source, const Parameters& parameters,
                 Deadline deadline)
    : source_(std::move(source)), deadline_(deadline) {
  names_.values = {
      {"m", parameters.machines}, {"alpha", parameters.alpha}, {"lambda", parameters.lambda}};
  for (const char* spelling : {"eps", "Eps", "EPS", "epsilon", "varepsilon"}) {
    names_.values[spelling] = Expr::variable("eps");
  }
  names_.functions["start"] = start_variable;
}

void JobList::refuse(std::size_t offset, const std::string& cause, const std::string& hint) const {
  throw InputError(cause, position_at(source_, offset), hint);
}

void JobList::expect_a_job_a_line() {
  const std::string& text = source_->text;
  std::size_t lines = 0;
  for (std::size_t at = text.find_first_not_of(" \t\n,;"); at != std::string::npos;
       at = text.find_first_not_of(" \t\n,;", text.find('\n', at))) {
    if (++lines > max_jobs + 1000) {
      refuse(at, too_many_jobs());
    }
  }
  file_.jobs.reserve(lines);
  rows_.reserve(lines);
}

void JobList::ignore_column(const Field& heading) {
  const std::string name(heading.text);
  if (ignored_.size() >= 100 || std::count(ignored_.begin(), ignored_.end(), name) != 0) {
    return;
  }
  std::string letters = bare_heading(name);
  std::sort(letters.begin(), letters.end());
  // Passing over a misspelt count would quietly drop jobs.
  constexpr std::string_view of_count = "cnotu";
  if (letters.size() >= 4 &&
      std::includes(of_count.begin(), of_count.end(), letters.begin(), letters.end())) {
    refuse(heading.offset, "unknown column '" + printable(name) + "'", "did you mean 'count'?");
  }
  ignored_.push_back(name);
}

JobList::Amount JobList::read_formula(std::string_view text) const {
  if (looks_like_date(text)) {
    throw InputError("it looks like a date", {},
                     "write a number; a spreadsheet may have turned a fraction into a date");
  }
  if (const std::string word = bare_heading(text);
      is_spreadsheet_error(text) || word == "nan" || word == "na" || word == "null") {
    throw InputError("it marks a missing value", {}, "fill it in, or delete the row");
  }
  const Expr value = read_expression(text, start_of("value", text), names_);
  for (const Expr& part : subexpressions(value)) {
    const Op op = part.op();
    const bool linear = op == Op::variable || op == Op::neg || op == Op::add || op == Op::sub ||
                        op == Op::mul || op == Op::div;
    if (!part.is_constant() && !linear) {
      throw InputError("eps and start(k) may not stand inside a function or a power");
    }
  }
  Amount amount;
  Substitution to_zero;
  for (const std::string& name : value.variables()) {
    const Expr slope = derivative(value, name).value();
    if (!slope.is_constant() || (name != "eps" && (slope != Expr(1) || amount.after))) {
      throw InputError("it may only add a multiple of eps, and a release one start(k)");
    }
    if (name == "eps") {
      amount.time.eps = Real::of(slope);
    } else {
      amount.after = static_cast<std::uint32_t>(std::stoul(name.substr(start_prefix.size())) - 1);
    }
    to_zero.emplace_back(Expr::variable(name), 0);
  }
  amount.time.at = Real::of(substitute(value, to_zero));
  return amount;
}

JobList::Amount JobList::read_amount(const Field& field, const char* what) {
  const std::string_view text = trimmed(field.text);
  const bool just_after = text.ends_with("+eps");
  if (const auto plain = plain_decimal(text.substr(0, text.size() - (just_after ? 4 : 0)))) {
    return {{*plain, just_after ? 1 : 0}};
  }
  if (text.empty()) {
    refuse(field.offset, std::string("this job has no ") + what);
  }
  if (const auto found = formulas_.find(std::string(text)); found != formulas_.end()) {
    return found->second;
  }
  if (deadline_.passed()) {
    throw OutOfTime();
  }
  try {
    if (const auto number = Rational::parse(text); number && !looks_like_date(text)) {
      return {{*number}};
    }
    Amount amount = read_formula(text);
    if (formulas_.size() < 10'000) {
      formulas_.emplace(text, amount);
    }
    return amount;
  } catch (const InputError& error) {
    refuse(field.offset,
           std::string("bad ") + what + " '" + abbreviated(text, 40) + "': " + error.what(),
           error.hint());
  }
}

void JobList::add(const Field& release, const Field& size, const Field& count) {
  if (rows_.size() % 1024 == 1023 && deadline_.passed()) {
    throw OutOfTime();
  }
  Amount when = read_amount(release, "release");
  const int sign = order(when.time, Time{});
  if (when.after && sign <= 0) {
    refuse(release.offset, "a release that is tied to a start must come after it",
           "write start(" + std::to_string(*when.after + 1) + ") + eps");
  }
  if (sign < 0) {
    refuse(release.offset, "a release may not be negative");
  }
  Amount length = read_amount(size, "size");
  if (length.after || order(length.time.at, 0) <= 0) {
    refuse(size.offset, length.after ? "a size may not depend on a start"
                                     : "a size must be greater than 0, even without eps");
  }
  std::size_t copies = 1;
  if (!trimmed(count.text).empty()) {
    const Amount amount = read_amount(count, "count");
    const Rational number = amount.time.at.exact().value_or(-1);
    if (amount.after || !amount.time.eps.is_exactly_zero() || !number.is_integer() || number < 0) {
      refuse(count.offset, "a count must be a whole number, 0 or more");
    }
    copies = static_cast<std::size_t>(std::min(number, Rational(max_jobs + 1)).to_int64().value());
  }
  total_ += copies;
  if (total_ > max_jobs) {
    refuse(copies > 1 ? count.offset : release.offset, too_many_jobs());
  }
  file_.jobs.push_back({std::move(when.time), std::move(length.time), when.after});
  rows_.push_back({release.offset, copies});
}

void JobList::add_row(const Field& release, const Field& size, const Field& count,
                      std::span<const Field> others) {
  is_table_ = true;
  if (stands_for_summary(release.text) || stands_for_summary(size.text)) {
    summaries_.push_back(release.offset);
    return;
  }
  const SuspectRow suspect{rows_.size(), label_among(others), trimmed(release.text).empty()};
  try {
    add(suspect.lacks_release ? Field{"0", release.offset} : release, size, count);
  } catch (const InputError&) {
    if (suspect.label && suspect.label->is_plain) {
      summaries_.push_back(release.offset);
      return;
    }
    if (suspect.lacks_release) {
      refuse(release.offset, no_release);
    }
    throw;
  }
  if (suspect.label || suspect.lacks_release) {
    suspects_.push_back(suspect);
  }
  last_is_nameless_ =
      std::ranges::all_of(others, [](const Field& cell) { return cell.text.empty(); });
  nameless_rows_ += last_is_nameless_ ? 1 : 0;
}

RowFigures JobList::figures_of(std::size_t row) const {
  const Job& job = file_.jobs[row];
  return {job.release.at.approximate(), job.size.at.approximate(),
          static_cast<double>(rows_[row].count)};
}

void JobList::suspect_last_row() {
  const std::size_t last = rows_.size() - 1;
  if (is_table_ && rows_.size() >= 3 && (suspects_.empty() || suspects_.back().row != last) &&
      figures_of(last).size > std::max(figures_of(last - 1).size, figures_of(last - 2).size)) {
    suspects_.push_back({.row = last, .lacks_name = last_is_nameless_ && nameless_rows_ == 1});
  }
}

void JobList::leave_out_summaries() {
  suspect_last_row();
  const std::vector<RowReading> readings =
      read_suspects(suspects_, rows_.size(), [this](std::size_t row) { return figures_of(row); });
  std::vector<std::size_t> doubtful;
  for (std::size_t i = 0; i < suspects_.size(); ++i) {
    Line& row = rows_[suspects_[i].row];
    if (readings[i] == RowReading::summary) {
      summaries_.push_back(row.offset);
      total_ -= std::exchange(row.count, 0);
    } else if (suspects_[i].lacks_release) {
      refuse(row.offset, no_release);
    } else if (readings[i] == RowReading::doubtful_job) {
      doubtful.push_back(row.offset);
    }
  }
  note_lines("Left out as a row of totals or statistics, not a job", summaries_);
  note_lines("Read as a job, though it may be a row of totals or statistics", doubtful);
}

void JobList::note_lines(const std::string& what, std::vector<std::size_t> offsets) {
  constexpr std::size_t most_named = 10;
  std::ranges::sort(offsets);
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < std::min(offsets.size(), most_named); ++i) {
    lines.push_back(std::to_string(position_at(source_, offsets[i]).line));
  }
  if (!lines.empty()) {
    const std::size_t more = offsets.size() - lines.size();
    note(what + (lines.size() == 1 ? ": line " : ": lines ") + joined(lines, ", ") +
         (more > 0 ? " and " + std::to_string(more) + " more." : "."));
  }
}

void JobList::check_ties() const {
  const Instance& jobs = file_.jobs;
  const auto offset_of = [&](std::size_t job) {
    auto row = rows_.begin();
    for (; job >= row->count; ++row) {
      job -= row->count;
    }
    return row->offset;
  };
  // Each walk marks what it passes with its own number, and ends on a mark or an untied job.
  std::vector<std::size_t> walk_of(jobs.size());
  for (std::size_t walk = 1; walk <= jobs.size(); ++walk) {
    for (std::size_t job = walk - 1; walk_of[job] == 0 && jobs[job].after;) {
      walk_of[job] = walk;
      const std::size_t next = jobs[job].after.value();
      if (next >= jobs.size()) {
        refuse(offset_of(job), "there is no job " + std::to_string(next + 1) +
                                   ": the last is job " + std::to_string(jobs.size()));
      }
      if (walk_of[next] == walk) {
        refuse(offset_of(job),
               "job " + std::to_string(job + 1) +
                   " would never be released: its release waits for its own start",
               "jobs count from 1, and a row with a count stands for that many jobs");
      }
      job = next;
    }
  }
}

InstanceFile JobList::finish() {
  leave_out_summaries();
  if (total_ == 0) {
    throw InputError("there is no job in this instance", {source_},
                     "write a header 'release,size' and a row for each job");
  }
  if (std::any_of(rows_.begin(), rows_.end(), [](const Line& row) { return row.count != 1; })) {
    Instance all;
    all.reserve(total_);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      all.insert(all.end(), rows_[i].count, file_.jobs[i]);
    }
    file_.jobs = std::move(all);
  }
  check_ties();
  if (!ignored_.empty()) {
    note("Not read: " + abbreviated(joined(ignored_, ", "), 200) + ".");
  }
  return std::move(file_);
}

}  // namespace proviso::schedule
