#include <algorithm>
#include <map>

#include "report/findings.hpp"
#include "report/page/html.hpp"
#include "report/tables/statements.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string html_line(const Phrase& text, const std::string& classes = {}) {
  return text.empty() ? "" : html_tag("div", text.html(), classes);
}

std::string html_margins(const ConditionColumns& data, std::size_t index) {
  const Decision& decision = data.check.decisions[index];
  const Phrase place = place_phrase(decision, data.check.bound.conditions[index].claim);
  const bool is_limit = place.plain().find("->") != std::string::npos;
  const Phrase least =
      phrase_list({margin_phrase(decision, data.digits), place}, is_limit ? " as " : " at ");
  std::string out;
  for (const survey::Column& column : data.columns) {
    const Phrase margin = margin_phrase(column.check.decisions[index], data.digits);
    const Phrase there =
        margin + " at " + equation_phrase(column.setting.name, column.setting.value);
    const bool is_news =
        !margin.empty() && there.plain() != least.plain() && margin.plain() != least.plain();
    out += is_news ? html_line(there) : "";
  }
  return out + html_line(least);
}

std::string html_condition_row(const ConditionColumns& data, std::size_t index) {
  const SystemCheck& check = data.check;
  const Decision& decision = check.decisions[index];
  const Condition& condition = *check.bound.conditions[index].written;
  const Tone tone = tone_of(decision.verdict);
  const std::string statement =
      html_line(condition.formula, "scroll") + html_line(condition.description, "faint") +
      html_line(phrase_list(
          {finding_text(check, index), holds_on_text(check, index), tight_text(check, index)},
          "; "));
  return html_tag("tr",
                  html_tag("th", Phrase(condition.id).html()) + html_tag("td", statement) +
                      html_tag("td", html_badge(name_of(decision.verdict), tone) +
                                         html_line(decision.method, "faint")) +
                      html_tag("td", html_margins(data, index)),
                  html_class(tone)) +
         "\n";
}

std::string meaning_of_method(const std::string& name) {
  std::vector<MethodDescription> methods = method_descriptions();
  // The two ways in which a witness is confirmed.
  methods.push_back({"evaluation", "Exact arithmetic, or intervals that are rounded outward."});
  methods.push_back(
      {"sign change", "A continuous function changes sign, so there is a witness in between."});
  const auto found = std::ranges::find(methods, name, &MethodDescription::name);
  return found == methods.end() ? "" : found->meaning;
}

}  // namespace

std::string html_conditions(const ConditionColumns& data) {
  const BoundSystem& bound = data.check.bound;
  std::string rows;
  SectionId section = top_level;
  for (std::size_t i = 0; i < bound.conditions.size(); ++i) {
    if (const SectionId next = bound.conditions[i].written->section; next != section) {
      section = next;
      const std::string& title = bound.system->sections[section].title;
      rows += "<tr class=\"group\"><th colspan=\"4\">" +
              Phrase(section == top_level ? "Outside sections" : title).html() + "</th></tr>\n";
    }
    rows += html_condition_row(data, i);
  }
  const std::string head = "<tr><th>No.</th><th>Condition</th><th>Verdict</th><th>Margin</th></tr>";
  return html_tag("table", html_tag("thead", head) + "\n" + html_tag("tbody", rows), "conditions") +
         html_paragraph(
             "The margin is the side that should be larger less the other side. The last one given "
             "for a condition is its infimum over the whole range. Margins are rounded down.",
             "faint");
}

std::string html_methods(const SystemCheck& check) {
  std::map<std::string, std::vector<std::string>> users;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    for (const std::string& method : split_at(check.decisions[i].method, ',')) {
      users[method].push_back(check.bound.conditions[i].written->id);
    }
  }
  users.erase("");
  Table table = Table::headed({"Method", "What it does", "Conditions"});
  for (const auto& [method, ids] : users) {
    table.add_row({method, meaning_of_method(method), joined(ids, ", ")});
  }
  return html_paragraph(
             "A condition holds only if it was proved true, and defined, at every point of its "
             "range. No verdict rests on sampling or on rounded arithmetic.") +
         (users.empty() ? "" : table_html(table));
}

}  // namespace proviso::report
