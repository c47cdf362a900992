// No rule knows the laws of the arctangent. Each is proved where it is used: the difference of its
// sides has the derivative 0, and is 0 at one point.

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr int max_parts_of_pi = 6;

// angle - atan(tan(angle)) = 0, for an angle of this sign and at most 3/2 in size.
Outcome by_inverting_tangent(Search& search, const Goal& equation, const Expr& angle, int sign) {
  const std::string name = new_name(equation);
  const Range range = sign > 0 ? Range{0, Rational(3, 2)} : Range{Rational(-3, 2), 0};
  return by_naming_alone(search, equation, angle, {name, range},
                         flat_from(search, name, sign > 0 ? Edge::lower : Edge::upper));
}

// atan(c) is r pi, if c is the tangent of that.
Outcome by_known_angle(Search& search, const Goal& goal, const Expr& node, const Rational& r) {
  const Expr angle = r * Expr::pi();
  const Expr tangent = sin(angle) / cos(angle);
  const Search::Tactic exactly = [&](const Goal& tie) { return by_precision(search, tie, 4096); };
  const Search::Tactic same_operand = [&](const Goal& equation) {
    return search.apply_each(equation, Change{tangent, node.operand()}, {exactly, {}});
  };
  const Search::Tactic inverse = [&](const Goal& equation) {
    return by_inverting_tangent(search, equation, angle, r.sign());
  };
  const Search::Tactic justified = [&](const Goal& equation) {
    return search.apply_each(equation, Change{node, atan(tangent)}, {same_operand, inverse});
  };
  return search.apply_each(goal, Change{node, angle}, {justified, {}});
}

// atan(a) is pi/2 - atan(1/a) for a > 0, and -pi/2 - atan(1/a) for a < 0.
Outcome by_reflection(Search& search, const Goal& goal, const Expr& node, int sign) {
  const Expr& operand = node.operand();
  const Search::Tactic justified = [&](const Goal& equation) {
    const std::string name = new_name(equation);
    const Range range =
        sign > 0 ? Range{0, std::nullopt, true} : Range{std::nullopt, 0, false, true};
    return by_naming_alone(search, equation, operand, {name, range}, [&](const Goal& named) {
      return search.apply_each(
          named, Split{name, sign},
          {flat_from(search, name, Edge::upper), flat_from(search, name, Edge::lower)});
    });
  };
  const Expr reflected = Rational(sign, 2) * Expr::pi() - atan(1 / operand);
  return search.apply_each(goal, Change{node, reflected}, {justified, {}});
}

// Uses that atan(1) is pi/4 and the like, and turns atan(a) for an unbounded a into atan(1/a).
Outcome by_arctangents(Search& search, const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (!node.calls(fn::atan)) {
      continue;
    }
    if (node.is_constant()) {
      const Interval turns = search.kernel().enclose(goal, node, sample_precision).value /
                             Interval::pi(sample_precision);
      const Rational r = simplest_between(*turns.lower(), *turns.upper());
      if (!r.is_zero() && r.denominator() <= max_parts_of_pi && abs(r) < Rational(1, 2)) {
        return by_known_angle(search, goal, node, r);
      }
    } else if (const Interval values = search.kernel().enclose(goal, node.operand()).value;
               !values.is_bounded() && !values.contains(0)) {
      return by_reflection(search, goal, node, values.signs() == Signs::positive ? 1 : -1);
    }
  }
  return {};
}

}  // namespace

Method arctangents_method() {
  return {.name = "arctangents",
          .meaning = "The laws of the arctangent.",
          .turns = {{.stage = Stage::structural,
                     .place = 10,
                     .run = by_arctangents,
                     .applies = is_constant_claim},
                    {.stage = Stage::structural,
                     .place = 10,
                     .run = by_arctangents,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
