// Replaces a root by a variable that solves its equation, or that lies between two points at which
// a monotone function has opposite signs.

#include <algorithm>

#include "prove/calculus/steps.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// The rest is for enclosures, on boxes or to more digits.
constexpr int roots_percent = 70;

/// A root of a goal, and points on its two sides.
class RootBrackets {
 public:
  RootBrackets(Search& search, const Goal& goal, const Expr& node)
      : search_(search), goal_(goal), node_(node), range_(range_of(node, new_name(goal))) {
    const Expr x = Expr::variable(range_.name);
    const std::optional<Expr>& slope = search.kernel().slope(body_at(node, x), range_.name);
    const Signs seen =
        slope ? signs_seen(search, goal, substitute(*slope, {{x, middle_of(node)}})) : Signs::any;
    direction_ = overlap(seen, Signs::negative) ? -1 : 1;
  }

  /// The first of `points` that seems to be in the range, on that side of the root or at it.
  std::optional<Expr> first_beside(const std::vector<Expr>& points, Edge side) {
    const Signs wanted = side == Edge::upper ? Signs::nonnegative : Signs::nonpositive;
    const auto found = std::ranges::find_if(points, [&](const Expr& point) {
      return seems_in_range(search_, goal_, point, node_) &&
             seems_true(search_, goal_, {direction_ * body_at(node_, point), wanted});
    });
    return found == points.end() ? std::nullopt : std::optional(*found);
  }

  /// Points towards an end of the range, some of which move with the outer variables.
  [[nodiscard]] std::vector<Expr> points_towards(Edge side) const {
    const std::optional<End>& end = side == Edge::upper ? range_.upper : range_.lower;
    if (end && !end->open) {
      return {end->value};
    }
    std::vector<Expr> sizes;
    Expr all = 1;
    for (const std::string& name : node_.variables()) {
      const Expr v = Expr::variable(name);
      sizes.insert(sizes.end(), {v, 1 + v, 1 / v, 1 + 1 / v, 2 * v, exp(v)});
      all = all + pow(v, 2);
    }
    sizes.insert(sizes.end(), {1, 2, all, 16 * all, 1024 * all, exp(all)});
    const Expr outward = side == Edge::upper ? 1 : -1;
    std::vector<Expr> points;
    for (const Expr& size : sizes) {
      if (!end) {
        points.insert(points.end(), {outward * size, middle_of(node_) + outward * size});
      } else {
        points.push_back(end->value + (middle_of(node_) - end->value) / size);
      }
    }
    return points;
  }

  /// The rule that puts the root between these points, or any that will do for a missing one.
  std::optional<Cite> between(std::optional<Expr> low, std::optional<Expr> high) {
    low = first_beside(low ? std::vector{*low} : points_towards(Edge::lower), Edge::lower);
    high = low ? first_beside(high ? std::vector{*high} : points_towards(Edge::upper), Edge::upper)
               : low;
    return low && high ? std::optional(
                             Cite{"only-root", {node_, *low, *high, direction_, 0}, {range_.name}})
                       : std::nullopt;
  }

  [[nodiscard]] std::vector<Expr> closed_forms() const {
    return plain_zeros(body_at(node_, Expr::variable(range_.name)), range_.name);
  }

 private:
  Search& search_;
  const Goal& goal_;
  const Expr& node_;
  Variable range_;
  Expr direction_;
};

Outcome by_only_root(Search& search, const Goal& goal, const Expr& node) {
  RootBrackets brackets(search, goal, node);
  std::vector<Search::Attempt> attempts;
  const auto offer = [&](const std::optional<Cite>& rule) {
    if (rule) {
      attempts.emplace_back([&, rule] { return search.apply(goal, *rule, by_bound(search)); });
    }
  };
  offer(brackets.between({}, {}));
  for (const Expr& solution : brackets.closed_forms()) {
    offer(brackets.between(solution, solution));
  }
  return search.any_of(attempts);
}

// The root is `solution`, as it is between that and itself.
Outcome by_known_solution(Search& search, const Goal& goal, const Cite& rule) {
  return search.apply(goal, rule, [&](const Goal& given) {
    return search.apply(given, Change{rule.terms[0], rule.terms[1]}, [&](const Goal& changed) {
      return search.apply(
          changed, forgetting(changed, [&](std::size_t i) { return i >= goal.facts.size(); }));
    });
  });
}

Outcome by_removing_root(Search& search, const Goal& goal, const Expr& node) {
  RootBrackets brackets(search, goal, node);
  const Dependence dependence = dependence_on(search, goal, node);
  std::vector<Expr> solutions = brackets.closed_forms();
  std::vector<Search::Attempt> attempts;
  if (dependence.tie && is_known(dependence.helps)) {
    const bool is_below = dependence.helps == Signs::positive;
    std::optional<Cite> rule =
        is_below ? brackets.between(dependence.tie, {}) : brackets.between({}, dependence.tie);
    if (rule) {
      rule->terms.back() = overlap(goal.claim.signs, Signs::zero) ? 0 : is_below ? -1 : 1;
      attempts.emplace_back([&, rule] { return by_bounded_term(search, goal, *rule, node); });
    }
  } else if (dependence.tie) {
    solutions.insert(solutions.begin(), *dependence.tie);
  }
  for (const Expr& solution : solutions) {
    if (const std::optional<Cite> rule = brackets.between(solution, solution)) {
      attempts.emplace_back([&, rule] { return by_known_solution(search, goal, *rule); });
    }
  }
  attempts.emplace_back([&] {
    return by_equal_term(search, goal, Cite{"attained", {node}, {new_name(goal)}}, node);
  });
  return search.any_of(attempts);
}

std::optional<Outcome> by_roots(Search& search, const Goal& goal) {
  return by_binder_tactics(search, goal, {&binders::root}, {by_only_root, by_removing_root});
}

bool has_root_binder(Search& /*search*/, const Goal& goal) {
  return !binders_in(goal, {&binders::root}).empty();
}

}  // namespace

Method roots_method() {
  return {.name = "roots",
          .meaning = "A root solves its equation, and lies where a monotone function changes sign.",
          .turns = {{.stage = Stage::opening,
                     .place = 41,
                     .run = by_roots,
                     .applies = has_root_binder,
                     .percent = roots_percent}}};
}

}  // namespace proviso::proof
