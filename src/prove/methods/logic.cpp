// Takes formulas and `if` apart, until other methods see only comparisons.

#include "expr/logic.hpp"

#include <algorithm>
#include <array>

#include "kernel/linear.hpp"
#include "prove/methods/methods.hpp"
#include "prove/quantifiers/quantifiers.hpp"

namespace proviso::proof {
namespace {

/// How many alternatives of a disjunction are each tried as the one to prove.
constexpr std::size_t max_tried_alternatives = 3;
constexpr std::size_t max_listed_conjuncts = 16;
/// The rest is for boxes, which take a disjunction whole.
constexpr int logic_percent = 60;

std::vector<Expr> nodes_that_matter(const Goal& goal) {
  std::vector<Expr> roots{goal.claim.expr};
  for (const Fact& fact : goal.facts) {
    if (restricts(fact)) {
      roots.push_back(fact.expr);
    }
  }
  return subexpressions(roots);
}

bool has_logic(Search& /*search*/, const Goal& goal) {
  return std::ranges::any_of(nodes_that_matter(goal), &Expr::is_opaque);
}

// The fact that is true exactly where `formula` is.
Fact fact_for(const Expr& formula) {
  return formula.op() == Op::truth ? conjuncts_of(formula).front() : Fact{formula, Signs::positive};
}

// One case for each alternative of the fact that has fewest, in which that fact is spent.
std::optional<Outcome> by_alternatives_of_fact(Search& search, const Goal& goal) {
  std::optional<std::pair<std::size_t, std::size_t>> fewest;
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    const std::optional<Expr> formula = formula_in(goal.facts[i]);
    if (formula && (formula->op() != Op::binder || *formula != goal.facts[i].expr)) {
      const std::pair candidate(cases_of(goal.facts[i]).size(), i);
      fewest = std::min(fewest.value_or(candidate), candidate);
    }
  }
  if (!fewest) {
    return std::nullopt;
  }
  const std::size_t index = fewest->second;
  const Search::Tactic spend = [&](const Goal& one) {
    return search.apply(one, forgetting(one, [&](std::size_t i) { return i == index; }));
  };
  return search.apply_each(goal, Alternatives{index}, std::vector(fewest->first, spend));
}

std::optional<Outcome> by_branches_of_if(Search& search, const Goal& goal) {
  for (const Expr& node : nodes_that_matter(goal)) {
    if (node.op() == Op::choice) {
      return given_value(search, goal, node.parts().front(),
                         [&](const Goal& rest) { return search.apply(rest, Corner{node}); });
    }
  }
  return std::nullopt;
}

// A long `and` is taken in halves, so that no goal has many facts.
Outcome by_conjuncts(Search& search, const Goal& goal, const Expr& formula) {
  const std::vector<Fact> conjuncts = conjuncts_of(formula);
  if (conjuncts.size() <= max_listed_conjuncts || goal.claim != fact_for(formula)) {
    return given_lemmas(search, goal, conjuncts, by_bound(search));
  }
  const std::array halves{fact_for(formula.parts().front()), fact_for(formula.parts().back())};
  return given_lemmas(search, goal, halves, by_bound(search));
}

// Where one of `others` is true, the claim evidently is; so `last` may assume that they are false.
// Those that evidently have a value come first, as their denial may give one to the rest.
Outcome by_denying(Search& search, const Goal& goal, std::vector<Expr> others, const Expr& last) {
  if (others.empty()) {
    return by_conjuncts(search, goal, last);
  }
  auto next = std::ranges::find_if(
      others, [&](const Expr& other) { return search.kernel().evidently(goal, {other}); });
  next = next == others.end() ? others.begin() : next;
  const Fact fact = fact_for(*next);
  others.erase(next);
  const Search::Tactic rest = [&](const Goal& denial) {
    return by_denying(search, denial, others, last);
  };
  bool has_value = false;
  const Outcome outcome = given_value(search, goal, fact.expr, [&](const Goal& defined) {
    has_value = true;
    return search.apply_each(defined, Cases{fact}, {by_bound(search), rest});
  });
  return has_value || outcome.settled() ? outcome : rest(goal);
}

Outcome by_true_formula(Search& search, const Goal& goal, const Expr& formula) {
  const std::vector<Expr> alternatives = alternatives_of(formula);
  std::vector<Search::Attempt> attempts;
  // The conclusion of an implication comes last, and is the likeliest to follow from the rest.
  for (std::size_t i = alternatives.size(); i-- > 0 && attempts.size() < max_tried_alternatives;) {
    attempts.emplace_back([&, i] {
      std::vector<Expr> others = alternatives;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      return by_denying(search, goal, others, alternatives[i]);
    });
  }
  return search.any_of(attempts);
}

// A connective has a value if both parts have, or if one part decides it.
Outcome by_value_of_formula(Search& search, const Goal& goal) {
  const Expr& formula = goal.claim.expr;
  std::vector<Fact> parts;
  for (const Expr& part : formula.parts()) {
    parts.push_back({part.op() == Op::truth ? part.parts().front() : part});
  }
  const auto by_cases_on = [&](const Expr& part) -> Search::Attempt {
    return [&, fact = fact_for(part)] {
      const Fact deciding = formula.op() == Op::any ? fact : denied(fact);
      const Fact other = parts[part == formula.parts().front() ? 1 : 0];
      const Search::Tactic open = [&](const Goal& rest) {
        return given_lemmas(search, rest, {&other, 1}, by_bound(search));
      };
      return given_value(search, goal, fact.expr, [&](const Goal& defined) {
        return search.apply_each(defined, Cases{deciding}, {by_bound(search), open});
      });
    };
  };
  std::vector<Search::Attempt> attempts{
      [&] { return given_lemmas(search, goal, parts, by_bound(search)); }};
  if (formula.op() != Op::truth) {
    attempts.push_back(by_cases_on(formula.parts().front()));
    attempts.push_back(by_cases_on(formula.parts().back()));
  }
  return search.any_of(attempts);
}

}  // namespace

std::optional<Outcome> by_logic(Search& search, const Goal& goal) {
  if (Outcome seen = search.glance(goal); seen.settled()) {
    return seen;
  }
  const Expr& claim = goal.claim.expr;
  if (claim.is_opaque() && is_formula(claim) && claim.op() != Op::binder) {
    const std::optional<Expr> wanted = formula_in(goal.claim);
    return wanted ? by_true_formula(search, goal, *wanted) : by_value_of_formula(search, goal);
  }
  const std::optional<Outcome> outcome = by_alternatives_of_fact(search, goal);
  return outcome ? outcome : by_branches_of_if(search, goal);
}

Method logic_method() {
  return {.name = "logic",
          .meaning = "The formula is taken apart into cases, each a plain comparison.",
          .turns = {{.stage = Stage::opening,
                     .place = 30,
                     .run = by_logic,
                     .applies = has_logic,
                     .percent = logic_percent,
                     .any_size = true}},
          .routine = true};
}

}  // namespace proviso::proof
