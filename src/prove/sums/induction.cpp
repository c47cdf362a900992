// Induction on a variable that sums, products or factorials depend on. The step takes the multiple
// of the hypothesis that cancels the deepest of them.

#include <algorithm>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

// The ratio of the leading coefficients of claim and hypothesis, in that part.
Expr multiplier_for(const Expr& claim, const Expr& hypothesis) {
  Algebra algebra;
  const Ratio now = algebra.ratio(claim);
  const Ratio before = algebra.ratio(hypothesis);
  std::optional<std::size_t> deepest;
  for (const std::size_t k : algebra.generators_in(before.above)) {
    const Expr& atom = algebra.atoms()[k];
    if ((is_indexed(atom) || is_counting(atom)) && now.above.degree(k) > 0 &&
        (!deepest || atom.binder_depth() >= algebra.atoms()[*deepest].binder_depth())) {
      deepest = k;
    }
  }
  if (!deepest) {
    return 1;
  }
  const auto lead = [&](const Ratio& ratio) {
    return ratio.above.coefficient(*deepest, ratio.above.degree(*deepest));
  };
  Ratio multiplier{lead(now) * before.below, lead(before) * now.below};
  cancel(multiplier.above, multiplier.below);
  return product_of(algebra, factorize(multiplier));
}

struct Induction {
  Search& search;
  const Goal& goal;
  std::string variable;
  std::string current = new_name(goal);
  std::string earlier = current + "'";
  Variable range{current, true, {}, {}, {}};
  /// Whether the range says all that the facts say of the variable.
  bool covers_facts = true;
  /// What was left of a step that failed.
  std::optional<Goal> failed_step{};

  bool find_range() {
    const Range& own = *goal.range_of(variable);
    std::vector<std::size_t> used;
    for (const Limit& limit : limits_of(search, goal)) {
      std::optional<End>& end = limit.edge == Edge::lower ? range.lower : range.upper;
      if (limit.variable != variable || limit.open || limit.equality ||
          !discrete_parts(limit.value).empty()) {
        continue;
      }
      // Of two limits that differ by a number, the inner one says all.
      const auto inward =
          end ? offset(distance(limit.edge, limit.value, end->value), 0) : Rational(1);
      if (inward && inward->sign() <= 0) {
        used.push_back(limit.fact.value());
      } else if (inward) {
        const bool is_whole = search.kernel().enclose(goal, limit.value).integer;
        end = End{is_whole || limit.edge == Edge::upper ? limit.value : ceil(limit.value)};
        used.push_back(limit.fact.value());
      }
    }
    for (std::size_t k = 0; k < goal.facts.size(); ++k) {
      covers_facts =
          covers_facts && (!restricts(goal.facts[k]) || std::ranges::count(used, k) > 0 ||
                           !goal.facts[k].expr.mentions(variable));
    }
    if (!range.lower && own.lower) {
      range.lower = End{*own.lower};
    }
    covers_facts = covers_facts && !own.upper;
    range.upper = covers_facts ? range.upper : End{Expr::variable(variable)};
    return range.lower.has_value();
  }

  // The hypothesis is the fact at this index.
  Outcome by_multiple(const Goal& step, std::size_t hypothesis) {
    const Expr& before = step.facts[hypothesis].expr;
    const Expr multiplier = multiplier_for(step.claim.expr, before);
    const Expr rest = normal_form(step.claim.expr - multiplier * before);
    Signs multiplier_signs = Signs::any;
    Signs rest_signs = Signs::zero;
    if (goal.claim.signs != Signs::zero) {
      const bool is_strict = goal.claim.signs == Signs::positive;
      const bool stays =
          is_strict && is_plausible(search, step.claiming(multiplier, Signs::positive));
      multiplier_signs = stays ? Signs::positive : Signs::nonnegative;
      rest_signs = is_strict && !stays ? Signs::positive : Signs::nonnegative;
    }
    const Search::Tactic apart = [&](const Goal& part) {
      const Forget rule = forgetting(part, [&](std::size_t k) { return k == hypothesis; });
      Outcome outcome = search.apply(part, rule, as_leftover(search));
      if (outcome.counterexample) {
        failed_step = part;
        failed_step->facts.erase(failed_step->facts.begin() +
                                 static_cast<std::ptrdiff_t>(hypothesis));
      }
      return outcome;
    };
    return search.apply_each(
        step,
        Combine{multiplier * before + rest, {{multiplier, multiplier_signs}, {rest, rest_signs}}},
        {apart, apart});
  }

