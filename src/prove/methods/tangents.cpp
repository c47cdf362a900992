// Each root r of a sum is replaced by a ratio that bounds it on the safe side. With r^q = u and any
// w > 0, the inequality of the means gives q u w / ((q - 1) u + w^q) <= r <= ((q - 1) w + u /
// w^(q-1)) / q. If w touches r where the claim is tight, the bounds are off by the fourth order
// there.

#include <algorithm>
#include <numeric>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Fewer roots are cleared by raising both sides, which loses nothing.
constexpr std::size_t least_roots = 3;
// The bounds have this degree in u and w, and the claim the sum of all their degrees.
constexpr std::int64_t max_tangent_degree = 4;

/// coefficient * root, where a power of the root is a ratio of polynomials.
struct RootTerm {
  Expr coefficient;
  Expr root;
};

struct RootSum {
  Expr rest = 0;
  std::vector<RootTerm> terms{};
  /// A common multiple of the degrees of all roots.
  std::int64_t degree = 1;

  void add(const Expr& factor, const Expr& expr) {
    const auto is_plain = [&](const Expr& part) { return !note_roots(part); };
    if (is_plain(expr)) {
      rest = rest + factor * expr;
      return;
    }
    const Op op = expr.op();
    const Expr& a = expr.operands().front();
    const Expr& b = expr.operands().back();
    if (op == Op::neg) {
      add(-factor, a);
    } else if (op == Op::add || op == Op::sub) {
      add(factor, a);
      add(op == Op::add ? factor : -factor, b);
    } else if ((op == Op::mul || op == Op::div) && is_plain(b)) {
      add(op == Op::mul ? factor * b : factor / b, a);
    } else if ((op == Op::mul || op == Op::div) && is_plain(a) && a != 1) {
      add(factor * a, op == Op::mul ? b : 1 / b);
    } else {
      terms.push_back({factor, expr});
    }
  }

 private:
  bool note_roots(const Expr& expr) {
    bool found = false;
    for (const Expr& node : subexpressions(expr)) {
      if (is_root(node)) {
        degree = std::lcm(degree, node.operand(1).number().denominator().to_int64().value());
        found = true;
      }
    }
    return found;
  }
};

// A rational point at which the claim is 0: on the diagonal, where assumptions cross it, or a
// sample.
std::optional<Assignment> tight_point(Search& search, const Goal& goal) {
  const Expr t = Expr::variable(new_name(goal));
  const auto diagonal = [&](const Expr& value) {
    Assignment point;
    for (const Side& side : goal.box) {
      point.emplace(side.name, value);
    }
    return point;
  };
  std::vector<Assignment> points{diagonal(1)};
  for (const Fact& fact : goal.facts) {
    for (const Expr& root :
         closed_roots(substitute(fact.expr, substitution_of(diagonal(t))), t.name())) {
      points.push_back(diagonal(root));
    }
  }
  for (const Sample& sample : search.samples(goal)) {
    points.push_back(sample.point);
  }
  for (const Assignment& point : points) {
    const auto is_usable = [&](const std::string& name) {
      return point.at(name).is_number() && point.at(name) != 0;
    };
    const std::vector<std::string>& names = goal.claim.expr.variables();
    if (std::all_of(names.begin(), names.end(), is_usable) &&
        overlap(value_at(search, goal.claim.expr, sample_at(point)).signs, Signs::zero)) {
      return point;
    }
  }
  return std::nullopt;
}

/// Makes ratios that touch roots of degree `degree` at `point`.
struct Toucher {
  Search& search;
  const Goal& goal;
  Substitution point;
  std::int64_t degree;

  [[nodiscard]] Rational at_point(const Expr& expr) const {
    const Expr value = substitute(expr, point);
    return value.is_number() ? value.number() : 0;
  }

  // A power of a linear function that touches (polynomial / its value)^(1/degree), and its
  // exponent. `scale` is 1 at the point. The exponent is the least that keeps the constant term
  // positive.
  [[nodiscard]] std::pair<Expr, Rational> touching(const Expr& polynomial,
                                                   const Expr& scale) const {
    Expr linear = 0;
    Rational order;
    for (const std::string& name : polynomial.variables()) {
      const Expr variable = Expr::variable(name);
      const Rational slope = at_point(search.kernel().slope(polynomial, name).value()) /
                             (at_point(polynomial) * degree);
      linear = linear + slope * variable;
      order += slope * at_point(variable);
    }
    const Rational power = std::max(ceil(order), Rational(1));
    return {pow(normal_form(linear / power + (1 - order / power) * scale), power), power};
  }

