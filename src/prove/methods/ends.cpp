#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// A range that reaches this many times its lower end is treated as a tail.
constexpr int long_range_ratio = 1000;
// An end is delicate if any of these many points of its face is.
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

// Settles the widest part next to the end that `tactic` can, and leaves the rest to any method.
Outcome by_cutting_off(Search& search, const Goal& goal, const Delicate& end,
                       const Search::Tactic& tactic) {
  const std::int64_t out_of_work = search.times_out_of_work();
  Outcome near = tactic(goal);
  for (const Rational& at : cuts_towards(end.side.range, end.edge)) {
    if (near.settled() || search.times_out_of_work() != out_of_work) {
      break;
    }
    const Split rule{end.side.name, at};
    const std::vector<Goal> parts = search.kernel().premises(goal, rule, default_precision).value();
    const Goal& part = end.edge == Edge::lower ? parts.front() : parts.back();
    near = search.glance(part);
    near = near.settled() ? near : tactic(part);
    if (near.proof) {
      std::vector<Search::Tactic> tactics(2);
      tactics[end.edge == Edge::lower ? 0 : 1] = [&](const Goal&) { return near; };
      return search.apply_each(goal, rule, tactics);
    }
  }
  return near.settled() ? near : Outcome{};
}

// The ways to treat the neighbourhood of an end. They refer to all three arguments.
std::vector<Search::Attempt> attempts_near(Search& search, const Goal& goal, const Delicate& end) {
  const std::string& name = end.side.name;
  const Range& range = end.side.range;
  const std::optional<Rational>& place = range.end(end.edge);
  if (range.integer && place) {
    return {[&] {
      return search.guess([&] { return search.apply(goal, Split{name, *place, true}); });
    }};
  }
  const Search::Tactic dominance = [&](const Goal& part) {
    return search.as_method("dominance",
                            [&] { return by_dominance(search, part, name, end.edge); });
  };
  const Search::Tactic monotonicity = [&](const Goal& part) {
    const Outcome outcome =
        search.as_method("logarithms", [&] { return by_logarithms(search, part); });
    return outcome.settled() ? outcome : search.as_method("monotonicity", [&] {
      return by_monotonicity(search, part, name);
    });
  };
  const Search::Tactic series = [&](const Goal& part) {
    const Range& near = *part.range_of(name);
    return near.is_bounded()
               ? search.as_method("series", [&] { return by_series(search, part, name, end.edge); })
               : Outcome{};
  };
  std::vector<Search::Attempt> attempts;
  for (const Search::Tactic& tactic : place ? std::vector{dominance, series, monotonicity}
                                            : std::vector{dominance, monotonicity}) {
    attempts.emplace_back([&, tactic] { return by_cutting_off(search, goal, end, tactic); });
  }
  if (!place) {
    attempts.emplace_back([&] {
      const Search::Tactic inversion = [&](const Goal& tail) {
        return search.as_method("tails", [&] {
          return by_inversion(search, tail, {name, *tail.range_of(name)});
        });
      };
      return search.guess([&] {
        return range.lower > 0 ? inversion(goal) : search.apply(goal, Split{name, 1}, inversion);
      });
    });
  }
  return attempts;
}

// Leaves only ranges that have a lower end, and no power whose base reaches 0 at a closed end.
std::optional<Outcome> by_plainer_range(Search& search, const Goal& goal, const Side& side) {
  const std::string& name = side.name;
  const Range& range = side.range;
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
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    const auto& end = range.end(edge);
    const auto vanishes = [&](const Expr& node) {
      return node.op() == Op::pow && !node.operand(1).is_constant() &&
             node.operand(0).mentions(name) &&
             search.kernel().enclose(goal.with(name, {end, end}), node.operand(0)).signs ==
                 Signs::zero;
    };
    if (end && !range.is_open(edge) && std::any_of(nodes.begin(), nodes.end(), vanishes)) {
      return search.apply(goal, Split{name, *end, true});
    }
  }
  return std::nullopt;
}

// A very long range is no easier than an endless one, and a tail has more methods.
Outcome by_widening(Search& search, const Goal& goal, const Side& side) {
  const Range& range = side.range;
  if (!range.is_bounded() || *range.upper < long_range_ratio * (abs(*range.lower) + 1)) {
    return {};
  }
  const std::string name = new_name(goal);
  const Range endless{range.lower, std::nullopt, range.lower_open, false, range.integer};
  const Expr variable = Expr::variable(side.name);
  return search.apply(goal, Change{variable, Expr::variable(name), {{{name, endless}, variable}}});
}

// Treats the ends at which the claim is tight, singular or infinite apart from the rest.
Outcome by_ends(Search& search, const Goal& goal) {
  Box sides = moving_sides(goal);
  const bool single = sides.size() == 1;
  // The rules used here would drop the facts about a variable.
  std::erase_if(sides, [&](const Side& side) {
    const auto binds = [&](const Fact& fact) {
      return restricts(fact) && fact.expr.mentions(side.name);
    };
    return !goal.claim.expr.mentions(side.name) ||
           std::any_of(goal.facts.begin(), goal.facts.end(), binds);
  });
  const bool rational = search.shape(goal.claim.expr).rational;
  if (rational && single) {
    return {};
  }
  // Differentiating pays most where it removes the functions.
  std::map<std::string, int> weights;
  for (const Side& side : sides) {
    const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, side.name);
    weights[side.name] = slope && !rational && !single ? function_weight(*slope) : 0;
  }
  std::stable_sort(sides.begin(), sides.end(),
                   [&](const Side& a, const Side& b) { return weights[a.name] < weights[b.name]; });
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
  // With one variable, an end that cannot be settled will not go away.
  ends.resize(std::min(ends.size(), single ? 1 : ends.size()));
  std::vector<Search::Attempt> attempts;
  const auto offer = [&](const char* method, const Search::Attempt& attempt) {
    attempts.emplace_back([&search, method, attempt] { return search.as_method(method, attempt); });
  };
  for (const Side& side : sides) {
    if (!rational) {
      attempts.emplace_back([&] { return by_widening(search, goal, side); });
    }
    offer("monotonicity",
          [&] { return by_monotonicity(search, goal, side.name, single && !ends.empty()); });
  }
  for (const Side& side : sides) {
    if (!rational && !single) {
      offer("monotonicity", [&] { return by_concavity(search, goal, side.name); });
      offer("touching", [&] { return by_critical_point(search, goal, side.name); });
    }
  }
  for (const Delicate& end : ends) {
    const std::vector<Search::Attempt> near = attempts_near(search, goal, end);
    attempts.insert(attempts.end(), near.begin(), near.end());
  }
  return search.any_of(attempts);
}

}  // namespace

Method ends_method() {
  return {.name = "ends",
          .meaning = "An end at which the claim is tight, singular or infinite is treated apart.",
          .turns = {{.stage = Stage::structural,
                     .place = 110,
                     .run = by_ends,
                     .applies = is_polynomial_claim},
                    {.stage = Stage::structural,
                     .place = 110,
                     .run = by_ends,
                     .applies = has_functions}},
          .routine = true};
}

}  // namespace proviso::proof
