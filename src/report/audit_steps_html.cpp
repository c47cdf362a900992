#include <algorithm>
#include <filesystem>

#include "latex/quantities.hpp"
#include "report/audit_steps.hpp"
#include "report/escape.hpp"
#include "report/findings.hpp"
#include "report/page/html.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using audit::Status;

/// Typesets the pattern of a quantity, such as "T_{#}(#)", around its arguments.
class PatternSetter {
 public:
  PatternSetter(const std::string& pattern, std::vector<Math> arguments)
      : pattern_(pattern), arguments_(std::move(arguments)) {}

  /// Up to `closer`, which it takes too.
  Math row(char closer) {
    Math all;
    while (at_ < pattern_.size() && pattern_[at_] != closer) {
      const char next = pattern_[at_];
      if ((next == '_' || next == '^') && !all.parts.empty() && at_ + 1 < pattern_.size()) {
        const bool is_braced = pattern_[++at_] == '{';
        at_ += is_braced ? 1 : 0;
        Math script = is_braced ? row('}') : leaf();
        all.parts.back() = {.kind = next == '_' ? Math::Kind::subscript : Math::Kind::superscript,
                            .parts = {all.parts.back(), std::move(script)}};
      } else if (const std::size_t kind = std::string_view("([{").find(next);
                 kind != std::string_view::npos) {
        const std::string close(1, std::string_view(")]}")[kind]);
        ++at_;
        all.parts.push_back(math_fenced(std::string(1, next), row(close[0]), close));
      } else if (next == ' ') {
        ++at_;
      } else {
        all.parts.push_back(leaf());
      }
    }
    ++at_;
    return all;
  }

 private:
  Math leaf() {
    const std::size_t start = at_;
    if (pattern_[at_] == '#' && used_ < arguments_.size()) {
      ++at_;
      return std::move(arguments_[used_++]);
    }
    const bool is_spaced = at_ > 0 && pattern_[at_ - 1] == ' ';
    const bool is_word = is_ascii_alphanumeric(next_character(pattern_, at_));
    while (at_ < pattern_.size() &&
           (is_word ? is_ascii_alphanumeric(pattern_[at_]) : is_spaced && pattern_[at_] == '=')) {
      ++at_;
    }
    const std::string text = pattern_.substr(start, at_ - start);
    if (is_spaced && at_ < pattern_.size() && pattern_[at_] == ' ') {
      return {Math::Kind::infix, text == "<="   ? "≤"
                                 : text == ">=" ? "≥"
                                 : text == "!=" ? "≠"
                                                : text};
    }
    return !is_word                  ? Math{Math::Kind::sign, text}
           : is_ascii_digit(text[0]) ? Math{Math::Kind::number, text}
                                     : math_name(text);
  }

  const std::string& pattern_;
  std::vector<Math> arguments_;
  std::size_t at_ = 0;
  std::size_t used_ = 0;
};

Math paper_math(const syntax::Node& formula);

/// No name of a paper has this character, which the typesetter leaves alone.
constexpr char stand_in_mark = '@';

syntax::Node with_stand_ins(const syntax::Node& node, std::vector<Math>& quantities) {
  if (!latex::is_quantity(node)) {
    return latex::with_parts(
        node, [&](const syntax::Node& part) { return with_stand_ins(part, quantities); });
  }
  std::vector<Math> arguments;
  std::ranges::transform(node.children, std::back_inserter(arguments), paper_math);
  quantities.push_back(PatternSetter(node.text, std::move(arguments)).row('\0'));
  const std::string name = stand_in_mark + std::string(quantities.size(), 'q');
  return {syntax::Kind::name, node.joint, name, {}, {}};
}

void put_quantities(Math& math, const std::vector<Math>& quantities) {
  if (math.text.starts_with(stand_in_mark) && math.text.size() - 2 < quantities.size()) {
    math = quantities[math.text.size() - 2];
    return;
  }
  for (Math& part : math.parts) {
    put_quantities(part, quantities);
  }
}

