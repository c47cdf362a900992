#include "prove/rewrite/rewrite.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof {
namespace {

/// Each law, with its left side in first_term() and second_term().
const std::vector<std::pair<const Law*, Expr>>& left_sides() {
  static const auto sides = [] {
    std::vector<std::pair<const Law*, Expr>> all;
    for (const Function* function : all_functions()) {
      for (const Law& law : function->laws) {
        all.emplace_back(&law, law.state(first_term(), second_term()).left);
      }
    }
    return all;
  }();
  return sides;
}

bool matches(const Expr& pattern, const Expr& node, std::map<std::string, Expr>& terms) {
  if (pattern.op() == Op::variable) {
    return terms.try_emplace(pattern.name(), node).first->second == node;
  }
  if (pattern.operands().empty() || pattern.op() != node.op() ||
      (node.op() == Op::call && !node.calls(pattern.function()))) {
    return pattern == node;
  }
  return std::equal(pattern.operands().begin(), pattern.operands().end(), node.operands().begin(),
                    [&](const Expr& part, const Expr& its) { return matches(part, its, terms); });
}

}  // namespace

Outcome rewritten(Search& search, const Goal& goal, std::span<const Rewrite> rewrites,
                  const Search::Tactic& then) {
  if (rewrites.empty()) {
    return then ? then(goal) : search.solve(goal);
  }
  const Rewrite& first = rewrites.front();
  std::vector<Search::Tactic> tactics{
      [&](const Goal& rest) { return rewritten(search, rest, rewrites.subspan(1), then); }};
  if (first.justification) {
    tactics.insert(tactics.begin(), first.justification);
  }
  return search.apply_each(goal, first.rule, tactics);
}

bool LawUse::is_evident(Search& search, const Goal& goal) const {
  const std::vector<Fact> conditions = identity().conditions;
  return std::all_of(conditions.begin(), conditions.end(), [&](const Fact& condition) {
    return within(evident_signs(search, goal, condition.expr), condition.signs);
  });
}

Expr first_term() { return Expr::variable("a"); }
Expr second_term() { return Expr::variable("b"); }

const Law* law_with_left(const Expr& pattern) {
  for (const auto& [law, left] : left_sides()) {
    if (left == pattern) {
      return law;
    }
  }
  return nullptr;
}

std::vector<LawUse> laws_matching(const Expr& node) {
  std::vector<LawUse> uses;
  for (const auto& [law, left] : left_sides()) {
    if (std::map<std::string, Expr> terms; matches(left, node, terms)) {
      uses.push_back({law, terms.begin()->second, terms.rbegin()->second});
    }
  }
  return uses;
}

Search::Tactic by_law(Search& search, const LawUse& use, const Rational& scale) {
  return [&search, use, scale](const Goal& equation) {
    return given_value(search, equation, equation.claim.expr, [&](const Goal& defined) {
      if (scale != 1) {
        const Identity identity = use.identity();
        const Expr gap = identity.right - identity.left;
        return search.apply(defined, Combine{scale * gap, {{gap, Signs::zero}}},
                            by_law(search, use));
      }
      ByLaw rule{std::string(use.law->name), {use.a, use.b}};
      rule.terms.resize(use.law->terms);
      return search.apply(defined, rule);
    });
  };
}

Rewrite by_right_side(Search& search, const Expr& node, const LawUse& use) {
  return {Change{node, use.identity().right}, by_law(search, use)};
}

Search::Tactic equal_logarithms(Search& search, const Expr& larger, const Expr& smaller) {
  return [&search, rule = Logarithm{larger, smaller}](const Goal& equation) {
    return search.apply(equation, rule);
  };
}

}  // namespace proviso::proof
