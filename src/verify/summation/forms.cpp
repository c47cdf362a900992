// From an expression to its asymptotic form. Finding one shows that it has a value at each i.

#include "verify/counting.hpp"
#include "verify/functions.hpp"
#include "verify/summation/asymptotic.hpp"

namespace proviso::verify::summation {
namespace {

/// exp(exponent) * above/below. Dividing only once lets leading terms cancel exactly.
struct Quotient {
  Asymptotic above;
  Asymptotic below;
  Asymptotic exponent{};
};

struct Forms {
  Expr i;
  /// On all i from the start on.
  Evaluator evaluator;
  Asymptotics& ring;
  std::map<Expr, Quotient> known{};
  Asymptotic one = Asymptotics::term(ring.number(1));
  Interval fraction = hull(ring.number(0), ring.number(1));

  Quotient of(Expr e) {
    if (const auto found = known.find(e); found != known.end()) {
      return found->second;
    }
    limit_memory(known.size() * static_cast<std::uint64_t>(ring.order * (ring.start.bits + 2000)));
    if (contains({e}, i)) {
      try {
        return known[e] = from_parts(e);
      } catch (const Formless&) {
        need(has_finite_ends(evaluator.value(e).interval));
      }
    }
    need(evaluator.value(e).is_defined);
    return known[e] = {Asymptotics::term(evaluator.value(e).interval), one};
  }

  Asymptotic scaled(const Asymptotic& a, const Rational& x) {
    return ring.times(a, Asymptotics::term(ring.number(x)));
  }
  Asymptotic divided(const Quotient& a) { return ring.times(a.above, ring.raise(a.below, -1)); }
  Asymptotic plain(const Quotient& a) { return ring.exponential(a.exponent, divided(a)); }
  Asymptotic logarithm(const Quotient& a) {
    return ring.add(ring.logarithm(divided(a)), a.exponent);
  }
  Signs signs(const Quotient& a) {
    const Signs below = ring.signs(a.below);
    return below == positive   ? ring.signs(a.above)
           : below == negative ? opposite(ring.signs(a.above))
                               : any;
  }
  Quotient times(const Quotient& a, const Quotient& b) {
    return {ring.times(a.above, b.above), ring.times(a.below, b.below),
            ring.add(a.exponent, b.exponent)};
  }
  Quotient inverse(const Quotient& a) {
    need(within(signs(a), nonzero));
    return {a.below, a.above, scaled(a.exponent, -1)};
  }

  // The exponential that outgrows the other is kept apart.
  Quotient add(Quotient a, Quotient b) {
    Asymptotic gap = ring.add(a.exponent, scaled(b.exponent, -1));
    if (ring.range(gap).high.is_infinite()) {
      std::swap(a, b);
      gap = scaled(gap, -1);
    }
    return {
        ring.add(ring.exponential(gap, ring.times(a.above, b.below)), ring.times(b.above, a.below)),
        ring.times(a.below, b.below), b.exponent};
  }

  Quotient raise(const Quotient& a, const Rational& n) {
    if (!n.is_integer() || abs(n.above) > 8) {
      return {ring.raise(divided(a), n), one, scaled(a.exponent, n)};
    }
    Quotient result{one, one};
    for (int k = 0; k < abs(n.above); ++k) {
      result = times(result, a);
    }
    return n.sign() < 0 ? inverse(result) : result;
  }

  // For an integer a i + b with an even a, (-1)^b; for any other integer, both signs.
  Interval parity(const Asymptotic& n) {
    Interval sign = ring.number(1);
    for (const auto& [scale, c] : n) {
      const Rational x = c.is_point() ? fraction_at(c.low) : Rational(1, 2);
      if (!x.is_integer() || (scale != Scale{} && (scale != Scale{1, 0} || x.above % 2 != 0))) {
        return hull(sign, -sign);
      }
      sign = x.above % 2 == 0 ? sign : -sign;
    }
    return sign;
  }

