#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "prove/caveats.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"
#include "scheduling/report/crosscheck.hpp"
#include "scheduling/report/facts.hpp"
#include "scheduling/report/simulation_parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using crosscheck::Conclusion;
using crosscheck::CrossValidation;
using crosscheck::LemmaRecord;
using crosscheck::Trial;

constexpr int most_instance_characters = 1000;

/// Seven digits, and never a long fraction.
std::string short_real_text(const schedule::Real& value, int digits = 7) {
  const Quantity quantity = value.quantity();
  const bool is_plain = quantity.exact && quantity.exact->bits() <= 16;
  return number_text(quantity.enclosure, is_plain ? quantity.exact : std::nullopt, digits);
}

std::string claimed_ratio_text(const CrossValidation& result) {
  const Quantity ratio = result.ratio.value().quantity();
  const std::string exact = number_text(ratio.enclosure, ratio.exact, 17);
  // A fraction is hard to hold against the decimal beside it.
  return (result.certified ? "the certified " : "the claimed ") +
         (exact.find('/') == std::string::npos ? exact : number_text(ratio.enclosure, {}, 17));
}

std::string ratio_sentence(const CrossValidation& result) {
  const Trial& worst = result.trials[result.worst];
  const std::string found =
      equation_text("Worst ratio found", short_real_text(worst.tally.worst.ratio)) + ", ";
  if (worst.standing == Trial::Standing::exceeds) {
    return found + "which exceeds " + claimed_ratio_text(result) + " by " +
           short_real_text(-result.gap, 3) + ".";
  }
  const bool settled =
      std::none_of(result.trials.begin(), result.trials.end(),
                   [](const Trial& trial) { return trial.standing == Trial::Standing::unsettled; });
  return found + (settled ? "within " : "but not every search is settled against ") +
         claimed_ratio_text(result) + ".";
}

std::string trial_scope_text(const Trial& trial, const CrossValidation& result) {
  const std::string jobs = "at most " + counted(trial.jobs, "job");
  switch (trial.kind) {
    case Trial::Kind::grid:
      return fmt::format("{} on grid {},{}, {}", counted(trial.tally.instances, "instance"),
                         result.grid.last_release, result.grid.largest_size, jobs);
    case Trial::Kind::continuous:
      return (trial.obstacle.empty() ? "all real instances, " : "some real instances, ") + jobs;
    case Trial::Kind::adversary:
      return counted(trial.tally.instances, "instance") + " by local search, " + jobs;
    default: return "a known hard instance of " + counted(trial.jobs, "job");
  }
}

std::string exhausted_text(const CrossValidation& result) {
  const Trial& grid = result.trials.front();
  std::string text = "Covered " + counted(grid.tally.instances, "grid instance") + " of at most " +
                     counted(grid.jobs, "job");
  for (const Trial& trial : result.trials) {
    if (trial.kind == Trial::Kind::continuous && trial.obstacle.empty()) {
      text += ", all real ones of at most " + std::to_string(trial.jobs);
    }
  }
  return text + ".";
}

std::string lemma_outcome_text(const LemmaRecord& record) {
  if (!record.applies) {
    return "not claimed for alpha > 1";
  }
  if (record.violated > 0) {
    return "violated on " + counted(record.violated, "instance");
  }
  return record.unsettled > 0 ? "unsettled on " + counted(record.unsettled, "instance") : "holds";
}

std::string failed_conditions_text(const SystemCheck& check) {
  std::string text;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    if (check.decisions[i].verdict != Verdict::holds) {
      const std::string finding = finding_text(check, i);
      text += wrapped(printable("Condition " + check.bound.conditions[i].written->id +
                                (finding.starts_with("at ") ? " " : ": ") + finding),
                      2);
    }
  }
  return text;
}

std::string named_facts_text(const crosscheck::FactTests& facts, bool colour, bool brief) {
  if (facts.records.empty()) {
    return "";
  }
  std::string text = brief ? wrapped(fact_summary_text(facts), 2)
                           : "\n" + table_text(fact_table(facts), colour, 2) + "\n" +
                                 wrapped(fact_scope_text(facts), 2);
  for (const std::string& violation : fact_violation_texts(facts)) {
    text += wrapped(printable(violation), 2);
  }
  return text;
}

std::string simulated_text(const CrossValidation& result, bool colour, bool brief) {
  std::string text;
  if (!brief) {
    text += "\n" + table_text(trial_table(result), colour, 2) + "\n" +
            table_text(lemma_table(result), colour, 2) + "\n" +
            wrapped(lemma_scope_text(result), 2);
  }
  for (const std::string& violation : lemma_violation_texts(result)) {
    text += wrapped(violation, 2);
  }
  text += named_facts_text(result.facts, colour, brief);
  for (const Trial& trial : result.trials) {
    if (!trial.obstacle.empty()) {
      text += wrapped("Incomplete (" + trial.name + "): " + trial.obstacle + ".", 2);
    }
  }
  if (brief) {
    const crosscheck::LemmaTally& lemmas = result.lemmas.tally;
    text += wrapped(exhausted_text(result) + (lemmas.any_violated() ? ""
                                              : lemmas.any_unsettled() || !result.lemmas.finished
                                                  ? " The lemmas are not settled."
                                                  : " The lemmas hold."),
                    2);
  }
  if (!brief || result.trials[result.worst].standing == Trial::Standing::exceeds) {
    text += wrapped(worst_instance_text(result), 2);
  }
  if (result.trials[result.worst].standing == Trial::Standing::exceeds) {
    return text;
  }
  if (!brief) {
    return text + wrapped(blind_spot_text(result), 2);
  }
  return text + "Simulation gives lower bounds only" +
         (result.unseen_margin ? ", and cannot see the margin of " +
                                     short_real_text(*result.unseen_margin, 3) + " below 3/2.\n"
                               : ": other instances may be worse.\n");
}

}  // namespace

