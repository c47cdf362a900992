#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "kernel/evidence.hpp"
#include "prove/explain/wording.hpp"
#include "prove/margin.hpp"
#include "support/text.hpp"

namespace proviso {
namespace proof {
namespace {

/// About two pages.
constexpr std::size_t most_narrated_steps = 60;
/// A case that gets fewer would be little but a summary.
constexpr std::size_t least_steps_for_a_case = 6;
/// A bisection with more steps is better told in one sentence.
constexpr std::size_t most_bisection_steps = 4;
constexpr std::size_t most_listed_labels = 12;

bool has_more_steps_than(const Tree& root, std::size_t limit) {
  std::vector<const Tree*> open{&root};
  for (std::size_t steps = 0; !open.empty(); ++steps) {
    if (steps == limit) {
      return true;
    }
    const Tree* tree = open.back();
    open.pop_back();
    for (const Derivation& premise : tree->premises) {
      open.push_back(premise.get());
    }
  }
  return false;
}

std::string short_list(std::vector<std::string> items, std::size_t most) {
  if (items.size() > most) {
    const std::size_t more = items.size() - most;
    items.resize(most);
    items.push_back("and " + std::to_string(more) + " more");
  }
  return joined(items, ", ");
}

Sentence what_remains(const Goal& goal) {
  return Sentence{" It remains to show "} + sentence_of(goal.claim) + Sentence{"."};
}

/// The most frequent first.
std::vector<std::pair<std::string, std::size_t>> by_frequency(
    const std::map<std::string, std::size_t>& counts) {
  std::vector<std::pair<std::string, std::size_t>> items(counts.begin(), counts.end());
  std::ranges::stable_sort(items, std::greater(), [](const auto& item) { return item.second; });
  return items;
}

/// What a part of a proof that is not narrated comes to.
struct ProofTally {
  std::size_t steps = 0;
  std::size_t cases = 0;
  std::map<std::string, std::size_t> splits;
  std::map<std::string, std::size_t> closings;
  AssumptionSet used;
};

class Narrator {
 public:
  Narrator(const System& system, const Deadline& deadline) : system_(system), tracer_(deadline) {}

  /// The steps from `spot` on, about `allowance` of them. `subject` is empty if its claim has just
  /// been stated.
  std::vector<Passage> narrate(Spot spot, std::size_t allowance, Sentence subject) {
    std::vector<Passage> passages;
    for (;; allowance -= allowance > 0 ? 1 : 0) {
      if (is_too_long(spot, allowance)) {
        passages.push_back(summary_of(std::move(spot)));
        return passages;
      }
      AssumptionSet uses;
      tracer_.add_uses(spot, uses);
      std::vector<Spot> premises = tracer_.premises_of(spot);
      used_.insert(uses.begin(), uses.end());
      const Sentence claim = subject.empty() ? Sentence{"This"} : subject;
      if (auto sum = sum_at(spot, premises, allowance, claim)) {
        passages.push_back(*std::move(sum));
        return passages;
      }
      Passage passage{step_sentence(spot, premises, claim)};
      if (!passage.text.empty()) {
        passage.text.emplace_back((uses.empty() ? "" : ", by " + labels(uses)) + ".");
      }
      if (!carries_on(spot)) {
        passage.below = spot.branches() ? cases(spot.goal, std::move(premises), allowance)
                                        : side_conditions(std::move(premises), allowance * 3 / 4);
        passages.push_back(std::move(passage));
        return passages;
      }
      Spot next = std::move(premises.back());
      premises.pop_back();
      const bool is_lemma = std::holds_alternative<Lemma>(spot.tree->rule);
      passage.below = is_lemma && !passage.text.empty()
                          ? narrate(std::move(premises[0]), allowance / 2, {})
                          : side_conditions(std::move(premises), allowance / 2);
      if (next.goal.claim != spot.goal.claim) {
        passage.text = passage.text + what_remains(next.goal);
      }
      subject = passage.text.empty() && passage.below.empty() ? subject
                : next.goal.claim != spot.goal.claim && passage.below.empty()
                    ? Sentence{}
                    : sentence_of(next.goal.claim);
      if (std::holds_alternative<Monotone>(spot.tree->rule)) {
        subject = Sentence{"There, "} + sentence_of(next.goal.claim);
      }
      if (passage.text.empty()) {
        std::ranges::move(passage.below, std::back_inserter(passages));
      } else {
        passages.push_back(std::move(passage));
      }
      spot = std::move(next);
    }
  }

  /// Notes what the steps from `root` on use, and counts them.
  ProofTally tally(Spot root) {
    ProofTally tally;
    // Bisection makes trees too deep for recursion. The flag is set outside side conditions.
    std::vector<std::pair<Spot, bool>> open;
    open.emplace_back(std::move(root), true);
    while (!open.empty() && !tracer_.is_exhausted()) {
      const auto [spot, is_main] = std::move(open.back());
      open.pop_back();
      ++tally.steps;
      tracer_.add_uses(spot, tally.used);
      const bool goes_on = carries_on(spot);
      if (is_main && spot.branches()) {
        ++tally.splits[split_subject(spot)];
      } else if (is_main && !goes_on) {
        ++tally.cases;
        ++tally.closings[closing_words(spot.tree->rule)];
      }
      std::vector<Spot> premises = tracer_.premises_of(spot);
      for (Spot& premise : premises) {
        const bool is_case = spot.branches() || (goes_on && &premise == &premises.back());
        open.emplace_back(std::move(premise), is_main && is_case);
      }
    }
    is_complete_ = is_complete_ && open.empty();
    used_.insert(tally.used.begin(), tally.used.end());
    return tally;
  }

