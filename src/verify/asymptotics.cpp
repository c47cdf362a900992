// Leading terms as x grows and all other variables stay fixed.

#include "verify/asymptotics.hpp"

#include "verify/algebra.hpp"
#include "verify/functions.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

class Asymptotics {
 public:
  Asymptotics(Expr x, Integer signs) : x_(x), digits_(std::move(signs)) {}

  std::vector<Fact> conditions_for(const std::vector<Fact>& wanted) {
    for (const Fact& fact : wanted) {
      if (moves(fact.expr)) {
        require(within(leading_sign(expanded(fact.expr)) < 0 ? negative : positive, fact.signs),
                "the leading term has another sign");
      } else {
        need(fact);
      }
    }
    return conditions_;
  }

 private:
  /// The factor is free of x. The atom is 1, a tower log(log(...x)), or has an entry in `orders_`.
  struct Term {
    Expr factor;
    Expr atom;
  };
  using Sum = std::vector<Term>;
  /// (coefficient + o(1)) exp(exponent). Each atom of the exponent has an exponent that tends to
  /// infinity.
  struct Order {
    Expr coefficient;
    Sum exponent{};
  };

  [[nodiscard]] bool moves(Expr e) const { return contains({e}, x_); }

  void need(Fact fact) {
    const auto is_same = [&](Fact old) { return old.expr == fact.expr && old.signs == fact.signs; };
    if (fact.expr->is_number()) {
      require(truth_of(fact) == 1, "a leading coefficient has the wrong sign");
    } else if ((fact.signs != any || !is_total(fact.expr)) &&
               std::ranges::none_of(conditions_, is_same)) {
      conditions_.push_back(fact);
    }
  }

  int leading_sign(const Sum& sum) {
    const Expr c = order(sum).coefficient;
    if (!signs_.contains(c)) {
      signs_[c] = (c->is_number() ? c->number.sign() < 0 : digits_ % 2 != 0) ? -1 : 1;
      digits_ /= c->is_number() ? 1 : 2;
      need({c, signs_[c] < 0 ? negative : positive});
    }
    return signs_[c];
  }

  /// -1 unless it is x inside some logarithms.
  [[nodiscard]] int height(Expr e) const {
    const int inner = e->calls("log") ? height(e->a) : -1;
    return e == x_ ? 0 : inner < 0 ? -1 : inner + 1;
  }

  /// sum + scale * more.
  Sum joined(Sum sum, const Sum& more, Expr scale) {
    for (const Term& term : more) {
      require(++steps_ < max_steps, "the leading term takes too many steps");
      const auto same = std::ranges::find_if(
          sum, [&](const Term& other) { return identical(other.atom, term.atom); });
      const Expr added = scale * term.factor;
      const Term total =
          same == sum.end() ? Term{added, term.atom} : Term{same->factor + added, same->atom};
      if (same != sum.end()) {
        sum.erase(same);
      }
      if (!identical(total.factor, 0)) {
        sum.push_back(total);
      }
    }
    return sum;
  }

  Order order_of_atom(Expr atom) {
    return atom == 1 ? Order{1} : height(atom) >= 0 ? Order{1, {{1, log(atom)}}} : orders_.at(atom);
  }

  /// -1, 0 or 1 as exp(a - b) tends to 0, is 1, or tends to infinity.
  int compare(const Sum& a, const Sum& b) {
    const Sum gap = joined(a, b, -1);
    return gap.empty() ? 0 : leading_sign(gap);
  }

  Order order(const Sum& sum) {
    const bool all_towers =
        std::ranges::all_of(sum, [&](const Term& term) { return height(term.atom) >= 0; });
    Order best{0};
    int best_height = 0;
    for (const Term& term : sum) {
      const Order own = order_of_atom(term.atom);
      const int rank = &term == &sum.front() ? 1
                       : all_towers          ? best_height - height(term.atom)
                                             : compare(own.exponent, best.exponent);
      if (rank > 0) {
        best = {term.factor * own.coefficient, own.exponent};
        best_height = height(term.atom);
      } else if (rank == 0) {
        best.coefficient = best.coefficient + term.factor * own.coefficient;
      }
    }
    return best;
  }

  Sum as_atom(Expr e, const Order& known) {
    orders_.try_emplace(e, known);
    return {{1, e}};
  }

  Sum times(const Sum& a, const Sum& b) {
    Sum result;
    for (const Term& p : a) {
      for (const Term& q : b) {
        const Order first = order_of_atom(p.atom);
        const Order second = order_of_atom(q.atom);
        const Order both{first.coefficient * second.coefficient,
                         joined(first.exponent, second.exponent, 1)};
        result = joined(result, as_atom(p.atom * q.atom, both), p.factor * q.factor);
      }
    }
    return result;
  }

