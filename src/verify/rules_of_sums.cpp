// The rule that adds up facts, and those that split the cases for it.

#include <algorithm>

#include "verify/functions.hpp"
#include "verify/logic.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {

/// Polynomials in any number of atoms. The reciprocal of a divisor b is the atom 1/b.
class Expansions {
 public:
  /// The atoms of each term, in order and with repeats, and its coefficient, which is not 0.
  using Sum = std::map<std::vector<Expr>, Rational>;

  static Sum number(const Rational& n) { return n == 0 ? Sum{} : Sum{{{}, n}}; }

  /// Adds a * b.
  static void add_product(Sum& sum, const Sum& a, const Sum& b) {
    std::vector<Expr> atoms;
    for (const auto& [first, x] : a) {
      for (const auto& [second, y] : b) {
        spend(100 + 10 * (first.size() + second.size()));
        expect(first.size() + second.size() <= 1024, "a term has a degree above the limit of 1024");
        atoms.clear();
        std::merge(first.begin(), first.end(), second.begin(), second.end(),
                   std::back_inserter(atoms));
        const auto [entry, is_new] = sum.try_emplace(atoms);
        entry->second = is_new ? x * y : entry->second + x * y;
        limit_memory(sum.size() * (150 + 4 * atoms.size() + entry->second.bits() / 4));
        if (entry->second.sign() == 0) {
          sum.erase(entry);
        }
      }
    }
  }

  static Sum times(const Sum& a, const Sum& b) {
    Sum product;
    add_product(product, a, b);
    return product;
  }

  const Sum& of(Expr e) {
    if (const auto known = known_.find(e); known != known_.end()) {
      return known->second;
    }
    Sum sum = compute(e);
    for (const auto& [atoms, coefficient] : sum) {
      bytes_ += 130 + 4 * atoms.size() + coefficient.bits() / 4;
    }
    limit_memory(bytes_);
    return known_.emplace(e, std::move(sum)).first->second;
  }

  /// Makes room. No result of `of` may be in use.
  void tidy() {
    if (bytes_ > 8U << 20U) {
      known_.clear();
      bytes_ = 0;
    }
  }

  /// Whether it is 0 once it is multiplied by its divisors. The deepest reciprocal goes first,
  /// since a divisor holds none as deep.
  bool is_zero(Sum sum) {
    for (;;) {
      std::optional<Expr> last;
      for (const auto& term : sum) {
        for (const Expr atom : term.first) {
          last = atom->op == Op::div && !(last && atom->depth <= (*last)->depth) ? atom : last;
        }
      }
      if (!last) {
        return sum.empty();
      }
      std::vector<Sum> by_power;
      for (const auto& [atoms, coefficient] : sum) {
        std::vector<Expr> rest = atoms;
        const std::size_t power = std::erase(rest, *last);
        by_power.resize(std::max(by_power.size(), power + 1));
        by_power[power][rest] = coefficient;
      }
      sum.clear();
      for (Sum& part : by_power) {
        add_product(part, sum, of((*last)->b));
        sum = std::move(part);
      }
    }
  }

 private:
  static Sum reciprocal(Expr e) {
    const Expr inverse = 1 / e;
    return inverse->is_number() ? number(inverse->number) : Sum{{{inverse}, 1}};
  }

  Sum compute(Expr e) {
    if (e->op == Op::neg || e->op == Op::add || e->op == Op::sub) {
      Sum sum = e->op == Op::neg ? Sum{} : of(e->a);
      add_product(sum, number(e->op == Op::add ? 1 : -1), of(e->b));
      return sum;
    }
    if (e->op == Op::mul || e->op == Op::div) {
      return e->op == Op::mul ? times(of(e->a), of(e->b)) : times(of(e->a), reciprocal(e->b));
    }
    if (const Rational& n = e->b->number;
        e->op == Op::pow && e->b->is_number() && n.is_integer() && abs(n.above) <= 64) {
      const Sum base = n.sign() < 0 ? reciprocal(e->a) : of(e->a);
      Sum power = number(1);
      for (int count = static_cast<int>(abs(n.above)); count > 0; --count) {
        power = times(power, base);
      }
      return power;
    }
    return e->is_number() ? number(e->number) : Sum{{{e}, 1}};
  }

  std::map<Expr, Sum> known_;
  std::uint64_t bytes_ = 0;
};

