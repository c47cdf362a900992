// Claims that a function is increasing or convex.

#include "expr/shapes.hpp"

#include <algorithm>

#include "expr/logic.hpp"
#include "kernel/principle.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// Points that show a wrong derivative are tried this many tenths closer, each time.
constexpr int closest_decade = 40;

Expr formula_of(const ClaimedShape& shape) {
  return shape.is_convex ? below_its_chords(shape.range, shape.function)
                         : never_falls(shape.range, shape.function);
}

Variable interior_of(Variable range) {
  range.integer = false;
  for (std::optional<End>* end : {&range.lower, &range.upper}) {
    if (*end) {
      (*end)->open = true;
    }
  }
  return range;
}

// Over integers the formula is about n to n + reach, and its own range ends that much earlier.
std::optional<ClaimedShape> shape_among_neighbours(Variable range, const Expr& gap) {
  const bool is_convex = gap.op() == Op::add;
  if (!is_convex && gap.op() != Op::sub) {
    return std::nullopt;
  }
  ClaimedShape shape{is_convex, range, gap.operand(1)};
  shape.range.upper.reset();
  range.upper.reset();
  return formula_of(shape) ==
                 bind_variable(binders::forall, range, truth_of(Fact{gap, Signs::nonnegative}))
             ? std::optional(shape)
             : std::nullopt;
}

// f'(y) - f'(x) >= 0 for x < y, as f' is increasing.
Outcome by_rising_slope(Search& search, const Goal& goal, const Variable& interior,
                        const Expr& slope, const std::vector<Expr>& points) {
  const Expr rising = never_falls(interior, slope);
  const Search::Tactic apart = [&](const Goal& lemma) {
    return without_facts(search, lemma, [&](const Fact& fact) {
      return fact.expr.mentions(points[0].name()) || fact.expr.mentions(points[1].name());
    });
  };
  const Search::Tactic use = [&](const Goal& given) {
    return given_instance(search, given, rising, points, by_bound(search));
  };
  return search.apply_each(goal, Lemma{fact_that(rising)}, {apart, use});
}

// The shape over the reals, which is the claim.
Outcome by_slopes(Search& search, const Goal& goal, const ClaimedShape& shape) {
  const Expr defined =
      bind_variable(binders::forall, shape.range, truth_of(Fact{shape.function, Signs::any}));
  if (!shape.is_convex) {
    return search.apply(goal, Cite{"slope", {defined}, {shape.range.name}}, by_bound(search));
  }
  const std::string later = new_name(goal.with(shape.range.name, {}));
  const std::vector points{Expr::variable(shape.range.name), Expr::variable(later)};
  const Cite rule{"curvature", {defined}, {shape.range.name, later}};
  const auto premises = search.kernel().premises(goal, rule, default_precision);
  if (!premises) {
    return {};
  }
  const Search::Tactic compared = [&](const Goal& premise) {
    const Expr& gap = premise.claim.expr;
    const bool is_one_piece =
        gap.op() == Op::sub && gap.operand(1).mentions(shape.range.name) &&
        substitute(gap.operand(1), {{points[0], points[1]}}) == gap.operand(0);
    if (!is_one_piece) {
      return search.solve(premise);
    }
    return search.any_of({[&] {
                            return by_rising_slope(search, premise, interior_of(shape.range),
                                                   gap.operand(1), points);
                          },
                          [&] { return search.solve(premise); }});
  };
  std::vector tactics(premises->size() - 1, compared);
  tactics.push_back(by_bound(search));
  return search.apply_each(goal, rule, tactics);
}

// What is true of all reals is true of neighbouring integers.
Outcome by_real_shape(Search& search, const Goal& goal, ClaimedShape shape) {
  const int reach = shape.is_convex ? 2 : 1;
  shape.range = range_of(goal.claim.expr, shape.range.name);
  shape.range.integer = false;
  if (shape.range.upper) {
    shape.range.upper->value = shape.range.upper->value + reach;
  }
  const Expr over_reals = formula_of(shape);
  const Expr n = Expr::variable(shape.range.name);
  const std::vector points{n, n + 1, n + 2};
  const Search::Tactic between_neighbours = [&](const Goal& body) {
    return given_instance(search, body, over_reals, points, plainly(search));
  };
  return search.apply(goal, Lemma{fact_that(over_reals)}, [&](const Goal& given) {
    return by_generalising(search, given, shape.range.name, between_neighbours);
  });
}

}  // namespace

