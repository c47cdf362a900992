#include "report/audit_steps.hpp"

#include <algorithm>
#include <array>

#include "report/audit.hpp"
#include "report/check.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using audit::Status;

/// By audit::Slip: its name in JSON, and what it means.
constexpr std::array<std::pair<const char*, const char*>, 4> kinds_of_slip{
    {{"rearrangement", "the two sides are different functions of the same names"},
     {"arithmetic", ""},
     {"everywhere", "the opposite inequality, or equality, holds on all of the range"},
     {"somewhere", ""}}};

/// "the lemma, line 10"
std::string origin_text(const audit::Given& given, const audit::Step& step) {
  const Position& at = given.position;
  if (!at.source) {
    return given.origin;
  }
  return given.origin + ", " +
         (at.source->name == step.position.source->name ? "line " + std::to_string(at.line)
                                                        : line_text(at));
}

/// Those with one origin stand together.
Phrase givens_phrase(const std::vector<audit::Given>& givens, const audit::Step& step) {
  std::vector<std::pair<std::string, std::vector<Phrase>>> groups;
  for (const audit::Given& given : givens) {
    const std::string origin = origin_text(given, step);
    auto group = std::ranges::find(groups, origin, &decltype(groups)::value_type::first);
    if (group == groups.end()) {
      group = groups.insert(group, {origin, {}});
    }
    group->second.push_back((syntax::is_formula(given.formula) ? "" : "integer ") +
                            paper_phrase(given.formula));
  }
  std::vector<Phrase> parts;
  parts.reserve(groups.size());
  for (const auto& [origin, formulas] : groups) {
    parts.push_back(phrase_list(formulas, ", ") + (origin.empty() ? "" : " (" + origin + ")"));
  }
  return phrase_list(parts, "; ");
}

std::string step_witness_text(const audit::Step& step, const Witness& witness) {
  const std::string where = witness.point.empty() ? "" : "at " + point_text(witness.point);
  if (!witness.left || !witness.right || !step.claim || !step.formula ||
      step.formula->kind != syntax::Kind::chain) {
    return "it is false " + where;
  }
  const auto side = [](const Quantity& value, int digits) {
    return number_text(value.enclosure, value.exact, digits);
  };
  constexpr int most_digits = 17;
  int digits = 7;
  while (digits < most_digits && side(*witness.left, digits) == side(*witness.right, digits)) {
    ++digits;
  }
  return where + (where.empty() ? "" : ": ") + side(*witness.left, digits) + " " +
         symbol_of(step.claim->links.at(witness.link).relation) + " " +
         side(*witness.right, digits) + " is false";
}

Json givens_json(const std::vector<audit::Given>& givens) {
  Json list = Json::array();
  for (const audit::Given& given : givens) {
    Json json = Json::object({{"formula", given.text()}});
    if (!given.origin.empty()) {
      json.set("origin", given.origin);
    }
    if (given.position.source) {
      json.set("file", given.position.source->name).set("line", given.position.line);
    }
    list.push(std::move(json));
  }
  return list;
}

Json paper_step_json(const audit::Step& step) {
  Json json = Json::object({{"file", step.position.source->name},
                            {"line", step.position.line},
                            {"formula", step.text()},
                            {"status", name_of(step.status)},
                            {"printed", step.printed},
                            {"display", step.display == 0 ? Json() : Json(step.display)}});
  if (!step.reason.empty()) {
    json.set("reason", step.reason);
  }
  if (step.slip && step.witness) {
    json.set("slip", kinds_of_slip.at(static_cast<std::size_t>(*step.slip)).first);
    json.set("witness", point_json(step.witness->point));
    for (const auto& [key, side] :
         {std::pair("left", &step.witness->left), {"right", &step.witness->right}}) {
      if (side->has_value() && step.formula && step.formula->kind == syntax::Kind::chain) {
        json.set(key, enclosure_json(side->value().enclosure, side->value().exact));
      }
    }
  }
  json.set("given", givens_json(step.given));
  if (!step.remedy.empty()) {
    json.set("holds_if", givens_json(step.remedy));
  }
  if (!step.guesses.empty()) {
    json.set("guesses", Json::strings(step.guesses));
  }
  return json;
}

std::string counted_steps(std::size_t count, const char* one, const char* several) {
  return std::to_string(count) + (count == 1 ? " step " : " steps ") + (count == 1 ? one : several);
}

}  // namespace

Tone tone_of(Status status) {
  constexpr std::array tones{Tone::bad, Tone::doubtful, Tone::plain, Tone::good, Tone::faint};
  return tones.at(static_cast<std::size_t>(status));
}

std::string line_text(const Position& position) {
  return position.source ? position.source->name + ":" + std::to_string(position.line) : "";
}

std::vector<const audit::Step*> steps_with(const audit::PaperCheck& check, Status status) {
  std::vector<const audit::Step*> steps;
  for (const audit::Step& step : check.steps) {
    if (step.status == status) {
      steps.push_back(&step);
    }
  }
  std::ranges::stable_sort(steps, {}, &audit::Step::slip);
  return steps;
}

bool is_notable(const audit::Step& step) {
  return step.status == Status::needs_hypothesis ? !step.remedy.empty() || step.is_doubtful
                                                 : step.status != Status::unread;
}

