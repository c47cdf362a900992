// (n + 1)! is (n + 1) n!, and a sum up to n + 1 is the sum up to n and one more term. Once all such
// neighbours are written by one of them, algebra sees what cancels.

#include <algorithm>

#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// Each step between two neighbours is a rewrite of its own.
constexpr int max_neighbour_distance = 12;
constexpr int max_neighbour_steps = 60;

std::optional<Rational> near_offset(const Expr& a, const Expr& b) {
  const auto gap = a.variables() == b.variables() ? offset(a, b) : std::nullopt;
  return gap && abs(*gap) <= max_neighbour_distance ? gap : std::nullopt;
}

Rewrite by_named_law(Search& search, const Expr& node, std::string_view law, const Expr& a,
                     const Expr& b = 0) {
  const LawUse use{find_law(law), a, b};
  Substitution plain;
  for (const Expr& part : subexpressions(use.identity().right)) {
    if (is_counting(part)) {
      plain.emplace_back(part, canonical(part));
    }
  }
  return {Change{node, substitute(use.identity().right, plain)}, [&search, use](const Goal& same) {
            return with_value(search, same, by_law(search, use));
          }};
}

// A step from `node` towards `other`: to the lesser factorial or power, and to the binomial in the
// later row and the earlier column.
std::optional<Rewrite> step_towards(Search& search, const Expr& node, const Expr& other) {
  const Expr& a = node.operands().front();
  const Expr& b = node.operands().back();
  const auto gap = near_offset(b, other.operands().back());
  if (!gap || (node.op() == Op::call && !gap->is_integer())) {
    return std::nullopt;
  }
  if (node.calls(fn::factorial)) {
    return gap->sign() > 0
               ? std::optional(by_named_law(search, node, "factorial-step", canonical(a - 1)))
               : std::nullopt;
  }
  const auto rows = near_offset(a, other.operand(0));
  if (node.op() == Op::pow) {
    return gap->sign() > 0 && rows == 0
               ? std::optional(by_principle(search, node, other * pow(a, *gap),
                                            {"power-sum", {a, other.operand(1), *gap}}))
               : std::nullopt;
  }
  if (!rows || !rows->is_integer() || (rows->sign() >= 0 && gap->sign() <= 0)) {
    return std::nullopt;
  }
  return rows->sign() < 0 ? by_named_law(search, node, "binomial-row", a, b)
                          : by_named_law(search, node, "binomial-column", a, canonical(b - 1));
}

std::optional<Rewrite> next_step(Search& search, std::span<const Expr> roots) {
  std::vector<Expr> nodes = subexpressions(roots);
  std::erase_if(nodes, [](const Expr& node) {
    return !(is_counting(node) && !node.is_constant()) &&
           (node.op() != Op::pow || node.operand(1).is_constant());
  });
  for (const Expr& node : nodes) {
    for (const Expr& other : nodes) {
      if (node != other && node.operation() == other.operation()) {
        if (auto step = step_towards(search, node, other)) {
          return step;
        }
      }
    }
  }
  return std::nullopt;
}

// A binomial next to an end of its row is a polynomial.
std::optional<Outcome> by_edge(Search& search, const Goal& goal, const Expr& node,
                               const Search::Tactic& then) {
  const Expr& n = node.operand(0);
  const Expr& k = node.operand(1);
  const auto from_start = near_offset(canonical(k), 0);
  if (from_start && from_start->sign() > 0) {
    const Rewrite step = by_named_law(search, node, "binomial-column", n, *from_start - 1);
    return rewritten(search, goal, {&step, 1}, then);
  }
  return from_start || near_offset(n, k) ? std::optional(by_factorials(search, goal, node, then))
                                         : std::nullopt;
}

