#include "prove/sums/terms.hpp"

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// Enough for a linear fact about the ends of a range.
constexpr std::int64_t short_search_work = 20'000;
constexpr std::int64_t first_work = 900'000;
constexpr int max_first_grants = 4;
/// How many of the least values of a variable may be taken apart.
constexpr std::array skipped_values{1, 2, 3, 5, 8, 16, 32, 64, 200, 900};

// n + 1 - k rather than (-1)*k + n + 1: the terms that are taken away come last.
Expr as_written(const Algebra& algebra, const Polynomial& polynomial) {
  std::vector<Expr> added;
  std::vector<Expr> taken;
  for (Polynomial::Term term : polynomial.terms()) {
    std::vector<Expr>& side = term.coefficient.sign() > 0 ? added : taken;
    term.coefficient = abs(term.coefficient);
    side.push_back(algebra.expr(term));
  }
  return added.empty() ? -sum(taken) : sum(added) - sum(taken);
}

Expr with_canonical_operands(const Expr& expr) {
  Substitution changes;
  for (const Expr& node : subexpressions(expr)) {
    if (node.op() == Op::call || node.op() == Op::pow) {
      std::vector<Expr> operands;
      for (const Expr& operand : node.operands()) {
        const Expr inner = substitute(operand, changes);
        // A base keeps its form, in which its sign and its logarithm may be plain.
        const bool is_base = node.op() == Op::pow && operands.empty();
        const Expr simple = canonical(inner);
        const bool is_shorter = subexpressions(simple).size() < subexpressions(inner).size();
        operands.push_back(
            is_counting(node) || is_shorter || (!is_base && node.op() == Op::pow) ? simple : inner);
      }
      changes.emplace_back(node, Expr::apply(node.operation(), operands));
    }
  }
  return substitute(expr, changes);
}

}  // namespace

std::optional<Indexed> Indexed::of(const Goal& goal, const Expr& node) {
  if (!is_indexed(node)) {
    return std::nullopt;
  }
  std::string name = "i";
  while (goal.range_of(name) != nullptr || node.mentions(name)) {
    name += '\'';
  }
  const Variable range = range_of(node, name);
  if (!range.integer || !range.lower) {
    return std::nullopt;
  }
  const Expr index = Expr::variable(name);
  return Indexed{node, index, range.lower->value,
                 range.upper ? std::optional(range.upper->value) : std::nullopt,
                 body_at(node, index)};
}

bool Indexed::is_sum() const { return is_binder(node, binders::sum); }

Expr Indexed::at(const Expr& function, const Expr& value) const {
  return substitute(function, {{index, value}});
}

Expr Indexed::count() const { return canonical(last.value() - first + 1); }

Expr Indexed::rebuilt(const Expr& other, const Expr& from, const std::optional<Expr>& to) const {
  return bind_variable(*node.operation().binding.binder,
                       {name(), true, End{from}, to ? std::optional(End{*to}) : std::nullopt, {}},
                       other);
}

Goal Indexed::for_each(const Goal& goal, const Fact& fact) const {
  Goal each = goal.claiming(fact.expr, fact.signs);
  std::erase_if(each.facts, [](const Fact& other) { return !discrete_parts(other.expr).empty(); });
  const std::optional<Range> range = range_and_facts(range_of(node, name()), each.facts);
  return each.with(name(), range.value_or(Range{.integer = true}));
}

bool is_indexed(const Expr& node) {
  return is_binder(node, binders::sum) || is_binder(node, binders::prod);
}

bool is_counting(const Expr& node) {
  return node.op() == Op::call && node.function().domain.is_counting;
}

std::vector<Expr> discrete_parts(std::span<const Expr> roots) {
  std::vector<Expr> parts = subexpressions(roots);
  std::erase_if(parts, [](const Expr& node) {
    return !is_indexed(node) && (!is_counting(node) || node.is_constant());
  });
  return parts;
}

Expr canonical(const Expr& expr) {
  if (expr.operands().empty()) {
    return expr;
  }
  Algebra algebra;
  for (const std::string& name : expr.variables()) {
    algebra.ratio(Expr::variable(name));
  }
  const Ratio ratio = algebra.ratio(with_canonical_operands(expr));
  return as_written(algebra, ratio.above) / as_written(algebra, ratio.below);
}

std::optional<Rational> offset(const Expr& a, const Expr& b) {
  const Expr gap = normal_form(a - b);
  return gap.is_number() ? std::optional(gap.number()) : std::nullopt;
}

std::optional<Expr> coefficient_in(const Expr& expr, const Expr& part) {
  const std::string name = unused_name("u", {&expr, 1});
  Algebra algebra;
  algebra.ratio(Expr::variable(name));
  const Ratio ratio = algebra.ratio(substitute(expr, {{part, Expr::variable(name)}}));
  Ratio slope{ratio.above.coefficient(0, 1), ratio.below};
  const auto is_inside_atom = [&](const Polynomial& polynomial) {
    return std::ranges::any_of(generators_mentioning(algebra, polynomial, name),
                               [](std::size_t generator) { return generator != 0; });
  };
  if (ratio.above.degree(0) > 1 || ratio.below.degree(0) > 0 || is_inside_atom(ratio.above) ||
      is_inside_atom(ratio.below)) {
    return std::nullopt;
  }
  cancel(slope.above, slope.below);
  return algebra.expr(slope);
}

Expr product_of(const Algebra& algebra, const Factorization& product) {
  Expr above = product.constant;
  Expr below = 1;
  for (const auto& [factor, exponent] : product.factors) {
    Expr& side = exponent > 0 ? above : below;
    side = side * pow(algebra.expr(factor), std::abs(exponent));
  }
  return above / below;
}

