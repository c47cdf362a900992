#include "prove/witnesses/feasible.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "expr/logic.hpp"
#include "numeric/penalty.hpp"
#include "prove/search/points.hpp"
#include "prove/witnesses/curves.hpp"
#include "support/random.hpp"

namespace proviso::proof {
namespace {

// More variables have more valleys.
constexpr std::size_t starts_per_variable = 12;

/// By how much the strict and the weak inequalities should be met, so that rounding keeps them.
struct Clearance {
  double strict;
  double weak;
};
// Wide ones give plain witnesses. The weak ones go early, as some are only ever met exactly.
constexpr std::array<Clearance, 4> clearances{{{1e-1, 1e-1}, {1e-2, 1e-4}, {1e-3, 0}, {1e-7, 0}}};
// A start is given up if it misses by this many clearances.
constexpr double hopeless_miss = 4;
// A point that misses by less than this is worth an exact look.
constexpr double negligible_miss = 1e-9;
// Coordinates are rounded to the simplest fraction this near, coarsest first.
constexpr std::array<int, 4> rounding_bits{5, 10, 20, 36};
// Points that look right on doubles and are not come from rounding noise, and there are many.
constexpr int max_false_alarms = 4;

// No condition file can name these.
const char* const strict_name = " strict";
const char* const weak_name = " weak";

// The square of the distance by which the fact is missed. Any point is taken to miss a != by 0.
Expr miss_of(const Fact& fact) {
  if (const auto formula = formula_in(fact)) {
    const std::vector<Expr> alternatives = alternatives_of(*formula);
    std::optional<Expr> least;
    for (const Expr& alternative : alternatives) {
      std::vector<Expr> misses;
      for (const Fact& part : conjuncts_of(alternative)) {
        const bool is_whole = alternatives.size() == 1 && part.expr == *formula;
        misses.push_back(is_whole ? 0 : miss_of(part));
      }
      least = least ? min(*least, sum(misses)) : sum(misses);
    }
    return least.value_or(1);
  }
  if (within(Signs::nonzero, fact.signs) || fact.expr.is_constant()) {
    return 0;
  }
  if (fact.signs == Signs::zero) {
    return pow(fact.expr, 2);
  }
  const Expr clearance = Expr::variable(overlap(fact.signs, Signs::zero) ? weak_name : strict_name);
  return pow(
      max(overlap(fact.signs, Signs::positive) ? clearance - fact.expr : clearance + fact.expr, 0),
      2);
}

// The equations among the facts, and in the alternatives that the last point comes nearest to.
void add_equations(const numeric::Penalty& penalty, const Fact& fact,
                   std::vector<Expr>& equations) {
  const auto formula = formula_in(fact);
  if (!formula) {
    if (fact.signs == Signs::zero && !fact.expr.is_constant() &&
        std::abs(penalty.value_of(fact.expr)) < negligible_miss &&
        std::find(equations.begin(), equations.end(), fact.expr) == equations.end()) {
      equations.push_back(fact.expr);
    }
    return;
  }
  const std::vector<Expr> alternatives = alternatives_of(*formula);
  for (const Expr& alternative : alternatives) {
    for (const Fact& part : conjuncts_of(alternative)) {
      if (alternatives.size() > 1 || part.expr != *formula) {
        add_equations(penalty, part, equations);
      }
    }
  }
}

// What a counterexample has to meet.
std::vector<Fact> demands_of(const Goal& goal) {
  std::vector<Fact> demands = goal.facts;
  demands.push_back({goal.claim.expr, restricts(goal.claim) ? ~goal.claim.signs : Signs::any});
  for (const auto& [name, range] : goal.box) {
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (range.end(edge)) {
        demands.push_back(
            {distance(edge, Expr::variable(name), *range.end(edge)), inside(range.is_open(edge))});
      }
    }
  }
  return demands;
}

double random_member(const Range& range, Random& random) {
  const double fraction = static_cast<double>(random.integer(1, 9999)) / 10'000;
  if (range.is_bounded()) {
    return range.lower->approximate() + fraction * (*range.upper - *range.lower).approximate();
  }
  const double reach = fraction / (1 - fraction);
  if (range.lower || range.upper) {
    return range.lower ? range.lower->approximate() + reach : range.upper->approximate() - reach;
  }
  return random.one_in(2) ? std::sqrt(reach) : -std::sqrt(reach);
}

Rational plain_member(const Range& range, const Rational& value, int bits) {
  const Rational slack =
      range.integer ? Rational(1, 2) : (1 + abs(value)) * pow(Rational(2), -bits);
  Rational plain = simplest_between(value - slack, value + slack);
  return range.contains(plain) ? plain : value;
}

struct PenaltyHunt {
  std::size_t starts = 0;
  int false_alarms = 0;
};
struct PenaltyHunts {
  std::unordered_map<Goal, PenaltyHunt, GoalHash> by_goal;
};

std::optional<Evidence> confirm_near(Search& search, const Goal& goal,
                                     const std::vector<double>& point,
                                     const std::vector<Expr>& equations) {
  for (const int bits : rounding_bits) {
    Assignment near;
    Assignment plain;
    for (std::size_t i = 0; i < goal.box.size(); ++i) {
      const Rational value = Rational::from_double(point[i]);
      near.emplace(goal.box[i].name, value);
      plain.emplace(goal.box[i].name, plain_member(goal.box[i].range, value, bits));
    }
    if (auto evidence = confirm_on_curve(search, goal, equations, near, plain)) {
      return evidence;
    }
  }
  return std::nullopt;
}

// Whether a point is reached that meets all demands, as far as doubles can tell.
bool reaches_region(numeric::Penalty& penalty, std::vector<double>& point) {
  const std::size_t free = point.size() - 2;
  for (const Clearance& clearance : clearances) {
    point[free] = clearance.strict;
    point[free + 1] = clearance.weak;
    const double miss = std::sqrt(penalty.minimise(point, std::pow(negligible_miss, 3)));
    if (!(miss < hopeless_miss * clearance.strict * std::sqrt(static_cast<double>(free)))) {
      return false;
    }
    point[free] = 10 * negligible_miss;
    point[free + 1] = 0;
    if (std::sqrt(penalty.at(point)) < negligible_miss) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Evidence> hunt_by_penalty(Search& search, const Goal& goal) {
  PenaltyHunt& hunt = search.memory<PenaltyHunts>().by_goal[goal];
  const auto goes_on = [&] {
    return hunt.starts < starts_per_variable * goal.box.size() &&
           hunt.false_alarms < max_false_alarms && !search.exhausted();
  };
  if (!goes_on()) {
    return std::nullopt;
  }
  const std::vector<Fact> demands = demands_of(goal);
  std::vector<Expr> misses(demands.size());
  std::transform(demands.begin(), demands.end(), misses.begin(), miss_of);
  std::vector<std::string> names;
  for (const Side& side : goal.box) {
    names.push_back(side.name);
  }
  names.insert(names.end(), {strict_name, weak_name});
  numeric::Penalty penalty(sum(misses), names, goal.box.size());
  while (goes_on()) {
    Random random(++hunt.starts);
    std::vector<double> point(names.size());
    std::transform(goal.box.begin(), goal.box.end(), point.begin(),
                   [&](const Side& side) { return random_member(side.range, random); });
    const std::int64_t work_before = penalty.work();
    const bool reached = reaches_region(penalty, point);
    search.spend(penalty.work() - work_before);
    if (!reached ||
        !std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); })) {
      continue;
    }
    std::vector<Expr> equations;
    for (const Fact& demand : demands) {
      add_equations(penalty, demand, equations);
    }
    // The proof at the point gets work of its own, as the point may have taken nearly all.
    search.allow_at_least(confirming_work);
    if (auto evidence = confirm_near(search, goal, point, equations)) {
      return evidence;
    }
    ++hunt.false_alarms;
  }
  return std::nullopt;
}

}  // namespace proviso::proof
