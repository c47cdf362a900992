#include "prove/calculus/steps.hpp"

#include <algorithm>

#include "expr/derivative.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// A constant that this precision does not tell from 0 is likely a tie.
constexpr Precision precision_before_ties = 192;
// Zeros of waves are sought at the multiples of pi/12, up to four turns either way.
constexpr int parts_of_half_turn = 12;
constexpr int half_turns_searched = 8;

// Gauss's integral brings in roots of pi, which no law compares, but their squares may be equal.
Outcome by_squaring_sides(Search& search, const Goal& goal) {
  const Expr& claim = goal.claim.expr;
  const auto is_root_of_pi = [](const Expr& part) { return part == sqrt(Expr::pi()); };
  if (claim.op() != Op::sub || goal.claim.signs != Signs::zero ||
      std::ranges::none_of(subexpressions(claim), is_root_of_pi)) {
    return {};
  }
  return given_value(search, goal, claim, [&](const Goal& defined) {
    return search.apply(defined, Raise{claim.operand(0), claim.operand(1), 2});
  });
}

// A tie makes a strict claim false, which no enclosure shows.
Outcome by_denial_of_constant(Search& search, const Goal& goal) {
  const std::vector<Sample>& samples = search.samples(goal);
  const bool is_false = !samples.empty() && !overlap(goal.claim.signs, Signs::zero) &&
                        search.solve(goal.claiming(goal.claim.expr, ~goal.claim.signs)).proof;
  return is_false ? Outcome{nullptr, search.samples(goal).front().point} : Outcome{};
}

// Enclosures do not show every way in which a constant can be without a value.
Outcome by_lack_of_value(Search& search, const Goal& goal) {
  const bool lacks =
      is_constant_claim(search, goal) && !search.samples(goal).empty() &&
      search.solve(goal.claiming(lacks_value(goal.claim.expr), Signs::positive)).proof;
  return lacks ? Outcome{nullptr, search.samples(goal).front().point} : Outcome{};
}

// Whether samples, or a few more digits of a constant, settle the goal.
Outcome by_enclosures(Search& search, const Goal& goal) {
  if (!is_constant_claim(search, goal)) {
    return search.glance(goal);
  }
  const Outcome outcome = by_precision(search, goal, 2 * default_precision);
  return outcome.settled() ? outcome : Outcome{search.leaf(goal, Bound{}, precision_before_ties)};
}

}  // namespace

std::vector<Expr> binders_in(const Goal& goal, BinderKinds kinds) {
  const std::vector<Expr> roots = restricting_exprs(goal);
  if (std::ranges::all_of(roots, [](const Expr& root) { return root.binder_depth() == 0; })) {
    return {};
  }
  std::vector<Expr> nodes = subexpressions(roots);
  std::erase_if(nodes, [&](const Expr& node) {
    return std::ranges::count(kinds, node.operation().binding.binder) == 0;
  });
  return nodes;
}

std::optional<Outcome> by_binder_tactics(Search& search, const Goal& goal, BinderKinds kinds,
                                         const BinderTactics& tactics) {
  if (Outcome seen = by_enclosures(search, goal); seen.settled()) {
    return seen;
  }
  const std::vector<Expr> nodes = binders_in(goal, kinds);
  if (!restricts(goal.claim)) {
    return !nodes.empty() && nodes.front() == goal.claim.expr
               ? std::optional(
                     search.any_of({[&] { return tactics.by_value(search, goal, goal.claim.expr); },
                                    [&] { return by_lack_of_value(search, goal); }}))
               : std::nullopt;
  }
  std::vector<Search::Attempt> attempts;
  attempts.reserve(nodes.size() + 1);
  for (const Expr& node : nodes) {
    attempts.emplace_back([&] { return tactics.by_removing(search, goal, node); });
  }
  if (is_constant_claim(search, goal)) {
    attempts.emplace_back([&] {
      return search.kernel().evidently(goal, {goal.claim.expr})
                 ? by_denial_of_constant(search, goal)
                 : by_lack_of_value(search, goal);
    });
  }
  return search.any_of(attempts);
}

