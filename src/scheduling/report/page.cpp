#include "scheduling/report/page.hpp"

#include "report/page/html.hpp"
#include "scheduling/report/crosscheck.hpp"
#include "scheduling/report/facts.hpp"
#include "scheduling/report/simulation_parts.hpp"

namespace proviso::report {
namespace {

std::string html_simulation(const crosscheck::CrossValidation& result) {
  std::string out =
      html_tag("h3", "Simulation of the scheduling algorithm") +
      html_tag("p", html_badge(name_of(result.conclusion), tone_of(result.conclusion)) + " " +
                        Phrase(conclusion_text(result)).html());
  if (!result.not_simulated.empty()) {
    return out;
  }
  out += html_paragraph("Simulated: " + algorithm_text(result.parameters) + ".") +
         table_html(trial_table(result)) + html_paragraph(worst_instance_text(result)) +
         html_paragraph(lemma_scope_text(result)) + table_html(lemma_table(result));
  for (const std::string& violation : lemma_violation_texts(result)) {
    out += html_paragraph(violation);
  }
  if (!result.facts.records.empty()) {
    out += html_paragraph(fact_scope_text(result.facts)) + table_html(fact_table(result.facts));
    for (const std::string& violation : fact_violation_texts(result.facts)) {
      out += html_paragraph(violation);
    }
  }
  return out + html_paragraph(blind_spot_text(result), "faint");
}

Dossier::Experiment simulated(const BoundSystem& bound, const ProveOptions& options) {
  const crosscheck::CrossValidation result = crosscheck::cross_validate(bound, {options});
  return {html_simulation(result),
          result.conclusion == crosscheck::Conclusion::contradiction
              ? "Simulation found a contradiction. " + conclusion_text(result)
              : ""};
}

}  // namespace

ExperimentPlan simulation_experiment() { return {"The simulation", "crosscheck", simulated}; }

}  // namespace proviso::report
