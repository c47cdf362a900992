#include "prove/search/search.hpp"

#include <algorithm>
#include <unordered_set>

#include "expr/recurrence.hpp"
#include "number/polynomial.hpp"
#include "prove/search/points.hpp"
#include "prove/search/strategy.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace {

/// Sets a variable for the length of a scope.
template <typename T>
class Scoped {
 public:
  Scoped(T& variable, T value) : variable_(variable), saved_(std::exchange(variable, value)) {}
  Scoped(const Scoped&) = delete;
  Scoped& operator=(const Scoped&) = delete;
  ~Scoped() { variable_ = saved_; }

 private:
  T& variable_;
  T saved_;
};

bool is_worth_retrying(std::int64_t work, std::int64_t work_before) {
  return work * retry_share > work_before;
}

// A proof of this is a proof of `goal`, as no rule looks at a side that nothing mentions.
Goal without_unused_sides(const Goal& goal) {
  const std::vector<std::string>& in_claim = goal.claim.expr.variables();
  std::unordered_set<std::string_view> used(in_claim.begin(), in_claim.end());
  for (const Fact& fact : goal.facts) {
    used.insert(fact.expr.variables().begin(), fact.expr.variables().end());
  }
  Goal pruned{{}, goal.facts, goal.claim};
  std::copy_if(goal.box.begin(), goal.box.end(), std::back_inserter(pruned.box),
               [&](const Side& side) { return used.contains(side.name); });
  return pruned;
}

// The variable that `rule` replaced and what took its place in premise `index`, if any.
Substitution replaced_variable(const Rule& rule, std::size_t index) {
  if (const auto* change = std::get_if<Change>(&rule);
      change != nullptr && change->target.op() == Op::variable) {
    return {{change->target, change->replacement}};
  }
  if (const auto* between = std::get_if<Between>(&rule)) {
    const Expr t = Expr::variable(between->fraction);
    return {{Expr::variable(between->variable),
             between->lower + t * (between->upper - between->lower)}};
  }
  if (const auto* residues = std::get_if<Residues>(&rule)) {
    // Right unless an empty class was left out; a wrong guess is only a poor candidate.
    return {{Expr::variable(residues->variable),
             residues->modulus * Expr::variable(residues->quotient) + index}};
  }
  return {};
}

}  // namespace

Substitution substitution_of(const Assignment& point) {
  Substitution values;
  for (const auto& [name, value] : point) {
    values.emplace_back(Expr::variable(name), value);
  }
  return values;
}

std::size_t GoalHash::operator()(const Goal& goal) const {
  std::size_t hash = goal.claim.expr.hash() + static_cast<std::size_t>(goal.claim.signs);
  for (const Fact& fact : goal.facts) {
    hash = hash * 1'000'003 + fact.expr.hash();
  }
  for (const Side& side : goal.box) {
    for (const auto* end : {&side.range.lower, &side.range.upper}) {
      hash = hash * 1'000'003 + (*end ? (*end)->hash() : 1);
    }
  }
  return hash;
}

Search::Search(Deadline deadline, Roster roster)
    : deadline_(deadline), roster_(std::move(roster)) {}

void Search::allow(std::int64_t work, int guesses, bool eager) {
  eager_ = eager;
  limit_ = work_done() + work;
  guesses_left_ = guesses;
}

void Search::allow_at_least(std::int64_t work) { limit_ = std::max(limit_, work_done() + work); }

std::int64_t Search::work_done() const {
  return own_work_ + kernel_.work_done() + Polynomial::work_done() + recursive_work_done();
}

bool Search::exhausted() {
  const bool out = work_left() <= 0 || deadline_.passed();
  out_of_work_ += out ? 1 : 0;
  return out;
}

Search::Known& Search::recall(const Goal& pruned) {
  spend(recall_work);
  Known& known = known_[pruned];
  if (!std::exchange(known.tried_leaves, true)) {
    known.outcome = limited(work_left(), [&] { return Outcome{by_one_leaf(*this, pruned)}; });
    known.tried_leaves = known.outcome.proof || !exhausted();
  }
  return known;
}

Outcome Search::glance(const Goal& goal) {
  const Goal pruned = without_unused_sides(goal);
  Known& known = recall(pruned);
  if (!known.outcome.settled() && !std::exchange(known.sampled, true)) {
    known.outcome.counterexample = sampled_counterexample(*this, pruned);
  }
  return known.outcome;
}

