// An equality that is quadratic in a variable, or has just one power of it, gives that variable as
// a root: s^2 = e and s >= 0 say that s is sqrt(e).

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// The fact at `index` is `leading` times (variable + shift)^degree - radicand.
struct PowerEquation {
  std::size_t index = 0;
  Expr variable;
  Expr shift;
  int degree = 2;
  Expr radicand;
  Expr leading;

  [[nodiscard]] Expr base() const { return variable + shift; }
};

std::vector<PowerEquation> power_equations(Search& search, const Goal& goal) {
  std::vector<PowerEquation> equations;
  for (std::size_t index = 0; index < goal.facts.size(); ++index) {
    if (goal.facts[index].signs != Signs::zero) {
      continue;
    }
    Algebra algebra;
    const Ratio fact = algebra.ratio(goal.facts[index].expr);
    for (const std::size_t i : algebra.generators_in(fact.above)) {
      const Expr variable = algebra.atoms()[i];
      const std::int64_t degree = fact.above.degree(i);
      if (variable.op() != Op::variable || degree < 2 || degree > Algebra::max_root ||
          !fact.below.constant() || goal.range_of(variable.name())->integer ||
          generators_mentioning(algebra, fact.above, variable.name()).size() > 1) {
        continue;
      }
      const Expr leading = algebra.expr(fact.above.coefficient(i, degree));
      const Signs sign = evident_signs(search, goal, leading);
      if (sign != Signs::positive && sign != Signs::negative) {
        continue;
      }
      const Expr shift =
          normal_form(algebra.expr(fact.above.coefficient(i, degree - 1)) / (degree * leading));
      const Expr radicand =
          normal_form(pow(variable + shift, degree) - algebra.expr(fact.above) / leading);
      if (!radicand.mentions(variable.name())) {
        equations.push_back({index, variable, shift, static_cast<int>(degree), radicand, leading});
      }
    }
  }
  return equations;
}

// Requires that the base is not negative, or if `turned` not positive. Of an odd power, the
// radicand then has the same sign.
Outcome by_one_root(Search& search, const Goal& goal, const PowerEquation& equation, bool turned) {
  const Expr size = turned ? -equation.base() : equation.base();
  const bool odd_turn = turned && equation.degree % 2 != 0;
  const Expr radicand = odd_turn ? -equation.radicand : equation.radicand;
  const Expr root = pow(radicand, Rational(1, equation.degree));
  // This is size^degree - radicand, and it is 0.
  const Expr gap =
      goal.facts[equation.index].expr / (odd_turn ? -equation.leading : equation.leading);
  const Fact divisor{equation.leading, Signs::nonzero};
  const Search::Tactic is_power = [&](const Goal& lemma) {
    return search.apply(
        lemma, Combine{pow(size, equation.degree) - gap, {divisor, {size, Signs::nonnegative}}});
  };
  const Search::Tactic is_root = [&](const Goal& difference) {
    const Raise rule{turned ? size : root, turned ? root : size, equation.degree};
    return search.apply(difference, rule, [&](const Goal& powers) {
      return search.apply(powers, Combine{turned ? gap : -gap, {divisor}});
    });
  };
  const Search::Tactic substituting = [&](const Goal& given) {
    const Change change{equation.variable, (turned ? -root : root) - equation.shift};
    return by_equality(search, given, equation.index, change, is_root);
  };
  return search.apply_each(goal, Lemma{{radicand, Signs::nonnegative}}, {is_power, substituting});
}

Outcome by_each_root(Search& search, const Goal& goal, const PowerEquation& equation) {
  const Signs signs = evident_signs(search, goal, equation.base());
  if (!within(Signs::nonzero, signs)) {
    return by_one_root(search, goal, equation, overlap(signs, Signs::negative));
  }
  return search.apply_each(
      goal, Cases{{equation.base(), Signs::nonnegative}},
      {[&](const Goal& part) { return by_one_root(search, part, equation, false); },
       [&](const Goal& part) { return by_one_root(search, part, equation, true); }});
}

// An equation that only names a root, and says nothing of the other variables.
std::optional<Outcome> by_named_root(Search& search, const Goal& goal) {
  const Goal on_box{goal.box, {}, {}};
  for (const PowerEquation& equation : power_equations(search, goal)) {
    if (equation.shift == 0 &&
        !within(Signs::nonzero, evident_signs(search, on_box, equation.variable)) &&
        within(evident_signs(search, on_box, equation.radicand), Signs::nonnegative)) {
      return by_each_root(search, goal, equation);
    }
  }
  return std::nullopt;
}

Outcome by_any_root(Search& search, const Goal& goal) {
  const std::vector<PowerEquation> equations = power_equations(search, goal);
  const auto trouble = [&](const PowerEquation& equation) {
    const std::string& name = equation.variable.name();
    return std::pair(within(Signs::nonzero, evident_signs(search, goal, equation.base())),
                     goal.claim.expr.mentions(name));
  };
  const auto easiest = std::min_element(
      equations.begin(), equations.end(),
      [&](const PowerEquation& a, const PowerEquation& b) { return trouble(a) < trouble(b); });
  return easiest == equations.end()
             ? Outcome{}
             : search.guess([&] { return by_each_root(search, goal, *easiest); });
}

// With a b c = 1, none of the three is 0.
std::optional<Outcome> by_unreached_end(Search& search, const Goal& goal) {
  for (const Fact& fact : goal.facts) {
    for (const std::string& name :
         fact.signs == Signs::zero ? fact.expr.variables() : std::vector<std::string>()) {
      const Range& range = *goal.range_of(name);
      const Goal face{goal.with(name, {0, 0}).box, {}, {}};
      if ((range.lower == 0 || range.upper == 0) && range.contains(0) && !range.integer &&
          !overlap(search.kernel().enclose(face, fact.expr).signs, Signs::zero)) {
        return search.apply(goal, Split{name, 0, true});
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Method equalities_method() {
  return {.name = "equalities",
          .meaning = "An equality is solved for a variable, which is replaced by a root.",
          .turns = {
              {.stage = Stage::normalising,
               .place = 15,
               .run = by_unreached_end,
               .applies = has_facts,
               .exclusive = true},

              {.stage = Stage::normalising,
               .place = 35,
               .run = by_named_root,
               .applies = has_facts,
               .exclusive = true},
              {.stage = Stage::competing, .place = 57, .run = by_any_root, .applies = has_facts}}};
}

}  // namespace proviso::proof
