#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// With more values than this, bounds on the fraction are tried in place of cases.
constexpr int max_rounding_cases = 12;
// Each residue is a case. This covers denominators up to 6 together.
constexpr int max_modulus = 120;

std::optional<Expr> innermost_corner(const Goal& goal) {
  for (const Expr& node : subexpressions(restricting_exprs(goal))) {
    if (!node.is_constant() && (has_corner(node) || is_rounding(node))) {
      return node;
    }
  }
  return std::nullopt;
}

// One case for each value from `first` to `last` that a floor or ceil may take.
Outcome by_each_value(Search& search, const Goal& goal, const Expr& node, const Rational& first,
                      const Rational& last) {
  const auto rounded = [&](const Goal& part) { return search.apply(part, Round{node, first}); };
  if (first == last) {
    return rounded(goal);
  }
  const Fact beyond = node.calls(fn::floor) ? Fact{node.operand() - (first + 1), Signs::nonnegative}
                                            : Fact{node.operand() - first, Signs::positive};
  const auto later = [&](const Goal& part) {
    return by_each_value(search, part, node, first + 1, last);
  };
  return search.apply_each(goal, Cases{beyond}, {later, rounded});
}

// The premise has a floor or ceil that is the only thing in its way.
Search::Tactic by_its_fraction(Search& search, const Expr& node) {
  return [&search, node](const Goal& premise) {
    return search.apply(premise, Corner{node, new_name(premise)});
  };
}

// The terms of the operand that are integers move out. With `split`, cases on a residue make them
// so.
Outcome by_divisibility(Search& search, const Goal& goal, const Expr& node, bool split) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(node.operand());
  if (!ratio.below.constant()) {
    return {};
  }
  std::vector<Expr> whole;
  std::vector<Expr> rest;
  for (const Polynomial::Term& term : ratio.above.terms()) {
    const Expr monomial = algebra.expr(Polynomial::Term{1, term.exponents});
    const Rational modulus = term.coefficient.denominator();
    const bool integer = !monomial.is_constant() && search.kernel().enclose(goal, monomial).integer;
    if (integer && modulus != 1) {
      return split && modulus <= max_modulus
                 ? search.apply(goal,
                                Residues{monomial.variables().front(),
                                         static_cast<int>(*modulus.to_int64()), new_name(goal)})
                 : Outcome{};
    }
    (integer ? whole : rest).push_back(algebra.expr(term));
  }
  const Expr rounded = node.calls(fn::floor) ? floor(sum(rest)) : ceil(sum(rest));
  if (split || (whole.empty() && !rounded.is_number())) {
    return {};
  }
  const Search::Tactic gap =
      rounded.is_number() ? Search::Tactic{} : by_its_fraction(search, rounded);
  return search.apply_each(goal, Round{node, sum(whole) + rounded}, {gap, gap, {}});
}

// That the operand of `node` is past `level`, upward or downward, and how to prove it. For an
// integer's logarithm or square root this is said of the integer, where a strict bound gains 1.
std::pair<Fact, Search::Tactic> bound_on_operand(Search& search, const Goal& goal, const Expr& node,
                                                 const Expr& level, Edge edge, Signs signs) {
  const Expr& a = node.operand();
  const Search::Tactic plain = by_its_fraction(search, node);
  const bool is_logarithm = a.op() == Op::div && a.operand(0).calls(fn::log) &&
                            a.operand(1).calls(fn::log) && a.operand(1).operand().is_number();
  const bool is_square_root = a.op() == Op::pow && a.operand(1) == Rational(1, 2) &&
                              search.kernel().evidently(goal, {level, Signs::nonnegative});
  const Expr inner = is_logarithm ? a.operand(0).operand() : is_square_root ? a.operand(0) : a;
  if (inner == a || !search.kernel().enclose(goal, inner).integer) {
    return {{distance(edge, a, level), signs}, plain};
  }
  const Expr power = is_logarithm ? pow(a.operand(1).operand(), level) : pow(level, 2);
  const bool above = edge == Edge::lower;
  if (is_logarithm) {
    const Logarithm rule{above ? inner : power, above ? power : inner};
    return {{distance(edge, inner, power), signs},
            [&search, rule, plain](const Goal& lemma) { return search.apply(lemma, rule, plain); }};
  }
  return {{distance(edge, inner, power), signs}, plain};
}

// The floor or ceil becomes an integer variable, with the two facts that define it.
Outcome by_naming_integer(Search& search, const Goal& goal, const Expr& node) {
  const bool down = node.calls(fn::floor);
  const auto near = bound_on_operand(search, goal, node, node, down ? Edge::lower : Edge::upper,
                                     Signs::nonnegative);
  const auto far = bound_on_operand(search, goal, node, down ? node + 1 : node - 1,
                                    down ? Edge::upper : Edge::lower, Signs::positive);
  const Interval values = search.kernel().enclose(goal, node).value;
  const std::string name = new_name(goal);
  const Change rule{node,
                    Expr::variable(name),
                    {{{name, {values.lower(), values.upper(), false, false, true}}, node}}};
  const Search::Tactic named = [&](const Goal& given) { return search.apply(given, rule); };
  const Search::Tactic second = [&](const Goal& given) {
    const Search::Tactic apart = [&](const Goal& lemma) {
      return search.apply(lemma,
                          forgetting(lemma, [&](std::size_t i) { return i == goal.facts.size(); }),
                          far.second);
    };
    return search.apply_each(given, Lemma{far.first}, {apart, named});
  };
  return search.guess([&] {
    return search.apply_each(goal, Lemma{near.first}, {near.second, second});
  });
}