Outcome Search::solve(const Goal& goal) {
  const Goal pruned = without_unused_sides(goal);
  Known& known = recall(pruned);
  if (known.outcome.settled() || known.active) {
    return known.outcome;
  }
  if (known.work >= 0 && !known.cut_short) {
    return known.outcome;
  }
  const bool more_work =
      known.work < 0 || (known.out_of_work && is_worth_retrying(work_left(), known.work));
  if ((!more_work && guesses_left_ <= known.guesses) || depth_ >= max_goal_depth || exhausted()) {
    ++(known.out_of_work ? out_of_work_ : too_deep_);
    return known.outcome;
  }
  const Scoped active(known.active, true);
  const Scoped deeper(depth_, depth_ + 1);
  const std::int64_t cut_short_before = times_cut_short();
  const std::int64_t out_of_work_before = out_of_work_;
  known.work = work_left();
  known.guesses = guesses_left_;
  Outcome outcome = limited(work_left(), [&] { return by_any_method(*this, pruned); });
  known.cut_short = times_cut_short() != cut_short_before;
  known.out_of_work = out_of_work_ != out_of_work_before;
  if (outcome.settled() || outcome.stuck) {
    known.outcome = std::move(outcome);
  }
  return known.outcome;
}

Outcome Search::apply(const Goal& goal, const Rule& rule, const Tactic& last, Precision bits) {
  return apply_each(goal, rule, last ? std::vector{last} : std::vector<Tactic>{}, bits);
}

Outcome Search::apply_each(const Goal& goal, const Rule& rule, const std::vector<Tactic>& tactics,
                           Precision bits) {
  std::optional<Step> step = exhausted() ? std::nullopt : kernel_.step(goal, rule, bits);
  if (!step || step->premises().size() < tactics.size()) {
    return {};
  }
  const std::vector<Goal>& premises = step->premises();
  const std::size_t count = premises.size();
  const auto tactic_for = [&](std::size_t i) -> const Tactic* {
    const std::size_t without = count - tactics.size();
    return i >= without && tactics[i - without] ? &tactics[i - without] : nullptr;
  };
  // What a premise's failure says about the goal.
  const auto lifted = [&](std::size_t i, Outcome failure) {
    if (failure.counterexample) {
      Assignment point = completed(premises[i].box, *std::move(failure.counterexample));
      for (const auto& [variable, value] : replaced_variable(rule, i)) {
        const Expr there = substitute(value, substitution_of(point));
        if (!premises[i].mentions(variable.name()) && there.is_constant() &&
            enclose(there, sample_precision).defined == Defined::everywhere) {
          point[variable.name()] = there;
        }
      }
      return Outcome{nullptr, counterexample_near(*this, goal, point)};
    }
    const auto is_ours = [&](const Side& side) { return goal.mentions(side.name); };
    const bool same_variables =
        failure.stuck && std::all_of(failure.stuck->begin(), failure.stuck->end(), is_ours);
    return same_variables ? failure : Outcome{};
  };

  // A false premise is usually plain to see, so look at all before working on any.
  for (std::size_t i = 0; i < count && count > 1; ++i) {
    if (tactic_for(i) == nullptr) {
      if (Outcome seen = glance(premises[i]); seen.counterexample) {
        return lifted(i, std::move(seen));
      }
    }
  }
  std::vector<Proof> proofs;
  for (std::size_t i = 0; i < count; ++i) {
    const Tactic* tactic = tactic_for(i);
    Outcome outcome = tactic != nullptr ? (*tactic)(premises[i]) : solve(premises[i]);
    if (!outcome.proof) {
      return lifted(i, std::move(outcome));
    }
    proofs.push_back(std::move(outcome.proof));
  }
  return {std::move(*step).conclude(proofs)};
}

Proof Search::leaf(const Goal& goal, const Rule& rule, Precision bits) {
  std::optional<Step> step = kernel_.step(goal, rule, bits);
  return step ? std::move(*step).conclude({}) : nullptr;
}

Outcome Search::limited(std::int64_t work, const Attempt& attempt) {
  const Scoped limit(limit_, std::min(limit_, work_done() + work));
  try {
    return attempt();
  } catch (const TooLarge&) {
    met_size_limit_ = true;
    spend(size_limit_work);
    return {};
  }
}

Outcome Search::tentatively(const Attempt& attempt) {
  return exhausted() ? Outcome{} : limited(work_left() * tentative_share, attempt);
}

Outcome Search::any_of(const std::vector<Attempt>& attempts) {
  Outcome outcome;
  std::vector<std::pair<const Attempt*, std::int64_t>> unfinished;
  // Tells whether the attempt ran out of work.
  const auto run = [&](const Attempt& attempt, std::int64_t work) {
    const std::int64_t before = out_of_work_;
    Outcome result = exhausted() ? Outcome{} : limited(work, attempt);
    if (result.settled() || !outcome.stuck) {
      outcome = std::move(result);
    }
    return out_of_work_ != before;
  };
  const std::int64_t before = out_of_work_;
  for (const Attempt& attempt : attempts) {
    const bool alone = unfinished.empty() && &attempt == &attempts.back();
    const std::int64_t work =
        alone ? work_left()
              : std::max(work_left() * (eager_ ? eager_share : first_share), least_useful_work);
    if (!outcome.settled() && run(attempt, work)) {
      unfinished.emplace_back(&attempt, work);
    }
  }
  bool all_ended = true;
  for (const auto& entry : unfinished) {
    const std::int64_t work =
        &entry == &unfinished.back() ? work_left() : work_left() * tentative_share;
    if (!outcome.settled() && (!is_worth_retrying(work, entry.second) || run(*entry.first, work))) {
      all_ended = false;
    }
  }
  out_of_work_ = all_ended || outcome.settled() ? before : before + 1;
  return outcome;
}

