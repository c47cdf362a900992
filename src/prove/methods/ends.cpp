#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t faces_sampled = 12;

/// An end at which subdivision would never finish.
struct Delicate {
  Side side;
  Edge edge;
};

bool is_delicate(Search& search, const Goal& goal, const Side& side, Edge edge) {
  const std::optional<Rational>& end = side.range.end(edge);
  if (!end) {
    return true;
  }
  const std::vector<Sample>& samples = search.samples(goal);
  for (std::size_t i = 0; i < samples.size() && i < faces_sampled; ++i) {
    Assignment point = samples[i].point;
    point[side.name] = *end;
    const Enclosure value = value_at(search, goal.claim.expr, sample_at(point));
    if (value.defined != Defined::everywhere || overlap(value.signs, Signs::zero)) {
      return true;
    }
    if (goal.box.size() == 1) {
      break;
    }
  }
  return false;
}

// x = 1/t turns a tail into a neighbourhood of 0. Requires a positive lower end.
Outcome by_inversion(Search& search, const Goal& goal, const Side& side) {
  const Expr variable = Expr::variable(side.name);
  const std::string name = new_name(goal);
  const Range range{0, 1 / *side.range.lower, true, side.range.lower_open};
  return search.apply(goal,
                      Change{variable, 1 / Expr::variable(name), {{{name, range}, 1 / variable}}});
}

Outcome near_end(Search& search, const Goal& goal, const std::string& variable, Edge edge) {
  const Side side{variable, *goal.range_of(variable)};
  Outcome outcome = search.glance(goal);
  if (!outcome.settled()) {
    outcome = first_of(search, goal, {by_logarithms});
  }
  if (!outcome.settled()) {
    outcome = search.tentatively([&] { return by_monotonicity(search, goal, variable); });
  }
  if (outcome.settled()) {
    return outcome;
  }
  if (const auto& end = side.range.end(edge)) {
    return side.range.is_bounded() ? by_series(search, goal, {{variable, *end}}) : Outcome{};
  }
  return side.range.lower > 0 ? search.guess([&] { return by_inversion(search, goal, side); })
                              : Outcome{};
}

// Points ever closer to the end. An infinite end is an upper one here.
std::vector<Rational> cuts_towards(const Range& range, Edge edge) {
  std::vector<Rational> cuts;
  if (!range.end(edge)) {
    const Rational base = ceil(std::max(*range.lower, Rational(1)));
    for (const int factor : {2, 16, 1000, 1'000'000'000}) {
      cuts.push_back(base * factor);
    }
    return cuts;
  }
  const Rational width = range.is_bounded() ? *range.upper - *range.lower : Rational(2);
  const Rational reach = std::min(width, Rational(2));
  for (const int divisor : {2, 8, 64, 4096}) {
    cuts.push_back(*range.end(edge) + (edge == Edge::lower ? reach : -reach) / divisor);
  }
  return cuts;
}

Outcome by_neighbourhood(Search& search, const Goal& goal, const Delicate& end) {
  const auto& [name, range] = end.side;
  if (range.integer && range.end(end.edge)) {
    return search.guess([&] {
      return search.apply(goal, Split{name, *range.end(end.edge), true});
    });
  }
  Outcome near =
      search.tentatively([&] { return near_end(search, goal, end.side.name, end.edge); });
  if (near.settled()) {
    return near;
  }
  for (const Rational& at : cuts_towards(range, end.edge)) {
    const Split rule{name, at};
    const std::vector<Goal> parts = search.kernel().premises(goal, rule, default_precision).value();
    const Goal& part = end.edge == Edge::lower ? parts.front() : parts.back();
    near = search.tentatively([&] { return near_end(search, part, end.side.name, end.edge); });
    if (near.counterexample) {
      return near;
    }
    if (near.proof) {
      std::vector<Search::Tactic> tactics(2);
      tactics[end.edge == Edge::lower ? 0 : 1] = [&](const Goal&) { return near; };
      return search.apply_each(goal, rule, tactics);
    }
  }
  return {};
}

// Leaves only ranges that have a lower end, and no power whose base reaches 0 at a closed end.
std::optional<Outcome> by_plainer_range(Search& search, const Goal& goal, const Side& side) {
  const auto& [name, range] = side;
  const Expr variable = Expr::variable(name);
  if (!range.lower && !range.upper) {
    return search.apply(goal, Split{name, 0});
  }
  if (!range.lower) {
    const std::string mirror = new_name(goal);
    const Range mirrored{-*range.upper, std::nullopt, range.upper_open, false, range.integer};
    return search.apply(
        goal, Change{variable, -Expr::variable(mirror), {{{mirror, mirrored}, -variable}}});
  }
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    const auto& end = range.end(edge);
    if (end && !range.is_open(edge) &&
        !search.kernel().is_continuous(goal.with(name, {end, end}), goal.claim.expr, name,
                                       default_precision)) {
      return search.apply(goal, Split{name, *end, true});
    }
  }
  return std::nullopt;
}

// A very long range is no easier than an endless one, and a tail has more methods.
Outcome by_widening(Search& search, const Goal& goal, const Side& side) {
  const Range& range = side.range;
  if (!range.is_bounded() || *range.upper < 1000 * (abs(*range.lower) + 1)) {
    return {};
  }
  const std::string name = new_name(goal);
  const Range endless{range.lower, std::nullopt, range.lower_open, false, range.integer};
  const Expr variable = Expr::variable(side.name);
  return search.apply(goal, Change{variable, Expr::variable(name), {{{name, endless}, variable}}});
}

}  // namespace

Outcome by_ends(Search& search, const Goal& goal) {
  Box sides = moving_sides(goal);
  std::erase_if(sides, [&](const Side& side) { return !goal.claim.expr.mentions(side.name); });
  const bool rational = search.shape(goal.claim.expr).rational;
  if (rational && sides.size() == 1) {
    return {};
  }
  std::vector<Delicate> ends;
  for (const Side& side : sides) {
    if (auto outcome = by_plainer_range(search, goal, side)) {
      return *outcome;
    }
    for (const Edge edge : {Edge::upper, Edge::lower}) {
      if (!rational && is_delicate(search, goal, side, edge)) {
        ends.push_back({side, edge});
      }
    }
  }
  Outcome outcome;
  for (const Side& side : sides) {
    if (!outcome.settled() && !rational) {
      outcome = search.tentatively([&] { return by_widening(search, goal, side); });
    }
    if (!outcome.settled()) {
      outcome = by_monotonicity(search, goal, side.name);
    }
  }
  for (const Delicate& end : ends) {
    if (!outcome.settled()) {
      outcome = search.tentatively([&] { return by_neighbourhood(search, goal, end); });
    }
    // With one variable, an end that cannot be settled will not go away.
    if (sides.size() == 1) {
      break;
    }
  }
  return outcome;
}

}  // namespace proviso::proof