// Rounding matters less as the operand grows, so small and large values go separate ways.
Outcome by_magnitude(Search& search, const Goal& goal, const Expr& node) {
  const Side* widest = nullptr;
  const auto width = [](const Side& side) { return *side.range.upper - *side.range.lower; };
  for (const Side& side : goal.box) {
    if (node.mentions(side.name) &&
        (widest == nullptr || (widest->range.is_bounded() &&
                               (!side.range.is_bounded() || width(side) > width(*widest))))) {
      widest = &side;
    }
  }
  const Rational at = splitting_point(widest->range);
  const auto split = [&] { return search.apply(goal, Split{widest->name, at}); };
  return widest->range.is_bounded() && widest->range.integer ? split() : search.guess(split);
}

// Of two roundings that seem to differ by a constant, one is written with the other. That is harder
// to prove than a claim with room to spare, so it is kept for those without.
Outcome by_twin(Search& search, const Goal& goal, const Expr& node) {
  const std::vector<Sample>& samples = search.samples(goal);
  for (const Expr& twin : subexpressions(goal.claim.expr)) {
    if (!is_rounding(twin) || twin == node || samples.empty() ||
        twin.variables() != node.variables()) {
      continue;
    }
    const Interval gap = value_at(search, twin - node, samples.back()).value;
    const auto is_alike = [&](const Sample& sample) {
      return value_at(search, twin - node, sample).value.contains(gap);
    };
    if (gap.is_point() && gap.lower() &&
        value_at(search, goal.claim.expr, samples.back()).signs == Signs::zero &&
        std::all_of(samples.begin(), samples.end(), is_alike)) {
      const Rational shift = gap.lower().value();
      return search.any_of({[&] {
                              return search.apply(goal, Round{twin, node + shift});
                            },
                            [&] {
                              return search.apply(goal, Round{node, twin - shift});
                            }});
    }
  }
  return {};
}

// An integer is 0 if it is above -1 and below 1.
Outcome by_integer_gap(Search& search, const Goal& goal) {
  const auto& [claim, wanted] = goal.claim;
  if (wanted != Signs::zero) {
    return search.apply(goal, Integrality{});
  }
  const std::vector<Fact> bounds{{claim, Signs::nonnegative}, {claim, Signs::nonpositive}};
  return given_lemmas(search, goal, bounds, by_bound(search));
}

Outcome by_rounding(Search& search, const Goal& goal, const Expr& node) {
  const Interval values = search.kernel().enclose(goal, node).value;
  const auto first = values.lower();
  const auto last = values.upper();
  const bool few = first && last && *last - *first < max_rounding_cases;
  if (few && *last - *first <= 1) {
    return by_each_value(search, goal, node, *first, *last);
  }
  // Moving integers out loses nothing.
  const auto others = [&] {
    return search.any_of({
        [&] { return by_its_fraction(search, node)(goal); },
        [&] { return few ? Outcome{} : by_twin(search, goal, node); },
        [&] { return few ? by_each_value(search, goal, node, *first, *last) : Outcome{}; },
        [&] { return by_divisibility(search, goal, node, true); },
        [&] { return by_integer_gap(search, goal); },
        [&] { return few ? Outcome{} : by_naming_integer(search, goal, node); },
        [&] { return few ? Outcome{} : by_magnitude(search, goal, node); },
    });
  };
  return search.in_turn({[&] { return by_divisibility(search, goal, node, false); }, others});
}

// Cases for abs, min and max; bounds, residues or cases for floor and ceil.
Outcome by_corners(Search& search, const Goal& goal) {
  const auto node = innermost_corner(goal);
  if (!node) {
    return {};
  }
  return is_rounding(*node) ? by_rounding(search, goal, *node) : search.apply(goal, Corner{*node});
}

// Root isolation on each branch gives a far shorter proof than boxes around the corners.
bool has_polynomial_branches(Search& search, const Goal& goal) {
  const Shape& shape = search.shape(goal.claim.expr);
  return shape.corners && shape.piecewise_polynomial && goal.box.size() == 1;
}

// Cases add facts, so they come before the facts are spent on a change of variable.
bool has_other_branches(Search& search, const Goal& goal) {
  const auto node = innermost_corner(goal);
  return node && !is_rounding(*node) && !has_polynomial_branches(search, goal);
}

bool has_rounding(Search& /*search*/, const Goal& goal) {
  const auto node = innermost_corner(goal);
  return node && is_rounding(*node);
}

}  // namespace

Method corners_method() {
  return {
      .name = "corners",
      .meaning = "Each case of an absolute value, a minimum, a maximum or a rounding is proved.",
      .turns = {
          {.stage = Stage::competing,
           .place = 5,
           .run = by_corners,
           .applies = has_polynomial_branches},
          {.stage = Stage::competing,
           .place = 48,
           .run = by_corners,
           .applies = has_other_branches},
          {.stage = Stage::competing, .place = 90, .run = by_corners, .applies = has_rounding}}};
}

}  // namespace proviso::proof
