#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// A line of zeros is believed once it is seen from these many points.
constexpr std::size_t max_bases = 8;

/// Tests whether the claim comes down to 0 where a variable takes some value.
struct Prospector {
  Search& search;
  const Goal& goal;
  /// Points from which one variable is moved.
  std::vector<Assignment> bases;

  [[nodiscard]] bool is_tie(const Assignment& point) const {
    search.spend(static_cast<std::int64_t>(20 * point.size()));
    const Enclosure value = value_at(search, goal.claim.expr, sample_at(point));
    return value.defined == Defined::everywhere && overlap(value.signs, Signs::zero) &&
           value.value.is_bounded();
  }

  // A value that depends on other variables must give 0 wherever it is in range.
  [[nodiscard]] bool touches(const Side& side, const Expr& value, bool everywhere = false) const {
    bool found = false;
    for (Assignment point : bases) {
      const Expr there = substitute(value, substitution_of(point));
      const Enclosure place = enclose(there, sample_precision);
      const auto is_past = [&](const std::optional<Rational>& end, Signs signs) {
        return !end || compare(place.value, Interval(*end, sample_precision)) == signs;
      };
      if (place.defined != Defined::everywhere || !is_past(side.range.lower, Signs::positive) ||
          !is_past(side.range.upper, Signs::negative)) {
        continue;
      }
      point[side.name] = there;
      if (!is_tie(point)) {
        if (everywhere || !value.is_constant()) {
          return false;
        }
        continue;
      }
      point[side.name] = there + Rational(1, 1009);
      found = found || !is_tie(point);
    }
    return found;
  }

  // Where the derivative is 0, the other variables, and plain numbers near the trouble.
  [[nodiscard]] std::vector<Expr> candidates(const Side& side, const Range* stuck) const {
    std::vector<Expr> values;
    for (const std::string& other : goal.claim.expr.variables()) {
      if (other != side.name) {
        values.push_back(Expr::variable(other));
      }
    }
    search.limited(search.work_left(), [&] {
      if (const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, side.name)) {
        const std::vector<Expr> roots = closed_roots(*slope, side.name);
        values.insert(values.end(), roots.begin(), roots.end());
      }
      return Outcome{};
    });
    values.insert(values.end(), {0, 1, bases.front().at(side.name)});
    if (stuck != nullptr && stuck->is_bounded()) {
      const Interval turns =
          Interval(stuck->lower, stuck->upper, default_precision) / Interval::pi(default_precision);
      const Rational plain = simplest_between(*turns.lower(), *turns.upper());
      values.push_back(Expr(plain.numerator()) * Expr::pi() / plain.denominator());
    }
    return values;
  }
};

// Each side of a cut that is not straight becomes a box at once. Left to any method, it would first
// be tried without its fact, which is the goal again.
Outcome by_cutting(Search& search, const Goal& goal, const std::string& variable,
                   const Expr& value) {
  const Search::Tactic side = [&](const Goal& part) {
    const Outcome seen = search.glance(part);
    return seen.settled() ? seen
                          : search.in_turn({[&] { return by_eliminating(search, part, variable); },
                                            [&] { return search.solve(part); }});
  };
  return search.guess([&] {
    return value.is_number()
               ? search.apply(goal, Split{variable, value.number()})
               : search.apply_each(
                     goal, Cases{{Expr::variable(variable) - value, Signs::nonnegative}},
                     value.is_constant() ? std::vector<Search::Tactic>() : std::vector{side, side});
  });
}

// The box, three times as wide: the zero may be in a neighbour.
Box widened(Box box) {
  for (auto& [name, range] : box) {
    if (range.is_bounded()) {
      const Rational width = *range.upper - *range.lower;
      range = {*range.lower - width, *range.upper + width};
    }
  }
  return box;
}

// Cuts through the zeros that touch inside the box, so that they come to lie on faces. `stuck` is
// where subdivision stopped.
Outcome by_touching_zeros(Search& search, const Goal& goal, const std::optional<Box>& stuck) {
  const auto lowest = lowest_sample(search, goal, goal.claim.expr);
  if (is_constrained(goal) || !lowest || goal.claim.signs == Signs::zero) {
    return {};
  }
  const Goal trouble{widened(stuck.value_or(Box{})), {}, {}};
  Assignment plainest = lowest->point;
  for (const auto& [name, range] : trouble.box) {
    if (range.is_bounded()) {
      plainest[name] = simplest_between(*range.lower, *range.upper);
    }
  }
  Prospector prospector{search, goal, {plainest}};
  const std::vector<Sample>& samples = search.samples(goal);
  if (goal.box.size() > 1) {
    prospector.bases.push_back(lowest->point);
    for (std::size_t i = 0; i < samples.size() && i < max_bases; ++i) {
      prospector.bases.push_back(samples[i < 3 ? i : samples.size() - i].point);
    }
  }

  std::optional<std::pair<std::string, Expr>> cut;
  for (const Side& side : moving_sides(goal)) {
    for (const Expr& value : prospector.candidates(side, trouble.range_of(side.name))) {
      // A cut along the zeros is worth more than one across them.
      if ((cut && value.is_constant()) || search.exhausted() || !prospector.touches(side, value)) {
        continue;
      }
      cut = {side.name, value};
      if (!value.is_constant()) {
        return by_cutting(search, goal, side.name, value);
      }
    }
  }
  return cut ? by_cutting(search, goal, cut->first, cut->second) : Outcome{};
}

Outcome by_touching(Search& search, const Goal& goal) {
  return by_touching_zeros(search, goal, by_subdivision(search, goal, first_boxes).stuck);
}

}  // namespace

Outcome by_critical_point(Search& search, const Goal& goal, const std::string& variable) {
  const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, variable);
  const Side side{variable, *goal.range_of(variable)};
  if (!slope || side.range.integer || !within(Signs::nonzero, signs_seen(search, goal, *slope))) {
    return {};
  }
  const Goal level = goal.claiming(*slope, Signs::zero);
  Prospector prospector{search, level, {}};
  const std::vector<Sample>& samples = search.samples(goal);
  for (std::size_t i = 1; i <= samples.size() && i <= max_bases; ++i) {
    prospector.bases.push_back(samples[samples.size() - i].point);
  }
  std::vector<Expr> values =
      closed_roots(substitute(*slope, over_common_exponentials(search, level)), variable);
  values.insert(values.end(), {typical_value(side.range), 0, 1});
  const auto is_minimum = [&](const Expr& value) {
    const Expr bend =
        substitute(*search.kernel().slope(*slope, variable), {{Expr::variable(variable), value}});
    return prospector.touches(side, value, true) &&
           !overlap(signs_seen(search, goal, bend), Signs::negative);
  };
  const auto least = std::find_if(values.begin(), values.end(), is_minimum);
  if (least == values.end()) {
    return {};
  }
  return by_cutting(search, goal, variable, *least);
}

Method touching_method() {
  return {
      .name = "touching",
      .meaning = "The range is cut through the zeros of the margin, so that they lie on faces.",
      .turns = {
          {.stage = Stage::structural,
           .place = 90,
           .run = by_touching,
           .applies = is_polynomial_claim},
          {.stage = Stage::structural, .place = 90, .run = by_touching, .applies = has_functions}}};
}

}  // namespace proviso::proof
