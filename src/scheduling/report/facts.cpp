#include "scheduling/report/facts.hpp"

#include <fmt/format.h>

#include "scheduling/report/simulation_parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using crosscheck::FactRecord;

constexpr int most_violation_characters = 1000;

/// The adversary's own steps are not much finer than the least slack that is shown.
std::string slack_text(double slack) {
  return slack >= 0 && slack < 1e-9 ? "0" : fmt::format("{:.3g}", slack);
}

Tone fact_tone(FactRecord::Outcome outcome) {
  if (outcome == FactRecord::Outcome::holds) {
    return Tone::plain;
  }
  return outcome == FactRecord::Outcome::violated ? Tone::bad : Tone::doubtful;
}

}  // namespace

Table fact_table(const crosscheck::FactTests& tests) {
  Table table = Table::headed({"fact", "outcome", "runs", "least slack, or why not"});
  for (const FactRecord& record : tests.records) {
    std::string remark = record.reason;
    if (!record.instance.empty()) {
      remark =
          slack_text(record.slack) + (remark.empty() ? "" : "; untested where " + record.reason);
    }
    table.add_row({record.name,
                   {name_of(record.outcome), fact_tone(record.outcome)},
                   record.runs > 0 ? with_commas(record.runs) : "",
                   remark});
  }
  return table;
}

std::string fact_summary_text(const crosscheck::FactTests& tests) {
  using Outcome = FactRecord::Outcome;
  std::vector<std::string> parts;
  for (const auto& [outcome, words] : {std::pair{Outcome::violated, "violated"},
                                       {Outcome::holds, "held on every run tried"},
                                       {Outcome::unknown, "not settled"},
                                       {Outcome::untested, "untested"}}) {
    if (const std::int64_t count = tests.count(outcome); count > 0) {
      parts.push_back(with_commas(count) + " " + words);
    }
  }
  return counted(std::ssize(tests.records), "named fact") + ": " + joined(parts, ", ") + ".";
}

std::string fact_scope_text(const crosscheck::FactTests& tests) {
  return fact_summary_text(tests) + " The runs have at most " + counted(tests.jobs, "job") +
         ", with r_n < t and k <= m. Slack is in units of the optimum, and 0 is equality.";
}

std::vector<std::string> fact_violation_texts(const crosscheck::FactTests& tests) {
  std::vector<std::string> texts;
  for (const FactRecord& record : tests.records) {
    if (record.outcome == FactRecord::Outcome::violated) {
      texts.push_back(
          fmt::format("The fact {}{} is violated {} on (release, size): {}", record.name,
                      record.source.empty() ? "" : " (" + record.source + ")",
                      record.slack < 0 ? "by about " + slack_text(-record.slack) : "by an equality",
                      abbreviated(instance_text(record.instance), most_violation_characters)));
    }
  }
  return texts;
}

Json facts_json(const crosscheck::FactTests& tests) {
  Json facts = Json::array();
  for (const FactRecord& record : tests.records) {
    Json json = Json::object({{"name", record.name},
                              {"source", record.source},
                              {"verdict", name_of(record.outcome)},
                              {"runs", std::to_string(record.runs)}});
    if (!record.reason.empty()) {
      json.set("reason", record.reason);
    }
    if (!record.instance.empty()) {
      json.set(record.outcome == FactRecord::Outcome::violated ? "violation" : "closest",
               Json::object({{"slack", slack_text(record.slack)},
                             {"jobs", instance_json(record.instance)}}));
    }
    facts.push(std::move(json));
  }
  return facts;
}

}  // namespace proviso::report