Outcome Search::in_turn(const std::vector<Attempt>& attempts) {
  const std::int64_t before = out_of_work_;
  Outcome outcome;
  for (const Attempt& attempt : attempts) {
    if (!outcome.settled() && out_of_work_ == before) {
      outcome = limited(work_left(), attempt);
    }
  }
  return outcome;
}

Outcome Search::guess(const Attempt& attempt) {
  if (guesses_left_ == 0) {
    ++too_deep_;
    return {};
  }
  const Scoped fewer(guesses_left_, guesses_left_ - 1);
  return exhausted() ? Outcome{} : limited(work_left(), attempt);
}

std::optional<Outcome> Search::on_account(std::size_t method,
                                          const std::function<std::optional<Outcome>()>& attempt) {
  const std::optional<std::size_t> caller = roster_.switch_to(method, work_done());
  std::optional<Outcome> outcome;
  try {
    outcome = attempt();
  } catch (...) {
    roster_.switch_to(caller, work_done());
    throw;
  }
  roster_.switch_to(caller, work_done());
  if (outcome) {
    roster_.record(method, *outcome);
  }
  return outcome;
}

Outcome Search::as_method(std::string_view name, const Attempt& attempt) {
  const std::optional<std::size_t> method = roster_.find(name);
  if (!method) {
    return {};
  }
  return roster_.is_running(*method) ? attempt() : on_account(*method, attempt).value_or(Outcome{});
}

std::optional<Evidence> Search::as_refuting_method(
    std::string_view name, const std::function<std::optional<Evidence>()>& attempt) {
  std::optional<Evidence> evidence;
  limited(work_left(), [&] {
    return as_method(name, [&] {
      evidence = attempt();
      return Outcome{};
    });
  });
  if (evidence) {
    roster_.record_point(roster_.find(name).value(), evidence->proofs);
  }
  return evidence;
}

std::optional<Outcome> Search::take_turn(const Roster::Entry& entry, const Goal& goal) {
  const Turn& turn = *entry.turn;
  const Scoped limit(limit_,
                     std::min(limit_, work_done() + work_left() * Share{turn.percent, 100}));
  return on_account(entry.method, [&] {
    std::optional<Outcome> outcome = turn.run(*this, goal);
    return outcome && outcome->proof && !outcome->proof->proves(goal) ? Outcome{} : outcome;
  });
}

const std::vector<Sample>& Search::samples(const Goal& goal) {
  Goal region{goal.box, {}, {}};
  std::copy_if(goal.facts.begin(), goal.facts.end(), std::back_inserter(region.facts), restricts);
  auto known = samples_.find(region);
  if (known == samples_.end()) {
    std::vector<Sample> drawn = draw_samples(*this, region);
    known = samples_.emplace(std::move(region), std::move(drawn)).first;
  }
  return known->second;
}

bool is_constrained(const Goal& goal) {
  return std::any_of(goal.facts.begin(), goal.facts.end(), restricts);
}

std::vector<Expr> restricting_exprs(const Goal& goal) {
  std::vector<Expr> exprs{goal.claim.expr};
  for (const Fact& fact : goal.facts) {
    if (restricts(fact)) {
      exprs.push_back(fact.expr);
    }
  }
  return exprs;
}

Box moving_sides(const Goal& goal) {
  Box moving;
  std::copy_if(goal.box.begin(), goal.box.end(), std::back_inserter(moving), [&](const Side& side) {
    const auto bears_on = [&](const Fact& fact) {
      return restricts(fact) && fact.expr.mentions(side.name);
    };
    return !side.range.is_point() && (goal.claim.expr.mentions(side.name) ||
                                      std::any_of(goal.facts.begin(), goal.facts.end(), bears_on));
  });
  return moving;
}

std::string new_name(const Goal& goal) {
  for (int number = 1;; ++number) {
    std::string name = "t" + std::to_string(number);
    if (goal.range_of(name) == nullptr) {
      return name;
    }
  }
}

Forget forgetting(const Goal& goal, const std::function<bool(std::size_t)>& drop) {
  Forget rule;
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    if (!drop(i)) {
      rule.keep.push_back(i);
    }
  }
  return rule;
}

}  // namespace proviso::proof
