#include <array>

#include "report/check.hpp"
#include "report/numbers.hpp"
#include "scheduling/report/crosscheck.hpp"
#include "scheduling/report/facts.hpp"
#include "scheduling/report/search.hpp"
#include "scheduling/report/simulation_parts.hpp"

namespace proviso::report {
namespace {

Json trial_json(const crosscheck::Trial& trial, const crosscheck::CrossValidation& result) {
  using Kind = crosscheck::Trial::Kind;
  constexpr std::array standings{"within", "exceeds", "unsettled"};
  Json json = Json::object({{"method", trial.kind == Kind::named ? "named" : trial.name.c_str()}});
  if (trial.kind == Kind::named) {
    json.set("name", trial.name);
  } else if (trial.kind == Kind::grid) {
    json.set("grid", grid_text(result.grid));
  }
  json.set("jobs", std::to_string(trial.jobs))
      .set("instances", trial.kind == Kind::continuous ? "inf" : trial.tally.instances.to_string())
      .set("finished", trial.obstacle.empty());
  if (!trial.obstacle.empty()) {
    json.set("reason", trial.obstacle);
  }
  return json.set("standing", standings.at(static_cast<std::size_t>(trial.standing)))
      .set("worst", worst_json(trial.tally));
}

Json lemma_json(const crosscheck::LemmaRecord& record) {
  Json json = Json::object({{"name", name_of(record.lemma)},
                            {"verdict", !record.applies        ? "not-applicable"
                                        : record.violated > 0  ? "violated"
                                        : record.unsettled > 0 ? "unknown"
                                                               : "holds"},
                            {"violated", std::to_string(record.violated)},
                            {"unsettled", std::to_string(record.unsettled)}});
  if (record.instance.empty()) {
    return json;
  }
  const schedule::LemmaCheck& check = record.check;
  Json place = Json::object({{"from", real_json(check.from)}, {"to", real_json(check.to)}});
  if (!check.violated) {
    place.set("left", real_json(check.left)).set("right", real_json(check.right));
    place.set("quotient", real_json(check.left / check.right));
  }
  place.set("jobs", instance_json(record.instance));
  return json.set(check.violated ? "violation" : "closest", std::move(place));
}

void add_simulated_json(Json& json, const crosscheck::CrossValidation& result) {
  const crosscheck::Trial& worst = result.trials[result.worst];
  json.set("instances", result.trials.front().tally.instances.to_string())
      .set("worst", worst_json(worst.tally).set("found_by", worst.name))
      .set("gap", real_json(result.gap));
  if (result.unseen_margin) {
    json.set("unseen_margin", real_json(*result.unseen_margin));
  }
  if (const std::string note = blind_spot_text(result); !note.empty()) {
    json.set("note", note);
  }
  Json searches = Json::array();
  for (const crosscheck::Trial& trial : result.trials) {
    searches.push(trial_json(trial, result));
  }
  Json lemmas = Json::array();
  for (const crosscheck::LemmaRecord& record : result.lemmas.tally.records()) {
    lemmas.push(lemma_json(record));
  }
  json.set("searches", std::move(searches))
      .set("lemmas", std::move(lemmas))
      .set("facts", facts_json(result.facts));
  if (const crosscheck::LemmaTally& tally = result.lemmas.tally; tally.any_unsettled()) {
    json.set("unsettled_instance", instance_json(tally.unsettled_instance()));
  }
  json.set("lemma_coverage",
           Json::object({{"instances", std::to_string(result.lemmas.tally.instances())},
                         {"exhausted_jobs", std::to_string(result.lemmas.exhausted_jobs)},
                         {"sampled", std::to_string(result.lemmas.sampled)},
                         {"finished", result.lemmas.finished}}));
}

}  // namespace

Json crosscheck_json(const crosscheck::CrossValidation& result) {
  Json json = Json::object(
      {{"schema", json_schema},
       {"verdict", name_of(result.conclusion)},
       {"parameters", algorithm_json(result.parameters).set("seed", std::to_string(result.seed))},
       {"certified", result.certified}});
  if (result.ratio) {
    json.set("ratio", real_json(*result.ratio));
  }
  json.set("complete", result.complete);
  if (result.not_simulated.empty()) {
    add_simulated_json(json, result);
  } else {
    json.set("not_simulated", result.not_simulated);
  }
  return json.set("check", check_json(result.check));
}

}  // namespace proviso::report