void grant_first_work(Search& search) {
  struct Grants {
    int given = 0;
  };
  if (search.is_outermost() && search.work_left() < first_work &&
      search.memory<Grants>().given++ < max_first_grants) {
    search.allow_at_least(first_work);
  }
}

bool is_plausible(Search& search, const Goal& goal) { return !search.glance(goal).counterexample; }

bool is_soon_proved(Search& search, const Goal& goal, const Fact& fact) {
  return search
             .limited(short_search_work,
                      [&] { return on_its_own(search)(goal.claiming(fact.expr, fact.signs)); })
             .proof != nullptr;
}

Search::Tactic on_its_own(Search& search) {
  return [&search](const Goal& goal) -> Outcome {
    if (std::ranges::find(goal.facts, goal.claim) != goal.facts.end()) {
      return search.solve(goal);
    }
    if (restricts(goal.claim) && discrete_parts(restricting_exprs(goal)).empty() &&
        by_common_neighbours(search, goal.claim.expr) != goal.claim.expr) {
      return with_value(search, goal, [&](const Goal& defined) {
        return by_neighbours(search, defined, [&](const Goal& near) { return search.solve(near); });
      });
    }
    const std::vector<Expr> own = all_parts(goal.claim.expr);
    const Forget rule = forgetting(goal, [&](std::size_t i) {
      return std::ranges::any_of(all_parts(goal.facts[i].expr), [&](const Expr& part) {
        return (is_indexed(part) || is_counting(part)) && std::ranges::find(own, part) == own.end();
      });
    });
    if (rule.keep.size() == goal.facts.size()) {
      return search.solve(goal);
    }
    // A fact that is about to go may show that the claim has a value.
    const Fact has_value{goal.claim.expr};
    if (search.kernel().evidently(goal, goal.claim)) {
      return {search.leaf(goal, Bound{})};
    }
    if (discrete_parts(goal.claim.expr).empty() || !search.kernel().evidently(goal, has_value)) {
      return search.apply(goal, rule);
    }
    Forget keeping = rule;
    keeping.keep.push_back(goal.facts.size());
    return search.apply_each(goal, Lemma{has_value}, {by_bound(search), [&](const Goal& given) {
                                                        return search.apply(given, keeping);
                                                      }});
  };
}

Outcome by_citing(Search& search, const Goal& goal, const Cite& rule,
                  std::vector<Search::Tactic> tactics) {
  const auto premises = search.kernel().premises(goal, rule, default_precision);
  if (!premises || premises->size() < tactics.size()) {
    return {};
  }
  tactics.insert(tactics.begin(), premises->size() - tactics.size(), on_its_own(search));
  return search.apply_each(goal, rule, tactics);
}

Rewrite by_principle(Search& search, const Expr& node, const Expr& value, const Cite& rule,
                     const Search::Tactic& step) {
  const Search::Tactic from_conclusion = [&search](const Goal& goal) {
    // The two may differ by a law, as 2^(n - (n + 1)) and 1/2 do.
    const Expr& known = goal.facts.back().expr;
    const Expr left = normal_form(goal.claim.expr + known);
    const Combine form = left == 0 ? Combine{-known} : Combine{left - known, {{left, Signs::zero}}};
    return with_value(search, goal, [&](const Goal& defined) {
      return search.apply(defined, form, left == 0 ? Search::Tactic{} : on_its_own(search));
    });
  };
  std::vector tactics{from_conclusion};
  if (step) {
    tactics.insert(tactics.begin(), step);
  }
  return {Change{node, value}, [&search, rule, tactics](const Goal& equation) {
            return by_citing(search, equation, rule, tactics);
          }};
}

Rewrite by_reindexing(Search& search, const Indexed& terms, const Expr& other, int direction,
                      const Expr& shift) {
  return by_principle(search, terms.node, other,
                      {"reindex", {terms.node, other, direction, shift}, {terms.name()}},
                      by_identity(search));
}

Rewrite by_splitting(Search& search, const Indexed& terms, const Expr& before) {
  const auto part = [&](const Expr& from, const std::optional<Expr>& to) {
    return from == to ? terms.at(terms.term, from) : terms.rebuilt(terms.term, from, to);
  };
  const Expr after = canonical(before + 1);
  const Expr head = part(terms.first, before);
  const Expr tail = part(after, terms.last);
  return by_principle(search, terms.node, terms.is_sum() ? head + tail : head * tail,
                      {"split-range", {terms.node, before, after}});
}

Outcome by_later_start(Search& search, const Goal& goal, const std::string& variable,
                       const Goal& trial, const std::string& in_trial) {
  const Range* range = goal.range_of(variable);
  if (range == nullptr || !range->integer || !range->lower || trial.range_of(in_trial) == nullptr) {
    return {};
  }
  for (const int skipped : skipped_values) {
    const Rational start = *range->lower + skipped;
    const auto later = trial.range_of(in_trial)->cut(Edge::lower, start);
    if (!later || !range->contains(start) || search.exhausted()) {
      break;
    }
    if (is_plausible(search, trial.with(in_trial, *later))) {
      return search.guess([&] { return search.apply(goal, Split{variable, start - 1}); });
    }
  }
  return {};
}

Outcome by_later_start(Search& search, const Goal& goal, const Goal& trial) {
  std::vector<Search::Attempt> attempts;
  for (const std::string& name : trial.claim.expr.variables()) {
    attempts.emplace_back([&, name] { return by_later_start(search, goal, name, trial, name); });
  }
  return attempts.empty() ? Outcome{} : search.any_of(attempts);
}

}  // namespace proviso::proof::sums