  Quotient general_power(Expr e) {
    const Quotient a = of(e->a);
    const Asymptotic b = plain(of(e->b));
    const bool is_whole = evaluator.value(e->b).is_integer;
    if (signs(a) == positive) {
      return {one, one, ring.times(b, logarithm(a))};
    }
    if (signs(a) == negative && is_whole) {
      return {Asymptotics::term(parity(b)), one, ring.times(b, logarithm(of(-e->a)))};
    }
    const bool is_natural = within(signs(a), nonnegative);
    const Interval size = point(abs(ring.range(plain(a))).high, ring.start.bits);
    need(has_finite_ends(size) && ring.signs(b) == positive && (is_whole || is_natural));
    return size.high.sign() == 0
               ? Quotient{{}, one}
               : Quotient{Asymptotics::term(is_natural ? fraction : hull(fraction, -fraction)), one,
                          ring.times(b, Asymptotics::term(log(size)))};
  }

  Quotient smooth_call(Expr e) {
    std::vector derivatives{apply(*e, i)};
    const auto series = [&](int k, const Interval& at) {
      while (std::ssize(derivatives) <= k) {
        derivatives.push_back(derivative(derivatives.back(), i));
      }
      Evaluator there({}, ring.start.bits);
      there.bind(i, at);
      need(std::all_of(derivatives.begin(), derivatives.begin() + k + 1,
                       [&](Expr d) { return there.value(d).is_defined; }));
      return there.value(derivatives[k]).interval / factorials(ring.number(k), at);
    };
    return {ring.composed(series, plain(of(e->a)), 7), one};
  }

  Quotient of_call(Expr e) {
    const Function& function = *e->function;
    const Expr a = e->a;
    if (e->calls("exp") || e->calls("log")) {
      return e->calls("exp") ? Quotient{one, one, plain(of(a))} : Quotient{logarithm(of(a)), one};
    }
    if (e->calls("cbrt")) {
      return raise(of(a), {1, 3});
    }
    if (e->calls("factorial")) {
      // Stirling's formula.
      need(evaluator.value(a).is_integer);
      const Expr main = (a + Rational(1, 2)) * log(a) - a + log(2 * pi_constant()) / 2;
      const Asymptotic error = ring.times(plain(of(1 / (12 * a))), Asymptotics::term(fraction));
      return {one, one, ring.add(plain(of(main)), error)};
    }
    if (e->calls("binomial")) {
      return of(call("factorial", a) / (call("factorial", e->b) * call("factorial", a - e->b)));
    }
    if (function.rounding != 0) {
      return add(of(a), {Asymptotics::term(constant(function.rounding) * fraction), one});
    }
    if (function.branches != nullptr) {
      const auto [gap, above, below] = function.branches(a, e->b);
      return chosen({gap, nonnegative}, above, below);
    }
    need(function.arity == 1 && function.derivative != nullptr);
    return smooth_call(e);
  }

  Quotient chosen(Fact test, Expr then, Expr otherwise) {
    const Signs found = signs(of(test.expr));
    need(within(found, test.signs) || (found & test.signs) == 0);
    return of(within(found, test.signs) ? then : otherwise);
  }

  Quotient from_parts(Expr e) {
    switch (e->op) {
      case Op::variable: return {Asymptotics::term(ring.number(1), {1, 0}), one};
      case Op::neg: return times(of(e->a), of(-1));
      case Op::add: return add(of(e->a), of(e->b));
      case Op::sub: return add(of(e->a), of(-e->b));
      case Op::mul: return times(of(e->a), of(e->b));
      case Op::div: return times(of(e->a), inverse(of(e->b)));
      case Op::pow: return e->b->is_number() ? raise(of(e->a), e->b->number) : general_power(e);
      case Op::call: return of_call(e);
      case Op::compare: return chosen({e->a, e->signs}, 1, 0);
      case Op::choice: return chosen({e->a, positive}, e->b, e->c);
      default: throw Formless();
    }
  }
};

}  // namespace

Asymptotic form_of(Expr body, Expr i, Expr node, Evaluator& around, Asymptotics& arithmetic) {
  const Interval indices{arithmetic.start.low, infinity(1), around.bits()};
  Forms forms{i, around.within_binder(node, i, {indices, positive, true}), arithmetic};
  return forms.plain(forms.of(body));
}

}  // namespace proviso::verify::summation
