// What is true from some point on.

#include <algorithm>

#include "expr/logic.hpp"
#include "expr/shapes.hpp"
#include "kernel/asymptotics.hpp"
#include "kernel/principle.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// A ladder has this many equal rungs, and then ever longer ones.
constexpr int even_rungs = 32;
constexpr int halving_rungs = 128;
constexpr std::int64_t highest_rung_bits = 900;
constexpr int threshold_bisections = 90;
/// Each counterexample beyond a threshold moves it.
constexpr int max_threshold_moves = 12;
/// With outer variables, a larger threshold is likely to depend on them.
constexpr std::int64_t largest_common_threshold = 100'000;
constexpr std::int64_t plain_threshold_bits = 14;

// Points from the start of the range towards its upper end.
std::vector<Rational> ladder_over(const Range& range) {
  std::vector<Rational> rungs;
  const Rational start = range.lower.value_or(range.upper.value_or(1) - 1);
  for (int i = 0; range.upper && i <= halving_rungs; ++i) {
    rungs.push_back(*range.upper - (*range.upper - start) * pow(Rational(2), -i));
  }
  for (Rational gap = 0; !range.upper && gap.bits() < highest_rung_bits;) {
    rungs.push_back(start + gap);
    gap = gap < even_rungs ? gap + 1 : gap.bits() < 32 ? floor(gap * Rational(4, 3)) : gap * gap;
  }
  std::erase_if(rungs, [&](const Rational& rung) { return !range.contains(rung); });
  return rungs;
}

/// Looks for the point from which a formula in one variable, and the outer ones, is true.
struct ThresholdSearch {
  Search& search;
  Expr formula;
  std::string name;
  std::vector<Sample> samples;

  [[nodiscard]] Look look(const Rational& point) const {
    std::vector<Sample> there = samples;
    for (Sample& sample : there) {
      sample.box.push_back({name, {point, point}});
    }
    return look_on(search, formula, there);
  }

  // A plain point at or just beyond the change from false to true.
  [[nodiscard]] Rational refined(Range between) const {
    for (int i = 0; i < threshold_bisections; ++i) {
      const Rational middle = splitting_point(between);
      if (middle == *between.lower) {
        break;
      }
      (look(middle) == Look::no ? between.lower : between.upper) = middle;
    }
    const Rational low = *between.lower;
    Rational high = *between.upper;
    if (between.integer && high - low == 1) {
      return high;
    }
    Rational tie = simplest_between(low, high);
    if (!between.integer && tie.bits() <= plain_threshold_bits && look(tie) == Look::yes) {
      return tie;
    }
    // Three significant digits.
    Rational unit = 1;
    for (; unit * 1000 <= abs(high); unit *= 10) {
    }
    for (int i = 0; i < 3 * even_rungs && unit * 100 > abs(high) && !high.is_zero(); ++i) {
      unit /= 10;
    }
    return (floor(high / unit) + 1) * unit;
  }

  [[nodiscard]] std::optional<Rational> within(const Range& range) const {
    const std::vector<Rational> rungs = ladder_over(range);
    std::size_t good = rungs.size();
    while (good > 0 && look(rungs[good - 1]) != Look::no && !search.exhausted()) {
      --good;
    }
    if (good == rungs.size() || search.exhausted()) {
      return std::nullopt;
    }
    if (good == 0) {
      return rungs.front();
    }
    const Rational point = refined({rungs[good - 1], rungs[good], false, false, range.integer});
    return range.contains(point) ? point : rungs[good];
  }
};

/// Puts an expression in a large u for the variable of an exists.
struct Approach {
  Expr point;
  /// From this u on, the point is in the range.
  Expr start;
};

std::vector<Approach> approaches_of(const Variable& range, const Expr& u) {
  const Expr width = range.lower && range.upper ? range.upper->value - range.lower->value : 2;
  std::vector<Approach> all;
  if (!range.upper) {
    all.push_back({u, range.lower ? range.lower->value + 1 : 1});
  } else if (!range.integer) {
    all.push_back({range.upper->value - 1 / u, 2 / width});
  }
  if (!range.lower) {
    all.push_back({-u, range.upper ? 1 - range.upper->value : 1});
  } else if (!range.integer) {
    all.push_back({range.lower->value + 1 / u, 2 / width});
  }
  return all;
}