  Sum power_of(Expr a, Expr b) {
    const bool is_whole = b->is_number() && b->number.is_integer();
    const Sum base = expanded(a);
    if (is_whole && b->number.sign() >= 0 && b->number < 5) {
      Sum result{{1, 1}};
      for (int k = 0; k < b->number; ++k) {
        result = times(result, base);
      }
      return result;
    }
    const Order own = order(base);
    need({b});
    if (own.exponent.empty() && own.coefficient == 1) {
      return exponential(pow(a, b), joined({}, logarithm(a), b));
    }
    need({own.coefficient, is_whole ? nonzero : positive});
    return as_atom(pow(a, b), {pow(own.coefficient, b), joined({}, own.exponent, b)});
  }

  // log a = exponent + log(coefficient) + o(1), and log(1 + u) is about u if that is small.
  Sum logarithm(Expr a) {
    if (!moves(a)) {
      need({a});
      need({a, positive});
      return {{log(a), 1}};
    }
    if (height(a) >= 0) {
      return {{1, log(a)}};
    }
    const Sum operand = expanded(a);
    const Order own = order(operand);
    need({own.coefficient, positive});
    if (own.exponent.empty() && identical(own.coefficient, 1)) {
      return as_atom(log(a), order(joined(operand, {{1, 1}}, -1)));
    }
    Expr rest = log(a);
    for (const Term& term : own.exponent) {
      rest = rest - term.factor * term.atom;
    }
    return joined(own.exponent, as_atom(rest, {log(own.coefficient)}), 1);
  }

  // `e` is exp(u). If u is small, e - 1 is about u.
  Sum exponential(Expr e, const Sum& u) {
    Expr limit = 0;
    Sum growing;
    for (const Term& term : u) {
      const Order own = order_of_atom(term.atom);
      const int rank = compare(own.exponent, {});
      if (rank > 0) {
        growing.push_back(term);
      } else if (rank == 0) {
        limit = limit + term.factor * own.coefficient;
      }
    }
    return growing.empty() && limit == 0 ? joined({{1, 1}}, as_atom(e - 1, order(u)), 1)
                                         : as_atom(e, {exp(limit), growing});
  }

  // It is negligible beside whatever tends to infinity, however slowly.
  Sum bounded(Expr e) { return as_atom(e, {0, {{1, log(log(log(log(log(log(log(x_)))))))}}}); }

  Sum of_call(Expr e) {
    if (e->calls("log") || e->calls("exp")) {
      return e->calls("log") ? logarithm(e->a) : exponential(e, expanded(e->a));
    }
    if (e->function->branches != nullptr) {
      const auto [gap, above, below] = e->function->branches(e->a, e->b);
      return expanded(leading_sign(expanded(gap)) > 0 ? above : below);
    }
    const Sum operand = expanded(e->a);
    if (e->function->rounding != 0) {
      return joined(operand, bounded(e - e->a), 1);
    }
    // These are continuous and bounded on the whole line.
    require(e->calls("sin") || e->calls("cos") || e->calls("atan") || e->calls("erf"),
            "a function has no known leading term");
    const Order own = order(operand);
    const int rank = compare(own.exponent, {});
    return rank > 0 ? bounded(e) : as_atom(e, {apply(*e, rank == 0 ? own.coefficient : 0)});
  }

  /// A sum that equals `e` for large x, where `e` has a value.
  Sum expanded(Expr e) {
    require(++steps_ < max_steps, "the leading term takes too many steps");
    if (!moves(e)) {
      need({e});
      return {{e, 1}};
    }
    if (e == x_ || e->op == Op::call) {
      return e == x_ ? Sum{{1, e}} : of_call(e);
    }
    require(e->is_strict(), "a formula or a binder has no known leading term");
    if (e->op == Op::pow && !moves(e->b)) {
      return power_of(e->a, e->b);
    }
    const Sum first = e->op == Op::pow ? logarithm(e->a) : expanded(e->a);
    if (e->op == Op::neg) {
      return joined({}, first, -1);
    }
    if (e->op == Op::div && !moves(e->b)) {
      need({e->b, nonzero});
      return joined({}, first, 1 / e->b);
    }
    const Sum second = e->op == Op::div ? power_of(e->b, -1) : expanded(e->b);
    if (e->op == Op::add || e->op == Op::sub) {
      return joined(first, second, e->op == Op::add ? 1 : -1);
    }
    const Sum both = times(first, second);
    return e->op == Op::pow ? exponential(e, both) : both;
  }

  static constexpr int max_steps = 2000;
  Expr x_;
  Integer digits_;
  std::map<Expr, Order> orders_;
  std::map<Expr, int> signs_;
  std::vector<Fact> conditions_;
  int steps_ = 0;
};

}  // namespace

std::vector<Fact> conditions_at_infinity(const std::vector<Fact>& wanted, Expr x, Integer signs) {
  return Asymptotics(x, std::move(signs)).conditions_for(wanted);
}

}  // namespace proviso::verify
