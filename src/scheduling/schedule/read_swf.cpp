// The Standard Workload Format of the Parallel Workloads Archive: comments start with ';', and a
// job is a line of 18 numbers, of which -1 means unknown.

#include <algorithm>

#include "scheduling/schedule/job_list.hpp"

namespace proviso::schedule {
namespace {

constexpr std::size_t swf_fields = 18;
constexpr std::size_t submit_time = 1;
constexpr std::size_t run_time = 3;
constexpr std::size_t processors = 4;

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

}  // namespace

bool looks_like_swf(const Source& source) {
  if (source.name.ends_with(".swf") || source.name.ends_with(".SWF")) {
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
  std::size_t at = 0;
  std::vector<Field> fields;
  while (next_swf_line(list.source()->text, at, fields)) {
    if (fields.size() != swf_fields) {
      list.refuse(fields.front().offset,
                  "a job in the Standard Workload Format has 18 fields, but this line has " +
                      (fields.size() > swf_fields ? "more" : std::to_string(fields.size())),
                  "fields are separated by spaces, and comments start with ';'");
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
  if (parallel > 0) {
    list.note("Every job takes one machine here, though " + std::to_string(parallel) +
              " of them ran on several processors.");
  }
}

}  // namespace proviso::schedule
