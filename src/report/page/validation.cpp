#include <algorithm>

#include "report/findings.hpp"
#include "report/page/html.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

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
  Table table = Table::headed({"Points", "Found there", "Conditions"});
  for (const Batch& batch : batches) {
    table.add_row({batch.points, name_of(batch.verdict), joined(batch.ids, ", ")});
  }
  const bool agrees = dossier.disputed().empty();
  return html_tag("h3", "Evaluation point by point") +
         html_tag("p", html_badge(agrees ? "no disagreement" : "disagreement",
                                  agrees ? Tone::good : Tone::bad) +
                           " The conditions without real variables were evaluated again at "
                           "the first points of their ranges, by a method that shares no reasoning "
                           "with the provers.") +
         table_html(table);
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

bool Dossier::is_contradicted() const {
  return !disputed().empty() || (experiment && !experiment->contradiction.empty());
}

std::string html_validation(const Dossier& dossier) {
  const std::string out =
      (dossier.first_points ? html_first_points(dossier, *dossier.first_points) : "") +
      (dossier.experiment ? dossier.experiment->html : "");
  return out.empty() ? html_paragraph(
                           "No condition has a range that can be checked point by point. The "
                           "certificate below lets a separate program check every proof.")
                     : out;
}

}  // namespace proviso::report
