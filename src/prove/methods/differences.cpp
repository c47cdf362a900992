// The difference substitution of Yang Lu: for each order of the variables on an orthant, the
// polynomial is rewritten in the gaps between them, where its coefficients often have one sign.
// The orders are reached by insertion sort, so that a case ends as soon as it is plain.

#include <algorithm>

#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t max_sorted = 5;

/// The gaps between the variables sorted so far, and the variables still to be placed, of which the
/// last is known to be past the gaps before `place`.
struct Sorting {
  std::vector<std::string> gaps;
  std::vector<std::string> waiting;
  std::size_t place = 0;
};

Expr height_of(const Goal& goal, const std::string& name) {
  return Expr::variable(name) - *goal.range_of(name)->lower;
}

Outcome by_sorting(Search& search, const Goal& goal, Sorting sorting);

// The last fact says that `further` is above `nearer`. `fresh` names the gap.
Outcome by_gap(Search& search, const Goal& goal, const std::string& further,
               const std::string& nearer, const std::string& fresh, const Sorting& next) {
  const Fact& order = goal.facts.back();
  const bool strict = order.signs == Signs::negative;
  const Expr gap = strict ? -order.expr : order.expr;
  const bool integer = search.kernel().enclose(goal, gap).integer;
  const Range gaps{strict && integer ? 1 : 0, std::nullopt, strict && !integer, false, integer};
  const Change rule{
      Expr::variable(further),
      height_of(goal, nearer) + *goal.range_of(further)->lower + Expr::variable(fresh),
      {{{fresh, gaps}, gap}}};
  return search.apply(goal, rule, [&](const Goal& changed) {
    return search.apply(
        changed, forgetting(changed, [&](std::size_t i) { return restricts(changed.facts[i]); }),
        [&](const Goal& plain) { return by_sorting(search, plain, next); });
  });
}

Outcome by_sorting(Search& search, const Goal& goal, Sorting sorting) {
  if (sorting.place == sorting.gaps.size() && !sorting.waiting.empty()) {
    sorting.gaps.push_back(sorting.waiting.back());
    sorting.waiting.pop_back();
    sorting.place = 0;
  }
  if (Proof proof = search.leaf(goal, Coefficients{}, 256)) {
    return {std::move(proof)};
  }
  if (sorting.waiting.empty()) {
    return search.solve(goal);
  }
  const std::string placed = sorting.waiting.back();
  const std::string gap = sorting.gaps[sorting.place];
  const std::string fresh = new_name(goal);
  Sorting past = sorting;
  past.waiting.back() = fresh;
  ++past.place;
  Sorting within_gap = sorting;
  within_gap.gaps[sorting.place] = fresh;
  within_gap.gaps.insert(within_gap.gaps.begin() + static_cast<std::ptrdiff_t>(sorting.place),
                         placed);
  within_gap.waiting.pop_back();
  within_gap.place = 0;
  return search.apply_each(
      goal, Cases{{height_of(goal, placed) - height_of(goal, gap), Signs::nonnegative}},
      {[&](const Goal& part) { return by_gap(search, part, placed, gap, fresh, past); },
       [&](const Goal& part) { return by_gap(search, part, gap, placed, fresh, within_gap); }});
}

// Sorts the variables of a polynomial on an orthant.
Outcome by_differences(Search& search, const Goal& goal) {
  Sorting sorting;
  for (const auto& [name, range] : moving_sides(goal)) {
    if (range.lower && !range.upper) {
      sorting.waiting.push_back(name);
    }
  }
  if (sorting.waiting.size() < 3 || sorting.waiting.size() > max_sorted || is_constrained(goal)) {
    return {};
  }
  return search.guess([&] { return by_sorting(search, goal, sorting); });
}

}  // namespace

Method differences_method() {
  return {
      .name = "differences",
      .meaning = "For each order of the variables, the claim is written in the gaps between them.",
      .turns = {{.stage = Stage::structural,
                 .place = 60,
                 .run = by_differences,
                 .applies = is_polynomial_claim}}};
}

}  // namespace proviso::proof
