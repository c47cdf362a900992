#include "kernel/asymptotics.hpp"

#include <algorithm>
#include <unordered_map>

#include "expr/algebra.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"

namespace proviso::proof {
namespace {

constexpr int max_asymptotic_steps = 2000;
constexpr std::size_t max_asymptotic_terms = 64;
constexpr int max_expanded_power = 4;
/// What is bounded is negligible beside the logarithm of this height.
constexpr int slowest_tower = 6;

struct NoLeadingTerm {};

class Asymptotics {
 public:
  Asymptotics(Expr x, const std::function<bool(const Expr&)>& is_negative)
      : x_(std::move(x)), is_negative_(is_negative) {}

  std::vector<Fact> conditions_for(const std::vector<Fact>& wanted) {
    for (const Fact& fact : wanted) {
      if (fact.expr.mentions(x_.name())) {
        insist(overlap(signs_of(leading_sign(expanded(fact.expr))), fact.signs));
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

  static void insist(bool condition) {
    if (!condition) {
      throw NoLeadingTerm{};
    }
  }

  void need(const Fact& fact) {
    if (fact.expr.is_number()) {
      insist(overlap(signs_of(fact.expr.number().sign()), fact.signs));
    } else if ((fact.signs != Signs::any || !is_total(fact.expr)) &&
               std::ranges::count(conditions_, fact) == 0) {
      conditions_.push_back(fact);
    }
  }

  int sign(const Expr& c) {
    if (!signs_.contains(c)) {
      signs_[c] = (c.is_number() ? c.number().sign() < 0 : is_negative_(c)) ? -1 : 1;
      need({c, signs_of(signs_[c])});
    }
    return signs_[c];
  }

  int leading_sign(const Sum& sum) { return sign(order(sum).coefficient); }

  /// -1 unless it is x inside some logarithms.
  [[nodiscard]] int height(const Expr& e) const {
    const int inner = e.calls(fn::log) ? height(e.operand()) : -1;
    return e == x_ ? 0 : inner < 0 ? -1 : inner + 1;
  }

  Sum joined(Sum sum, const Sum& more, const Expr& scale) {
    for (const Term& term : more) {
      insist(++steps_ < max_asymptotic_steps && sum.size() < max_asymptotic_terms);
      const auto same = std::ranges::find_if(
          sum, [&](const Term& other) { return Algebra().equal(other.atom, term.atom); });
      const Expr added = scale * term.factor;
      const Term total =
          same == sum.end() ? Term{added, term.atom} : Term{same->factor + added, same->atom};
      if (same != sum.end()) {
        sum.erase(same);
      }
      if (!Algebra().equal(total.factor, 0)) {
        sum.push_back(total);
      }
    }
    return sum;
  }

  Order order_of_atom(const Expr& atom) {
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

  Sum as_atom(const Expr& e, const Order& known) {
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

  Sum power(const Expr& a, const Expr& b) {
    const bool is_whole = b.is_number() && b.number().is_integer();
    const Sum base = expanded(a);
    if (is_whole && b.number() >= 0 && b.number() <= max_expanded_power) {
      Sum result{{1, 1}};
      for (Rational k = 0; k < b.number(); k += 1) {
        result = times(result, base);
      }
      return result;
    }
    const Order own = order(base);
    need({b});
    if (own.exponent.empty() && own.coefficient == 1) {
      return exponential(pow(a, b), joined({}, logarithm(a), b));
    }
    need({own.coefficient, is_whole ? Signs::nonzero : Signs::positive});
    return as_atom(pow(a, b), {pow(own.coefficient, b), joined({}, own.exponent, b)});
  }

  // log a = exponent + log(coefficient) + o(1), and log(1 + u) is about u if that is small.
  Sum logarithm(const Expr& a) {
    if (!a.mentions(x_.name())) {
      need({a});
      need({a, Signs::positive});
      return {{log(a), 1}};
    }
    if (height(a) >= 0) {
      return {{1, log(a)}};
    }
    const Sum operand = expanded(a);
    const Order own = order(operand);
    need({own.coefficient, Signs::positive});
    if (own.exponent.empty() && Algebra().equal(own.coefficient, 1)) {
      return as_atom(log(a), order(joined(operand, {{1, 1}}, -1)));
    }
    Expr rest = log(a);
    for (const Term& term : own.exponent) {
      rest = rest - term.factor * term.atom;
    }
    return joined(own.exponent, as_atom(rest, {log(own.coefficient)}), 1);
  }

  // `e` is exp(u). If u is small, e - 1 is about u.
  Sum exponential(const Expr& e, const Sum& u) {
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

  Sum bounded(const Expr& e) {
    Expr tower = x_;
    for (int i = 0; i <= slowest_tower; ++i) {
      tower = log(tower);
    }
    return as_atom(e, {0, {{1, tower}}});
  }

  Sum of_call(const Expr& e) {
    const Expr& a = e.operand();
    if (e.calls(fn::log) || e.calls(fn::exp)) {
      return e.calls(fn::log) ? logarithm(a) : exponential(e, expanded(a));
    }
    if (has_corner(e)) {
      const Branches branches = branches_of(e);
      return expanded(leading_sign(expanded(branches.gap)) > 0 ? branches.above : branches.below);
    }
    const Sum operand = expanded(a);
    if (is_rounding(e)) {
      return joined(operand, bounded(e - a), 1);
    }
    // These are continuous and bounded on the whole line.
    const std::string_view name = e.function().name;
    insist(name == "sin" || name == "cos" || name == "atan" || name == "erf");
    const Order own = order(operand);
    const int rank = compare(own.exponent, {});
    return rank > 0 ? bounded(e) : as_atom(e, {e.function()(rank == 0 ? own.coefficient : 0)});
  }

  /// A sum that equals `e` for large x, where `e` has a value.
  Sum expanded(const Expr& e) {
    insist(++steps_ < max_asymptotic_steps);
    if (!e.mentions(x_.name())) {
      need({e});
      return {{e, 1}};
    }
    if (e == x_ || e.op() == Op::call) {
      return e == x_ ? Sum{{1, e}} : of_call(e);
    }
    insist(is_strict(e.op()));
    const Expr& a = e.operands().front();
    const Expr& b = e.operands().back();
    const bool is_fixed = !b.mentions(x_.name());
    if (e.op() == Op::pow && is_fixed) {
      return power(a, b);
    }
    const Sum first = e.op() == Op::pow ? logarithm(a) : expanded(a);
    if (e.op() == Op::neg) {
      return joined({}, first, -1);
    }
    if (e.op() == Op::div && is_fixed) {
      need({b, Signs::nonzero});
      return joined({}, first, 1 / b);
    }
    const Sum second = e.op() == Op::div ? power(b, -1) : expanded(b);
    if (e.op() == Op::add || e.op() == Op::sub) {
      return joined(first, second, e.op() == Op::add ? 1 : -1);
    }
    const Sum both = times(first, second);
    return e.op() == Op::pow ? exponential(e, both) : both;
  }

  Expr x_;
  const std::function<bool(const Expr&)>& is_negative_;
  std::unordered_map<Expr, Order> orders_;
  std::unordered_map<Expr, int> signs_;
  std::vector<Fact> conditions_;
  int steps_ = 0;
};

}  // namespace

std::optional<std::vector<Fact>> conditions_at_infinity(
    const std::vector<Fact>& wanted, const Expr& variable,
    const std::function<bool(const Expr&)>& is_negative) {
  try {
    return Asymptotics(variable, is_negative).conditions_for(wanted);
  } catch (const NoLeadingTerm&) {
    return std::nullopt;
  }
}

}  // namespace proviso::proof
