#include "scheduling/schedule/instance_file.hpp"

#include <array>

#include "number/decimal.hpp"
#include "scheduling/schedule/gzip.hpp"
#include "scheduling/schedule/job_list.hpp"
#include "support/json.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::schedule {
namespace {

/// Unlike a title such as "[draft] jobs".
bool looks_like_json(const Source& source) {
  const std::string_view text = trimmed(source.text);
  const std::string_view rest = trimmed(text.substr(text.empty() ? 0 : 1));
  return text.starts_with('{') ||
         (text.starts_with('[') && (rest.empty() || rest.find_first_of("{[]") == 0)) ||
         (source.name.ends_with(".json") && text.find('[') != std::string_view::npos);
}

Field field_of(const Json& value, const JobList& list) {
  if (value.kind() != Json::Kind::number && value.kind() != Json::Kind::string &&
      value.kind() != Json::Kind::null) {
    list.refuse(value.offset(), "expected a number, or an expression in quotes");
  }
  return {value.text(), value.offset()};
}

void add_json_job(const Json& job, JobList& list) {
  const std::vector<Json>& values = job.items();
  if (job.kind() != Json::Kind::object && values.size() != 2 && values.size() != 3) {
    list.refuse(job.offset(), "expected a job", R"(write {"release": 0, "size": 1} or [0, 1])");
  }
  std::array<std::optional<Field>, 3> fields;
  std::vector<Field> others;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Column column =
        job.kind() == Json::Kind::object ? column_named(job.keys()[i]) : static_cast<Column>(i);
    if (column == Column::other) {
      list.ignore_column({job.keys()[i], values[i].offset()});
      others.push_back({values[i].text(), values[i].offset()});
      continue;
    }
    auto& field = fields.at(static_cast<std::size_t>(column));
    if (field) {
      list.refuse(values[i].offset(), "'" + printable(job.keys()[i]) + "' repeats an earlier key");
    }
    field = field_of(values[i], list);
  }
  const Field missing{{}, job.offset()};
  list.add_row(fields[0].value_or(missing), fields[1].value_or(missing),
               fields[2].value_or(missing), others);
}

std::string real_text(const Real& value) {
  const Fraction& fraction = value.fraction();
  if (!value.is_exact()) {
    return to_string(value.expression());
  }
  return fraction.is_small() && fraction.denominator() == 1 ? std::to_string(fraction.numerator())
                                                            : to_exact_text(fraction.rational());
}

/// "", "+eps", "-eps" or "+2*eps".
std::string eps_text(const Real& coefficient) {
  if (!coefficient.is_exact()) {
    return "+(" + real_text(coefficient) + ")*eps";
  }
  const int sign = order(coefficient, 0);
  if (sign == 0) {
    return "";
  }
  const Real size = sign < 0 ? -coefficient : coefficient;
  return (sign < 0 ? "-" : "+") + (size.fraction().is_one() ? "" : real_text(size) + "*") + "eps";
}

std::string csv_cell(const std::string& text) {
  return text.find(',') == std::string::npos ? text : '"' + text + '"';
}

}  // namespace

void read_json_jobs(JobList& list) {
  constexpr std::size_t most_bytes = std::size_t{64} << 20U;
  if (list.source()->text.size() > most_bytes) {
    throw TooLarge("a JSON instance may have at most 64 MB", {list.source()}, "use CSV");
  }
  const Json root = Json::parse(list.source());
  const Json* jobs = &root;
  for (const char* key : {"worst", "jobs", "Jobs"}) {
    const Json* inner = jobs->kind() == Json::Kind::object ? jobs->find(key) : nullptr;
    jobs = inner != nullptr ? inner : jobs;
  }
  if (jobs->kind() != Json::Kind::array) {
    list.refuse(jobs->offset(), "expected a list of jobs, or an object with one under \"jobs\"");
  }
  for (const Json& job : jobs->items()) {
    add_json_job(job, list);
  }
}

InstanceFile read_instance(const std::shared_ptr<const Source>& source,
                           const Parameters& parameters, const Deadline& deadline) {
  JobList list(source, parameters, deadline);
  if (looks_like_json(*source)) {
    read_json_jobs(list);
  } else if (looks_like_swf(*source)) {
    read_swf_jobs(list);
  } else {
    read_csv_jobs(list);
  }
  return list.finish();
}

InstanceFile read_instance_file(const std::string& path, const Parameters& parameters,
                                const Deadline& deadline) {
  const std::string name = path == "-" ? "<stdin>" : path;
  const auto source = decode_source(
      name, unpacked(read_file_bytes(path, max_instance_bytes), name, max_instance_bytes));
  return read_instance(source, parameters, deadline);
}

std::string release_text(const Job& job) {
  const std::string eps = eps_text(job.release.eps);
  if (!job.after) {
    return real_text(job.release.at) + eps;
  }
  const std::string delay = job.release.at.is_exactly_zero() ? "" : "+" + real_text(job.release.at);
  return "start(" + std::to_string(*job.after + 1) + ")" + delay + eps;
}

std::string size_text(const Job& job) { return real_text(job.size.at) + eps_text(job.size.eps); }

std::string to_csv(const Instance& instance) {
  std::string text = "release,size\n";
  for (const Job& job : instance) {
    text += csv_cell(release_text(job)) + ',' + csv_cell(size_text(job)) + '\n';
  }
  return text;
}

}  // namespace proviso::schedule