Tone tone_of(Conclusion conclusion) {
  if (conclusion == Conclusion::consistent) {
    return Tone::good;
  }
  return conclusion == Conclusion::unknown ? Tone::doubtful : Tone::bad;
}

std::string conclusion_text(const CrossValidation& result) {
  std::string text = summary_text(result.check) + ". ";
  if (!result.certified && result.check.verdict == Verdict::holds) {
    text += "The ratio is withheld: " + result.check.withheld + ". ";
  }
  for (const std::string& caveat : caveats_of(result.check.bound)) {
    text += caveat + " ";
  }
  if (const std::int64_t violated = result.facts.count(crosscheck::FactRecord::Outcome::violated);
      violated > 0) {
    text += "Runs violate " + counted(violated, "named fact") + ". ";
  }
  return text + (result.not_simulated.empty()
                     ? ratio_sentence(result)
                     : "Nothing was simulated: " + result.not_simulated + ".");
}

Table trial_table(const CrossValidation& result) {
  constexpr std::array standings{"", "exceeds", "unsettled"};
  Table table = Table::headed({"search", "covered", "worst ratio", ""});
  for (const Trial& trial : result.trials) {
    table.add_row({trial.name, trial_scope_text(trial, result),
                   trial.tally.is_sharp() ? short_real_text(trial.tally.worst.ratio)
                                          : number_text(trial.tally.ratio_enclosure()),
                   standings.at(static_cast<std::size_t>(trial.standing))});
  }
  return table;
}

Table lemma_table(const CrossValidation& result) {
  constexpr std::array statements{
      "W(s,t) <= (m-1) alpha P^(s,t)", "P_opt(0,t) - P(0,t) <= mt/4 + W(0,t)",
      "no machine idles while a job is pending", "each started job is a longest pending one",
      "no start is too early, or during a lock"};
  Table table = Table::headed({"lemma", "statement", "outcome", "closest left/right"});
  for (const LemmaRecord& record : result.lemmas.tally.records()) {
    const schedule::LemmaCheck& check = record.check;
    table.add_row(
        {name_of(record.lemma), statements.at(static_cast<std::size_t>(record.lemma)),
         lemma_outcome_text(record),
         check.violated || check.closeness == 0 ? "" : short_real_text(check.left / check.right)});
  }
  return table;
}

std::string lemma_scope_text(const CrossValidation& result) {
  const crosscheck::LemmaSweep& sweep = result.lemmas;
  std::string text = "The lemmas were checked at every event time of " +
                     counted(sweep.tally.instances(), "instance");
  if (!sweep.finished) {
    return text + ", until --timeout or Ctrl-C.";
  }
  text += ": ";
  if (sweep.exhausted_jobs > 0) {
    text += "all on the grid with at most " + counted(sweep.exhausted_jobs, "job") + ", ";
  }
  if (sweep.sampled > 0) {
    text += counted(sweep.sampled, "random one") + " with more, ";
  }
  return text + (text.ends_with(": ") ? "" : "and ") + "the worst of each search.";
}

std::vector<std::string> lemma_violation_texts(const CrossValidation& result) {
  std::vector<std::string> texts;
  for (const LemmaRecord& record : result.lemmas.tally.records()) {
    if (record.violated > 0) {
      const std::string from = short_real_text(record.check.from);
      const std::string to = short_real_text(record.check.to);
      texts.push_back(
          fmt::format("The {} lemma is violated {} on (release, size): {}", name_of(record.lemma),
                      from == to ? "at time " + to : fmt::format("from time {} to {}", from, to),
                      abbreviated(instance_text(record.instance), most_instance_characters)));
    }
  }
  if (const crosscheck::LemmaTally& tally = result.lemmas.tally; tally.any_unsettled()) {
    texts.push_back(
        "Two values could be neither told apart nor shown equal on (release, size): " +
        abbreviated(instance_text(tally.unsettled_instance()), most_instance_characters));
  }
  return texts;
}

std::string worst_instance_text(const CrossValidation& result) {
  return "Worst instance (release, size): " +
         abbreviated(instance_text(result.trials[result.worst].tally.worst.jobs),
                     most_instance_characters);
}

std::string blind_spot_text(const CrossValidation& result) {
  const Trial& worst = result.trials[result.worst];
  if (worst.standing == Trial::Standing::exceeds) {
    return "";
  }
  const std::string text =
      "Simulation gives lower bounds only: an instance that was not tried may be worse. ";
  if (compare(result.gap, 0) == Signs::zero) {
    return text + "No lower ratio can hold.";
  }
  return text + "Any ratio down to " + short_real_text(worst.tally.worst.ratio) +
         " would have passed as well" +
         (result.unseen_margin ? ", so simulation cannot see the margin of " +
                                     short_real_text(*result.unseen_margin, 3) +
                                     " below LPT's 3/2: that rests on the proof alone."
                               : ".");
}

std::string crosscheck_text(const CrossValidation& result, bool colour, bool brief) {
  const System& system = *result.check.bound.system;
  std::string text;
  if (!brief) {
    text = painted(system.title.empty() ? system.file : system.title, Tone::strong, colour) + "\n" +
           wrapped(abbreviated(joined(setup_texts(result.check.bound), "; "), 1000)) + "\n";
  }
  text += fmt::format("Cross-validation at {}: {}\n", algorithm_text(result.parameters),
                      painted(name_of(result.conclusion), tone_of(result.conclusion), colour)) +
          wrapped(printable(conclusion_text(result)), 2) + failed_conditions_text(result.check);
  return result.not_simulated.empty() ? text + simulated_text(result, colour, brief) : text;
}

}  // namespace proviso::report
