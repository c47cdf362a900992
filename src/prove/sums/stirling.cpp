// Stirling's formula: the claim becomes linear in logarithms of factorials, which are then bounded.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// How the remainder r(n) is bounded: by 0 and r(1), by 0 and 1/(12n), or as Robbins does.
enum class Remainder { constant, from_above, both };

// n - k becomes a variable, in place of n.
std::optional<Outcome> by_naming_operand(Search& search, const Goal& goal, const Expr& operand,
                                         const Search::Tactic& again) {
  for (const std::string& name : operand.variables()) {
    const Expr variable = Expr::variable(name);
    const Range& range = *goal.range_of(name);
    const Expr others = canonical(variable - operand);
    if (operand.variables().size() < 2 || others.mentions(name) || range.upper || !range.integer ||
        !is_plausible(search, Goal{goal.box, {}, {others, Signs::nonnegative}})) {
      continue;
    }
    const Side side{new_name(goal), {.lower = 0, .integer = true}};
    const Change rule{variable, Expr::variable(side.name) + others, {{side, operand}}};
    const Fact kept{variable - range.lower.value_or(0),
                    range.lower ? Signs::nonnegative : Signs::any};
    return search.apply(goal, Lemma{kept}, [&](const Goal& given) {
      const Search::Tactic go_on = [&](const Goal& named) {
        return with_value(search, named, [&](const Goal& defined) {
          return by_neighbours(search, defined, again);
        });
      };
      return search.apply_each(given, rule, {on_its_own(search), by_identity(search), go_on});
    });
  }
  return std::nullopt;
}

/// weight * log(n!), as it stands in the claim.
struct LogFactorial {
  Expr n;
  Expr weight;
  bool from_below;

  [[nodiscard]] Expr node() const { return log(fn::factorial(n)); }
  [[nodiscard]] Expr robbins() const { return from_below ? 1 / (12 * n + 1) : 1 / (12 * n); }
  [[nodiscard]] Expr remainder(Remainder kind, const Rational& least) const {
    return kind == Remainder::both       ? robbins()
           : from_below                  ? 0
           : kind == Remainder::constant ? Expr(1 / (12 * least))
                                         : robbins();
  }
};

struct Stirling {
  Search& search;
  const Goal& goal;
  std::vector<LogFactorial> logs{};

  bool find_logs() {
    for (const Expr& part : discrete_parts(goal.claim.expr)) {
      if (!part.calls(fn::factorial)) {
        continue;
      }
      const auto weight = coefficient_in(goal.claim.expr, log(part));
      if (!weight || *weight == 0) {
        return false;
      }
      logs.push_back(
          {part.operand(), *weight, !overlap(signs_seen(search, goal, *weight), Signs::negative)});
    }
    return !logs.empty();
  }

  [[nodiscard]] Expr remainder(const LogFactorial& one, Remainder kind) const {
    const auto least = search.kernel().enclose(goal, one.n).value.lower();
    return one.remainder(kind, std::max(floor(least.value_or(1)), Rational(1)));
  }

  // The claim with n log(n) - n for each, and what the lesser terms add to that.
  [[nodiscard]] std::pair<Expr, Expr> parts(Remainder kind) const {
    Substitution leading;
    Expr lesser = 0;
    for (const LogFactorial& one : logs) {
      leading.emplace_back(one.node(), one.n * log(one.n) - one.n);
      lesser =
          lesser + one.weight * ((log(one.n) + log(2 * Expr::pi())) / 2 + remainder(one, kind));
    }
    return {canonical(substitute(goal.claim.expr, leading)), lesser};
  }

  [[nodiscard]] Goal trial(const Expr& claim) const {
    Goal plain = goal.claiming(claim, Signs::nonnegative);
    std::erase_if(plain.facts, [](const Fact& fact) { return !restricts(fact); });
    return plain;
  }

  // Cites the formula for each factorial from this one on, and then adds up.
  [[nodiscard]] Outcome prove(const Goal& given, const Combine& sum, std::size_t next,
                              Remainder kind) const {
    if (next == logs.size()) {
      return search.apply_each(given, sum, std::vector(sum.parts.size(), as_leftover(search)));
    }
    const LogFactorial& one = logs[next];
    return by_citing(search, given, {"stirling", {one.n}}, {[&](const Goal& bounded) {
                       const Expr size = one.from_below ? one.weight : -one.weight;
                       const Expr excess = one.robbins() - remainder(one, kind);
                       const Expr slack = one.from_below ? excess : -excess;
                       const Expr& surplus = bounded.facts.rbegin()[one.from_below ? 1 : 0].expr;
                       Combine more = sum;
                       more.form = more.form + size * (surplus + slack);
                       more.parts.push_back({size, Signs::positive});
                       more.parts.push_back({slack, Signs::nonnegative});
                       return prove(bounded, more, next + 1, kind);
                     }});
  }

  [[nodiscard]] Outcome run() const {
    std::vector<Search::Attempt> attempts;
    Goal sharpest = goal;
    for (const Remainder kind : {Remainder::constant, Remainder::from_above, Remainder::both}) {
      const auto [leading, lesser] = parts(kind);
      sharpest = trial(canonical(leading + lesser));
      if (!attempts.empty() || !is_plausible(search, sharpest)) {
        continue;
      }
      std::vector<Combine> sums{{sharpest.claim.expr, {sharpest.claim}}};
      if (is_plausible(search, trial(leading)) && is_plausible(search, trial(lesser))) {
        sums.insert(sums.begin(), {leading + lesser, {trial(leading).claim, trial(lesser).claim}});
      }
      for (const Combine& sum : sums) {
        attempts.emplace_back([this, sum, kind] { return prove(goal, sum, 0, kind); });
      }
    }
    return attempts.empty() ? by_later_start(search, goal, sharpest) : search.any_of(attempts);
  }
};

}  // namespace

Outcome by_stirling(Search& search, const Goal& goal) {
  const Search::Tactic again = [&](const Goal& next) {
    return with_value(search, next,
                      [&](const Goal& defined) { return by_stirling(search, defined); });
  };
  const std::vector<Expr> parts = discrete_parts(goal.claim.expr);
  if (std::ranges::none_of(parts, is_counting)) {
    return as_leftover(search)(goal);
  }
  for (const Expr& part : parts) {
    if (part.calls(fn::binomial)) {
      return by_factorials(search, goal, part, again);
    }
  }
  for (const Expr& part : parts) {
    if (auto outcome = is_counting(part) ? by_naming_operand(search, goal, part.operand(), again)
                                         : std::nullopt) {
      return *outcome;
    }
  }
  for (const Expr& part : parts) {
    if (is_counting(part) && !is_soon_proved(search, goal, {part.operand(), Signs::positive})) {
      const Expr& n = part.operand();
      const Search::Tactic at_zero = [&](const Goal& least) {
        return search.apply(least, Pin{}, on_its_own(search));
      };
      return n.op() == Op::variable && goal.range_of(n.name())->lower == 0
                 ? search.apply_each(goal, Split{n.name(), 0}, {at_zero, again})
                 : search.apply_each(goal, Cases{{n, Signs::positive}}, {again, {}});
    }
  }
  if (Stirling stirling{search, goal}; stirling.find_logs()) {
    return stirling.run();
  }
  const auto rule =
      as_two_products(search, goal, [](const Expr& atom) { return !discrete_parts(atom).empty(); });
  return !rule ? Outcome{} : by_logarithms_then(search, goal, *rule, [&](const Goal& logs) {
    Stirling stirling{search, logs};
    return stirling.find_logs() ? stirling.run() : Outcome{};
  });
}

}  // namespace proviso::proof::sums