// Where to split `terms` so that it shares an end with `other`.
std::optional<Expr> cut_for(Search& search, const Goal& goal, const Indexed& terms,
                            const Indexed& other) {
  if (terms.first == other.first && (!other.last || terms.last == other.last)) {
    return std::nullopt;
  }
  const Expr before = terms.first == other.first ? *other.last : canonical(other.first - 1);
  const Expr head = canonical(before + 1 - terms.first);
  const Expr tail = terms.last ? canonical(*terms.last - before) : 1;
  Goal region = goal;
  std::erase_if(region.facts, [](const Fact& fact) { return !discrete_parts(fact.expr).empty(); });
  return head != 0 && tail != 0 &&
                 is_plausible(search, region.claiming(head, Signs::nonnegative)) &&
                 is_plausible(search, region.claiming(tail, Signs::nonnegative))
             ? std::optional(before)
             : std::nullopt;
}

std::optional<Rewrite> next_split(Search& search, const Goal& goal, std::span<const Expr> parts) {
  for (const Expr& node : parts) {
    for (const Expr& second : parts) {
      const auto terms = Indexed::of(goal, node);
      const auto other = Indexed::of(goal, second);
      if (!terms || !other || node == second || terms->is_sum() != other->is_sum() ||
          !Algebra().equal(terms->term, other->term)) {
        continue;
      }
      if (terms->term != other->term) {
        return by_reindexing(search, *terms, terms->rebuilt(other->term));
      }
      if (const auto before = cut_for(search, goal, *terms, *other)) {
        return by_splitting(search, *terms, *before);
      }
    }
  }
  return std::nullopt;
}

// Whether an equal node that is written in one way should take its place.
std::optional<Rewrite> next_spelling(Search& search, const Goal& goal, const Expr& node) {
  if (is_counting(node)) {
    const Expr plain = canonical(node);
    return plain == node
               ? std::nullopt
               : std::optional(Rewrite{Change{node, plain}, [&search](const Goal& same) {
                                         return with_value(search, same, [&](const Goal& g) {
                                           return search.apply(g, Combine{0});
                                         });
                                       }});
  }
  const auto terms = Indexed::of(goal, node);
  if (!terms) {
    return std::nullopt;
  }
  const auto whole = [&](const Expr& end, Expr (*rounded)(const Expr&)) {
    const Expr plain = canonical(end);
    return search.kernel().enclose(goal, plain).integer ? plain : rounded(plain);
  };
  const Expr plain =
      terms->rebuilt(terms->term, whole(terms->first, ceil),
                     terms->last ? std::optional(whole(*terms->last, floor)) : std::nullopt);
  return plain == node ? std::nullopt : std::optional(by_reindexing(search, *terms, plain));
}

Outcome by_steps(Search& search, const Goal& goal, const Search::Tactic& then, int steps) {
  const auto outcome =
      steps == 0 ? std::nullopt : by_neighbour(search, goal, [&](const Goal& next) {
        return by_steps(search, next, then, steps - 1);
      });
  return outcome ? *outcome : then(goal);
}

}  // namespace

Expr by_common_neighbours(Search& search, Expr expr) {
  for (int steps = 0; steps < max_neighbour_steps; ++steps) {
    const std::optional<Rewrite> step = next_step(search, {&expr, 1});
    if (!step) {
      break;
    }
    const auto& change = std::get<Change>(step->rule);
    expr = substitute(expr, {{change.target, change.replacement}});
  }
  return expr;
}

std::optional<Outcome> by_neighbour(Search& search, const Goal& goal, const Search::Tactic& then) {
  const std::vector<Expr> roots = restricting_exprs(goal);
  const std::vector<Expr> parts = discrete_parts(roots);
  std::optional<Rewrite> step;
  for (auto node = parts.begin(); node != parts.end() && !step; ++node) {
    step = next_spelling(search, goal, *node);
    const auto terms = step ? std::nullopt : Indexed::of(goal, *node);
    const Expr count = terms && terms->last ? terms->count() : *node;
    if (terms && count.is_number() && count.number() <= max_neighbour_distance) {
      step = count.number().sign() > 0
                 ? by_splitting(search, *terms, canonical(*terms->last - 1))
                 : by_principle(search, *node, terms->is_sum() ? 0 : 1, {"empty-range", {*node}});
    } else if (auto outcome = !step && node->calls(fn::binomial)
                                  ? by_edge(search, goal, *node, then)
                                  : std::nullopt) {
      return outcome;
    }
  }
  step = step ? step : next_split(search, goal, parts);
  step = step ? step : next_step(search, roots);
  if (!step) {
    return std::nullopt;
  }
  // The law of the column divides by k.
  const Expr& node = std::get<Change>(step->rule).target;
  const Expr column = node.calls(fn::binomial) ? node.operand(1) : 1;
  if (column != 1 && canonical(node) == node &&
      !is_plausible(search, Goal{goal.box, goal.facts, {column, Signs::nonzero}}) &&
      !search.kernel().evidently(goal, {std::get<Change>(step->rule).replacement}) &&
      !is_plausible(search, goal.claiming(std::get<Change>(step->rule).replacement, Signs::any))) {
    return by_factorials(search, goal, node, then);
  }
  return rewritten(search, goal, {&*step, 1}, then);
}

