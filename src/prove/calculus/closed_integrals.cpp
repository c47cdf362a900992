#include "prove/calculus/closed_integrals.hpp"

#include <algorithm>

#include "expr/calculus/binders.hpp"
#include "expr/function.hpp"
#include "prove/calculus/antiderivative.hpp"
#include "prove/calculus/steps.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof {
namespace {

/// One integral of a goal, and the steps towards its closed form.
class ClosedIntegral {
 public:
  ClosedIntegral(Search& search, const Goal& goal, const Expr& node)
      : search_(search),
        goal_(goal),
        node_(node),
        range_(range_of(node, new_name(goal))),
        x_(Expr::variable(range_.name)) {}

  Outcome solve() {
    if (range_.lower && range_.upper) {
      const Fact has_length{range_.upper->value - range_.lower->value, Signs::positive};
      const Signs enough = calculus::is_compact(range_) ? Signs::nonnegative : Signs::positive;
      if (evidently(denied(has_length))) {
        return by_equal_term(search_, goal_, Cite{"no-length", {node_}}, node_);
      }
      if (!seems_true(search_, goal_, {has_length.expr, enough})) {
        return by_cases(has_length);
      }
    }
    Expr body = body_at(node_, x_);
    while (const std::optional<Expr> corner = first_corner(body)) {
      Expr branch;
      if (std::optional<Outcome> outcome = by_cutting_at(*corner, branch)) {
        return *outcome;
      }
      body = substitute(body, {{*corner, branch}});
    }
    const std::optional<Expr> function =
        antiderivative_on(search_, goal_, node_, body, range_.name);
    if (!function) {
      return {};
    }
    if (const std::optional<Expr> divisor = vanishing_divisor(*function)) {
      return evidently({*divisor, Signs::zero}) ? Outcome{} : by_cases({*divisor, Signs::nonzero});
    }
    return by_equal_term(search_, goal_,
                         Cite{"antiderivative", {node_, 0, *function}, {range_.name}}, node_);
  }

 private:
  bool evidently(const Fact& fact) { return search_.kernel().evidently(goal_, fact); }

  Outcome by_cases(const Fact& fact) {
    return evidently(fact) || evidently(denied(fact))
               ? Outcome{}
               : given_value(search_, goal_, fact.expr, [&](const Goal& defined) {
                   return search_.apply(defined, Cases{fact});
                 });
  }

  [[nodiscard]] std::optional<Expr> first_corner(const Expr& body) const {
    for (const Expr& part : all_parts(body)) {
      const bool is_plain_if = part.op() == Op::choice && part.parts()[0].op() == Op::truth;
      if ((has_corner(part) || is_rounding(part) || is_plain_if) && part.mentions(range_.name)) {
        return part;
      }
    }
    return std::nullopt;
  }

  // A parameter at whose zero the antiderivative has no value, as s + 1 is for x^s.
  std::optional<Expr> vanishing_divisor(const Expr& function) {
    for (const Expr& part : subexpressions(function)) {
      if (part.op() == Op::div && !part.operand(1).mentions(range_.name) &&
          !seems_true(search_, goal_, {part.operand(1), Signs::nonzero})) {
        return part.operand(1);
      }
    }
    return std::nullopt;
  }

  // Cuts the integral at `point` if that may be inside, or takes the cases on whether it is.
  std::optional<Outcome> by_cutting_at_point(const Expr& point) {
    std::vector<Fact> clearances;
    if (range_.lower) {
      clearances.push_back({normal_form(point - range_.lower->value), Signs::positive});
    }
    if (range_.upper) {
      clearances.push_back({normal_form(range_.upper->value - point), Signs::positive});
    }
    const auto is_inside_at = [&](const Sample& sample) {
      return std::ranges::all_of(
          clearances, [&](const Fact& fact) { return is_true_at(search_, fact, sample); });
    };
    if (std::ranges::none_of(search_.samples(goal_), is_inside_at)) {
      return std::nullopt;
    }
    if (seems_in_range(search_, goal_, point, node_)) {
      return by_equal_term(search_, goal_, Cite{"additivity", {node_, point}, {range_.name}},
                           node_);
    }
    const auto unclear = std::ranges::find_if(
        clearances, [&](const Fact& fact) { return !seems_true(search_, goal_, fact); });
    return unclear == clearances.end() ? Outcome{} : by_cases(*unclear);
  }

  // Nothing if `corner` is `branch` on the whole range.
  std::optional<Outcome> by_cutting_at(const Expr& corner, Expr& branch) {
    const Substitution middle{{x_, middle_of(node_)}};
    std::vector<Expr> gaps;
    if (is_rounding(corner)) {
      const Expr there = substitute(corner, middle);
      const Enclosure value = search_.kernel().enclose(goal_, there);
      if (!value.value.is_point()) {
        return Outcome{};
      }
      branch = value.value.lower().value_or(0);
      gaps = {corner.operand() - branch,
              corner.operand() - (branch + (rounds_down(corner) ? 1 : -1))};
    } else {
      gaps = {has_corner(corner) ? branches_of(corner).gap : corner.parts()[0].parts()[0]};
    }
    for (const Expr& gap : gaps) {
      for (const Expr& point : plain_zeros(gap, range_.name)) {
        if (std::optional<Outcome> outcome = by_cutting_at_point(point)) {
          return outcome;
        }
      }
    }
    if (is_rounding(corner)) {
      return std::nullopt;
    }
    const Expr gap = substitute(gaps.front(), middle);
    const Signs side = signs_seen(search_, goal_, gap) & Signs::nonzero;
    if (side == Signs::nonzero) {
      return by_cases({gap, Signs::positive});
    }
    if (has_corner(corner)) {
      branch = side == Signs::negative ? branches_of(corner).below : branches_of(corner).above;
    } else {
      branch = corner.parts()[overlap(side, corner.parts()[0].operation().signs) ? 1 : 2];
    }
    return std::nullopt;
  }

  Search& search_;
  const Goal& goal_;
  const Expr& node_;
  Variable range_;
  Expr x_;
};

// Only a proposal: the proof that the derivative is right integrates these again.
Expr with_inner_closed_forms(const Expr& body, const std::string& name) {
  Substitution closed;
  for (const Expr& part : subexpressions(body)) {
    if (!is_binder(part, binders::integral) || !part.mentions(name) || !range_of(part, "").lower ||
        !range_of(part, "").upper) {
      continue;
    }
    const Expr y = Expr::variable(unused_name(name, {&part, 1}));
    if (const auto function =
            antiderivative(with_inner_closed_forms(body_at(part, y), y.name()), y.name())) {
      closed.emplace_back(part, substitute(*function, {{y, part.parts()[1]}}) -
                                    substitute(*function, {{y, part.parts()[0]}}));
    }
  }
  return substitute(body, closed);
}

}  // namespace

std::optional<Expr> antiderivative_on(Search& search, const Goal& goal, const Expr& node,
                                      const Expr& body, const std::string& name) {
  // The samples at the ends of the region come first, and may be degenerate.
  const std::vector<Sample>& samples = search.samples(goal);
  constexpr std::size_t first_inner_sample = 2;
  Substitution point = substitution_of(
      samples.empty() ? completed(goal.box, {})
                      : samples[std::min(first_inner_sample, samples.size() - 1)].point);
  point.emplace_back(Expr::variable(name), substitute(middle_of(node), point));
  return antiderivative(with_inner_closed_forms(body, name), name, point);
}

Outcome by_closed_integral(Search& search, const Goal& goal, const Expr& node) {
  return ClosedIntegral(search, goal, node).solve();
}

}  // namespace proviso::proof