  [[nodiscard]] bool may_use(const Assumption& assumption) const {
    return !is_complete_ || used_.contains(&assumption);
  }

 private:
  static bool is_too_long(const Spot& spot, std::size_t allowance) {
    if (std::holds_alternative<Linear>(spot.tree->rule)) {
      return false;
    }
    if (!spot.branches()) {
      return allowance == 0 && has_more_steps_than(*spot.tree, least_steps_for_a_case);
    }
    if (std::holds_alternative<Split>(spot.tree->rule) && spot.tree->premises.size() == 2 &&
        std::ranges::any_of(spot.tree->premises, [](const Derivation& part) {
          return std::holds_alternative<Split>(part->rule);
        })) {
      return has_more_steps_than(*spot.tree, std::min(allowance, most_bisection_steps));
    }
    return allowance < least_steps_for_a_case * spot.tree->premises.size() &&
           has_more_steps_than(*spot.tree, allowance);
  }

  /// A step by rule Linear, or a supposition and such a step, which read as one.
  std::optional<Passage> sum_at(const Spot& spot, std::vector<Spot>& premises,
                                std::size_t allowance, const Sentence& claim) {
    const bool is_direct = spot.supposes_opposite();
    const Spot& adding = is_direct ? premises[0] : spot;
    std::optional<Passage> sum = std::holds_alternative<Linear>(adding.tree->rule)
                                     ? sum_passage(adding, system_, is_direct, claim)
                                     : std::nullopt;
    if (sum) {
      tracer_.add_uses(adding, used_);
      sum->text.emplace_back(sum->sum.empty() ? "." : ":");
      sum->below = side_conditions(is_direct ? tracer_.premises_of(adding) : std::move(premises),
                                   allowance / 2);
    }
    return sum;
  }

  std::vector<Passage> cases(const Goal& whole, std::vector<Spot> parts, std::size_t allowance) {
    std::vector<Passage> passages;
    const std::string outer = case_number_;
    for (Spot& part : parts) {
      case_number_ = outer + (outer.empty() ? "" : ".") + std::to_string(passages.size() + 1);
      const Sentence condition = case_sentence(whole, part.goal);
      const std::string number = "Case " + case_number_;
      const bool is_new = part.goal.claim != whole.claim;
      const Sentence heading =
          Sentence{number + (condition.empty() ? "" : ": ")} + condition + Sentence{"."};
      passages.push_back({is_new ? heading + what_remains(part.goal) : heading});
      passages.back().below = narrate(std::move(part), allowance / parts.size(),
                                      is_new ? Sentence{} : Sentence{"The claim"});
    }
    case_number_ = outer;
    return passages;
  }

  /// Those that a reader would not stop at are left out.
  std::vector<Passage> side_conditions(std::vector<Spot> spots, std::size_t allowance) {
    std::vector<Passage> passages;
    for (Spot& spot : spots) {
      const Fact claim = spot.goal.claim;
      if (claim.signs == Signs::any || claim.expr.is_number()) {
        tally(std::move(spot));
        continue;
      }
      std::vector<Passage> steps =
          narrate(std::move(spot), allowance / spots.size(), sentence_of(claim));
      const bool states_claim =
          steps.size() == 1 && !std::holds_alternative<std::string>(steps[0].text.front());
      passages.push_back(states_claim
                             ? std::move(steps[0])
                             : Passage{Sentence{"We need "} + sentence_of(claim) + Sentence{"."},
                                       {},
                                       std::move(steps)});
    }
    return passages;
  }

  [[nodiscard]] std::string split_subject(const Spot& spot) const {
    const Rule& rule = spot.tree->rule;
    if (const auto* split = std::get_if<Split>(&rule)) {
      return "the range of " + split->variable;
    }
    if (const auto* alternatives = std::get_if<Alternatives>(&rule)) {
      const Assumption* assumption = spot.origins[alternatives->fact].assumption;
      return assumption != nullptr ? label_of(*assumption, system_) : "the claim's parts";
    }
    return std::holds_alternative<Residues>(rule) ? "remainders"
           : std::holds_alternative<Cases>(rule)  ? "signs"
                                                  : "the branches of functions";
  }

  [[nodiscard]] std::string labels(const AssumptionSet& assumptions) const {
    const std::vector<const Assumption*> list(assumptions.begin(), assumptions.end());
    return labels_of(list, system_, most_listed_labels);
  }