Outcome by_neighbours(Search& search, const Goal& goal, const Search::Tactic& then) {
  return by_steps(search, goal, then, max_neighbour_steps);
}

Search::Tactic by_identity(Search& search) {
  return [&search](const Goal& goal) {
    const auto finish = [&](const Goal& plain) {
      return Algebra().equal(plain.claim.expr, 0) ? search.apply(plain, Combine{0})
                                                  : as_leftover(search)(plain);
    };
    return with_value(search, goal, [&](const Goal& defined) {
      return Algebra().equal(defined.claim.expr, 0) ? finish(defined)
                                                    : by_neighbours(search, defined, finish);
    });
  };
}

Outcome by_factorials(Search& search, const Goal& goal, const Expr& binomial,
                      const Search::Tactic& then) {
  const Expr& n = binomial.operand(0);
  const Expr& k = binomial.operand(1);
  const auto by = [&](std::string_view law) -> Search::Tactic {
    return [&, law](const Goal& given) {
      const Rewrite step = by_named_law(search, binomial, law, n, k);
      return rewritten(search, given, {&step, 1}, then);
    };
  };
  for (const Expr& room : {k, canonical(n - k)}) {
    const Fact inside_row{room, Signs::nonnegative};
    if (is_soon_proved(search, goal, inside_row)) {
      continue;
    }
    if (search.kernel().evidently(goal, denied(inside_row))) {
      return by("binomial-outside")(goal);
    }
    return search.apply_each(
        goal, Cases{inside_row},
        {[&](const Goal& given) { return by_factorials(search, given, binomial, then); },
         by("binomial-outside")});
  }
  return by("binomial-factorials")(goal);
}

std::optional<Outcome> by_cancelling(Search& search, const Goal& goal) {
  const auto& [claim, wanted] = goal.claim;
  Algebra algebra;
  const Ratio ratio = algebra.ratio(claim);
  Ratio rest = ratio;
  Expr outside = 1;
  for (std::size_t i = 0; i < algebra.atoms().size(); ++i) {
    const Expr atom = algebra.atoms()[i];
    const Signs signs =
        discrete_parts(atom).empty() ? Signs::any : search.kernel().enclose(goal, atom).signs;
    if (!within(product_signs(signs, wanted), wanted) || wanted == Signs::zero) {
      continue;
    }
    const std::int64_t above = rest.above.degree(i);
    const std::int64_t below = rest.below.degree(i);
    const auto is_pure = [&](const Polynomial& polynomial, std::int64_t degree) {
      return polynomial.coefficient(i, degree).size() == polynomial.size();
    };
    if (above + below > 0 && above >= 0 && is_pure(rest.above, above) &&
        is_pure(rest.below, below)) {
      rest = {rest.above.coefficient(i, above), rest.below.coefficient(i, below)};
      outside = outside * pow(atom, above - below);
    }
  }
  const Expr plainer = algebra.expr(rest);
  if (discrete_parts(plainer).size() >= discrete_parts(claim).size()) {
    return std::nullopt;
  }
  return search.apply(goal, Combine{outside * plainer, {{plainer, wanted}}}, as_leftover(search));
}

}  // namespace proviso::proof::sums
