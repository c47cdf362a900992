#include "prove/linear/bend.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// For the proof of one line, a claim in one variable.
constexpr std::int64_t border_work = 400'000;

bool is_linear_atom(const Expr& atom) {
  return atom.op() == Op::variable || atom.op() == Op::choice || has_corner(atom) ||
         is_rounding(atom);
}

bool is_linear_monomial(const Monomial& monomial, const Expander& expander) {
  return monomial.empty() || (monomial.size() == 1 && is_linear_atom(expander.atom(monomial[0])));
}

std::optional<Expr> as_linear_term(const SparsePolynomial& polynomial, const Expander& expander) {
  std::vector<Expr> terms;
  for (const auto& [monomial, coefficient] : polynomial) {
    if (!is_linear_monomial(monomial, expander)) {
      return std::nullopt;
    }
    terms.push_back(coefficient * expander.expr(monomial));
  }
  return sum(terms);
}

// The outermost ratio of linear terms through which alone the atom depends on its variables.
std::optional<Bend> shape_of_bend(const Expr& atom, Expander& expander) {
  for (Expr operand = atom;;) {
    std::vector<Expr> moving;
    std::ranges::copy_if(operand.operands(), std::back_inserter(moving),
                         [](const Expr& part) { return !part.is_constant(); });
    if (moving.size() != 1) {
      return std::nullopt;
    }
    operand = moving.front();
    const Expander::Quotient ratio = expander.cleared(expander.expand(operand));
    const std::optional<Expr> above = as_linear_term(ratio.above, expander);
    const std::optional<Expr> scale = as_linear_term(ratio.below, expander);
    if (above && scale) {
      return Bend{atom, operand, *scale == 1 ? operand : *above, *scale};
    }
  }
}

// The goal with only the variables of the bend and the facts of its support.
Goal goal_around(const Bend& bend, const Goal& goal) {
  Goal around;
  std::ranges::copy_if(goal.box, std::back_inserter(around.box),
                       [&](const Side& side) { return bend.atom.mentions(side.name); });
  for (const std::size_t index : bend.support) {
    around.facts.push_back(goal.facts[index]);
  }
  return around;
}

/// Gives the bend its support and its outline, which it may share with an earlier one.
bool complete_bend(Search& search, const Goal& goal, Bend& bend, const std::vector<Bend>& earlier) {
  const std::vector<Expr> parts = subexpressions(std::array{bend.atom, bend.scale});
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    if (std::ranges::count(parts, goal.facts[i].expr) > 0) {
      bend.support.push_back(i);
    }
  }
  const Goal around = goal_around(bend, goal);
  Kernel& kernel = search.kernel();
  if (!kernel.evidently(around, {bend.atom}) ||
      !kernel.evidently(around, {bend.scale, Signs::positive})) {
    return false;
  }
  const Side side{new_name(goal), range_around(kernel.enclose(around, bend.operand))};
  const Expr function = substitute(bend.atom, {{bend.operand, Expr::variable(side.name)}});
  for (const Bend& other : earlier) {
    if (other.outline->curve().function() == function && other.outline->curve().side() == side) {
      bend.outline = other.outline;
      return true;
    }
  }
  Curve curve(search, function, side);
  if (curve.curvature() != 0) {
    bend.outline = std::make_shared<Outline>(search, std::move(curve));
  }
  return bend.outline != nullptr;
}

/// That u is inside each end of the border's range which is not an end of the curve's.
std::vector<Fact> conditions_of(const Bend& bend, const Border& border) {
  std::vector<Fact> conditions;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    const std::optional<Rational>& end = border.range.end(edge);
    if (end != bend.outline->curve().side().range.end(edge)) {
      conditions.push_back({distance(edge, bend.above, *end * bend.scale), Signs::nonnegative});
    }
  }
  return conditions;
}

Fact inequality_of(const Bend& bend, const Border& border) {
  const auto& [intercept, slope] = border.line;
  return {bend.scale * bend.atom - (intercept * bend.scale + slope * bend.above), border.signs};
}

