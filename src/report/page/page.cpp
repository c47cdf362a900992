#include "report/page/page.hpp"

#include "report/escape.hpp"
#include "report/findings.hpp"
#include "report/page/html.hpp"
#include "report/tables/statements.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string html_summary(const Dossier& dossier) {
  const SystemCheck& check = dossier.conditions.check;
  const System& system = *check.bound.system;
  Tone tone = tone_of(check.verdict);
  std::string out = html_paragraph(summary_text(check) + ".");
  if (const std::vector<std::string> ids = dossier.disputed(); !ids.empty()) {
    tone = Tone::bad;
    out += html_paragraph("Trust nothing here: evaluation contradicts the proof of " +
                          joined(ids, ", ") + ". This is a fault in Proviso.");
  }
  if (dossier.experiment && !dossier.experiment->contradiction.empty()) {
    tone = Tone::bad;
    out += html_paragraph(dossier.experiment->contradiction);
  }
  for (const CertifiedResult& result : check.results) {
    out += html_paragraph("Certified: " + result_phrase(check, result) + ".");
  }
  for (const std::string& sentence : reservations_of(check)) {
    out += html_paragraph(sentence);
  }
  if (check.tightest && check.decisions.size() > 1) {
    const Condition& tightest = *check.bound.conditions[*check.tightest].written;
    out += html_paragraph("Tightest: condition " + tightest.id +
                          (tightest.description.empty() ? "" : " (" + tightest.description + ")") +
                          ".");
  }
  if (!system.premises.empty()) {
    out += html_paragraph("Premises, not checked: " + joined(system.premises, "; ") + ".");
  }
  out += html_paragraph("Proviso checks these conditions, not the proof around them.", "faint");
  return html_tag("div", out, "summary " + html_class(tone)) + "\n";
}

std::string html_setup(const BoundSystem& bound) {
  std::string out;
  for (SectionId section = top_level; section < bound.system->sections.size(); ++section) {
    std::vector<Phrase> items;
    for (const Declaration& declaration : declarations_in(bound, section)) {
      items.push_back(declaration_phrase(declaration, Quotients::stacked));
    }
    for (const Assumption& assumption : bound.system->assumptions) {
      if (assumption.section == section) {
        items.push_back(assumption_phrase(assumption, Quotients::stacked));
      }
    }
    if (section != top_level && !items.empty()) {
      out += html_tag("h3", xml_escaped(bound.system->sections[section].title));
    }
    out += html_list(items);
  }
  return out;
}

std::string html_plots(const Dossier& dossier) {
  std::string out;
  for (const Dossier::Exhibit& plot : dossier.plots) {
    out +=
        html_tag("figure", figure_svg(plot.figure) + html_tag("figcaption", plot.caption.html())) +
        "\n";
  }
  return out;
}

std::string html_steps(const Dossier& dossier) {
  std::string out;
  for (const Dossier::Step& step : dossier.steps) {
    out +=
        html_paragraph(step.purpose) + html_tag("pre", xml_escaped(step.command), "command") + "\n";
  }
  return out +
         html_tag("details",
                  html_tag("summary", "The condition file, with its includes written out") +
                      html_tag("pre", xml_escaped(to_text(*dossier.conditions.check.bound.system)),
                               "source"));
}

}  // namespace

std::string dossier_html(const Dossier& dossier) {
  const SystemCheck& check = dossier.conditions.check;
  const System& system = *check.bound.system;
  std::string omissions;
  for (const std::string& omission : dossier.omissions) {
    omissions += html_paragraph(omission);
  }
  return html_document(
      {.title = system.title.empty() ? system.file : system.title,
       .summary = html_summary(dossier),
       .sections = {{"setup", "Ranges and parameters", html_setup(check.bound)},
                    {"conditions", "Conditions", html_conditions(dossier.conditions)},
                    {"methods", "Methods", html_methods(check)},
                    {"plots", "Plots", html_plots(dossier)},
                    {"validation", "Cross-validation", html_validation(dossier)},
                    {"omissions", "Left out", omissions},
                    {"reproduce", "Reproduce it", html_steps(dossier)}},
       .version = dossier.version});
}

}  // namespace proviso::report