Math paper_math(const syntax::Node& formula) {
  std::vector<Math> quantities;
  Math math = math_of(with_stand_ins(formula, quantities));
  put_quantities(math, quantities);
  return math;
}

constexpr const char* steps_style = R"(
.step { display: grid; grid-template-columns: 14rem minmax(0, 1fr); gap: 0 1rem; padding: 0.5rem;
  border-top: 1px solid var(--rule); break-inside: avoid; }
.step.bad { background: #fdf0e6; } .step.doubtful { background: #fff8e1; }
.step .faint { overflow-x: auto; overflow-y: hidden; padding-block: 0.1rem; }
.step .formula math { math-style: normal; }
.badge.plain { color: var(--faint); }
@media (max-width: 44rem) { .step { display: block; } }
)";

std::string step_html(const audit::Step& step) {
  const Tone tone = tone_of(step.status);
  const bool is_decided = tone != Tone::plain && tone != Tone::faint;
  const std::string badge =
      is_decided
          ? html_badge(name_of(step.status), tone)
          : html_tag("span", step.status == Status::unread ? "– unread" : "○ needs a hypothesis",
                     "badge plain");
  const std::string place = std::filesystem::path(step.position.source->name).filename().string() +
                            ":" + std::to_string(step.position.line);
  std::string body = html_tag("div",
                              step.formula ? paper_phrase(*step.formula).html()
                                           : html_tag("code", xml_escaped(step.printed)),
                              "scroll formula");
  for (const Phrase& line : findings_of(step)) {
    body += html_tag("div", line.html(), "faint");
  }
  return html_tag("div",
                  html_tag("div", badge + html_tag("div", xml_escaped(place), "faint")) +
                      html_tag("div", body),
                  is_decided ? "step " + html_class(tone) : "step") +
         "\n";
}

}  // namespace

Phrase paper_phrase(const syntax::Node& formula) {
  return {latex::shown(formula), paper_math(formula)};
}

std::string steps_html(const audit::PaperCheck& check, const std::string& version) {
  const auto rows = [&](Status status, bool are_notable) {
    std::string html;
    for (const audit::Step* step : steps_with(check, status)) {
      html += is_notable(*step) == are_notable ? step_html(*step) : "";
    }
    return html;
  };
  std::string differences;
  for (const audit::ConditionAudit& condition : check.audit.conditions) {
    for (const audit::Difference& difference : condition.differences) {
      differences += html_paragraph(difference_text(condition, difference) + ".");
    }
  }
  std::string warnings;
  for (const latex::Note& warning : check.audit.warnings) {
    warnings += html_paragraph(line_text(warning.position) + ": " + warning.text + ".");
  }
  const std::string summary =
      html_tag("div",
               html_paragraph(conclusion_text(check)) + html_paragraph(tally_text(check)) +
                   html_paragraph("Each step is shown as Proviso read it. Proviso checks these "
                                  "steps, not the proof around them.",
                                  "faint"),
               "summary " + html_class(tone_of(check.verdict())));
  return html_document(
      {.title = "The steps of " + std::filesystem::path(check.audit.paper).filename().string(),
       .summary = summary,
       .sections = {{"fails", "False steps", rows(Status::fails, true)},
                    {"differences", "Statements that differ", differences},
                    {"unknown", "Unknown", rows(Status::unknown, true)},
                    {"conditional", "True given more", rows(Status::needs_hypothesis, true)},
                    {"holds", "Proved", rows(Status::holds, true)},
                    {"hypotheses", "Hypotheses and definitions",
                     rows(Status::needs_hypothesis, false)},
                    {"unread", "Unread", rows(Status::unread, false)},
                    {"warnings", "Warnings", warnings}},
       .version = version,
       .style = steps_style});
}

}  // namespace proviso::report