std::vector<Phrase> findings_of(const audit::Step& step) {
  std::vector<Phrase> lines;
  if (step.slip && step.witness) {
    lines.emplace_back(step_witness_text(step, *step.witness));
    lines.emplace_back(kinds_of_slip.at(static_cast<std::size_t>(*step.slip)).second);
  }
  lines.emplace_back(step.reason);
  if (!step.given.empty()) {
    lines.push_back("given " + givens_phrase(step.given, step));
  }
  if (!step.remedy.empty()) {
    lines.push_back("holds if " + givens_phrase(step.remedy, step));
  }
  lines.emplace_back(joined(step.guesses, "; "));
  std::erase_if(lines, [](const Phrase& line) { return line.empty(); });
  return lines;
}

std::string difference_text(const audit::ConditionAudit& condition,
                            const audit::Difference& difference) {
  return "Condition " + condition.id + " differs" +
         (difference.point.empty() ? "" : " at " + point_text(difference.point)) +
         ": it holds as stated at " +
         line_text(condition.statements[difference.holds].formula.position) + ", and fails as at " +
         line_text(condition.statements[difference.fails].formula.position);
}

std::string tally_text(const audit::PaperCheck& check) {
  const auto count = [&](Status status) { return std::to_string(check.count(status)); };
  return "Steps: " + std::to_string(check.steps.size()) + ". Proved: " + count(Status::holds) +
         ". Failed: " + count(Status::fails) +
         ". In need of a hypothesis: " + count(Status::needs_hypothesis) +
         ". Unknown: " + count(Status::unknown) + ". Unread: " + count(Status::unread) + ".";
}

std::string conclusion_text(const audit::PaperCheck& check) {
  constexpr std::size_t most_places = 5;
  std::vector<std::string> places;
  for (const audit::Step* step : steps_with(check, Status::fails)) {
    if (places.size() <= most_places &&
        std::ranges::count(places, line_text(step->position)) == 0) {
      places.push_back(places.size() < most_places ? line_text(step->position) : "...");
    }
  }
  std::vector<std::string> differing;
  std::vector<std::string> open;
  for (const audit::ConditionAudit& condition : check.audit.conditions) {
    if (condition.agreement != audit::Agreement::agree && condition.statements.size() > 1) {
      (condition.agreement == audit::Agreement::differ ? differing : open).push_back(condition.id);
    }
  }
  std::vector<std::string> sentences;
  if (!places.empty()) {
    sentences.push_back(counted_steps(check.count(Status::fails), "fails: ", "fail: ") +
                        joined(places, ", ") + ".");
  }
  for (const auto& [ids, words] : {std::pair(&differing, "The statements differ for Condition"),
                                   {&open, "Not all statements were compared for Condition"}}) {
    if (!ids->empty()) {
      sentences.push_back(words + std::string(ids->size() == 1 ? " " : "s ") + joined(*ids, ", ") +
                          ".");
    }
  }
  const std::size_t proved = check.count(Status::holds);
  if (places.empty()) {
    sentences.push_back(proved == 0 ? "No step was decided."
                        : proved == check.steps.size()
                            ? "Every step that was found holds."
                            : "No step was found to fail, but " +
                                  counted_steps(check.steps.size() - proved, "is", "are") +
                                  " not proved.");
  }
  return joined(sentences, " ");
}

std::string steps_text(const audit::PaperCheck& check, bool lists_all, bool colour) {
  constexpr int longest_line = 400;
  std::string text;
  std::size_t hidden = 0;
  const auto add = [&](Status status) {
    const std::size_t before = text.size();
    for (const audit::Step* step : steps_with(check, status)) {
      if (!lists_all && !is_notable(*step)) {
        ++hidden;
        continue;
      }
      text += painted(line_text(step->position) + ": ", Tone::strong, colour) +
              painted(name_of(status), tone_of(status), colour) + ": " +
              printable(abbreviated(step->text(), longest_line)) + "\n";
      for (const Phrase& line : findings_of(*step)) {
        text += "    " + printable(abbreviated(line.plain(), longest_line)) + "\n";
      }
    }
    text += text.size() > before ? "\n" : "";
  };
  add(Status::fails);
  for (const audit::ConditionAudit& condition : check.audit.conditions) {
    for (const audit::Difference& difference : condition.differences) {
      text += painted(line_text(condition.statements[difference.fails].formula.position) + ": ",
                      Tone::strong, colour) +
              painted(difference_text(condition, difference), Tone::bad, colour) + "\n\n";
    }
  }
  for (const Status status :
       {Status::unknown, Status::needs_hypothesis, Status::holds, Status::unread}) {
    add(status);
  }
  for (const latex::Note& warning : check.audit.warnings) {
    text += printable(line_text(warning.position) + ": warning: " + warning.text) + "\n";
  }
  return text + tally_text(check) + "\n" +
         (hidden == 0 ? ""
                      : "--list also shows the " +
                            counted_steps(hidden, "that is a hypothesis or unread.\n",
                                          "that are hypotheses or unread.\n")) +
         painted(conclusion_text(check), tone_of(check.verdict()), colour) + "\n";
}

Json steps_json(const audit::PaperCheck& check) {
  Json json = audit_json(check.audit);
  Json counts = Json::object();
  for (const Status status :
       {Status::holds, Status::fails, Status::needs_hypothesis, Status::unknown, Status::unread}) {
    counts.set(name_of(status), check.count(status));
  }
  Json steps = Json::array();
  for (const audit::Step& step : check.steps) {
    steps.push(paper_step_json(step));
  }
  json.set("status", name_of(check.verdict()));
  json.set("counts", std::move(counts)).set("steps", std::move(steps));
  return json;
}

}  // namespace proviso::report
