#include "verify/evaluate.hpp"

#include <tuple>
#include <utility>

#include "verify/algebra.hpp"
#include "verify/binders.hpp"
#include "verify/calculus/calculus.hpp"
#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

Signs signs_of_product(Signs a, Signs b) {
  return if_any(a, positive, b) | if_any(a, negative, opposite(b)) | (a & zero);
}

Value value_of_range(const Range& range, std::int64_t bits) {
  const auto [low, high] = range.end;
  const bool excludes_zero =
      (range.is_open[lower] && low == Expr(0)) || (range.is_open[upper] && high == Expr(0));
  return {{low ? around((*low)->number, bits).low : infinity(-1),
           high ? around((*high)->number, bits).high : infinity(1), bits},
          excludes_zero ? nonzero : any,
          range.is_integer || (range.is_point() && (*low)->number.is_integer())};
}

// 0^0 is 1. There is no negative power of 0, and a negative base has integer powers only.
Value value_of_power(Expr exponent, const Value& a, const Value& b) {
  const Rational& n = exponent->number;
  const Signs of_negative = !exponent->is_number() ? nonzero
                            : !n.is_integer()      ? 0
                            : n.above % 2 == 0     ? positive
                                                   : negative;
  const Signs of_zero = if_any(b.signs, zero, positive) | if_any(b.signs, positive, zero);
  const bool is_natural = within(b.signs, nonnegative);
  return {
      exponent->is_number() ? power(a.interval, n) : power(a.interval, b.interval),
      (a.signs & positive) | if_any(a.signs, zero, of_zero) |
          if_any(a.signs, negative, of_negative),
      a.is_integer && b.is_integer && is_natural,
      (within(a.signs, nonnegative) || b.is_integer) && (within(a.signs, nonzero) || is_natural)};
}

// One operation of arithmetic, as if its operands had a value everywhere.
Value value_of_operation(Expr e, const Value& a, const Value& b) {
  const Interval& x = a.interval;
  const Interval& y = b.interval;
  const bool integers = a.is_integer && b.is_integer;
  switch (e->op) {
    case Op::neg: return {-x, opposite(a.signs), integers};
    case Op::add: return {x + y, signs_of_sum(a.signs, b.signs), integers};
    case Op::sub: return {x - y, signs_of_sum(a.signs, opposite(b.signs)), integers};
    case Op::mul:
      return e->a == e->b ? Value{abs(x) * abs(x), signs_of_size(a.signs), integers}
                          : Value{x * y, signs_of_product(a.signs, b.signs), integers};
    case Op::div:
      return {x / y, signs_of_product(a.signs, b.signs & nonzero), false, within(b.signs, nonzero)};
    case Op::pow: return value_of_power(e->b, a, b);
    default: throw Wrong("an operation cannot be evaluated");
  }
}

constexpr std::int64_t max_height = 1 << 17;

// A binder is evaluated once for each precision and values of its variables. As the place of an
// expression may be used again by another, it is known by all that its parts are made of.
using Situation = std::tuple<std::int64_t,
                             std::vector<std::tuple<Expr, std::string_view, Signs, RangeForm, int,
                                                    Expr, Expr, Expr, Rational>>,
                             std::vector<std::tuple<Dyadic, Dyadic, Signs, bool, bool>>>;
constexpr std::size_t max_described_parts = 100'000;
thread_local std::map<Situation, Value> known_binders;
thread_local std::size_t described_parts = 0;
// One short step can ask for a long sum or an integral, so the first adds this to the work allowed.
thread_local std::int64_t work_for_binders = 0;

}  // namespace

void forget_binder_values() {
  known_binders.clear();
  described_parts = 0;
  work_for_binders = 15'000'000'000;
}

Signs signs_in(const Interval& interval) {
  const int low = interval.low.sign();
  const int high = interval.high.sign();
  return (low < 0 ? negative : 0) | (low <= 0 && high >= 0 ? zero : 0) | (high > 0 ? positive : 0);
}

Evaluator::Evaluator(const Goal& goal, std::int64_t bits) : box_(goal.box), bits_(bits) {
  spend(goal.bytes());
  std::vector<Expr> facts;
  for (const Fact& fact : goal.facts) {
    facts.push_back(fact.expr);
    given_.try_emplace(fact.expr, any).first->second &= fact.signs;
  }
  for (const Expr part : needed_parts_of(facts)) {
    given_.try_emplace(part, any);
    value(part);
  }
}

Value Evaluator::value_of_call(Expr e) {
  const Function& function = *e->function;
  const Value& a = value(e->a);
  const Value& b = value(e->b);
  const Fact domain = function.is_counting && a.is_integer && b.is_integer
                          ? Fact{e->a, nonnegative}
                          : function.domain(e->a, e->b);
  return {function.enclose(a.interval, b.interval),
          function.signs != nullptr ? function.signs(a.signs, b.signs) : any,
          function.rounding != 0 || function.is_counting ||
              (function.branches != nullptr && a.is_integer && b.is_integer),
          within(value(domain.expr).signs, domain.signs)};
}

