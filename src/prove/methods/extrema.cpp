// Replaces a minimum or a maximum by its body's value at a point: the best one, any one, or one
// that is good enough.

#include <algorithm>

#include "expr/calculus/binders.hpp"
#include "expr/function.hpp"
#include "prove/calculus/steps.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// The rest is for enclosures, on boxes or to more digits.
constexpr int extrema_percent = 70;
constexpr std::size_t max_candidate_points = 12;

// Points of the range at which the extremum may be: closed ends, corners and zeros of the slope.
std::vector<Expr> candidate_points(Search& search, const Goal& goal, const Expr& node) {
  const Variable range = range_of(node, new_name(goal));
  const Expr body = body_at(node, Expr::variable(range.name));
  std::vector<Expr> points;
  for (const std::optional<End>& end : {range.lower, range.upper}) {
    if (end && !end->open) {
      points.push_back(end->value);
    }
  }
  std::vector<Expr> equations;
  if (const std::optional<Expr>& slope = search.kernel().slope(body, range.name)) {
    equations.push_back(*slope);
  }
  for (const Expr& part : all_parts(body)) {
    if (has_corner(part) || part.op() == Op::truth) {
      equations.push_back(has_corner(part) ? branches_of(part).gap : part.parts().front());
    }
  }
  for (const Expr& equation : equations) {
    for (const Expr& zero : plain_zeros(equation, range.name)) {
      const std::vector near =
          range.integer ? std::vector{floor(zero), ceil(zero)} : std::vector{zero};
      points.insert(points.end(), near.begin(), near.end());
    }
  }
  points.push_back(range.integer ? floor(middle_of(node)) : middle_of(node));
  std::vector<Expr> kept;
  for (const Expr& point : points) {
    if (kept.size() < max_candidate_points && std::ranges::count(kept, point) == 0 &&
        seems_in_range(search, goal, point, node)) {
      kept.push_back(point);
    }
  }
  return kept;
}

Outcome by_best_point(Search& search, const Goal& goal, const Expr& node) {
  std::vector<Search::Attempt> attempts;
  for (const Expr& point : candidate_points(search, goal, node)) {
    if (seems_true(search, goal, {body_at(node, point) - node, Signs::zero})) {
      attempts.emplace_back([&, point] {
        return by_equal_term(search, goal, Cite{"best-point", {node, point}, {new_name(goal)}},
                             node);
      });
    }
  }
  return search.any_of(attempts);
}

Outcome by_attaining(Search& search, const Goal& goal, const Expr& node) {
  return search.any_of(
      {[&] {
         return search.apply(goal, Cite{"weierstrass", {node}, {new_name(goal)}}, by_bound(search));
       },
       [&] { return by_best_point(search, goal, node); }});
}

// The claim is true of the body's value at some candidate, or at one of the goal's variables.
Outcome by_good_point(Search& search, const Goal& goal, const Expr& node) {
  std::vector<Expr> points = candidate_points(search, goal, node);
  for (const Side& side : goal.box) {
    if (seems_in_range(search, goal, Expr::variable(side.name), node)) {
      points.push_back(Expr::variable(side.name));
    }
  }
  std::vector<Search::Attempt> attempts;
  for (const Expr& point : points) {
    const Expr claim = substitute(goal.claim.expr, {{node, body_at(node, point)}});
    if (seems_true(search, goal, {claim, goal.claim.signs})) {
      attempts.emplace_back([&, point] {
        return by_bounded_term(search, goal, Cite{"unbeaten", {node, point}}, node);
      });
    }
  }
  return search.any_of(attempts);
}

Outcome by_removing_extremum(Search& search, const Goal& goal, const Expr& node) {
  const Signs helps = dependence_on(search, goal, node).helps;
  const Signs better = is_binder(node, binders::min) ? Signs::negative : Signs::positive;
  return search.any_of(
      {[&] { return by_best_point(search, goal, node); },
       [&] {
         return helps == better
                    ? by_good_point(search, goal, node)
                    : by_equal_term(search, goal, Cite{"attained", {node}, {new_name(goal)}}, node);
       }});
}

std::optional<Outcome> by_extrema(Search& search, const Goal& goal) {
  return by_binder_tactics(search, goal, {&binders::min, &binders::max},
                           {by_attaining, by_removing_extremum});
}

bool has_extremum(Search& /*search*/, const Goal& goal) {
  return !binders_in(goal, {&binders::min, &binders::max}).empty();
}

}  // namespace

Method extrema_method() {
  return {.name = "extrema",
          .meaning = "A minimum or a maximum is the value at a point, and no other point beats it.",
          .turns = {{.stage = Stage::opening,
                     .place = 40,
                     .run = by_extrema,
                     .applies = has_extremum,
                     .percent = extrema_percent}}};
}

}  // namespace proviso::proof
