// Monotonicity and convexity from derivatives. The term is forall(x in R, e has a value), over the
// reals. The range is covered by closed pieces, on each of which e is one expression without
// corners. Each one-sided limit of e's difference quotients is then the derivative of a piece that
// the point is in, and Dini's theorem applies.

#include "expr/shapes.hpp"

#include <algorithm>

#include "expr/binder.hpp"
#include "expr/derivative.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t max_smooth_pieces = 32;

/// The pieces of the cited function, and the conditions under which it is continuous.
class SmoothPieces {
 public:
  struct Piece {
    std::vector<Fact> facts;
    Expr slope;
  };

  explicit SmoothPieces(const Citation& cited) {
    const Expr& all = cited.term(0);
    if (!is_binder(all, binders::forall) || all.operation().binding.integer ||
        all.parts().back().op() != Op::truth) {
      return;
    }
    range = range_of(all, cited.name(0));
    function = body_at(all, cited.variable(0)).parts().front();
    is_valid = add(function, {});
  }

  [[nodiscard]] Variable interior() const {
    Variable inner = range;
    for (std::optional<End>* end : {&inner.lower, &inner.upper}) {
      if (*end) {
        (*end)->open = true;
      }
    }
    return inner;
  }

  bool is_valid = false;
  Variable range;
  Expr function;
  std::vector<Piece> pieces;
  std::vector<Requirement> conditions;

 private:
  static std::vector<Fact> with_fact(std::vector<Fact> facts, const Fact& fact) {
    facts.push_back(fact);
    return facts;
  }

  // That `e`, which has no corner, has a value and is continuous where the facts are true.
  bool require_continuous(const Expr& e, const std::vector<Fact>& facts) {
    conditions.push_back({{e}, {range}, facts});
    return std::ranges::all_of(subexpressions(e), [&](const Expr& node) {
      if (node.op() == Op::pow && node.operand(1).mentions(range.name)) {
        conditions.push_back({{node.operand(0), Signs::positive}, {range}, facts});
      } else if (node.mentions(range.name) &&
                 (node.is_opaque() ||
                  (node.op() == Op::call &&
                   node.function().continuity == Function::Continuity::unknown))) {
        const std::optional<Expr> slope = derivative(node, range.name);
        conditions.push_back({{slope.value_or(0)}, {range}, facts});
        return slope.has_value();
      }
      return true;
    });
  }

  // The two branches of an `if` must meet.
  std::optional<Branches> branches_of_if(const Expr& node, const std::vector<Fact>& facts) {
    const Expr& test = node.parts()[0];
    const Signs signs = test.operation().signs & Signs::nonzero;
    if (test.op() != Op::truth || !is_known(signs)) {
      return std::nullopt;
    }
    const Expr& gap = test.parts().front();
    conditions.push_back({{node.parts()[1] - node.parts()[2], Signs::zero},
                          {range},
                          with_fact(facts, {gap, Signs::zero})});
    return signs == Signs::positive ? Branches{gap, node.parts()[1], node.parts()[2]}
                                    : Branches{gap, node.parts()[2], node.parts()[1]};
  }

  bool add(const Expr& e, const std::vector<Fact>& facts) {
    const std::vector<Expr> nodes = all_parts(e);
    const auto node = std::ranges::find_if(nodes, [&](const Expr& each) {
      return each.mentions(range.name) && (has_corner(each) || each.op() == Op::choice);
    });
    if (node == nodes.end()) {
      const std::optional<Expr> slope = derivative(e, range.name);
      pieces.push_back({facts, slope.value_or(0)});
      return slope && pieces.size() <= max_smooth_pieces && require_continuous(e, facts);
    }
    const std::optional<Branches> sides =
        has_corner(*node) ? branches_of(*node) : branches_of_if(*node, facts);
    return sides && facts.size() < max_smooth_pieces && require_continuous(sides->gap, facts) &&
           add(substitute(e, {{*node, sides->above}}),
               with_fact(facts, {sides->gap, Signs::nonnegative})) &&
           add(substitute(e, {{*node, sides->below}}),
               with_fact(facts, {sides->gap, Signs::nonpositive}));
  }
};

// No piece has a negative derivative.
std::optional<Implication> slope_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  if (!cover.is_valid) {
    return std::nullopt;
  }
  for (const auto& [facts, slope] : cover.pieces) {
    cover.conditions.push_back({{slope, Signs::nonnegative}, {cover.interior()}, facts});
  }
  return Implication{cover.conditions, {fact_that(never_falls(cover.range, cover.function))}};
}

// No piece has a smaller derivative than a piece has at an earlier point.
std::optional<Implication> curvature_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  if (!cover.is_valid) {
    return std::nullopt;
  }
  const Variable earlier = cover.interior();
  const Variable later{cited.name(1), false, End{cited.variable(0), true}, earlier.upper, {}};
  const Substitution onward{{cited.variable(0), cited.variable(1)}};
  for (const SmoothPieces::Piece& first : cover.pieces) {
    for (const SmoothPieces::Piece& second : cover.pieces) {
      std::vector<Fact> facts = first.facts;
      for (const Fact& fact : second.facts) {
        facts.push_back({substitute(fact.expr, onward), fact.signs});
      }
      cover.conditions.push_back(
          {{substitute(second.slope, onward) - first.slope, Signs::nonnegative},
           {earlier, later},
           facts});
    }
  }
  return Implication{cover.conditions, {fact_that(below_its_chords(cover.range, cover.function))}};
}

// The function is continuous, and its values at the two ends do not have one strict sign (Bolzano).
std::optional<Implication> crossing_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  const std::optional<End>& lower = cover.range.lower;
  const std::optional<End>& upper = cover.range.upper;
  if (!cover.is_valid || !lower || !upper || lower->open || upper->open) {
    return std::nullopt;
  }
  const auto at = [&](const End& end) {
    return substitute(cover.function, {{cited.variable(0), end.value}});
  };
  cover.conditions.push_back({{upper->value - lower->value, Signs::nonnegative}});
  cover.conditions.push_back({{at(*lower) * at(*upper), Signs::nonpositive}});
  return Implication{cover.conditions, {{cover.function, Signs::zero}}, {cover.range}};
}

}  // namespace

std::vector<Principle> shapes_principles() {
  return {{"slope", "by the sign of the derivative", 1, 0, 1, slope_principle},
          {"curvature", "as the derivative never falls", 1, 0, 2, curvature_principle},
          {"crossing", "at a change of sign", 1, 0, 1, crossing_principle}};
}

}  // namespace proviso::proof
