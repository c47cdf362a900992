#include "prove/quantifiers/citing.hpp"

#include <algorithm>

#include "expr/logic.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {

bool is_quantifier(const Expr& node) {
  return is_binder(node, binders::forall) || is_binder(node, binders::exists);
}

bool has_quantifier(const Expr& expr) {
  return expr.binder_depth() > 0 && std::ranges::any_of(all_parts(expr), is_quantifier);
}

bool is_quantified(const Goal& goal) {
  return has_quantifier(goal.claim.expr) || std::ranges::any_of(goal.facts, [](const Fact& fact) {
           return restricts(fact) && has_quantifier(fact.expr);
         });
}

bool asserts(const Fact& fact, const Binder& quantifier) {
  return is_binder(fact.expr, quantifier) && fact.signs == Signs::positive;
}

std::vector<std::string> new_names(const Goal& goal, std::size_t count) {
  Goal named{goal.box, {}, {}};
  std::vector<std::string> names;
  while (names.size() < count) {
    names.push_back(new_name(named));
    named.box.push_back({names.back(), {}});
  }
  return names;
}

Expr within_ends(const Expr& value, const Variable& range) {
  std::vector<Expr> sides;
  for (const Requirement& condition : lies_within(value, range)) {
    if (restricts(condition.claim)) {
      sides.push_back(truth_of(condition.claim));
    }
  }
  return all_of(sides);
}

Outcome without_facts(Search& search, const Goal& goal,
                      const std::function<bool(const Fact&)>& drop, const Search::Tactic& then) {
  const Forget rule = forgetting(goal, [&](std::size_t i) { return drop(goal.facts[i]); });
  if (rule.keep.size() < goal.facts.size()) {
    return search.apply(goal, rule, then);
  }
  return then ? then(goal) : search.solve(goal);
}

Search::Tactic plainly(Search& search) {
  return [&search](const Goal& goal) {
    return without_facts(search, goal, [](const Fact& fact) { return has_quantifier(fact.expr); });
  };
}

Outcome by_generalising(Search& search, const Goal& goal, const std::string& name,
                        const Search::Tactic& then) {
  const Cite rule{"generalise", {goal.claim.expr}, {name}};
  // Over an empty range, the body is no premise.
  std::vector<Fact> ends;
  return range_and_facts(range_of(goal.claim.expr, name), ends)
             ? search.apply_each(goal, rule, {then, by_bound(search)})
             : search.apply(goal, rule, by_bound(search));
}

Outcome by_witness(Search& search, const Goal& goal, const Expr& term, const Search::Tactic& then) {
  std::vector tactics(lies_within(term, range_of(goal.claim.expr, "")).size(), plainly(search));
  tactics.insert(tactics.end(), {then, by_bound(search)});
  return search.apply_each(goal, Cite{"witness", {goal.claim.expr, term}}, tactics);
}

Outcome given_instance(Search& search, const Goal& goal, const Expr& all,
                       std::span<const Expr> terms, const Search::Tactic& then) {
  if (terms.empty() || !is_binder(all, binders::forall)) {
    return then(goal);
  }
  const Search::Tactic next = [&](const Goal& given) {
    return given_instance(search, given, body_at(all, terms.front()), terms.subspan(1), then);
  };
  std::vector tactics(lies_within(terms.front(), range_of(all, "")).size(), plainly(search));
  tactics.insert(tactics.end(), {by_bound(search), next});
  return search.apply_each(goal, Cite{"instance", {all, terms.front()}}, tactics);
}

std::optional<Goal> with_quantifiers_opened(Goal goal) {
  const auto open = [&](const Expr& node) -> std::optional<Expr> {
    const std::string name = new_name(goal);
    const std::optional<Range> range = range_and_facts(range_of(node, name), goal.facts);
    goal.box.push_back({name, range.value_or(Range{})});
    return range ? std::optional(body_at(node, Expr::variable(name))) : std::nullopt;
  };
  while (asserts(goal.claim, binders::forall)) {
    const std::optional<Expr> body = open(goal.claim.expr);
    if (!body) {
      return std::nullopt;
    }
    goal.claim = fact_that(*body);
  }
  for (std::size_t i = 0; i < goal.facts.size();) {
    if (!asserts(goal.facts[i], binders::exists)) {
      ++i;
      continue;
    }
    const Expr some = goal.facts[i].expr;
    goal.facts.erase(goal.facts.begin() + static_cast<std::ptrdiff_t>(i));
    const std::optional<Expr> body = open(some);
    if (!body) {
      return std::nullopt;
    }
    std::ranges::copy(conjuncts_of(*body), std::back_inserter(goal.facts));
  }
  return goal;
}

}  // namespace proviso::proof
