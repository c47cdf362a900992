#include <algorithm>
#include <array>

#include "prove/caveats.hpp"
#include "report/check.hpp"
#include "report/explanation.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "support/source.hpp"

namespace proviso::report {
namespace {

Json quantity_json(const Quantity& quantity) {
  return enclosure_json(quantity.enclosure, quantity.exact);
}

Json margin_json(const Margin& margin) {
  Json at = Json::object();
  for (const auto& [name, value] : margin.at) {
    at.add(name, value);
  }
  Json json = quantity_json(margin.infimum).set("at", at);
  if (margin.attained) {
    json.set("attained", *margin.attained);
  }
  if (margin.at_lower_end) {
    json.set("at_lower_end", quantity_json(*margin.at_lower_end));
  }
  if (margin.decay) {
    json.set("decay", Json::object({{"coefficient", quantity_json(margin.decay->coefficient)},
                                    {"power", std::to_string(margin.decay->power)}}));
  }
  return json;
}

void add_witness_json(Json& json, const Witness& witness) {
  json.set("witness", point_json(witness.point));
  if (witness.smallest) {
    json.set("smallest", *witness.smallest);
  }
  if (witness.left && witness.right) {
    json.set("link", witness.link + 1);
    json.set("left", quantity_json(*witness.left)).set("right", quantity_json(*witness.right));
  }
  if (witness.gap) {
    json.set("gap", quantity_json(*witness.gap));
  }
}

Json runs_json(const std::vector<IntegerRun>& runs) {
  Json json = Json::array();
  for (const IntegerRun& run : runs) {
    json.push(Json::object({{"first", run.first ? run.first->to_string() : "-inf"},
                            {"last", run.last ? run.last->to_string() : "inf"}}));
  }
  return json;
}

Json obstacle_json(const Obstacle& obstacle) {
  static constexpr std::array limits{"work", "time", "precision", "size"};
  Json json = Json::object(
      {{"limit", limits[static_cast<std::size_t>(obstacle.limit)]}, {"region", obstacle.region}});
  if (const std::string flag = flag_for(obstacle.limit); !flag.empty()) {
    json.set("flag", flag);
  }
  return json;
}

// The witnesses and thresholds of a condition that holds, or the points against one that fails.
std::vector<BoundValue> bound_values_in(const Circumstances& around) {
  std::vector<BoundValue> values = around.examples;
  for (const PartAtWitness& part : around.parts) {
    if (values.empty()) {
      values = part.given;
      std::ranges::transform(part.points, std::back_inserter(values),
                             [](const auto& point) { return point.first; });
    }
  }
  return values;
}

Json bound_values_json(const std::vector<BoundValue>& values) {
  Json json = Json::array();
  for (const BoundValue& value : values) {
    Json item = Json::object(
        {{"name", value.name}, {"kind", value.is_threshold ? "threshold" : "witness"}});
    if (const std::string text = bound_value_text(value); !text.empty()) {
      item.set("value", text);
    }
    json.push(std::move(item));
  }
  return json;
}

Json condition_json(const SystemCheck& check, std::size_t index) {
  const Decision& decision = check.decisions[index];
  const Condition& condition = *check.bound.conditions[index].written;
  Json json = Json::object({{"id", condition.id},
                            {"verdict", name_of(decision.verdict)},
                            {"method", decision.method},
                            {"description", condition.description},
                            {"formula", to_text(condition.formula)}});
  if (condition.position.source) {
    json.set("file", condition.position.source->name).set("line", condition.position.line);
  }
  if (condition.section != top_level) {
    json.set("section", check.bound.system->sections[condition.section].title);
  }
  if (decision.witness) {
    add_witness_json(json, *decision.witness);
  }
  if (const std::optional<Excerpt>& culprit = check.culprits[index]) {
    json.set("subexpression", culprit->text);
  }
  if (decision.margin) {
    json.set("margin", margin_json(*decision.margin));
  }
  if (decision.holds_on) {
    json.set("holds_on", runs_json(*decision.holds_on));
  }
  if (decision.obstacle) {
    json.set("obstacle", obstacle_json(*decision.obstacle));
  }
  const Circumstances& around = circumstances_in(check, index);
  if (decision.verdict == Verdict::fails) {
    json.set("tight", labels_json(around.tight, *check.bound.system));
  }
  if (const std::vector<BoundValue> values = bound_values_in(around); !values.empty()) {
    json.set("bound_values", bound_values_json(values));
  }
  if (!around.never_true.empty()) {
    json.set("never_true", Json::strings(around.never_true));
  }
  if (const auto found = check.explanations.find(index); found != check.explanations.end()) {
    json.set("explanation", explanation_json(found->second, *check.bound.system));
  }
  return json;
}

Json result_json(const CertifiedResult& result) {
  Json json = Json::object({{"name", result.name},
                            {"formula", result.formula},
                            {"expression", to_string(result.expression)}});
  if (result.value && result.at.empty()) {
    json.set("value", quantity_json(*result.value));
  } else if (result.value) {
    json.set("at_lower_end", quantity_json(*result.value).set("at", point_json(result.at)));
  }
  return json;
}

}  // namespace

Json point_json(const Point& point) {
  Json json = Json::object();
  for (const Coordinate& coordinate : point) {
    json.add(coordinate.name, coordinate.text());
  }
  return json;
}

Json check_json(const SystemCheck& check) {
  const System& system = *check.bound.system;
  Json json = Json::object({{"schema", json_schema},
                            {"verdict", name_of(check.verdict)},
                            {"file", system.file},
                            {"title", system.title},
                            {"setup", Json::strings(setup_texts(check.bound))}});
  Json conditions = Json::array();
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    conditions.push(condition_json(check, i));
  }
  json.set("conditions", std::move(conditions));
  if (check.tightest) {
    json.set("tightest", check.bound.conditions[*check.tightest].written->id);
  }
  Json results = Json::array();
  for (const CertifiedResult& result : check.results) {
    results.push(result_json(result));
  }
  json.set("results", std::move(results));
  if (!check.withheld.empty()) {
    json.set("withheld", check.withheld);
  }
  json.set("premises", Json::strings(system.premises))
      .set("dropped", Json::strings(system.dropped))
      .set("integers_only", Json::strings(integers_only(check.bound)));
  return json;
}

Json checks_json(const Checks& run) {
  const Verdict verdict =
      std::min(verdict_of(run.checks), run.unchecked.empty() ? Verdict::holds : Verdict::unknown);
  Json files = Json::array();
  for (const SystemCheck& check : run.checks) {
    files.push(check_json(check));
  }
  Json json = Json::object({{"schema", json_schema}, {"verdict", name_of(verdict)}});
  json.set("files", std::move(files));
  Json errors = Json::array();
  for (const auto& [name, error] : run.unchecked) {
    errors.push(Json::object(
        {{"file", name}, {"where", to_string(error.position())}, {"message", error.what()}}));
  }
  return run.unchecked.empty() ? json : json.set("errors", std::move(errors));
}

}  // namespace proviso::report
