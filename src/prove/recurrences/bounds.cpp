// Ends the step of an induction: the calls become variables, of which the facts give bounds.

#include <algorithm>

#include "expr/derivative.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

bool mentions_any(const Expr& expr, std::span<const Expr> variables) {
  return std::ranges::any_of(variables, [&](const Expr& t) { return expr.mentions(t.name()); });
}

/// A claim that is linear in some variables is a sum of multiples of facts that bound them, and of
/// the claim at those bounds.
class BoundedClaim {
 public:
  BoundedClaim(Search& search, const Goal& goal, std::span<const Expr> variables)
      : search_(search), goal_(goal), variables_(variables), plain_(goal) {
    std::erase_if(plain_.facts,
                  [&](const Fact& fact) { return mentions_any(fact.expr, variables); });
    std::erase_if(plain_.box, [&](const Side& side) {
      return mentions_any(Expr::variable(side.name), variables);
    });
  }

  std::optional<Combine> rule() {
    const auto& [claim, wanted] = goal_.claim;
    for (const Expr& t : variables_) {
      if (claim.mentions(t.name()) && !bound(t)) {
        return std::nullopt;
      }
    }
    const Expr rest = substitute(claim, bounds_);
    parts_.push_back({rest, is_strict_ && wanted == Signs::positive ? Signs::nonnegative : wanted});
    return Combine{rest + sum(multiples_), parts_};
  }

 private:
  bool bound(const Expr& t) {
    const std::optional<Expr> slope = derivative(goal_.claim.expr, t.name());
    if (!slope || mentions_any(*slope, variables_)) {
      return false;
    }
    for (const Fact& fact : goal_.facts) {
      const std::optional<LinearIn> line = restricts(fact) ? linear_in(fact.expr, t) : std::nullopt;
      if (!line || mentions_any(line->slope + line->offset, variables_)) {
        continue;
      }
      const Expr multiplier = *slope / line->slope;
      const Signs seen =
          fact.signs == Signs::zero ? Signs::any : signs_seen(search_, plain_, multiplier);
      const Signs added = product_signs(seen, fact.signs);
      if (within(added, goal_.claim.signs | Signs::zero)) {
        is_strict_ = is_strict_ || added == Signs::positive;
        bounds_.emplace_back(t, line->root());
        multiples_.push_back(multiplier * fact.expr);
        parts_.push_back({multiplier, seen});
        return true;
      }
    }
    return false;
  }

  Search& search_;
  const Goal& goal_;
  std::span<const Expr> variables_;
  Goal plain_;
  Substitution bounds_;
  std::vector<Expr> multiples_;
  std::vector<Fact> parts_;
  bool is_strict_ = false;
};

Outcome by_bounds_on(Search& search, const Goal& goal, std::span<const Expr> variables);

// The claim is least where each variable is at its first bound, and is true there.
Outcome by_first_bounds(Search& search, const Goal& goal, std::span<const Expr> variables) {
  Substitution bounds;
  for (const Expr& t : variables) {
    for (const Fact& fact : goal.facts) {
      const std::optional<LinearIn> line = restricts(fact) ? linear_in(fact.expr, t) : std::nullopt;
      if (line && !mentions_any(line->slope + line->offset, variables)) {
        bounds.emplace_back(t, line->root());
        break;
      }
    }
  }
  const auto& [claim, wanted] = goal.claim;
  const Expr rest = substitute(claim, bounds);
  if (bounds.empty() || mentions_any(rest, variables) || overlap(wanted, Signs::negative)) {
    return {};
  }
  const Search::Tactic alone = [&](const Goal& part) {
    return without_facts(search, part,
                         [&](const Fact& fact) { return mentions_any(fact.expr, variables); });
  };
  const Combine rule{claim - rest + rest, {{claim - rest, wanted | Signs::zero}, {rest, wanted}}};
  return {given_value(search, goal, claim, [&](const Goal& defined) {
            return search.apply(defined, rule, alone);
          }).proof};
}

