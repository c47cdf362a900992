#include <algorithm>

#include "prove/statistics.hpp"
#include "report/check.hpp"
#include "report/explanation.hpp"
#include "report/findings.hpp"
#include "report/table.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

void add_condition_rows(Table& table, const SystemCheck& check, std::size_t index) {
  const Decision& decision = check.decisions[index];
  const BoundCondition& bound = check.bound.conditions[index];
  const Condition& condition = *bound.written;
  const bool holds = decision.verdict == Verdict::holds;
  const std::string examples = examples_text(check, index);
  table.add_row({condition.id,
                 {name_of(decision.verdict), tone_of(decision.verdict)},
                 {decision.method, Tone::faint},
                 !holds              ? finding_text(check, index)
                 : !examples.empty() ? examples
                 : decision.margin   ? margin_text(*decision.margin, bound.claim)
                                     : ""});
  if (holds) {
    return;
  }
  const std::optional<Excerpt>& culprit = check.culprits[index];
  const auto note = [&](const std::string& text) {
    if (!text.empty()) {
      table.add_line({"    " + text, Tone::plain});
    }
  };
  note(to_string(culprit ? culprit->position : condition.position) +
       (condition.description.empty() ? "" : ": " + condition.description));
  note(abbreviated(to_text(condition.formula), 200));
  note(holds_on_text(check, index));
  note(tight_text(check, index));
}

std::string conditions_text(const SystemCheck& check, bool colour, bool brief) {
  Table table = Table::headed({"id", "verdict", "method", "margin, or what went wrong"});
  SectionId section = top_level;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    if (brief && check.decisions[i].verdict == Verdict::holds) {
      continue;
    }
    if (const SectionId next = check.bound.conditions[i].written->section; next != section) {
      section = next;
      table.add_line({check.bound.system->sections[section].title, Tone::strong});
    }
    add_condition_rows(table, check, i);
  }
  return table_text(table, colour);
}

/// A brief report only counts a long list of assumptions.
std::vector<std::string> heading_texts(const BoundSystem& bound, bool brief) {
  constexpr std::ptrdiff_t most_brief_assumptions = 5;
  std::vector<std::string> texts = setup_texts(bound);
  const auto count = std::ranges::count(bound.system->assumptions, top_level, &Assumption::section);
  if (brief && count > most_brief_assumptions) {
    texts.erase(texts.end() - count, texts.end());
    texts.push_back(std::to_string(count) + " assumptions");
  }
  return texts;
}

}  // namespace

std::string check_text(const SystemCheck& check, bool colour, bool brief) {
  const System& system = *check.bound.system;
  std::string text =
      painted(system.title.empty() ? system.file : system.title, Tone::strong, colour) + "\n";
  if (const std::vector<std::string> setup = heading_texts(check.bound, brief); !setup.empty()) {
    text += wrapped(abbreviated(joined(setup, "; "), 1000));
  }
  if (!brief || check.verdict != Verdict::holds) {
    text += "\n" + conditions_text(check, colour, brief) + "\n";
  }
  text += painted(summary_text(check) + ".", tone_of(check.verdict), colour);
  if (check.tightest && check.decisions.size() > 1) {
    const Condition& tightest = *check.bound.conditions[*check.tightest].written;
    text +=
        printable(" Tightest: " + tightest.id +
                  (tightest.description.empty() ? "" : " (" + tightest.description + ")") + ".");
  }
  text += "\n";
  for (const CertifiedResult& result : check.results) {
    text += painted("Certified: " + result_text(result), Tone::strong, colour) + "\n";
  }
  for (const std::string& sentence : reservations_of(check)) {
    text += wrapped(sentence, 2);
  }
  if (!system.premises.empty()) {
    text += wrapped("Premises, not checked: " + joined(system.premises, "; "), 2);
  }
  return text + explanations_text(check, colour);
}

std::string statistics_text(const MethodStatistics& statistics, bool colour) {
  std::vector<std::pair<std::string, MethodCounts>> methods;
  std::ranges::copy(statistics.by_method(), std::back_inserter(methods));
  std::ranges::stable_sort(methods, std::greater(),
                           [](const auto& row) { return row.second.work; });
  std::int64_t all_work = 0;
  for (const auto& [name, counts] : methods) {
    all_work += counts.work;
  }
  Table table = Table::headed({"method", "tries", "successes", "verdicts", "work", "share"});
  for (const auto& [name, counts] : methods) {
    table.add_row({name, std::to_string(counts.tries), std::to_string(counts.successes),
                   std::to_string(counts.verdicts), std::to_string(counts.work),
                   std::to_string(100 * counts.work / std::max<std::int64_t>(all_work, 1)) + "%"});
  }
  return table_text(table, colour);
}

std::string unchecked_text(std::span<const UncheckedFile> files, bool colour) {
  std::vector<std::string> names;
  std::ranges::transform(files, std::back_inserter(names), &UncheckedFile::name);
  return files.empty()
             ? ""
             : "\n" + painted("Not checked: " + joined(names, ", ") + ".", Tone::bad, colour) +
                   "\n";
}

}  // namespace proviso::report
