#include "scheduling/report/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "number/decimal.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"
#include "scheduling/report/gantt.hpp"
#include "scheduling/report/simulation_parts.hpp"
#include "scheduling/schedule/term.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using schedule::Critical;
using schedule::Real;

constexpr std::size_t most_listed_jobs = 50;
constexpr int most_listed_machines = 32;
constexpr std::size_t most_detailed_jobs = 10'000;

const char* wait_name(schedule::Wait wait) {
  constexpr std::array names{"release", "machine", "lock"};
  return names.at(static_cast<std::size_t>(wait));
}

/// A time for people: "0.25", "≈0.4267767+eps" or "1+0.653eps".
std::string moment_text(const schedule::Time& time) {
  const Signs sign = compare(time.eps, 0, 256);
  if (sign == Signs::zero) {
    return real_text(time.at);
  }
  const Real size = sign == Signs::negative ? -time.eps : time.eps;
  const std::string factor =
      size.is_exact() && size.fraction().is_one() ? "" : fmt::format("{:.3g}", size.approximate());
  return real_text(time.at) + (sign == Signs::negative ? "-" : "+") + factor + "eps";
}

std::string job_table(const Simulation& run, bool colour) {
  Table table = Table::headed({"job", "release", "size", "start", "end", "machine", "waited for"});
  for (std::size_t j = 0; j < run.input.jobs.size(); ++j) {
    const schedule::Job& job = run.input.jobs[j];
    const schedule::Placement& placement = run.outcome.online.jobs[j];
    table.add_row({std::to_string(j + 1), moment_text(release_of(job, run.outcome.online)),
                   moment_text(job.size), moment_text(placement.start),
                   real_text(placement.start.at + job.size.at),
                   std::to_string(placement.machine + 1), wait_name(placement.waited_for)});
  }
  return table_text(table, colour, 2);
}

/// Counted from 1.
std::vector<std::size_t> jobs_that_are(Critical kind, const Simulation& run) {
  std::vector<std::size_t> numbers;
  for (std::size_t j = 0; j < run.explanation.critical.size(); ++j) {
    if (run.explanation.critical[j] == kind) {
      numbers.push_back(j + 1);
    }
  }
  return numbers;
}

/// Counted from 1, in the order of their starts.
std::vector<std::size_t> jobs_in_chain(const Simulation& run) {
  std::vector<std::size_t> numbers(run.explanation.chain.rbegin(), run.explanation.chain.rend());
  for (std::size_t& number : numbers) {
    ++number;
  }
  return numbers;
}

std::string job_numbers_text(const std::vector<std::size_t>& numbers, const char* separator) {
  constexpr std::size_t most = 12;
  std::vector<std::string> pieces;
  for (std::size_t i = 0; i < std::min(numbers.size(), most); ++i) {
    pieces.push_back(std::to_string(numbers[i]));
  }
  if (numbers.size() > most) {
    pieces.push_back("... (" + counted(numbers.size(), "job") + ")");
  }
  return numbers.empty() ? "none" : joined(pieces, separator);
}

Json job_numbers_json(const std::vector<std::size_t>& numbers) {
  return Json::array(std::vector<Json>(numbers.begin(), numbers.end()));
}

Interval between(const Real& low, const Real& high) {
  return hull(low.enclosure(), high.enclosure());
}

std::string bounds_text(const Real& low, const Real& high) {
  const Interval both = between(low, high);
  return fmt::format("in [{}, {}]", lower_decimal(both, 10), upper_decimal(both, 10));
}

std::string outcome_text(const schedule::Contest& outcome, bool colour) {
  const schedule::Optimum& optimum = outcome.optimum;
  std::string text = "makespan " + equals_text(outcome.online.makespan) + "\noptimum  ";
  if (optimum.proved) {
    return text + equals_text(optimum.schedule.makespan) + "\n" +
           painted("ratio    " + equals_text(outcome.ratio()), Tone::strong, colour) + "\n";
  }
  return text + bounds_text(optimum.lower_bound, optimum.schedule.makespan) + "\n" +
         painted("ratio    " + bounds_text(outcome.ratio(), outcome.ratio_upper_bound()),
                 Tone::strong, colour) +
         "\nThe exact optimum is out of reach, so these are bounds.\n";
}

/// Writes the jobs' times, with one Encloser for all because each builds on earlier ones.
class TimeWriter {
 public:
  explicit TimeWriter(bool thorough) : thorough_(thorough) {}

