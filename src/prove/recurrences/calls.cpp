// Steps on single calls: evaluating, unfolding, and making equal ones alike.

#include <algorithm>

#include "expr/algebra.hpp"
#include "expr/logic.hpp"
#include "kernel/principle.hpp"
#include "prove/quantifiers/looks.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// Each is a step of the proof, and makes the claim deeper.
constexpr int max_unfoldings = 100;
constexpr int max_alignments = 32;

// The parts that the claim needs, or that one of its comparisons does.
std::vector<Expr> needed_parts(const Expr& claim) {
  std::vector<Expr> roots{claim};
  for (std::size_t i = 0; i < roots.size(); ++i) {
    if (const Expr root = roots[i]; root.op() != Op::binder && is_formula(root)) {
      roots.insert(roots.end(), root.parts().begin(), root.parts().end());
    }
  }
  return subexpressions(roots);
}

// The sum of the arguments that are numbers; nothing if none is.
std::optional<Rational> height_of_call(const Expr& node) {
  std::optional<Rational> height;
  for (const Expr& argument : call_in(node).arguments) {
    if (argument.is_number()) {
      height = height.value_or(0) + argument.number();
    }
  }
  return height;
}

// The highest comes first, so that each is unfolded once.
std::optional<Expr> highest_call_at_numbers(const Expr& claim) {
  std::optional<Expr> highest;
  for (const Expr& node : needed_parts(claim)) {
    if (is_function_call(node) && height_of_call(node) &&
        (!highest || height_of_call(node) > height_of_call(*highest))) {
      highest = node;
    }
  }
  return highest;
}

Outcome by_unfolding_down(Search& search, const Goal& goal, int left) {
  const std::optional<Expr> call = highest_call_at_numbers(goal.claim.expr);
  if (!call || left == 0) {
    return call ? Outcome{} : search.solve(goal);
  }
  return by_unfolding(search, goal, {&*call, 1},
                      [&](const Goal& rest) { return by_unfolding_down(search, rest, left - 1); });
}

// A change of one argument that makes two calls more alike.
std::optional<Change> next_alignment(Search& search, const Goal& goal) {
  const std::vector<Expr> calls = calls_in(restricting_exprs(goal));
  Goal plain = goal;
  std::erase_if(plain.facts, [](const Fact& fact) { return has_recursion(fact.expr); });
  const std::vector<Sample>& samples = search.samples(plain);
  for (std::size_t i = 0; i < calls.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!seem_same_call(search, samples, calls[i], calls[j])) {
        continue;
      }
      const FunctionCall first = call_in(calls[i]);
      const FunctionCall second = call_in(calls[j]);
      const auto [a, b] = std::ranges::mismatch(first.arguments, second.arguments);
      return subexpressions(*a).size() < subexpressions(*b).size() ? Change{*b, *a}
                                                                   : Change{*a, *b};
    }
  }
  return std::nullopt;
}

Outcome by_alignments(Search& search, const Goal& goal, int left, const Search::Tactic& then) {
  const std::optional<Change> change = left > 0 ? next_alignment(search, goal) : std::nullopt;
  if (!change) {
    return then(goal);
  }
  const Search::Tactic equal = [&](const Goal& gap) {
    return without_facts(search, gap, [](const Fact& fact) { return has_recursion(fact.expr); });
  };
  const Search::Tactic rest = [&](const Goal& changed) {
    return by_alignments(search, changed, left - 1, then);
  };
  return search.apply_each(goal, *change, {equal, rest});
}

}  // namespace

std::vector<Expr> calls_in(std::span<const Expr> roots) {
  std::vector<Expr> calls = all_parts(roots);
  std::erase_if(calls, [](const Expr& node) { return !is_function_call(node); });
  return calls;
}

bool has_recursion(const Expr& expr) {
  return expr.binder_depth() > 0 && !recursive_functions_in({&expr, 1}).empty();
}

bool is_recursive(const Goal& goal) {
  return has_recursion(goal.claim.expr) || std::ranges::any_of(goal.facts, [](const Fact& fact) {
           return restricts(fact) && has_recursion(fact.expr);
         });
}

