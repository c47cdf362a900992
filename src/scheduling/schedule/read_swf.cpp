// The Standard Workload Format of the Parallel Workloads Archive: comments start with ';', and a
// job is a line of 18 numbers, of which -1 means unknown. A job that was suspended and resumed has
// a line for each partial run, with the status 2, 3 or 4, beside the line that sums it up.

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "scheduling/schedule/job_list.hpp"

namespace proviso::schedule {
namespace {

constexpr std::size_t swf_fields = 18;
constexpr std::size_t job_number = 0;
constexpr std::size_t submit_time = 1;
constexpr std::size_t run_time = 3;
constexpr std::size_t processors = 4;
constexpr std::size_t status_code = 10;

/// Splits the next line with any fields, from `at` on. False at the end of the text.
bool next_swf_line(std::string_view text, std::size_t& at, std::vector<Field>& fields) {
  const auto is_gap = [](char c) { return c == ' ' || c == '\t'; };
  fields.clear();
  while (fields.empty() && at < text.size()) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    while (at < end && text[at] != ';' && fields.size() <= swf_fields) {
      const std::size_t begin = at;
      while (at < end && !is_gap(text[at]) && text[at] != ';') {
        ++at;
      }
      if (at > begin) {
        fields.push_back({text.substr(begin, at - begin), begin});
      } else {
        ++at;
      }
    }
    at = end + 1;
  }
  return !fields.empty();
}

/// Whether `text` is the integer `value`, perhaps with zeros after a point.
bool spells(std::string_view text, std::string_view value) {
  return text.starts_with(value) &&
         (text.size() == value.size() ||
          (text[value.size()] == '.' &&
           text.find_first_not_of('0', value.size() + 1) == std::string_view::npos));
}

bool is_partial_run(const std::vector<Field>& fields) {
  const std::string_view status = fields[status_code].text;
  return spells(status, "2") || spells(status, "3") || spells(status, "4");
}

/// next_swf_line, for a line that must be a job's.
bool next_swf_job(const JobList& list, std::size_t& at, std::vector<Field>& fields) {
  if (!next_swf_line(list.source()->text, at, fields)) {
    return false;
  }
  if (fields.size() != swf_fields) {
    list.refuse(fields.front().offset,
                "a job in the Standard Workload Format has 18 fields, but this line has " +
                    (fields.size() > swf_fields ? "more" : std::to_string(fields.size())),
                "fields are separated by spaces, and comments start with ';'");
  }
  return true;
}

/// By job number, the time of all the partial runs of each job that has no line to sum them up.
std::unordered_map<std::string_view, Rational> unsummed_run_times(const JobList& list) {
  std::unordered_map<std::string_view, Rational> times;
  std::vector<Field> fields;
  for (std::size_t at = 0; next_swf_job(list, at, fields);) {
    if (is_partial_run(fields)) {
      const Field& field = fields[run_time];
      const std::optional<Rational> time = Rational::parse(field.text);
      if (!time || (*time < 0 && *time != -1)) {
        list.refuse(field.offset, "a run time must be a number that is not negative, or -1");
      }
      Rational& sum = times[fields[job_number].text];
      sum = *time == -1 || sum == -1 ? Rational(-1) : sum + *time;
    }
  }
  for (std::size_t at = 0; next_swf_job(list, at, fields);) {
    if (!is_partial_run(fields)) {
      times.erase(fields[job_number].text);
    }
  }
  return times;
}

}  // namespace

bool looks_like_swf(const Source& source) {
  std::string_view name = source.name;
  name.remove_suffix(name.ends_with(".gz") || name.ends_with(".GZ") ? 3 : 0);
  if (name.ends_with(".swf") || name.ends_with(".SWF")) {
    return true;
  }
  std::size_t at = 0;
  std::vector<Field> fields;
  return next_swf_line(source.text, at, fields) && fields.size() == swf_fields &&
         std::all_of(fields.begin(), fields.end(), [](const Field& field) {
           return field.text.find_first_not_of("-.0123456789") == std::string_view::npos;
         });
}

void read_swf_jobs(JobList& list) {
  list.expect_a_job_a_line();
  std::size_t unusable = 0;
  std::size_t parallel = 0;
  std::size_t partial_runs = 0;
  std::size_t joined_jobs = 0;
  std::unordered_map<std::string_view, Rational> unsummed;
  std::string joined_time;
  std::vector<Field> fields;
  for (std::size_t at = 0; next_swf_job(list, at, fields);) {
    if (is_partial_run(fields)) {
      if (partial_runs++ == 0) {
        unsummed = unsummed_run_times(list);
      }
      // Only a job's first run has its submit time.
      const auto job = unsummed.extract(fields[job_number].text);
      if (job.empty()) {
        continue;
      }
      ++joined_jobs;
      joined_time = job.mapped().to_string();
      fields[run_time].text = joined_time;
    }
    const std::string_view size = fields[run_time].text;
    if (spells(size, "-1") || spells(size, "0") || spells(fields[submit_time].text, "-1")) {
      ++unusable;
      continue;
    }
    const std::string_view width = fields[processors].text;
    parallel += spells(width, "1") || spells(width, "-1") || spells(width, "0") ? 0 : 1;
    list.add(fields[submit_time], fields[run_time]);
  }
  if (unusable > 0) {
    list.note("Left out for an unknown submit time, or an unknown or zero run time: " +
              std::to_string(unusable) + " of the trace's jobs.");
  }
  if (partial_runs > 0) {
    list.note("Left out as partial runs (status 2 to 4), not jobs: " +
              std::to_string(partial_runs) + " of the trace's lines.");
  }
  if (joined_jobs > 0) {
    list.note("Added up from their partial runs, as no line sums them up: " +
              std::to_string(joined_jobs) + " of the trace's jobs.");
  }
  if (parallel > 0) {
    list.note("Every job takes one machine here, though " + std::to_string(parallel) +
              " of them ran on several processors.");
  }
}

}  // namespace proviso::schedule