  Passage summary_of(Spot spot) {
    const ProofTally found = tally(std::move(spot));
    std::vector<std::string> splits;
    for (const auto& [subject, count] : by_frequency(found.splits)) {
      splits.push_back(subject);
    }
    std::vector<std::string> closings;
    for (const auto& [words, count] : by_frequency(found.closings)) {
      closings.push_back(found.closings.size() > 1 ? words + " (" + std::to_string(count) + ")"
                                                   : words);
    }
    const std::string at_least = tracer_.is_exhausted() ? "at least " : "";
    std::string text = "This takes " + at_least +
                       (splits.empty() ? std::to_string(found.steps) + " more steps"
                                       : std::to_string(found.cases) + " cases, split on " +
                                             short_list(splits, most_listed_labels));
    if (!closings.empty()) {
      text += (splits.empty() ? ", and ends " : ", and settled ") + joined(closings, " and ");
    }
    return {{text + (found.used.empty() ? "." : ", using " + labels(found.used) + ".")}};
  }

  const System& system_;
  Tracer tracer_;
  AssumptionSet used_;
  bool is_complete_ = true;
  /// "2.1" inside the first case of the second.
  std::string case_number_;
};

/// The origins of the facts of a condition's goals.
class RootOrigins {
 public:
  RootOrigins(const BoundSystem& bound, const BoundCondition& condition) {
    const std::vector<const Assumption*> assumed = bound.assumed_by(condition);
    for (std::size_t i = 0; i < assumed.size(); ++i) {
      const Comparison& link = condition.claim.assumptions[i];
      const syntax::Node& formula = assumed[i]->formula;
      const bool is_whole = formula.kind == syntax::Kind::chain && formula.children.size() == 2;
      origins_[link.margin()].try_emplace(link.wanted(),
                                          Origin{Origin::Kind::assumption, assumed[i], is_whole});
    }
  }

  [[nodiscard]] Spot spot_of(const Theorem& theorem) {
    Spot spot{theorem.goal(), {}, theorem.derivation().get()};
    spot.origins.reserve(spot.goal.facts.size());
    for (const Fact& fact : spot.goal.facts) {
      // goals_of makes facts of assumptions and of ends, and of nothing else.
      spot.origins.push_back(
          origins_[fact.expr].try_emplace(fact.signs, Origin{Origin::Kind::range}).first->second);
    }
    return spot;
  }

 private:
  std::unordered_map<Expr, std::map<Signs, Origin>> origins_;
};

bool is_in_scope(const System& system, const Assumption& assumption, SectionId section) {
  while (section != assumption.section && section != top_level) {
    section = system.sections[section].parent;
  }
  return section == assumption.section;
}

}  // namespace
}  // namespace proof

Explanation explain(const BoundSystem& bound, const BoundCondition& condition,
                    const Evidence& evidence, const Deadline& deadline) {
  using proof::operator+;
  const System& system = *bound.system;
  const std::vector<Comparison>& links = condition.claim.links;
  const std::size_t first_link = evidence.proofs.size() - links.size();
  proof::Narrator narrator(system, deadline);
  proof::RootOrigins origins(bound, condition);
  Explanation explanation;
  for (std::size_t i = 0; i < evidence.proofs.size(); ++i) {
    proof::Spot root = origins.spot_of(*evidence.proofs[i]);
    if (i < first_link) {
      narrator.tally(std::move(root));  // That an assumption has a value.
      continue;
    }
    const Comparison& link = links[i - first_link];
    const Sentence claim = proof::is_formula_link(link) ? Sentence{link.left} : Sentence{link};
    std::vector<Passage> steps = narrator.narrate(std::move(root), proof::most_narrated_steps, {});
    if (links.size() == 1) {
      explanation.steps = std::move(steps);
    } else {
      explanation.steps.push_back(
          {Sentence{"We show "} + claim + Sentence{"."}, {}, std::move(steps)});
    }
  }
  for (const Assumption& assumption : system.assumptions) {
    if (proof::is_in_scope(system, assumption, condition.written->section)) {
      (narrator.may_use(assumption) ? explanation.used : explanation.not_needed)
          .push_back(&assumption);
    }
  }
  return explanation;
}

std::string label_of(const Assumption& assumption, const System& system) {
  if (!assumption.name.empty()) {
    return assumption.name;
  }
  const Position& position = assumption.position;
  const bool is_included = position.source && position.source->name != system.file;
  return (is_included ? position.source->name + ":" : "line ") + std::to_string(position.line);
}

std::string labels_of(std::span<const Assumption* const> assumptions, const System& system,
                      std::size_t most) {
  std::vector<std::string> items;
  std::set<int> lines;
  for (const Assumption* assumption : assumptions) {
    if (std::string label = label_of(*assumption, system); label.starts_with("line ")) {
      lines.insert(assumption->position.line);
    } else {
      items.push_back(std::move(label));
    }
  }
  std::string word = lines.size() > 1 ? "lines " : "line ";
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const int first = *line;
    while (lines.contains(*line + 1)) {
      ++line;
    }
    items.push_back(std::exchange(word, "") + std::to_string(first) +
                    (*line == first ? "" : "-" + std::to_string(*line)));
  }
  return proof::short_list(std::move(items), most);
}

}  // namespace proviso