std::optional<Outcome> by_exact_calls(Search& search, const Goal& goal) {
  for (const Expr& call : calls_in(restricting_exprs(goal))) {
    const std::optional<Rational> value = exact_value_of_call(call);
    if (!value) {
      continue;
    }
    const Search::Tactic spent = [&](const Goal& changed) {
      return search.apply(
          changed, forgetting(changed, [&](std::size_t i) { return i >= goal.facts.size(); }));
    };
    return search.apply(goal, Cite{"evaluate", {call}}, [&](const Goal& given) {
      return search.apply_each(given, Change{call, *value}, {by_bound(search), spent});
    });
  }
  return std::nullopt;
}

Outcome by_unfolding(Search& search, const Goal& goal, std::span<const Expr> calls,
                     const Search::Tactic& then) {
  if (calls.empty()) {
    return then(goal);
  }
  const Search::Tactic has_value = [&](const Goal& argument) {
    return without_facts(search, argument,
                         [](const Fact& fact) { return has_quantifier(fact.expr); });
  };
  std::vector tactics(call_in(calls.front()).arguments.size(), has_value);
  tactics.emplace_back(
      [&](const Goal& rest) { return by_unfolding(search, rest, calls.subspan(1), then); });
  tactics.push_back(by_bound(search));
  const Expr formula = is_formula(goal.claim.expr) && goal.claim.signs == Signs::positive
                           ? goal.claim.expr
                           : Expr::apply(Operation(goal.claim.signs), {&goal.claim.expr, 1});
  return search.apply_each(goal, Cite{"unfold", {calls.front(), formula}}, tactics);
}

std::optional<Outcome> by_unfolding_at_numbers(Search& search, const Goal& goal) {
  if (!highest_call_at_numbers(goal.claim.expr)) {
    return std::nullopt;
  }
  return by_unfolding_down(search, goal, max_unfoldings);
}

Outcome by_branches_around_calls(Search& search, const Goal& goal, const Search::Tactic& then) {
  const std::vector<Expr> nodes = all_parts(restricting_exprs(goal));
  const auto outermost = std::find_if(nodes.rbegin(), nodes.rend(), [](const Expr& node) {
    return node.op() == Op::choice && has_recursion(node) && !has_recursion(node.parts().front());
  });
  if (outermost == nodes.rend()) {
    return then(goal);
  }
  const Expr& test = outermost->parts().front();
  const Search::Tactic deeper = [&](const Goal& branch) {
    return by_branches_around_calls(search, branch, then);
  };
  // The test is kept as plain comparisons, unless the region settles it anyway.
  const bool is_settled = is_known(search.kernel().enclose(goal, test).signs);
  const Search::Tactic in_branch = [&](const Goal& branch) {
    if (Proof empty = search.leaf(branch, Bound{})) {
      return Outcome{std::move(empty)};
    }
    const std::size_t index = branch.facts.size() - 1;
    const Search::Tactic spent = [&](const Goal& one) {
      return search.apply(one, forgetting(one, [&](std::size_t i) { return i == index; }), deeper);
    };
    const std::size_t cases = alternatives_of(formula_in(branch.facts[index]).value()).size();
    return is_settled ? spent(branch)
                      : search.apply_each(branch, Alternatives{index}, std::vector(cases, spent));
  };
  return given_value(search, goal, test, [&](const Goal& defined) {
    return search.apply_each(defined, Corner{*outermost}, {in_branch, in_branch});
  });
}

bool seem_same_call(Search& search, std::span<const Sample> samples, const Expr& a, const Expr& b) {
  const FunctionCall first = call_in(a);
  const FunctionCall second = call_in(b);
  return first.function == second.function &&
         std::ranges::equal(first.arguments, second.arguments, [&](const Expr& x, const Expr& y) {
           return x == y ||
                  look_on(search, truth_of(Fact{x - y, Signs::zero}), samples) == Look::yes;
         });
}

Outcome with_calls_aligned(Search& search, const Goal& goal, const Search::Tactic& then) {
  return by_alignments(search, goal, max_alignments, then);
}

}  // namespace proviso::proof