Outcome by_equal_term(Search& search, const Goal& goal, const Cite& rule, const Expr& node) {
  std::optional<Assignment> counterexample;
  Outcome outcome = search.apply(goal, rule, [&](const Goal& given) {
    const Expr& difference = given.facts.back().expr;
    const Expr value = difference.op() == Op::sub ? difference.operand(0) : 0;
    return search.apply(given, Change{node, value}, [&](const Goal& changed) {
      const Forget idle =
          forgetting(changed, [&](std::size_t i) { return i + 1 == changed.facts.size(); });
      return search.apply(changed, idle, [&](const Goal& plain) {
        Outcome rest = search.tentatively([&] { return by_squaring_sides(search, plain); });
        rest = rest.proof ? rest : search.solve(plain);
        counterexample = rest.counterexample;
        return rest;
      });
    });
  });
  // Without a new variable the two goals are the same, even where enclosures cannot tell.
  if (outcome.settled() || !counterexample || rule.name == "attained") {
    return outcome;
  }
  return {nullptr, completed(goal.box, *counterexample)};
}

Outcome by_bounded_term(Search& search, const Goal& goal, const Cite& rule, const Expr& node) {
  return search.apply(goal, rule, [&](const Goal& given) {
    const Side side{new_name(given), {}};
    return search.apply(given, Change{node, Expr::variable(side.name), {{side, node}}});
  });
}

Dependence dependence_on(Search& search, const Goal& goal, const Expr& node) {
  const Expr y = Expr::variable(new_name(goal));
  const Expr claim = substitute(goal.claim.expr, {{node, y}});
  const std::optional<Expr> slope = derivative(claim, y.name());
  Dependence found;
  if (!slope || !claim.mentions(y.name())) {
    return found;
  }
  const Signs seen = signs_seen(search, goal, substitute(*slope, {{y, node}})) & Signs::nonzero;
  const Signs wanted = goal.claim.signs & Signs::nonzero;
  if (is_known(seen) && is_known(wanted)) {
    found.helps = product_signs(seen, wanted);
  }
  if (const Expr rate = normal_form(*slope); !rate.mentions(y.name()) && rate != 0) {
    const Expr tie = normal_form(y - claim / rate);
    found.tie = tie.mentions(y.name()) ? std::nullopt : std::optional(tie);
  }
  return found;
}

bool seems_true(Search& search, const Goal& goal, const Fact& fact) {
  return std::ranges::none_of(search.samples(goal), [&](const Sample& sample) {
    return is_wrong_at(search, fact, sample, true);
  });
}

bool seems_in_range(Search& search, const Goal& goal, const Expr& value, const Expr& node) {
  const Variable range = range_of(node, "");
  return seems_true(search, goal, {value}) &&
         (!range.lower ||
          seems_true(search, goal, {value - range.lower->value, inside(range.lower->open)})) &&
         (!range.upper ||
          seems_true(search, goal, {range.upper->value - value, inside(range.upper->open)}));
}

Expr middle_of(const Expr& node) {
  const Variable range = range_of(node, "");
  if (range.lower && range.upper) {
    return (range.lower->value + range.upper->value) / 2;
  }
  return range.lower ? range.lower->value + 1 : range.upper ? range.upper->value - 1 : 0;
}

std::vector<Expr> plain_zeros(const Expr& expr, const std::string& variable) {
  std::vector<Expr> zeros = closed_roots(expr, variable);
  const Expr x = Expr::variable(variable);
  const std::vector<Expr> nodes = subexpressions(expr);
  const auto wave = std::ranges::find_if(nodes, [&](const Expr& node) {
    return (node.calls(fn::sin) || node.calls(fn::cos)) && node.mentions(variable);
  });
  const std::optional<Expr> speed =
      wave == nodes.end() ? std::nullopt : derivative(wave->operand(), variable);
  if (!speed || !speed->is_constant() || expr.variables().size() > 1) {
    return zeros;
  }
  const Expr start = substitute(wave->operand(), {{x, 0}});
  for (int step = 0; step <= 2 * half_turns_searched * parts_of_half_turn; ++step) {
    const Rational turns(std::int64_t{step + 1} / 2 * (step % 2 == 0 ? -1 : 1), parts_of_half_turn);
    const Expr place = (Expr(turns) * Expr::pi() - start) / *speed;
    const Enclosure value = enclose(substitute(expr, {{x, place}}), default_precision);
    if (value.defined == Defined::everywhere && overlap(value.signs, Signs::zero)) {
      zeros.push_back(normal_form(place));
    }
  }
  return zeros;
}

}  // namespace proviso::proof