  // Homogeneous if the root is so, with an integer degree. If `flat`, it has only the right value.
  [[nodiscard]] std::optional<Expr> near_root(const Expr& power, bool flat) const {
    Algebra algebra;
    const Ratio ratio = algebra.ratio(power);
    const auto value = exact_root(at_point(power), degree);
    if (!value || value->sign() <= 0 || !has_only_variables(algebra)) {
      return std::nullopt;
    }
    const std::size_t count = algebra.atoms().size();
    const Rational order(ratio.above.total_degree() - ratio.below.total_degree(), degree);
    Expr scale = 1;
    if (order.is_integer() && homogeneous_parts(ratio.above, count).size() == 1 &&
        homogeneous_parts(ratio.below, count).size() == 1 && !is_constrained(goal)) {
      scale = 0;
      for (const auto& [variable, place] : point) {
        scale = scale + variable / (place * point.size());
      }
    }
    if (flat) {
      return normal_form(*value * pow(scale, order));
    }
    const auto [above, gain] = touching(algebra.expr(ratio.above), scale);
    const auto [below, loss] = touching(algebra.expr(ratio.below), scale);
    return normal_form(*value * pow(scale, order - gain + loss) * above / below);
  }
};

/// A bound on a root, and their distance in a form that is plainly not negative.
struct RootBound {
  Expr bound;
  Expr distance;
};

RootBound bound_on(const Expr& root, const Expr& power, const Expr& near, std::int64_t degree,
                   bool upper) {
  const Expr& first = upper ? root : near;
  const Expr& second = upper ? near : root;
  Expr cofactor = 0;
  for (std::int64_t k = 0; k + 2 <= degree; ++k) {
    cofactor = cofactor + (k + 1) * pow(first, degree - 2 - k) * pow(second, k);
  }
  const Expr square = pow(root - near, 2) * cofactor;
  if (upper) {
    return {((degree - 1) * near + power / pow(near, degree - 1)) / degree,
            square / (degree * pow(near, degree - 1))};
  }
  return {degree * power * near / ((degree - 1) * power + pow(near, degree)),
          root * square / ((degree - 1) * pow(root, degree) + pow(near, degree))};
}

// The claim is `sum` over `scale`.
Outcome by_bounds(Search& search, const Goal& goal, const RootSum& sum, const Expr& scale,
                  const Toucher& toucher, bool flat) {
  Expr rest = sum.rest;
  Combine rule{0, {{}}};
  std::vector tactics{by_reductions(search)};
  for (const RootTerm& term : sum.terms) {
    const Expr root = term.root * scale;
    const Expr power = normal_form(pow(root, sum.degree));
    const auto near = toucher.near_root(power, flat);
    const Signs sign = evident_signs(search, goal, term.coefficient);
    if (!near || within(Signs::nonzero, sign)) {
      return {};
    }
    const bool upper = within(sign, Signs::nonpositive);
    const RootBound bound = bound_on(root, power, *near, sum.degree, upper);
    const Combine gap{(upper ? -term.coefficient : term.coefficient) * bound.distance,
                      {{*near, Signs::positive}, {term.coefficient, sign}}};
    rest = rest + term.coefficient * bound.bound;
    rule.parts.push_back({term.coefficient * (root - bound.bound), Signs::nonnegative});
    rule.form = rule.form + rule.parts.back().expr;
    tactics.emplace_back([&search, gap](const Goal& part) {
      return given_value(search, part, part.claim.expr,
                         [&](const Goal& defined) { return search.apply(defined, gap); });
    });
  }
  if (!search.samples(goal).empty() && overlap(signs_seen(search, goal, rest), Signs::negative)) {
    return {};
  }
  rule.parts.front() = {rest, goal.claim.signs};
  rule.form = (rule.form + rest) / scale;
  return search.apply_each(goal, rule, tactics);
}

Outcome by_tangents(Search& search, const Goal& goal) {
  RootSum sum;
  sum.add(1, goal.claim.expr);
  const auto point = sum.terms.size() >= least_roots && sum.degree <= max_tangent_degree
                         ? tight_point(search, goal)
                         : std::nullopt;
  if (!point) {
    return {};
  }
  const Toucher toucher{search, goal, substitution_of(*point), sum.degree};
  // Roots that share an irrational factor at the point are all divided by it.
  const Rational first = toucher.at_point(normal_form(pow(sum.terms.front().root, sum.degree)));
  const Expr scale =
      sum.rest == 0 && first.sign() > 0 ? pow(Expr(1 / first), Rational(1, sum.degree)) : 1;
  return search.in_turn({[&] { return by_bounds(search, goal, sum, scale, toucher, false); },
                         [&] { return by_bounds(search, goal, sum, scale, toucher, true); }});
}

}  // namespace

Method tangents_method() {
  return {
      .name = "tangents",
      .meaning = "Each root is bounded by a ratio that touches it where the claim is tight.",
      .turns = {
          {.stage = Stage::reducing, .place = 3, .run = by_tangents, .applies = has_functions}}};
}

}  // namespace proviso::proof