std::optional<ClaimedShape> shape_in(const Expr& formula, const std::string& name) {
  if (!is_binder(formula, binders::forall)) {
    return std::nullopt;
  }
  const Variable range = range_of(formula, name);
  Expr body = body_at(formula, Expr::variable(name));
  std::string inner = name;
  for (; is_binder(body, binders::forall); body = body_at(body, Expr::variable(inner))) {
    inner += '\'';
    inner = unused_name(inner, {&body, 1});
  }
  if (body.op() != Op::truth || body.parts().front().operands().size() != 2) {
    return std::nullopt;
  }
  const Expr& gap = body.parts().front();
  if (range.integer) {
    return inner == name ? shape_among_neighbours(range, gap) : std::nullopt;
  }
  // The last operand is e(x), or (z - x) e(y).
  const Expr& last = gap.operand(1);
  std::vector<ClaimedShape> guesses{{false, range, last}};
  if (last.op() == Op::mul) {
    Substitution back;
    for (const std::string& other : last.operand(1).variables()) {
      if (!formula.mentions(other)) {
        back.emplace_back(Expr::variable(other), Expr::variable(name));
      }
    }
    guesses.push_back({true, range, substitute(last.operand(1), back)});
  }
  const auto found = std::ranges::find_if(guesses, [&](const ClaimedShape& guess) {
    return guess.function.mentions(name) && formula_of(guess) == formula;
  });
  return found == guesses.end() ? std::nullopt : std::optional(*found);
}

Outcome by_derivatives(Search& search, const Goal& goal, const ClaimedShape& shape) {
  return shape.range.integer ? by_real_shape(search, goal, shape) : by_slopes(search, goal, shape);
}

std::optional<Goal> derivative_goal(Search& search, const Goal& goal, const ClaimedShape& shape) {
  std::optional<Expr> slope = search.kernel().slope(shape.function, shape.range.name);
  if (slope && shape.is_convex) {
    slope = search.kernel().slope(*slope, shape.range.name);
  }
  Goal inside = goal.claiming(slope.value_or(0), Signs::nonnegative);
  const std::optional<Range> range = range_and_facts(interior_of(shape.range), inside.facts);
  return slope && range ? std::optional(inside.with(shape.range.name, *range)) : std::nullopt;
}

std::optional<std::vector<Expr>> points_against(Search& search, const ClaimedShape& shape) {
  const std::optional<Goal> goal = derivative_goal(search, {}, shape);
  const std::optional<Location> wrong = goal ? wrong_point_of(search, *goal) : std::nullopt;
  if (!wrong || shape.range.integer) {
    return std::nullopt;
  }
  const std::optional<Rational> centre =
      wrong->brackets.empty()
          ? enclose(wrong->values.front().second, sample_precision).value.lower()
          : wrong->brackets.front().lower;
  for (int decade = 0; centre && decade <= closest_decade; ++decade) {
    const Rational step = pow(Rational(10), -decade);
    const Rational middle = floor(*centre / step + Rational(1, 2)) * step;
    std::vector<Expr> points{middle - step, middle, middle + step};
    if (!shape.is_convex) {
      points.erase(points.begin() + 1);
    }
    std::vector<Expr> needs;
    Expr denial = negation(formula_of(shape));
    for (const Expr& point : points) {
      needs.push_back(within_ends(point, range_of(denial, "")));
      denial = body_at(denial, point);
    }
    needs.push_back(denial);
    if (look_at(search, all_of(needs), {}) == Look::yes) {
      return points;
    }
  }
  return std::nullopt;
}

}  // namespace proviso::proof
