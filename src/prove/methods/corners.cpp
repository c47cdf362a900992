#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr int max_rounding_cases = 12;
constexpr int max_modulus = 120;

std::optional<Expr> innermost_corner(const Goal& goal) {
  std::vector<Expr> roots{goal.claim.expr};
  for (const Fact& fact : goal.facts) {
    if (restricts(fact)) {
      roots.push_back(fact.expr);
    }
  }
  for (const Expr& node : subexpressions(roots)) {
    const Op op = node.op();
    if (!node.is_constant() &&
        (op == Op::abs || op == Op::min || op == Op::max || op == Op::floor || op == Op::ceil)) {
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
  const Fact beyond = node.op() == Op::floor
                          ? Fact{node.operand() - (first + 1), Signs::nonnegative}
                          : Fact{node.operand() - first, Signs::positive};
  const auto later = [&](const Goal& part) {
    return by_each_value(search, part, node, first + 1, last);
  };
  return search.apply_each(goal, Cases{beyond}, {later, rounded});
}

// For an operand that is a polynomial in integers: the denominators decide everything.
Outcome by_divisibility(Search& search, const Goal& goal, const Expr& node, bool split) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(node.operand());
  const auto is_integer = [&](std::size_t generator) {
    return search.kernel().enclose(goal, algebra.atoms()[generator]).integer;
  };
  const std::vector<std::size_t> generators = algebra.generators_in(ratio.above);
  if (!ratio.below.constant() || !std::all_of(generators.begin(), generators.end(), is_integer)) {
    return {};
  }
  Rational constant;
  for (const Polynomial::Term& term : ratio.above.terms()) {
    if (term.exponents == Polynomial::Term{}.exponents) {
      constant = term.coefficient;
    } else if (!term.coefficient.is_integer()) {
      const Expr monomial = algebra.expr(term);
      const Rational modulus = term.coefficient.denominator();
      if (!split || modulus > max_modulus || monomial.is_constant()) {
        return {};
      }
      return search.apply(goal, Residues{monomial.variables().front(),
                                         static_cast<int>(*modulus.to_int64()), new_name(goal)});
    }
  }
  const Rational rounded = node.op() == Op::floor ? floor(constant) : ceil(constant);
  return search.apply(goal,
                      Round{node, algebra.expr(ratio.above + Polynomial(rounded - constant))});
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

Outcome by_rounding(Search& search, const Goal& goal, const Expr& node) {
  const Interval values = search.kernel().enclose(goal, node).value;
  const auto first = values.lower();
  const auto last = values.upper();
  const bool few = first && last && *last - *first < max_rounding_cases;
  if (few && *last - *first <= 1) {
    return by_each_value(search, goal, node, *first, *last);
  }
  const std::vector<Search::Attempt> attempts{
      [&] { return by_divisibility(search, goal, node, false); },
      [&] {
        return search.apply(goal, Corner{node, new_name(goal)});
      },
      [&] { return few ? by_each_value(search, goal, node, *first, *last) : Outcome{}; },
      [&] { return by_divisibility(search, goal, node, true); },
      [&] { return search.apply(goal, Integral{}); },
  };
  for (const Search::Attempt& attempt : attempts) {
    if (Outcome outcome = search.tentatively(attempt); outcome.settled()) {
      return outcome;
    }
  }
  return few ? Outcome{} : by_magnitude(search, goal, node);
}

}  // namespace

Outcome by_corners(Search& search, const Goal& goal) {
  const auto node = innermost_corner(goal);
  if (!node) {
    return {};
  }
  return node->op() == Op::floor || node->op() == Op::ceil ? by_rounding(search, goal, *node)
                                                           : search.apply(goal, Corner{*node});
}

}  // namespace proviso::proof
