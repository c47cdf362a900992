#include "kernel/boxes.hpp"

#include <algorithm>
#include <set>

#include "expr/logic.hpp"
#include "kernel/points/parts.hpp"
#include "numeric/models/cover.hpp"

namespace proviso::proof {
namespace {

// Rule Points gives up after this many boxes. A Sweep is for longer ranges.
constexpr std::int64_t most_point_boxes = 100'000;

// Wherever one of the terms that this adds is positive, the fact is true.
void add_clause_terms(const Fact& fact, std::vector<Expr>& terms) {
  const auto& [expr, signs] = fact;
  if (expr.op() == Op::any && overlap(signs, Signs::positive)) {
    for (const Expr& part : alternatives_of(expr)) {
      add_clause_terms({part, Signs::positive}, terms);
    }
  } else if (expr.op() == Op::all && overlap(signs, Signs::zero)) {
    add_clause_terms({negation(expr), Signs::positive}, terms);
  } else if (expr.op() == Op::truth) {
    const Signs wanted = expr.operation().signs;
    add_clause_terms({expr.parts().front(), if_possible(signs, Signs::positive, wanted) |
                                                if_possible(signs, Signs::zero, ~wanted)},
                     terms);
  } else if (signs == Signs::any) {
    terms.push_back(0 * expr + 1);
  } else {
    for (const Signs sign : {Signs::positive, Signs::negative}) {
      if (overlap(signs, sign)) {
        terms.push_back(sign == Signs::positive ? expr : -expr);
      }
    }
  }
}

// With each variable that has just one value replaced by it.
Goal pinned(const Goal& goal) {
  Substitution values;
  for (const auto& [name, range] : goal.box) {
    if (range.is_point()) {
      values.emplace_back(Expr::variable(name), *range.lower);
    }
  }
  return goal.substituted(values);
}

// In the middle, or twice as far from 0 as the end of a half-line.
Rational halving_point(const Range& range) {
  if (range.is_bounded()) {
    return floor((*range.lower + *range.upper) / 2);
  }
  return range.lower   ? *range.lower + abs(*range.lower)
         : range.upper ? *range.upper - abs(*range.upper) - 1
                       : 0;
}

}  // namespace

std::vector<Expr> clause_terms(const Goal& goal) {
  std::vector<Expr> terms;
  add_clause_terms(goal.claim, terms);
  for (const Fact& fact : goal.facts) {
    add_clause_terms(denied(fact), terms);
  }
  return terms;
}

std::unique_ptr<const GoalClause> clause_of(const Goal& goal, const Cover& rule) {
  std::vector<std::string> names = rule.variables;
  const auto order = static_cast<std::size_t>(rule.order);
  const auto is_bounded_side = [&](const std::string& name) {
    return goal.range_of(name) != nullptr && goal.range_of(name)->is_bounded();
  };
  if (names.empty() || names.size() > numeric::max_cut_sides || rule.order < 1 ||
      order > numeric::TaylorModel::max_order || !numeric::Monomials::fit(names.size(), order) ||
      !std::ranges::all_of(names, is_bounded_side) ||
      std::set(names.begin(), names.end()).size() != names.size()) {
    return nullptr;
  }
  for (const Side& side : goal.box) {
    if (std::ranges::count(rule.variables, side.name) == 0) {
      names.push_back(side.name);
    }
  }
  numeric::FastBox box;
  box.reserve(names.size());
  for (const std::string& name : names) {
    box.emplace_back(goal.range_of(name)->lower, goal.range_of(name)->upper, FastInterval::bits);
  }
  return std::make_unique<const GoalClause>(
      GoalClause{{clause_terms(goal), names, rule.variables.size(), order}, std::move(box)});
}

bool is_covered(const Goal& goal, const Cover& rule, int threads) {
  const std::unique_ptr<const GoalClause> stated = clause_of(goal, rule);
  if (!stated) {
    return false;
  }
  numeric::TesterPool testers(stated->clause, threads);
  return numeric::covers(stated->clause, stated->box, rule.cuts, testers);
}

bool is_true_at_all_points(Kernel& kernel, const Goal& goal, const Points& rule, Precision bits) {
  if (!rule.cuts.empty()) {
    return is_true_on_all_parts(kernel, goal, rule, bits);
  }
  std::vector<Goal> open{goal};
  for (std::int64_t boxes = 0; !open.empty() && boxes < most_point_boxes; ++boxes) {
    const Goal part = std::move(open.back());
    open.pop_back();
    if (const Goal exact = pinned(part); kernel.evidently(exact, exact.claim, bits)) {
      continue;
    }
    const auto name = std::ranges::find_if(rule.variables, [&](const std::string& each) {
      const Range* range = part.range_of(each);
      return range != nullptr && range->integer && !range->is_point();
    });
    if (name == rule.variables.end()) {
      return false;
    }
    const auto halves =
        kernel.premises(part, Split{*name, halving_point(*part.range_of(*name))}, bits);
    open.insert(open.end(), halves->rbegin(), halves->rend());
  }
  return open.empty();
}

}  // namespace proviso::proof
