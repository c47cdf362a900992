// Trigonometric polynomials. Multiples of an angle are expanded by the formulas of de Moivre, and
// the sine and cosine of the angle then become a point of the unit circle.

#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"

namespace proviso::proof {
namespace {

constexpr int max_multiple = 12;

/// A sine or cosine of `multiple` times the common angle.
struct Wave {
  Expr node;
  Rational multiple;
};

// cos(k angle) and sin(k angle), as polynomials in the cosine and sine of the angle.
std::pair<Expr, Expr> multiplied(const Expr& angle, int k) {
  Expr c = 1;
  Expr s = 0;
  for (int i = 0; i < std::abs(k); ++i) {
    s = std::exchange(c, c * cos(angle) - s * sin(angle)) * sin(angle) + s * cos(angle);
  }
  return {normal_form(c), normal_form(k < 0 ? -s : s)};
}

// No rule knows the formulas. But the errors of both, squared and added, have the derivative 0 and
// are 0 at 0. The claim is one of the errors, as a function of the variable `name`.
Outcome by_constant_error(Search& search, const Goal& goal, const std::string& name, int k,
                          const Operation& op) {
  const Expr u = Expr::variable(name);
  const auto [c, s] = multiplied(u, k);
  const Expr& error = goal.claim.expr;
  const Expr errors = pow(error, 2) + pow(op == fn::sin ? c - cos(k * u) : s - sin(k * u), 2);
  const Search::Tactic vanishes = [&](const Goal& lemma) {
    return search.apply_each(
        lemma, Split{name, 0},
        {flat_from(search, name, Edge::upper), flat_from(search, name, Edge::lower)});
  };
  const Search::Tactic each_vanishes = [&](const Goal& rest) {
    return search.apply(rest, Cases{{error, Signs::zero}});
  };
  return search.apply_each(goal, Lemma{{errors, Signs::zero}}, {vanishes, each_vanishes});
}

Outcome by_formula(Search& search, const Goal& equation, const Expr& node, const Expr& angle,
                   int k) {
  const std::string name = new_name(equation);
  const Expr multiple = k * angle;
  const Expr restated = node.calls(fn::sin) ? sin(multiple) : cos(multiple);
  return search.apply(equation, Change{node, restated}, [&](const Goal& plain) {
    return by_naming_alone(search, plain, angle, {name, {}}, [&](const Goal& alone) {
      return by_constant_error(search, alone, name, k, node.operation());
    });
  });
}

Outcome on_circle(Search& search, const Goal& goal, const Expr& angle) {
  const auto naming = [&](const Goal& before, const Expr& node, const Search::Tactic& then) {
    const std::string name = new_name(before);
    const Range range = range_around(search.kernel().enclose(before, node));
    return search.apply(before, Change{node, Expr::variable(name), {{{name, range}, node}}}, then);
  };
  const Fact circle{1 - pow(sin(angle), 2) - pow(cos(angle), 2), Signs::zero};
  return search.apply(goal, Lemma{circle}, [&](const Goal& given) {
    return naming(given, sin(angle),
                  [&](const Goal& half) { return naming(half, cos(angle), {}); });
  });
}

Outcome expanded(Search& search, const Goal& goal, std::span<const Wave> waves, const Expr& angle) {
  if (waves.empty()) {
    return search.solve(goal);
  }
  const Expr& node = waves.front().node;
  const int k = static_cast<int>(*waves.front().multiple.to_int64());
  const auto [c, s] = multiplied(angle, k);
  const Search::Tactic formula = [&](const Goal& equation) {
    return k == 1 ? search.solve(equation) : by_formula(search, equation, node, angle, k);
  };
  const Search::Tactic go_on = [&](const Goal& rest) {
    return expanded(search, rest, waves.subspan(1), angle);
  };
  return search.apply_each(goal, Change{node, node.calls(fn::sin) ? s : c}, {formula, go_on});
}

// Writes sines and cosines with one angle, and then as a point on a circle.
Outcome by_waves(Search& search, const Goal& goal) {
  std::vector<Wave> waves;
  Rational unit;
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (!node.is_constant() && (node.calls(fn::sin) || node.calls(fn::cos))) {
      const Expr ratio =
          waves.empty() ? Expr(1) : normal_form(node.operand() / waves[0].node.operand());
      if (ratio.is_number() && !ratio.number().is_zero()) {
        waves.push_back({node, ratio.number()});
        unit = gcd(unit, ratio.number());
      }
    }
  }
  if (waves.size() < 2) {
    return {};
  }
  Expr angle = normal_form(unit * waves[0].node.operand());
  for (Wave& wave : waves) {
    wave.multiple /= unit;
    angle = wave.multiple == 1 ? wave.node.operand() : angle;
    if (abs(wave.multiple) > max_multiple) {
      return {};
    }
  }
  std::erase_if(waves, [&](const Wave& wave) { return wave.node.operand() == angle; });
  return search.guess([&] {
    return waves.empty() ? on_circle(search, goal, angle) : expanded(search, goal, waves, angle);
  });
}

}  // namespace

Method waves_method() {
  return {
      .name = "waves",
      .meaning = "Sines and cosines are written with one angle, as a point on a circle.",
      .turns = {
          {.stage = Stage::structural, .place = 50, .run = by_waves, .applies = has_functions}}};
}

}  // namespace proviso::proof
