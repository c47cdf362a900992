#include "scheduling/schedule/real.hpp"

#include "expr/constant.hpp"
#include "scheduling/schedule/term.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// Keeps the top few sums and multiples of `constant` apart, so that 2*pi - pi - pi cancels.
Real linear_parts(const Expr& constant, int levels) {
  const auto part = [&](std::size_t i) { return linear_parts(constant.operand(i), levels - 1); };
  switch (levels > 0 || constant.is_number() ? constant.op() : Op::variable) {
    case Op::number: return constant.number();
    case Op::neg: return -part(0);
    case Op::add: return part(0) + part(1);
    case Op::sub: return part(0) - part(1);
    case Op::mul:
      if (constant.operand(0).is_number() || constant.operand(1).is_number()) {
        return part(0) * part(1);
      }
      break;
    case Op::div:
      if (constant.operand(1).is_number()) {
        return part(0) / part(1);
      }
      break;
    default: break;
  }
  return apply_formula(std::make_shared<const Formula>(constant), {}, {});
}

/// Whether a and b are one number by identity.
bool are_twins(const Real& a, const Real& b) {
  return a.term() == b.term() && order(a.fraction(), b.fraction()) == 0;
}

}  // namespace

Real Real::of(const Expr& constant) {
  if (constant.is_number()) {
    return constant.number();
  }
  const Value value = value_of(constant, 17, comparison_limit);
  if (value.enclosure.defined != Defined::everywhere) {
    throw InputError(
        to_string(value.culprit.value_or(constant)) +
        (value.enclosure.defined == Defined::nowhere ? " has no value" : " may have no value"));
  }
  return value.exact ? Real(*value.exact) : linear_parts(constant, 5);
}

std::optional<Rational> Real::exact() const {
  return is_exact() ? std::optional(fraction_.rational()) : std::nullopt;
}

Interval Real::enclosure(Precision bits) const {
  return is_exact() ? Interval(fraction_.rational(), bits) : Encloser(bits)(*this);
}

Quantity Real::quantity() const {
  Quantity result{enclosure(), exact()};
  if (is_exact()) {
    return result;
  }
  for (Precision bits = 256; bits <= 4096 && !result.enclosure.is_accurate_to(70); bits *= 2) {
    result.enclosure = enclosure(bits);
  }
  // A fraction of modest size would be by far the simplest in so narrow an enclosure.
  const Interval narrow = term_->height <= 120 ? enclosure(512) : Interval::whole();
  const auto low = narrow.lower();
  const auto high = narrow.upper();
  if (low && high && std::max(low->bits(), high->bits()) < 4096) {
    const Rational guess = simplest_between(*low, *high);
    if (guess.bits() < 200 && compare(*this, guess, 1024) == Signs::zero) {
      return {Interval(guess, 128), guess};
    }
  }
  return result;
}

double Real::approximate() const { return ball_of(*this).approximate(); }

Expr Real::expression() const { return Spelling()(*this); }

Real operator+(const Real& a, const Real& b) {
  return {a.fraction() + b.fraction(), add_terms(a.term(), b.term())};
}

Real operator-(const Real& a) { return {-a.fraction(), scale_term(-1, a.term())}; }

Real operator-(const Real& a, const Real& b) {
  return a.term() == b.term() ? Real(a.fraction() + -b.fraction(), nullptr) : a + -b;
}

Real operator*(const Real& a, const Real& b) {
  if (a.is_exact() || b.is_exact()) {
    const Fraction& factor = a.is_exact() ? a.fraction() : b.fraction();
    const Real& other = a.is_exact() ? b : a;
    return {factor * other.fraction(), scale_term(factor, other.term())};
  }
  static const auto times = std::make_shared<const Formula>(Formula::x() * Formula::y());
  return apply_formula(times, a, b, ball_of(a) * ball_of(b));
}

Real operator/(const Real& a, const Real& b) {
  if (b.is_exact()) {
    return a * Real(inverse(b.fraction()), nullptr);
  }
  if (a.is_exactly_zero() || are_twins(a, b)) {
    return a.is_exactly_zero() ? 0 : 1;
  }
  static const auto over = std::make_shared<const Formula>(Formula::x() / Formula::y());
  return apply_formula(over, a, b, ball_of(a) / ball_of(b));
}

Time operator+(const Time& a, const Time& b) { return {a.at + b.at, a.eps + b.eps}; }

Time operator-(const Time& a, const Time& b) { return {a.at - b.at, a.eps - b.eps}; }

int order(const Time& a, const Time& b) {
  const int first = order(a.at, b.at);
  return first != 0 ? first : order(a.eps, b.eps);
}

}  // namespace proviso::schedule
