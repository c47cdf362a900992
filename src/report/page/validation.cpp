#include <algorithm>

#include "report/findings.hpp"
#include "report/page/html.hpp"
#include "report/schedule/crosscheck.hpp"
#include "report/schedule/simulation_parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string html_phrase_table(const PhraseTable& table) {
  std::vector<std::vector<Phrase>> rows;
  for (const std::vector<std::string>& row : table) {
    rows.emplace_back(row.begin(), row.end());
  }
  return html_table(rows);
}

Phrase points_phrase(const Claim& claim) {
  std::vector<Phrase> ranges;
  for (const Variable& variable : claim.variables) {
    const auto end = [](const std::optional<End>& own) {
      return Phrase::number(to_string(own->value));
    };
    const auto below = [](const std::optional<End>& own) {
      return Phrase::infix(own->open ? "<" : "≤");
    };
    ranges.push_back(variable.values.empty() ? end(variable.lower) + below(variable.lower) +
                                                   Phrase::name(variable.name) +
                                                   below(variable.upper) + end(variable.upper)
                                             : "each " + Phrase::name(variable.name));
  }
  return ranges.empty() ? "the only one" : phrase_list(ranges, ", ");
}

std::string html_first_points(const Dossier& dossier, const SystemCheck& check) {
  struct Batch {
    Phrase points;
    Verdict verdict;
    std::vector<std::string> ids;
  };
  std::vector<Batch> batches;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const BoundCondition& condition = check.bound.conditions[i];
    const Batch own{points_phrase(condition.claim), check.decisions[i].verdict, {}};
    auto batch = std::ranges::find_if(batches, [&](const Batch& other) {
      return other.verdict == own.verdict && other.points.plain() == own.points.plain();
    });
    batch = batch == batches.end() ? batches.insert(batch, own) : batch;
    batch->ids.push_back(condition.written->id);
  }
  std::vector<std::vector<Phrase>> rows{{"Points", "Found there", "Conditions"}};
  for (const Batch& batch : batches) {
    rows.push_back({batch.points, name_of(batch.verdict), joined(batch.ids, ", ")});
  }
  const bool agrees = dossier.disputed().empty();
  return html_tag("h3", "Evaluation point by point") +
         html_tag("p", html_badge(agrees ? "no disagreement" : "disagreement",
                                  agrees ? Tone::good : Tone::bad) +
                           " The conditions without real variables were evaluated again at "
                           "the first points of their ranges, by a method that shares no reasoning "
                           "with the provers.") +
         html_table(rows);
}

std::string html_simulation(const crosscheck::CrossValidation& result) {
  std::string out =
      html_tag("h3", "Simulation of the scheduling algorithm") +
      html_tag("p", html_badge(name_of(result.conclusion), tone_of(result.conclusion)) + " " +
                        Phrase(conclusion_text(result)).html());
  if (!result.not_simulated.empty()) {
    return out;
  }
  out += html_paragraph("Simulated: " + algorithm_text(result.parameters) + ".") +
         html_phrase_table(trial_phrases(result)) + html_paragraph(worst_instance_text(result)) +
         html_paragraph(lemma_scope_text(result)) + html_phrase_table(lemma_phrases(result));
  for (const std::string& violation : lemma_violation_texts(result)) {
    out += html_paragraph(violation);
  }
  return out + html_paragraph(blind_spot_text(result), "faint");
}

}  // namespace

std::vector<std::string> Dossier::disputed() const {
  std::vector<std::string> ids;
  const SystemCheck& proved = conditions.check;
  for (std::size_t i = 0; first_points && i < first_points->decisions.size(); ++i) {
    const Condition* written = first_points->bound.conditions[i].written;
    const auto same = std::ranges::find(proved.bound.conditions, written, &BoundCondition::written);
    const auto index = static_cast<std::size_t>(same - proved.bound.conditions.begin());
    if (proved.decisions[index].verdict == Verdict::holds &&
        first_points->decisions[i].verdict < Verdict::unknown) {
      ids.push_back(written->id);
    }
  }
  return ids;
}

std::string html_validation(const Dossier& dossier) {
  const std::string out =
      (dossier.first_points ? html_first_points(dossier, *dossier.first_points) : "") +
      (dossier.simulation ? html_simulation(*dossier.simulation) : "");
  return out.empty() ? html_paragraph(
                           "No condition has a range that can be checked point by point. The "
                           "certificate below lets a separate program check every proof.")
                     : out;
}

}  // namespace proviso::report
