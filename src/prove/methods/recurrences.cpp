// Removes calls of recursive functions from a goal. The steps are in prove/recurrences/.

#include "prove/recurrences/recurrences.hpp"

#include <algorithm>

#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

/// For looking at the first values, before and after an induction is tried.
constexpr Share early_scan_share{1, 16};
constexpr Share late_scan_share{1, 2};
constexpr Share induction_share{7, 8};

Outcome by_scanning(Search& search, const Goal& goal, Share share) {
  return search.limited(search.work_left() * share, [&] {
    return Outcome{nullptr, first_wrong_value(search, goal)};
  });
}

std::vector<Invariant> invariants_of(Search& search, const Goal& goal) {
  const std::vector<Expr> calls = calls_in({&goal.claim.expr, 1});
  std::vector<Invariant> all;
  for (const Side& side : goal.box) {
    const auto counts = [&](const Expr& call) { return call.mentions(side.name); };
    if (side.range.integer && side.range.lower && std::ranges::any_of(calls, counts)) {
      std::ranges::copy(likely_invariants(search, goal, side.name), std::back_inserter(all));
    }
  }
  return all;
}

bool has_invariant(Search& search, const Goal& goal) {
  return !invariants_of(search, goal).empty();
}

Outcome by_any_induction(Search& search, const Goal& goal) {
  std::vector<Search::Attempt> attempts;
  for (const Invariant& invariant : invariants_of(search, goal)) {
    attempts.emplace_back(
        [&search, &goal, invariant] { return by_induction(search, goal, invariant); });
  }
  return search.as_method("induction", [&] { return search.any_of(attempts); });
}

// Where the claim is the recurrence itself, or something as close to it.
Outcome by_definition(Search& search, const Goal& goal) {
  const std::vector<Expr> calls = calls_in({&goal.claim.expr, 1});
  std::vector<Search::Attempt> attempts;
  attempts.reserve(calls.size());
  for (const Expr& call : calls) {
    attempts.emplace_back([&] {
      return by_unfolding(search, goal, {&call, 1}, [&](const Goal& unfolded) {
        return by_branches_around_calls(search, unfolded, [&](const Goal& branch) {
          return with_calls_aligned(search, branch, [&](const Goal& aligned) {
            return by_facts_about_calls(search, aligned);
          });
        });
      });
    });
  }
  return search.any_of(attempts);
}

std::optional<Outcome> by_recursion(Search& search, const Goal& goal) {
  if (has_quantifier(goal.claim.expr)) {
    return std::nullopt;
  }
  if (std::optional<Outcome> outcome = by_exact_calls(search, goal)) {
    return outcome;
  }
  if (goal.claim.expr.is_constant()) {
    if (Outcome outcome = by_precision(search, goal, tie_precision); outcome.settled()) {
      return outcome;
    }
  }
  if (std::optional<Outcome> outcome = by_each_point(search, goal)) {
    return outcome;
  }
  if (!has_recursion(goal.claim.expr)) {
    return without_facts(search, goal, [](const Fact& fact) { return has_recursion(fact.expr); });
  }
  if (Outcome wrong = by_scanning(search, goal, early_scan_share); wrong.settled()) {
    return wrong;
  }
  if (std::optional<Outcome> outcome = by_unfolding_at_numbers(search, goal)) {
    return outcome;
  }
  if (calls_in({&goal.claim.expr, 1}).empty()) {
    return std::nullopt;
  }
  if (Outcome seen = search.glance(goal); seen.settled()) {
    return seen;
  }
  std::vector<Search::Attempt> attempts{[&] { return by_any_induction(search, goal); }};
  if (calls_in({&goal.claim.expr, 1}).size() > 1 || !has_invariant(search, goal)) {
    attempts.emplace_back([&] { return by_definition(search, goal); });
  }
  const Outcome outcome =
      search.limited(search.work_left() * induction_share, [&] { return search.any_of(attempts); });
  if (outcome.settled()) {
    return outcome;
  }
  search.ask_for_more_work();
  return by_scanning(search, goal,
                     has_invariant(search, goal) ? early_scan_share : late_scan_share);
}

bool has_calls(Search& /*search*/, const Goal& goal) { return is_recursive(goal); }

}  // namespace

Method recurrences_method() {
  return {.name = "recurrences",
          .meaning = "A recursive function is evaluated, or replaced by its definition.",
          .turns = {{.stage = Stage::opening,
                     .place = 3,
                     .run = by_recursion,
                     .applies = has_calls,
                     .exclusive = true}}};
}

}  // namespace proviso::proof