// The principle that `formula` is true for all large u, if the signs at samples bear that out.
std::optional<Cite> growth_of(Search& search, const Goal& goal, const Expr& formula,
                              const Expr& start, const std::vector<std::string>& names) {
  const std::vector<Sample> samples = plausible_samples(search, goal);
  Rational digits = 0;
  Rational place = 1;
  const auto is_negative = [&](const Expr& coefficient) {
    const bool seen =
        look_on(search, truth_of(Fact{coefficient, Signs::negative}), samples) == Look::yes;
    digits += seen ? place : 0;
    place *= 2;
    return seen;
  };
  const auto facts =
      conditions_at_infinity(conjuncts_of(formula), Expr::variable(names[1]), is_negative);
  if (!facts || std::ranges::any_of(*facts, [&](const Fact& fact) {
        return look_on(search, truth_of(fact), samples) == Look::no;
      })) {
    return std::nullopt;
  }
  return Cite{
      "growth",
      {bind_variable(binders::forall, {names[1], false, {}, {}, {}}, formula), start, digits},
      names};
}

}  // namespace

std::optional<Expr> eventual_body(const Expr& formula, const Expr& variable) {
  const Expr inner = is_binder(formula, binders::exists) ? body_at(formula, variable) : Expr();
  if (!is_binder(inner, binders::forall)) {
    return std::nullopt;
  }
  const Expr body = body_at(inner, variable);
  return from_some_point(range_of(formula, variable.name()), body) == formula ? std::optional(body)
                                                                              : std::nullopt;
}

Outcome by_threshold(Search& search, const Goal& goal) {
  const Expr& some = goal.claim.expr;
  const Variable over = range_of(some, new_name(goal));
  std::vector<Fact> moving_ends;
  std::optional<Range> range = range_and_facts(over, moving_ends);
  if (!range || (over.upper && !over.upper->value.is_number())) {
    return {};
  }
  if (range->upper && !range->upper_open) {
    return by_witness(search, goal, *range->upper);
  }
  const ThresholdSearch finder{search, eventual_body(some, Expr::variable(over.name)).value(),
                               over.name, plausible_samples(search, goal)};
  for (int move = 0; move < max_threshold_moves && range && !search.exhausted(); ++move) {
    const bool is_too_late = !some.is_constant() && range->contains(largest_common_threshold) &&
                             finder.look(largest_common_threshold) == Look::no;
    const std::optional<Rational> point = is_too_late ? std::nullopt : finder.within(*range);
    if (!point || (!some.is_constant() && *point > largest_common_threshold)) {
      break;
    }
    std::optional<Assignment> beyond;
    const Search::Tactic watched = [&](const Goal& body) {
      Outcome outcome = search.solve(body);
      beyond = outcome.counterexample;
      return outcome;
    };
    const Expr term = moving_ends.empty() ? Expr(*point) : max(*point, ceil(over.lower->value) + 1);
    Outcome outcome = by_witness(search, goal, term, [&](const Goal& onward) {
      return by_generalising(search, onward, over.name, watched);
    });
    if (outcome.proof || !beyond || !some.is_constant() || !beyond->contains(over.name)) {
      return outcome;
    }
    const auto wrong = enclose(beyond->at(over.name), sample_precision).value.lower();
    range = wrong ? range->cut(Edge::lower, *wrong, *wrong == *point) : std::nullopt;
  }
  return {};
}

Outcome by_leading_terms(Search& search, const Goal& goal) {
  const Expr& some = goal.claim.expr;
  const std::vector<std::string> names = new_names(goal, 2);
  const Expr start = Expr::variable(names[0]);
  const Expr u = Expr::variable(names[1]);
  const Variable range = range_of(some, "");
  const std::optional<Expr> eventual = range.upper ? std::nullopt : eventual_body(some, u);
  for (const Approach& approach : approaches_of(range, u)) {
    const Expr formula = eventual ? *eventual : body_at(some, approach.point);
    for (const Expr& alternative : alternatives_of(formula)) {
      const std::optional<Cite> rule = growth_of(search, goal, alternative, approach.start, names);
      if (!rule) {
        continue;
      }
      const Search::Tactic from_growth = [&](const Goal& given) {
        const Expr all = given.facts.back().expr;
        const Search::Tactic at_point = [&](const Goal& body) {
          return given_instance(search, body, all, {eventual ? &u : &start, 1}, by_bound(search));
        };
        return by_witness(
            search, given, substitute(approach.point, {{u, start}}), [&](const Goal& body) {
              return eventual ? by_generalising(search, body, names[1], at_point) : at_point(body);
            });
      };
      return search.apply(goal, *rule, from_growth);
    }
    if (eventual) {
      break;
    }
  }
  return {};
}

}  // namespace proviso::proof
