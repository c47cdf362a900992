#include "optimize/worst_case.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "kernel/evidence.hpp"
#include "optimize/affine.hpp"
#include "prove/finite.hpp"
#include "prove/linear/bent_minimum.hpp"
#include "prove/linear/infimum.hpp"
#include "prove/margin.hpp"

namespace proviso::optimize {
namespace {

/// Fewer variables are sampled, or taken to a vertex.
constexpr std::size_t least_system_variables = 8;
/// About 20 seconds.
constexpr std::int64_t worst_case_work = 80'000'000;
/// How near to the worst a point of a system with bends is sought.
constexpr double worst_case_gap = 1e-7;
/// For each shape of a finite claim. More make each round slower, and fewer make more rounds.
constexpr std::size_t violated_points_taken = 3;

/// A value that the goal's expression takes or approaches, and whether none is lower.
struct LowValue {
  Expr value;
  bool is_least = false;
  bool is_attained = true;
};

LowValue lower_of(const LowValue& a, const LowValue& b) {
  const Signs order = sign_of(a.value - b.value, default_precision);
  LowValue lower = order == Signs::negative || (order == Signs::zero && a.is_attained) ? a : b;
  lower.is_least = a.is_least && b.is_least;
  return lower;
}

std::optional<LowValue> low_value_of(const proof::Goal& goal, const Deadline& deadline) {
  if (const proof::Side* side = shaping_side(goal)) {
    std::optional<LowValue> lowest;
    for (const Rational& value : members_of(side->range)) {
      const std::optional<LowValue> own = low_value_of(shaped(goal, side->name, value), deadline);
      if (!own) {
        return std::nullopt;
      }
      lowest = lowest ? lower_of(*lowest, *own) : own;
    }
    return lowest;
  }
  proof::Search search(deadline);
  if (const auto least = linear_infimum(search, goal)) {
    return least->value ? std::optional(LowValue{*least->value, true, least->attained})
                        : std::nullopt;
  }
  const auto rough = rough_minimum(search, goal, worst_case_work);
  for (double gap = worst_case_gap; rough && gap < 1e-3; gap *= 16) {
    const Rational level = proof::level_beside(rough->value, gap);
    if (const auto point =
            is_at_least_by_lines(search, goal, level, worst_case_work).counterexample) {
      return LowValue{substitute(goal.claim.expr, proof::substitution_of(*point))};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<WorstCases> fixed_worst_cases(const Program& program, std::size_t condition,
                                            const Deadline& deadline) {
  const Claim& claim = program.conditions[condition].claim;
  if (claim.variables.size() < least_system_variables ||
      program.mentions_unknown(Claim{claim.variables, claim.assumptions, {}})) {
    return std::nullopt;
  }
  Names unknowns;
  for (const Unknown& unknown : program.unknowns) {
    unknowns.insert(unknown.name);
  }
  const proof::Goal region = proof::goals_of(claim).back();
  WorstCases worst;
  for (const Comparison& link : claim.links) {
    const auto form = link.is_inequality() ? affine_in(link.margin(), unknowns) : std::nullopt;
    const auto is_fixed = [](const auto& entry) { return entry.second.is_constant(); };
    const auto low = form && std::ranges::all_of(form->coefficients, is_fixed)
                         ? low_value_of(region.claiming(form->constant, Signs::any), deadline)
                         : std::nullopt;
    if (!low) {
      return std::nullopt;
    }
    Expr margin = low->value;
    for (const auto& [name, coefficient] : form->coefficients) {
      margin = margin + coefficient * Expr::variable(name);
    }
    worst.constraints.push_back({{margin, low->is_attained ? link.wanted() : Signs::nonnegative},
                                 {},
                                 condition,
                                 !low->is_least});
    worst.is_exact = worst.is_exact && low->is_least;
  }
  return worst;
}

std::optional<std::vector<std::vector<Expr>>> most_violated_points(const Claim& claim,
                                                                   const Substitution& unknowns,
                                                                   const Deadline& deadline) {
  if (claim.variables.size() < 2 || !std::ranges::all_of(claim.variables, &Variable::integer)) {
    return std::nullopt;
  }
  const Claim fixed = substituted(claim, unknowns);
  const std::vector<proof::Goal> goals = proof::goals_of(fixed);
  proof::Kernel kernel;
  Budget budget(worst_case_work, deadline);
  std::vector<std::vector<Expr>> points;
  for (const Comparison& link : fixed.links) {
    const std::optional<Expr> margin = proof::margin_expression(link);
    const auto lowest = margin && !goals.empty()
                            ? lowest_points(kernel, goals.back().claiming(*margin, Signs::any),
                                            violated_points_taken, 0, budget)
                            : std::nullopt;
    if (!lowest) {
      return std::nullopt;
    }
    for (const proof::LowPoint& low : *lowest) {
      std::vector<Expr>& values = points.emplace_back();
      for (const Variable& variable : claim.variables) {
        values.push_back(low.point.at(variable.name));
      }
    }
  }
  return points;
}

}  // namespace proviso::optimize
