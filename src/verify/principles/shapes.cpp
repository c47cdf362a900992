// Monotonicity and convexity from derivatives. The term is forall(x in R, e has a value), over the
// reals. The range is covered by closed pieces, on each of which e is one expression without
// corners. Each one-sided limit of e's difference quotients is then the derivative of a piece that
// the point is in, and Dini's theorem applies.

#include "verify/functions.hpp"
#include "verify/principles.hpp"

namespace proviso::verify {
namespace {

/// The pieces of the cited function, and the conditions under which it is continuous.
class SmoothPieces {
 public:
  struct Piece {
    std::vector<Fact> facts;
    Expr slope;
  };

  explicit SmoothPieces(const Citation& cited) {
    const Expr all = cited.terms[0];
    require(all->binds("forall") && !all->form.is_integer && all->c->op == Op::compare,
            "the term is not a comparison for all reals of a range");
    over = interior = range_of(all, cited.variables[0]);
    interior.range.is_open = {over.range.end[lower].has_value(), over.range.end[upper].has_value()};
    function = body_at(all, over.x)->a;
    add(function, {});
  }

  Over over;
  Over interior;
  Expr function;
  std::vector<Piece> pieces;
  std::vector<Requirement> conditions;

 private:
  static std::vector<Fact> with_fact(std::vector<Fact> facts, Fact fact) {
    facts.push_back(fact);
    return facts;
  }

  // The parts that hold x, from left to right, each after its own. Binders are not entered.
  void list_moving(Expr e, std::vector<Expr>& parts) const {
    if (std::ranges::count(parts, e) == 0 && !e->is_leaf() && contains({e}, over.x)) {
      for (const Expr part : {e->a, e->b, e->c}) {
        if (e->op != Op::binder) {
          list_moving(part, parts);
        }
      }
      parts.push_back(e);
    }
  }

  // That `e`, which has no corner, has a value and is continuous where the facts are true.
  void require_continuous(Expr e, const std::vector<Fact>& facts) {
    conditions.push_back({{e}, {over}, facts});
    std::vector<Expr> parts;
    list_moving(e, parts);
    for (const Expr part : parts) {
      const auto where = part->op == Op::call ? part->function->continuous_where : nullptr;
      if (part->op == Op::pow && contains({part->b}, over.x)) {
        conditions.push_back({{part->a, positive}, {over}, facts});
      } else if (!part->is_strict() ||
                 (part->op == Op::call &&
                  (where == nullptr || where(part->a, part->b).signs != any))) {
        conditions.push_back({{derivative(part, over.x)}, {over}, facts});
      }
    }
  }

  // The two branches of an `if` must meet.
  std::array<Expr, 3> branches_of_if(Expr e, const std::vector<Fact>& facts) {
    const Signs signs = e->a->signs & nonzero;
    require(e->a->op == Op::compare && (signs == positive || signs == negative),
            "the test of an 'if' is not one inequality");
    const Expr gap = e->a->a;
    conditions.push_back({{e->b - e->c, zero}, {over}, with_fact(facts, {gap, zero})});
    return signs == positive ? std::array{gap, e->b, e->c} : std::array{gap, e->c, e->b};
  }

  void add(Expr e, const std::vector<Fact>& facts) {
    require(std::max(pieces.size(), facts.size()) <= 32, "the function has too many pieces");
    std::vector<Expr> parts;
    list_moving(e, parts);
    const auto corner = std::ranges::find_if(parts, [](Expr part) {
      return part->op == Op::choice ||
             (part->op == Op::call && part->function->branches != nullptr);
    });
    if (corner == parts.end()) {
      pieces.push_back({facts, derivative(e, over.x)});
      return require_continuous(e, facts);
    }
    const Expr u = *corner;
    const auto [gap, above, below] =
        u->op == Op::choice ? branches_of_if(u, facts) : u->function->branches(u->a, u->b);
    require_continuous(gap, facts);
    add(substitute(e, {{u, above}}), with_fact(facts, {gap, nonnegative}));
    add(substitute(e, {{u, below}}), with_fact(facts, {gap, opposite(nonnegative)}));
  }
};

// No piece has a negative derivative.
Implication slope_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  for (const auto& [facts, slope] : cover.pieces) {
    cover.conditions.push_back({{slope, nonnegative}, {cover.interior}, facts});
  }
  return {cover.conditions, {fact_that(bind_variable("increasing", cover.over, cover.function))}};
}

// No piece has a smaller derivative than a piece has at an earlier point.
Implication curvature_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  Over later{cited.variables[1], cover.interior.range};
  later.range.end[lower] = cover.over.x;
  later.range.is_open[lower] = true;
  const auto onward = [&](Expr e) { return substitute(e, {{cover.over.x, later.x}}); };
  for (const SmoothPieces::Piece& first : cover.pieces) {
    for (const SmoothPieces::Piece& second : cover.pieces) {
      std::vector<Fact> facts = first.facts;
      for (const Fact& fact : second.facts) {
        facts.push_back({onward(fact.expr), fact.signs});
      }
      cover.conditions.push_back(
          {{onward(second.slope) - first.slope, nonnegative}, {cover.interior, later}, facts});
    }
  }
  return {cover.conditions, {fact_that(bind_variable("convex", cover.over, cover.function))}};
}

// The function is continuous, and its values at the two ends do not have one strict sign
// (Bolzano).
Implication crossing_principle(const Citation& cited) {
  SmoothPieces cover(cited);
  const Range& range = cover.over.range;
  require(range.end[lower] && range.end[upper] && !range.is_open[lower] && !range.is_open[upper],
          "the range is not closed and bounded");
  const auto at = [&](Side side) {
    return substitute(cover.function, {{cover.over.x, *range.end[side]}});
  };
  cover.conditions.push_back({{*range.end[upper] - *range.end[lower], nonnegative}});
  cover.conditions.push_back({{at(lower) * at(upper), opposite(nonnegative)}});
  return {cover.conditions, {{cover.function, zero}}, {cover.over}};
}

}  // namespace

std::vector<Principle> shapes_principles() {
  return {{"slope", 1, 0, 1, slope_principle},
          {"curvature", 1, 0, 2, curvature_principle},
          {"crossing", 1, 0, 1, crossing_principle}};
}

}  // namespace proviso::verify