  // The strong hypothesis is the fact at this index.
  Outcome by_step(const Goal& step, std::size_t strong) {
    const Cite instance{"instance", {step.facts[strong].expr, Expr::variable(current) - 1}};
    const Search::Tactic without_strong = [&](const Goal& part) {
      return part.claim == step.facts[strong]
                 ? by_bound(search)(part)
                 : search.apply(part, forgetting(part, [&](std::size_t k) { return k == strong; }));
    };
    const Search::Tactic from_previous = [&](const Goal& given) {
      const std::size_t previous = given.facts.size() - 2;
      return search.apply(given, forgetting(given, [&](std::size_t k) { return k == strong; }),
                          [&](const Goal& plain) {
                            return with_value(search, plain, [&](const Goal& defined) {
                              return by_neighbours(search, defined, [&](const Goal& near) {
                                return by_multiple(near, previous);
                              });
                            });
                          });
    };
    return by_citing(
        search, step, instance,
        {without_strong, without_strong, without_strong, without_strong, from_previous});
  }

  Outcome by_cases(const Goal& any) {
    const std::size_t strong = any.facts.size() - 1;
    const Expr& first = range.lower->value;
    const Expr m = Expr::variable(current);
    const Search::Tactic step = [&](const Goal& later) { return by_step(later, strong); };
    const Search::Tactic base = [&](const Goal& start) {
      const Forget rule = forgetting(start, [&](std::size_t k) { return k == strong; });
      return search.apply(start, rule, [&](const Goal& plain) {
        return first.is_number() ? search.solve(plain) : search.apply(plain, Change{m, first});
      });
    };
    return first.is_number()
               ? search.apply_each(any, Split{current, first.number()}, {base, step})
               : search.apply_each(any, Cases{{canonical(m - first - 1), Signs::nonnegative}},
                                   {step, base});
  }

  Outcome run() {
    const Expr n = Expr::variable(variable);
    const Expr all = bind_variable(
        binders::forall, range, truth_of(goal.substituted({{n, Expr::variable(current)}}).claim));
    const Search::Tactic for_any = [&](const Goal& any) {
      const Forget rule = forgetting(any, [&](std::size_t k) {
        return any.facts[k].expr.mentions(variable) && (covers_facts || !restricts(any.facts[k]));
      });
      return search.apply(any, rule, [&](const Goal& own) { return by_cases(own); });
    };
    const Search::Tactic without_all = [&](const Goal& part) {
      return part.claim.expr == all
                 ? by_bound(search)(part)
                 : search.apply(
                       part,
                       forgetting(part, [&](std::size_t k) { return k == goal.facts.size(); }),
                       on_its_own(search));
    };
    const Search::Tactic for_this = [&](const Goal& given) {
      std::vector tactics(range.upper ? 4 : 3, without_all);
      tactics.push_back(by_bound(search));
      return by_citing(search, given, {"instance", {all, n}}, tactics);
    };
    return by_citing(search, goal, {"induction", {all}, {current, earlier}}, {for_any, for_this});
  }
};

}  // namespace

Outcome by_induction(Search& search, const Goal& goal, const std::string& variable) {
  Induction induction{search, goal, variable};
  if (!induction.find_range()) {
    return {};
  }
  const Outcome outcome = search.guess([&] { return induction.run(); });
  return outcome.settled() || !induction.failed_step
             ? outcome
             : by_later_start(
                   search, goal, variable,
                   induction.failed_step->substituted({{Expr::variable(induction.current),
                                                        Expr::variable(induction.current) + 1}}),
                   induction.current);
}

}  // namespace proviso::proof::sums