// A formula is positive where it is true and zero where it is false. `and` is false where one part
// is and `or` true where one part is, even if the other has no value.
Value Evaluator::value_of_logic(Expr e) {
  const Value& a = value(e->a);
  const auto formula = [&](Signs signs, bool is_defined) {
    return Value{
        {{(signs & zero) != 0 ? 0 : 1}, {signs == zero ? 0 : 1}, bits_}, signs, true, is_defined};
  };
  if (e->op == Op::compare) {
    return formula(if_any(a.signs, e->signs, positive) | if_any(a.signs, any ^ e->signs, zero),
                   a.is_defined);
  }
  if (e->op == Op::choice) {
    const Value& b = value(a.signs == zero ? e->c : e->b);
    const Value& c = value(a.signs == positive ? e->b : e->c);
    return {hull(b.interval, c.interval), b.signs | c.signs, b.is_integer && c.is_integer,
            a.is_defined && b.is_defined && c.is_defined};
  }
  const Value& b = value(e->b);
  const Signs decisive = e->op == Op::any ? positive : zero;
  if ((a.is_defined && a.signs == decisive) || (b.is_defined && b.signs == decisive)) {
    return formula(decisive, true);
  }
  return formula(((a.signs | b.signs) & decisive) | (a.signs & b.signs & nonnegative),
                 a.is_defined && b.is_defined);
}

Value Evaluator::value_of_binder(Expr e) {
  if (e->binder->value == nullptr) {
    return {whole_line(bits_), any, false, false};
  }
  work_left += std::exchange(work_for_binders, 0);
  Situation key{bits_, {}, {}};
  auto& [bits, parts, variables] = key;
  for (const Expr part : parts_of({e})) {
    parts.emplace_back(part, part->label(), part->signs, part->form, part->reach, part->a, part->b,
                       part->c, part->number);
    if (part->op == Op::variable) {
      const Value& own = value(part);
      variables.emplace_back(own.interval.low, own.interval.high, own.signs, own.is_integer,
                             own.is_defined);
    }
  }
  if (!known_binders.contains(key)) {
    Evaluator without_facts = within_binder(e);
    const Value found = e->binder->value(e, without_facts);
    if ((described_parts += parts.size()) > max_described_parts) {
      known_binders.clear();
      described_parts = parts.size();
    }
    known_binders[key] = found;
  }
  return known_binders[key];
}

Value Evaluator::compute(Expr e) {
  if (e->op == Op::variable) {
    return value_of_range(box_[e], bits_);
  }
  if (e->is_logic()) {
    return value_of_logic(e);
  }
  if (e->op == Op::binder) {
    return value_of_binder(e);
  }
  if (e->is_leaf()) {
    return {e->is_number() ? around(e->number, bits_) : pi(bits_), any,
            e->is_number() && e->number.is_integer()};
  }
  const Value& a = value(e->a);
  const Value& b = value(e->b);
  Value result = e->op == Op::call ? value_of_call(e) : value_of_operation(e, a, b);
  result.is_defined = result.is_defined && a.is_defined && b.is_defined;
  if (!e->has_variable && result.is_defined) {
    recognise_integer(e, result);
  }
  return result;
}

const Value& Evaluator::value(Expr e) {
  if (const auto known = values_.find(e); known != values_.end()) {
    return known->second;
  }
  spend(500);
  limit_memory(values_.size() * (200 + static_cast<std::uint64_t>(bits_) / 4));
  Value result = compute(e);
  result.interval.bits = bits_;
  result.signs &= signs_in(result.interval);
  if (const auto fact = given_.find(e); fact != given_.end()) {
    result.is_defined = true;
    result.signs &= fact->second;
    result.interval =
        within(result.signs, nonnegative) ? max(result.interval, {}) : result.interval;
    result.interval = (result.signs & positive) == 0 ? min(result.interval, {}) : result.interval;
  }
  if (result.signs == 0) {
    is_empty_ = is_empty_ || result.is_defined;
    result = {whole_line(bits_), any, false, false};
  }
  return values_[e] = std::move(result);
}

Evaluator Evaluator::within_binder(Expr node) {
  Evaluator inner({}, bits_);
  for (const Expr part : parts_of({node})) {
    if (part->op == Op::variable) {
      inner.values_[part] = value(part);
    }
  }
  return inner;
}

Evaluator Evaluator::within_binder(Expr node, Expr x, const Value& values) {
  Evaluator inner = within_binder(node);
  inner.bind(x, values);
  return inner;
}

bool Evaluator::shows(Fact fact) {
  const Value& found = value(fact.expr);
  return is_empty_ || (found.is_defined && within(found.signs, fact.signs));
}