// A maximum is below a bound if each of its operands is, whichever is the larger.
Outcome by_each_branch(Search& search, const Goal& goal, std::span<const Expr> variables) {
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  const auto corner = std::ranges::find_if(
      nodes, [&](const Expr& node) { return has_corner(node) && mentions_any(node, variables); });
  if (corner == nodes.end()) {
    return search.any_of({[&] { return by_first_bounds(search, goal, variables); },
                          [&] { return search.solve(goal); }});
  }
  const Search::Tactic alone = [&](const Goal& branch) {
    return search.apply(branch,
                        forgetting(branch, [&](std::size_t i) { return i >= goal.facts.size(); }),
                        [&](const Goal& rest) { return by_bounds_on(search, rest, variables); });
  };
  return search.in_turn(
      {[&] {
         return Outcome{search.apply_each(goal, Corner{*corner}, {alone, alone}).proof};
       },
       [&] { return search.solve(goal); }});
}

Outcome by_bounds_on(Search& search, const Goal& goal, std::span<const Expr> variables) {
  if (Proof evident = search.leaf(goal, Bound{})) {
    return {std::move(evident)};
  }
  if (const Expr& claim = goal.claim.expr; claim.op() == Op::all) {
    const Search::Tactic each = [&](const Goal& part) {
      return by_bounds_on(search, part, variables);
    };
    std::vector<Fact> parts = conjuncts_of(claim);
    const auto open = std::ranges::find_if(
        parts, [&](const Fact& part) { return std::ranges::count(goal.facts, part) == 0; });
    if (open != parts.end()) {
      return search.apply_each(goal, Lemma{*open}, {each, each});
    }
  }
  const std::optional<Combine> rule = BoundedClaim(search, goal, variables).rule();
  if (!rule) {
    return by_each_branch(search, goal, variables);
  }
  const Search::Tactic alone = [&](const Goal& part) {
    return without_facts(search, part,
                         [&](const Fact& fact) { return mentions_any(fact.expr, variables); });
  };
  const auto combined = [&] {
    return given_value(search, goal, goal.claim.expr, [&](const Goal& defined) {
      return search.apply_each(defined, *rule, std::vector(rule->parts.size(), alone));
    });
  };
  return search.in_turn({combined, [&] { return search.solve(goal); }});
}

Outcome by_naming_calls(Search& search, const Goal& goal, std::vector<Expr> variables) {
  const std::vector<Expr> nodes = all_parts(restricting_exprs(goal));
  const auto call = std::ranges::find_if(
      nodes, [](const Expr& node) { return node.op() == Op::binder && has_recursion(node); });
  if (call == nodes.end()) {
    return without_facts(
        search, goal, [](const Fact& fact) { return has_recursion(fact.expr); },
        [&](const Goal& plain) { return by_bounds_on(search, plain, variables); });
  }
  const Side side{new_name(goal), {}};
  variables.push_back(Expr::variable(side.name));
  const Search::Tactic itself = [&](const Goal& gap) { return search.apply(gap, Combine{0}); };
  const Search::Tactic rest = [&](const Goal& named) {
    return by_naming_calls(search, named, variables);
  };
  return search.apply_each(goal, Change{*call, variables.back(), {{side, *call}}}, {itself, rest});
}

}  // namespace

Expr LinearIn::root() const { return slope == -1 ? offset : -offset / slope; }

std::optional<LinearIn> linear_in(const Expr& expr, const Expr& atom) {
  const Expr t = Expr::variable(unused_name("t", {&expr, 1}));
  const Expr plain = substitute(expr, {{atom, t}});
  const std::optional<Expr> slope = derivative(plain, t.name());
  if (!slope || *slope == 0 || slope->mentions(t.name()) || has_recursion(plain)) {
    return std::nullopt;
  }
  return LinearIn{*slope, substitute(plain, {{t, 0}})};
}

// The counterexamples of the goal with variables for calls say nothing about this one.
Outcome by_facts_about_calls(Search& search, const Goal& goal) {
  return {by_naming_calls(search, goal, {}).proof};
}

}  // namespace proviso::proof
