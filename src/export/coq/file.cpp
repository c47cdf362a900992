#include <algorithm>

#include "export/coq.hpp"
#include "export/coq/library.hpp"
#include "export/coq/theorem.hpp"
#include "prove/caveats.hpp"
#include "support/text.hpp"

namespace proviso {
namespace coq {
namespace {

using Words = std::set<std::string, std::less<>>;

// Coq ends a comment at *), nests one at (*, and reads strings inside it.
std::string comment_text(const std::string& text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (!safe.empty() && ((safe.back() == '(' && c == '*') || (safe.back() == '*' && c == ')'))) {
      safe += ' ';
    }
    safe += c == '"' ? '\'' : c;
  }
  return safe;
}

void note_words(std::string_view text, Words& words) {
  for (const std::string_view word : words_of(text)) {
    words.emplace(word);
  }
}

std::vector<std::string> paragraphs_of(std::string_view text) {
  std::vector<std::string> paragraphs;
  for (text = trimmed(text); !text.empty();) {
    const std::size_t end = std::min(text.find("\n\n"), text.size());
    paragraphs.emplace_back(text.substr(0, end));
    text = trimmed(text.substr(end));
  }
  return paragraphs;
}

// The paragraphs that `words` name, and those that they use, whose words are added.
std::string needed_part(const std::vector<std::string>& paragraphs, Words& words,
                        const char* separator = "\n\n") {
  std::vector<const std::string*> kept;
  for (auto paragraph = paragraphs.rbegin(); paragraph != paragraphs.rend(); ++paragraph) {
    if (words.contains(words_of(std::string_view(*paragraph).substr(0, 100)).at(1))) {
      note_words(*paragraph, words);
      kept.push_back(&*paragraph);
    }
  }
  std::string text;
  std::for_each(kept.rbegin(), kept.rend(),
                [&](const std::string* part) { text += *part + separator; });
  return text;
}

std::string reason_against(const Decision& decision) {
  switch (decision.verdict) {
    case Verdict::fails: return "it fails";
    case Verdict::undefined: return "it is undefined at some point";
    case Verdict::unknown: return "Proviso could not decide it";
    default: return decision.evidence ? "" : "the method that decided it gives no proof";
  }
}

std::string heading(const SystemCheck& check, const std::vector<Omission>& omissions) {
  const System& system = *check.bound.system;
  std::string text =
      "(* " + comment_text(system.title.empty() ? system.file : system.title) + "\n\n";
  text += fmt::format("   Exported by Proviso: {} of {} conditions. The theorems are at the end.\n",
                      check.decisions.size() - omissions.size(), check.decisions.size());
  for (const Setting& setting : check.bound.options.settings) {
    text += "   Set: " + comment_text(setting.name + " = " + setting.value) + "\n";
  }
  for (const std::string& premise : system.premises) {
    text += "   Not checked here: " + comment_text(premise) + "\n";
  }
  for (const std::string& caveat : caveats_of(check.bound)) {
    text += "   " + comment_text(caveat) + "\n";
  }
  for (const Omission& omission : omissions) {
    text +=
        "   NOT EXPORTED: condition " + comment_text(omission.id + ": " + omission.reason) + "\n";
  }
  return text + "*)\n\n";
}

// The proofs come before the author's names, so that none of those can get in their way.
std::string assembled(const StepLemmas& steps, const std::string& proofs,
                      const std::string& statements) {
  Words words;
  note_words(proofs, words);
  const std::string used_steps = needed_part(steps.paragraphs(), words, "\n");
  std::string lemmas;
  for (const std::string_view part :
       {law_lemmas, calculus_lemmas, ratio_lemmas, arithmetic_lemmas}) {
    lemmas.insert(0, needed_part(paragraphs_of(part), words));
  }
  const bool uses_intervals = words.contains("interval");
  note_words(statements, words);
  return fmt::format(
      "From Coq Require Import Reals.\nFrom Coq Require QArith Qreals Lra Lia.\n{}"
      "Local Open Scope R_scope.\n\n{}"
      "(* Coq checks this module, so a reader may skip it. *)\nModule Proofs.\n\n"
      "Import QArith Qreals Lra Lia{}.\nLocal Open Scope R_scope.\n"
      "Local Unset Lia Cache.\nLocal Unset Nra Cache.\n\n{}{}\n{}End Proofs.\n\n"
      "(* In Coq, x / 0, ln 0 and sqrt (-1) are numbers. So each theorem also says that its "
      "formulas\n"
      "   never meet such a case, and NAME_defined says so of the formula of NAME. *)\n\n{}",
      uses_intervals ? "From Interval Require Tactic.\n" : "",
      needed_part(paragraphs_of(vocabulary), words), uses_intervals ? " Interval.Tactic" : "",
      lemmas, used_steps, proofs, statements);
}

std::string theorem_text(const std::string& name, const Condition& written,
                         const Theorem& theorem) {
  const std::vector<std::string> names(theorem.definitions.begin(), theorem.definitions.end());
  return fmt::format("(* {} *)\nTheorem {} :\n  {}.\nProof. {}exact Proofs.{}. Qed.\n\n",
                     comment_text("Condition " + written.id +
                                  (written.description.empty() ? "" : ": " + written.description)),
                     name, theorem.shown,
                     names.empty() ? "" : "cbv beta delta [" + joined(names, " ") + "]. ", name);
}

}  // namespace
}  // namespace coq

Exported export_coq(const SystemCheck& check, const Deadline& deadline) {
  coq::Formulas formulas(check.bound);
  coq::StepLemmas steps;
  Exported exported;
  std::string proofs;
  std::string theorems;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const BoundCondition& condition = check.bound.conditions[i];
    std::string reason = coq::reason_against(check.decisions[i]);
    try {
      if (reason.empty()) {
        coq::Script script(steps, deadline);
        const coq::Theorem theorem =
            theorem_of(check.bound, condition, *check.decisions[i].evidence, formulas, script);
        const std::string name = formulas.claim_name("condition_" + condition.written->id);
        proofs += fmt::format("Lemma {} :\n  {}.\nProof.\n{}Qed.\n\n", name, theorem.unfolded,
                              theorem.proof);
        theorems += coq::theorem_text(name, *condition.written, theorem);
      }
    } catch (const coq::Unsupported& obstacle) {
      reason = obstacle.what();
    } catch (const TooLarge&) {
      reason = "its proof has a polynomial or a number that is too large";
    }
    if (!reason.empty()) {
      exported.omissions.push_back({condition.written->id, reason});
    }
  }
  std::string statements;
  for (const std::string& definition : formulas.definitions()) {
    statements += definition + "\n\n";
  }
  statements += theorems;
  exported.text = coq::heading(check, exported.omissions) +
                  std::string(trimmed(coq::assembled(steps, proofs, statements))) + "\n";
  return exported;
}

}  // namespace proviso