// f(u) against the line, by giving u a name.
Outcome by_naming_operand(Search& search, const Goal& goal, const Bend& bend,
                          const Border& border) {
  std::vector<Search::Tactic> tactics;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const std::optional<Rational>& end = border.range.end(edge)) {
      const Combine scaled{distance(edge, bend.above, *end * bend.scale) / bend.scale};
      tactics.emplace_back([&search, scaled](const Goal& inside_end) {
        const Proof evident = search.leaf(inside_end, Bound{});
        return Outcome{evident ? evident : search.leaf(inside_end, scaled)};
      });
    }
  }
  tactics.emplace_back([&](const Goal& same) { return Outcome{search.leaf(same, Combine{0})}; });
  tactics.emplace_back([&](const Goal& named) { return search.apply(named, Forget{}); });
  const Side side{bend.outline->curve().side().name, border.range};
  return search.apply_each(
      goal, Change{bend.operand, Expr::variable(side.name), {{side, bend.operand}}}, tactics);
}

Outcome by_scaling_line(Search& search, const Goal& goal, const Bend& bend, const Border& border) {
  const Search::Tactic by_name = [&](const Goal& unscaled) {
    return by_naming_operand(search, unscaled, bend, border);
  };
  const Expr gap = bend.atom - (border.line.first + border.line.second * bend.operand);
  return gap == goal.claim.expr
             ? by_name(goal)
             : search.apply(goal, Combine{bend.scale * gap, {{gap, border.signs}}}, by_name);
}

// The lemma is evident where a condition is false, and once the inequality is known.
Outcome by_conditions(Search& search, const Goal& goal, const Bend& bend, const Border& border,
                      std::span<const Fact> conditions) {
  const Search::Tactic next = [&](const Goal& rest) {
    return conditions.empty() ? by_scaling_line(search, rest, bend, border)
                              : by_conditions(search, rest, bend, border, conditions.subspan(1));
  };
  const Fact inequality = inequality_of(bend, border);
  if (goal.claim == inequality) {
    return next(goal);
  }
  const Rule rule = conditions.empty() ? Rule(Lemma{inequality}) : Cases{conditions.front()};
  return search.apply_each(goal, rule, {next, by_bound(search)});
}

}  // namespace

Fact Bend::lemma_of(const Border& border) const {
  std::vector<Expr> inner{truth_of(inequality_of(*this, border))};
  std::vector<Expr> cases(1);
  for (const Fact& condition : conditions_of(*this, border)) {
    inner.push_back(truth_of(condition));
    cases.push_back(truth_of(denied(condition)));
  }
  cases.front() = all_of(inner);
  return cases.size() == 1 ? inequality_of(*this, border) : Fact{any_of(cases), Signs::positive};
}

Derivation Bend::proof_of(Search& search, const Goal& goal, const Border& border) const {
  Goal lemma = goal_around(*this, goal);
  lemma.claim = lemma_of(border);
  search.allow_at_least(border_work);
  const Proof proof =
      by_conditions(search, lemma, *this, border, conditions_of(*this, border)).proof;
  return proof ? derived(Forget{support}, {proof->derivation()}) : nullptr;
}

std::vector<Bend> bends_of(Search& search, const Goal& goal) {
  Expander expander;
  const Survey survey = survey_of(goal, expander);
  search.spend(expander.take_work());
  if (survey.is_linear || survey.has_binder || !has_value(search, goal, goal.claim.expr)) {
    return {};
  }
  std::set<Monomial> curved;
  for (const Expr& term : survey.terms) {
    for (const auto& entry : expander.expand(term)) {
      if (!is_linear_monomial(entry.first, expander)) {
        curved.insert(entry.first);
      }
    }
  }
  std::vector<Bend> bends;
  while (!curved.empty()) {
    const Monomial monomial = *curved.begin();
    const auto function = std::ranges::find_if(
        monomial, [&](int atom) { return !is_linear_atom(expander.atom(atom)); });
    std::optional<Bend> bend = function == monomial.end()
                                   ? std::nullopt
                                   : shape_of_bend(Expr(expander.atom(*function)), expander);
    if (!bend) {
      return {};
    }
    for (const auto& entry : expander.expand(bend->scale * bend->atom)) {
      curved.erase(entry.first);
    }
    if (curved.contains(monomial) || !complete_bend(search, goal, *bend, bends)) {
      return {};
    }
    bends.push_back(*std::move(bend));
  }
  return bends;
}

}  // namespace proviso::proof::arithmetic