namespace {

using Facts = std::vector<Fact>;

Fact fact_at(const Facts& facts, const Field& index) {
  const auto place = static_cast<std::size_t>(index.count(0, 1 << 30));
  require(place < facts.size(), "there is no such fact, part or law");
  return facts[place];
}

Facts inequalities_of(Expr e) {
  if (e->calls("floor") || e->calls("ceil")) {
    const Expr gap = e->calls("floor") ? e->a - e : e - e->a;
    return {{gap, nonnegative}, {1 - gap, positive}};
  }
  if (e->calls("min")) {
    return {{e->a - e, nonnegative}, {e->b - e, nonnegative}};
  }
  require(e->calls("max") || e->calls("abs"), "the node has no inequalities");
  return {{e - e->a, nonnegative}, {e - (e->calls("abs") ? -e->a : e->b), nonnegative}};
}

Fact cited_fact(const Goal& goal, const Field& step, const Facts& parts, const Field& factor) {
  if (!factor.json.is_array()) {
    return fact_at(goal.facts, factor);
  }
  const std::vector<Field> items = factor.items();
  factor.check(!items.empty(), "a list of weights and factors");
  constexpr std::array<std::string_view, 4> sources{"lower", "upper", "part", "law"};
  const unsigned source = items[0].choice(sources);
  factor.check(items.size() == (source == 3 ? 3 : 2), "a list of weights and factors");
  if (source == 2) {
    return fact_at(parts, items[1]);
  }
  if (source == 3) {
    require_value(goal, step, items[1].expr());
    return fact_at(inequalities_of(items[1].expr()), items[2]);
  }
  const Side side = items[0].side();
  const Expr x = items[1].name();
  const Range range = goal.range_of(x);
  require(range.end[side].has_value(), "the range has no such end");
  return inside(side, x, *range.end[side], range.is_open[side]);
}

// At a point of the region each factor has a value, so no divisor is 0, and the sum is both 0 and
// not 0. So there is no such point.
Goals by_linear(const Goal& goal, const Field& step) {
  Facts parts;
  Goals goals;
  for (const Field& part : step.has("parts") ? step["parts"].items() : std::vector<Field>()) {
    parts.push_back(part.fact());
    add_goal(goals, goal.claiming(parts.back()));
  }
  const auto expansions = goal.expansions ? goal.expansions : new_expansions();
  Expansions::Sum sum;
  Signs sum_has = zero;
  for (const Field& term : step["terms"].items()) {
    expansions->tidy();
    const std::vector<Field> items = term.items();
    term.check(!items.empty(), "a list of weights and factors");
    const Rational weight = items[0].number();
    Signs signs = weight.sign() < 0 ? negative : weight.sign() > 0 ? positive : zero;
    Expansions::Sum product = Expansions::number(weight);
    Expr last = 1;
    for (std::size_t i = 1; i < items.size(); ++i) {
      const Fact fact = cited_fact(goal, step, parts, items[i]);
      signs = if_any(signs, positive, fact.signs) | if_any(signs, negative, opposite(fact.signs)) |
              (signs & zero);
      product = i == 1 ? std::move(product) : Expansions::times(product, expansions->of(last));
      last = fact.expr;
    }
    Expansions::add_product(sum, product, expansions->of(last));
    sum_has = signs_of_sum(sum_has, signs);
  }
  require((sum_has & zero) == 0, "by their signs, the terms may add up to 0");
  require(expansions->is_zero(std::move(sum)), "the terms do not add up to 0");
  return goals;
}

Goal given_formula(const Goal& goal, Expr formula) {
  Goal result = goal.claiming(goal.claim);
  for (const Expr part : joined_in(formula, Op::all)) {
    result.facts.push_back(part->op == Op::compare ? Fact{part->a, part->signs}
                                                   : Fact{part, positive});
  }
  return result;
}

Goals by_alternatives(const Goal& goal, const Field& step) {
  const Fact fact = fact_at(goal.facts, step["fact"]);
  const std::optional<Expr> formula = formula_in(fact);
  if (!formula) {
    require(fact.signs == nonzero, "the fact has no alternatives");
    return {goal.given({fact.expr, positive}), goal.given({fact.expr, negative})};
  }
  Goals goals;
  for (const Expr alternative : joined_in(*formula, Op::any)) {
    add_goal(goals, given_formula(goal, alternative));
  }
  return goals;
}

Goals by_pieces(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  require_value(goal, step, e);
  if (e->op == Op::choice) {
    return {given_formula(goal, e->a).given({e - e->b, zero}),
            given_formula(goal, negation(e->a)).given({e - e->c, zero})};
  }
  require(e->op == Op::call && e->function->branches != nullptr, "the node has no pieces");
  const auto [gap, above, below] = e->function->branches(e->a, e->b);
  return {goal.given({gap, nonnegative}).given({e - above, zero}),
          goal.given({gap, negative}).given({e - below, zero})};
}

}  // namespace

std::shared_ptr<Expansions> new_expansions() { return std::make_shared<Expansions>(); }

Rules rules_of_sums() {
  return {{"linear", by_linear}, {"alternatives", by_alternatives}, {"pieces", by_pieces}};
}

}  // namespace proviso::verify