  void write(std::string& out, const char* key, const Real& time) {
    out.append(", \"").append(key).append("\": {");
    const Json json = time.is_exact() ? enclosure_json(time.fraction().rational())
                      : thorough_     ? real_json(time)
                                      : enclosure_json(encloser_(time));
    for (std::size_t i = 0; i < json.keys().size(); ++i) {
      out.append(i == 0 ? "\"" : ", \"").append(json.keys()[i]).append("\": \"");
      out.append(json.items()[i].text()).append("\"");
    }
    out += '}';
  }

 private:
  bool thorough_;
  schedule::Encloser encloser_{128};
};

void write_jobs(std::string& out, const Simulation& run, const Deadline& deadline) {
  const schedule::Instance& jobs = run.input.jobs;
  const bool detailed = jobs.size() <= most_detailed_jobs;
  TimeWriter times(jobs.size() <= 200);
  // The encloser knows terms by address, so sums made here must live as long as it does.
  std::vector<Real> ends;
  out.reserve(out.size() + 320 * jobs.size());
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    if (j % 256 == 255 && deadline.passed()) {
      throw schedule::OutOfTime();
    }
    const schedule::Placement& placement = run.outcome.online.jobs[j];
    const schedule::Plan::Slot& slot = run.outcome.optimum.schedule.jobs[j];
    // Expressions have no character that JSON would escape.
    out += fmt::format(R"(    {{"release": "{}", "size": "{}", "machine": {})",
                       release_text(jobs[j]), size_text(jobs[j]), placement.machine + 1);
    times.write(out, "start", placement.start.at);
    if (detailed) {
      times.write(out, "end", ends.emplace_back(placement.start.at + jobs[j].size.at));
      times.write(out, "lock_end", placement.lock_end.at);
      out += fmt::format(R"(, "waited_for": "{}", "offline_machine": {})",
                         wait_name(placement.waited_for), slot.machine + 1);
      times.write(out, "offline_start", slot.start);
    }
    out += j + 1 < jobs.size() ? "},\n" : "}\n";
  }
}

}  // namespace

std::string simulation_text(const Simulation& run, bool colour) {
  const std::size_t count = run.input.jobs.size();
  std::string text = wrapped(
      printable(run.name) + ": " + counted(count, "job") + ", " + algorithm_text(run.parameters),
      2);
  for (const std::string& note : run.input.notes) {
    text += wrapped(printable(note));
  }
  if (count <= most_listed_jobs) {
    text += "\n" + job_table(run, colour);
    const Gantt gantt(run);
    text += gantt.machines <= most_listed_machines ? "\n" + gantt_text(gantt, colour) : "";
  }
  return text + "\nLast locking chain:   " + job_numbers_text(jobs_in_chain(run), " -> ") +
         "\nEarly critical jobs:  " + job_numbers_text(jobs_that_are(Critical::early, run), ", ") +
         "\nLate critical jobs:   " + job_numbers_text(jobs_that_are(Critical::late, run), ", ") +
         "\n\n" + outcome_text(run.outcome, colour);
}

std::string simulation_json(const Simulation& run, const Deadline& deadline) {
  const schedule::Contest& outcome = run.outcome;
  const schedule::Optimum& optimum = outcome.optimum;
  const auto bounds = [&](const Real& low, const Real& high) {
    return optimum.proved ? real_json(low) : enclosure_json(between(low, high));
  };
  std::string out =
      Json::object({{"schema", json_schema},
                    {"parameters", algorithm_json(run.parameters)},
                    {"makespan", real_json(outcome.online.makespan)},
                    {"optimum", bounds(optimum.lower_bound, optimum.schedule.makespan)},
                    {"optimum_proved", optimum.proved},
                    {"ratio", bounds(outcome.ratio(), outcome.ratio_upper_bound())},
                    {"locking_chain", job_numbers_json(jobs_in_chain(run))},
                    {"early_critical", job_numbers_json(jobs_that_are(Critical::early, run))},
                    {"late_critical", job_numbers_json(jobs_that_are(Critical::late, run))},
                    {"notes", Json::strings(run.input.notes)}})
          .dump();
  out.erase(out.rfind("\n}"));
  out += ",\n  \"jobs\": [\n";
  write_jobs(out, run, deadline);
  out += "  ]\n}\n";
  return out;
}

std::string unfinished_simulation(const std::string& reason, bool as_json) {
  return as_json
             ? Json::object({{"schema", json_schema}, {"verdict", "unknown"}, {"reason", reason}})
                   .dump()
             : wrapped("unknown: " + reason, 2);
}

}  // namespace proviso::report