// Arithmetic is continuous on its domain, except a^b in b where a <= 0.
bool Evaluator::shows_continuous(Expr e, Expr x) {
  return std::ranges::all_of(needed_parts_of({e}), [&](Expr part) {
    if (part->op == Op::call && part->function->continuous_where != nullptr &&
        contains({part}, x)) {
      return shows(part->function->continuous_where(part->a, part->b));
    }
    if (part->op == Op::pow && contains({part->b}, x)) {
      return shows({part->a, positive});
    }
    return (part->is_strict() && part->op != Op::call) || is_plainly_continuous(part, {x});
  });
}

// The norm of a nonzero algebraic integer U is a nonzero integer, so in a field of degree d,
// |U/L| >= 2^-(above (d - 1) + below) (Burnikel, Funke, Mehlhorn, Schirra and Schmitt). A constant
// that is closer than this to an integer is that integer.
void Evaluator::recognise_integer(Expr e, Value& result) {
  const Interval integer = point(ceil(result.interval).low, bits_);
  if (result.interval.high < integer.low || integer.low.is_infinite()) {
    return;
  }
  const Dyadic distance = abs(result.interval - integer).high;
  if (distance.sign() != 0) {
    const auto own = distance < Dyadic{1} ? height_from_operands(e) : std::nullopt;
    const std::int64_t size = integer.low.sign() == 0 ? 0 : integer.low.top();
    if (!own || size > max_height) {
      return;
    }
    std::int64_t degree = 1;
    for (const auto& radical : own->radicals) {
      degree = std::min(degree * radical.second, max_height);
    }
    const std::int64_t above = std::max(own->above, size + own->below) + 1;
    if (degree == max_height || -distance.top() < above * (degree - 1) + own->below) {
      return;
    }
  }
  result = {integer, any, true};
}

std::optional<Evaluator::Height> Evaluator::height(Expr e) {
  if (!heights_.contains(e)) {
    const Value& known = value(e);
    const Dyadic& low = known.interval.low;
    std::optional<Height> found;
    if (e->is_number()) {
      found = {length(abs(e->number.above) - 1), length(e->number.below - 1)};
    } else if (known.is_integer && known.interval.is_point()) {
      found = {low.sign() == 0 ? 0 : std::max<std::int64_t>(low.top(), 0)};
    } else {
      found = height_from_operands(e);
    }
    const bool is_useful =
        found && std::max(found->above, found->below) <= max_height && found->radicals.size() <= 17;
    heights_[e] = is_useful ? found : std::nullopt;
  }
  return heights_[e];
}

std::optional<Evaluator::Height> Evaluator::height_from_operands(Expr e) {
  if (e->calls("sin") || e->calls("cos")) {
    // Twice sin(p pi/q) or cos(p pi/q) is a sum of two roots of unity, of degree at most 2q.
    const Expr turn = substitute(e->a, {{pi_constant(), 1}});
    const Integer& q = turn->number.below;
    return turn->is_number() && q <= max_height && identical(e->a, turn * pi_constant())
               ? std::optional(Height{1, 1, {{e, 2 * static_cast<std::int64_t>(q)}}})
               : std::nullopt;
  }
  const auto a = !e->is_strict() ? std::nullopt : height(e->a);
  const auto b = a ? height(e->b) : a;
  if (!a || !b) {
    return std::nullopt;
  }
  auto radicals = a->radicals;
  radicals.insert(b->radicals.begin(), b->radicals.end());
  const Rational exponent = e->calls("cbrt") ? Rational(1, 3) : e->b->number;
  if ((e->calls("cbrt") || (e->op == Op::pow && e->b->is_number())) && exponent.bits() <= 17) {
    const auto p = static_cast<std::int64_t>(exponent.above);
    const auto q = static_cast<std::int64_t>(exponent.below);
    if (q > 1) {
      radicals[e] = q;
    }
    // (U/L)^(1/q) = (U L^(q-1))^(1/q) / L.
    const std::int64_t above = (a->above + (q - 1) * a->below + q - 1) / q;
    return p < 0 ? Height{-p * a->below, -p * above, radicals}
                 : Height{p * above, p * a->below, radicals};
  }
  if (e->op == Op::neg || (e->op == Op::call && e->function->branches != nullptr)) {
    return Height{std::max(a->above, b->above), std::max(a->below, b->below), radicals};
  }
  switch (e->op) {
    case Op::add:
    case Op::sub:
      return Height{std::max(a->above + b->below, b->above + a->below) + 1, a->below + b->below,
                    radicals};
    case Op::mul: return Height{a->above + b->above, a->below + b->below, radicals};
    case Op::div: return Height{a->above + b->below, a->below + b->above, radicals};
    default: return std::nullopt;
  }
}

}  // namespace proviso::verify
