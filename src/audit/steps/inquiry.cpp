#include "audit/steps/inquiry.hpp"

#include <algorithm>
#include <set>

#include "audit/steps/trees.hpp"
#include "expr/claim_parts.hpp"
#include "expr/constant.hpp"

namespace proviso::audit::steps {
namespace {

/// Fewer true samples than this may be an accident, such as a range of one point.
constexpr int fewest_true_samples = 3;
/// How many samples are tried as a witness before the provers look for one.
constexpr std::size_t most_witness_trials = 3;

/// Whether it only compares names and numbers.
bool is_range(const Premise& premise) {
  return std::ranges::all_of(premise.meaning.links, [](const Comparison& link) {
    return (link.left.parts().empty() || link.left.is_constant()) &&
           (link.right.parts().empty() || link.right.is_constant());
  });
}

/// The lower, the easier it is to check by hand.
std::int64_t awkwardness(const Substitution& point) {
  std::int64_t total = 0;
  for (const auto& entry : point) {
    const Rational& value = entry.second.number();
    total += value.bits() + (value.is_integer() ? 0 : 2) + (value.sign() < 0 ? 4 : 0) +
             (value == 0 || value == 1 ? 2 : 0);
  }
  return total;
}

}  // namespace

Premises operator+(Premises some, const Premises& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

Inquiry::Inquiry(const Library& paper, const Occurrence& occurrence, Meaning formula,
                 const ProveOptions& options)
    : library(paper), step(occurrence), meaning(std::move(formula)), options_(options) {
  Premises all = library.in_force(step, meaning.variables);
  for (Premise& implied : implied_premises(meaning)) {
    all.push_back(&own_.emplace_back(std::move(implied)));
  }
  const auto has_point = [](const Premises& some) {
    return survey_of(claim_from({}, some), Until::first_point).points > 0;
  };
  if (has_point(all)) {
    premises = std::move(all);
    return;
  }
  for (const Premise* premise : all) {
    if (has_point(premises + Premises{premise})) {
      premises.push_back(premise);
    } else {
      has_conflict |= premise->stated == nullptr || !premise->stated->is_guess;
    }
  }
}

// Nothing can stop in the middle of a sum or an integral, and a step has many attempts.
bool Inquiry::has_used_its_work() const {
  constexpr std::int64_t most_binder_work = 4'000'000;
  return (binder_work_done() - binder_work_before_) / options_.effort > most_binder_work;
}

Attempt Inquiry::prove(const Claim& claim, Thoroughness thoroughness) const {
  ProveOptions options = options_;
  options.margins = false;
  options.threads = 1;
  if (thoroughness != Thoroughness::quick && options.effort > 1) {
    thoroughness = Thoroughness::full;
  }
  Attempt attempt{claim};
  if (has_used_its_work()) {
    attempt.decision.obstacle = {Obstacle::Limit::work, ""};
    return attempt;
  }
  try {
    if (survey_of(claim, Until::first_counterexample).gaps == 0) {
      attempt.decision = decide_one(claim, 0, options, thoroughness);
      if (attempt.decision.verdict != Verdict::undefined) {
        return attempt;
      }
    }
    attempt = {where_defined(claim), {}, true};
    attempt.decision = decide_one(attempt.claim, 0, options, thoroughness);
  } catch (const EmptyRange&) {
    attempt.decision.verdict = Verdict::undefined;
  } catch (const TooLarge&) {
    attempt.decision.obstacle = {Obstacle::Limit::size, ""};
  }
  return attempt;
}

bool Inquiry::seems_true(const Premises& from) const {
  if (has_used_its_work()) {
    return false;
  }
  const Claim asked = claim(from);
  const Survey survey = survey_of(asked, Until::first_counterexample);
  const bool is_closed = std::ranges::all_of(
      asked.links, [](const Comparison& link) { return link.margin().is_constant(); });
  return survey.counterexamples.empty() && survey.trues >= (is_closed ? 1 : fewest_true_samples);
}

Premises Inquiry::needed(Premises from, Premises optional) const {
  const Survey whole = survey_of(claim(from), Until::first_counterexample);
  const auto suffices = [&](const Premises& some, bool may_add_gaps) {
    const Survey survey = survey_of(claim(some), Until::first_counterexample);
    return survey.counterexamples.empty() && (survey.trues > 0 || whole.trues == 0) &&
           (may_add_gaps || whole.gaps > 0 || survey.gaps == 0);
  };
  Premises least = from;
  std::erase_if(least, [&](const Premise* one) { return std::ranges::count(optional, one) > 0; });
  if (least.size() == from.size() || suffices(least, false)) {
    return least;
  }
  const auto size_of = [](const Premise* one) { return one->meaning.variables.size(); };
  std::ranges::stable_sort(optional, {}, size_of);
  for (auto one = optional.rbegin(); one != optional.rend(); ++one) {
    Premises fewer = from;
    // A plain range is kept if it gives the step its values.
    if (std::erase(fewer, *one) > 0 && suffices(fewer, !is_range(**one))) {
      from = std::move(fewer);
    }
  }
  return from;
}

std::optional<Witness> Inquiry::witness_of(const Claim& claim) const {
  std::vector<Substitution> points = survey_of(claim, Until::end).counterexamples;
  std::ranges::stable_sort(points, {}, awkwardness);
  points.resize(std::min(points.size(), most_witness_trials));
  for (const Substitution& point : points) {
    Claim there = claim;
    for (const Variable& variable : claim.variables) {
      std::ranges::copy(range_comparisons(variable), std::back_inserter(there.assumptions));
    }
    Attempt attempt = prove(substituted(std::move(there), point), Thoroughness::quick);
    if (attempt.fails() && attempt.decision.witness) {
      for (const auto& [variable, value] : point) {
        attempt.decision.witness->point.push_back(
            {variable.name(), value, enclose(value, default_precision).value});
      }
      return attempt.decision.witness;
    }
  }
  const Attempt attempt = prove(claim, Thoroughness::brief);
  return attempt.fails() ? attempt.decision.witness : std::nullopt;
}

const Premise* Inquiry::propose(syntax::Node formula) {
  return &own_.emplace_back(plain_premise({std::move(formula)}));
}

syntax::Node Inquiry::term(const std::string& variable) const {
  const auto found = meaning.quantities.find(variable);
  return found == meaning.quantities.end() ? name_node(variable) : found->second;
}

std::vector<std::string> Inquiry::free_variables() const {
  std::set<std::string> names;
  for (const Comparison& link : claim(premises).links) {
    for (const Expr& side : {link.left, link.right}) {
      names.insert(side.variables().begin(), side.variables().end());
    }
  }
  return {names.begin(), names.end()};
}

Premises Inquiry::positivity() {
  const Claim asked = claim(premises);
  Premises positive;
  for (const std::string& name : free_variables()) {
    const auto variable = std::ranges::find(asked.variables, name, &Variable::name);
    const bool is_real = std::ranges::any_of(library.said_of(name, step), [&](const Stated* one) {
      return (one->form == Stated::Form::real || one->is_note) && one->subject == name;
    });
    if (is_real || (variable->lower && variable->lower->value.is_constant())) {
      continue;
    }
    positive.push_back(propose(comparison_node(term(name), Relation::greater, number_node("0"))));
    if (survey_of(claim_from({}, premises + positive), Until::first_point).points == 0) {
      positive.pop_back();
    }
  }
  return positive;
}

}  // namespace proviso::audit::steps
