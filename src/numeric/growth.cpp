#include "numeric/growth.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"

namespace proviso::numeric {
namespace {

constexpr std::size_t max_known = 8;
/// The root that outgrows a logarithm, and the power that an exponential outgrows.
constexpr int logarithm_root = 4;
constexpr int exponential_power = 8;

std::vector<Rational> scaled_sum(std::vector<Rational> a, const std::vector<Rational>& b,
                                 const Rational& times) {
  for (std::size_t j = 0; j < a.size(); ++j) {
    a[j] += b[j].is_zero() ? b[j] : times * b[j];
  }
  return a;
}

std::ptrdiff_t count_powers(const Growth& value) {
  return std::count_if(value.powers.begin(), value.powers.end(),
                       [](const Rational& power) { return !power.is_zero(); });
}

Growth growth_product(const Growth& a, const Growth& b) {
  return {a.factor * b.factor, scaled_sum(a.powers, b.powers, 1)};
}

Growth growth_power(const Growth& a, const Rational& power) {
  return {pow(a.factor, power),
          scaled_sum(std::vector<Rational>(a.powers.size()), a.powers, power)};
}

// The places of `plan` that must have a value: not formulas and `if`, nor what is inside them.
Tape::Plan strict_part(const Tape& tape, Tape::Plan plan) {
  std::unordered_set<std::size_t> optional;
  for (auto place = plan.rbegin(); place != plan.rend(); ++place) {
    if (const Tape::Step& step = tape[*place]; step.node.is_opaque() || optional.contains(*place)) {
      optional.insert({*place, step.first, step.middle, step.last});
    }
  }
  std::erase_if(plan, [&](std::size_t place) { return optional.contains(place); });
  return plan;
}

}  // namespace

GrowthArithmetic::GrowthArithmetic(std::span<const Interval> box, Precision bits)
    : box_(box), bits_(bits) {
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Interval& size = sizes_.emplace_back(abs(box[j]));
    wide_.push_back(box[j].signs() != Signs::any &&
                    (!size.is_bounded() || size.upper_double() > 64 * size.lower_double()));
  }
}

bool GrowthArithmetic::is_needed() const {
  return std::any_of(wide_.begin(), wide_.end(), std::identity());
}

Growth GrowthArithmetic::of_range(const Interval& range) const {
  return {range, std::vector<Rational>(sizes_.size())};
}

Growth GrowthArithmetic::of_variable(std::size_t index) const {
  Growth value = of_range(box_[index]);
  if (wide_[index]) {
    value.factor = Interval(within(box_[index].signs(), Signs::nonnegative) ? 1 : -1, bits_);
    value.powers[index] = 1;
  }
  return value;
}

Interval GrowthArithmetic::product_of(const std::vector<Rational>& powers) const {
  Interval product(1, bits_);
  for (std::size_t j = 0; j < powers.size(); ++j) {
    if (!powers[j].is_zero()) {
      product = product * (powers[j] == 1 ? sizes_[j] : pow(sizes_[j], powers[j]));
      powers_taken_ += powers[j].is_integer() ? 1 : 6;
    }
  }
  return product;
}

// Takes out the powers that dominate: the higher where the side is large, the lower where it is
// small.
template <typename Combine>
Growth GrowthArithmetic::aligned(const Growth& a, const Growth& b, Combine combine) const {
  std::vector<Rational> common;
  for (std::size_t j = 0; j < sizes_.size(); ++j) {
    const bool is_large = sizes_[j].lower_double() * sizes_[j].upper_double() > 1;
    common.push_back(is_large ? std::max(a.powers[j], b.powers[j])
                              : std::min(a.powers[j], b.powers[j]));
  }
  Interval factor = combine(a.factor * product_of(scaled_sum(a.powers, common, -1)),
                            b.factor * product_of(scaled_sum(b.powers, common, -1)));
  return {std::move(factor), std::move(common)};
}

// For x >= 1, 0 <= log(x) <= r/e * x^(1/r); and the mirror image for x <= 1.
Growth GrowthArithmetic::logarithm(const Growth& a, const Interval& range) const {
  Growth sum = of_range(log(a.factor));
  const Interval one(1, bits_);
  for (std::size_t j = 0; j < sizes_.size(); ++j) {
    if (a.powers[j].is_zero()) {
      continue;
    }
    const Signs side = compare(sizes_[j], one);
    if (side == Signs::any) {
      return of_range(range);
    }
    const int direction = within(side, Signs::nonnegative) ? 1 : -1;
    Growth term = of_range(Interval(a.powers[j] * direction, bits_) *
                           Interval(0, Rational(logarithm_root, 2), bits_));
    term.powers[j] = Rational(direction, logarithm_root);
    sum = aligned(sum, term, std::plus<>());
  }
  return sum;
}

// For u >= 0, exp(u) >= (u/k)^k.
Growth GrowthArithmetic::exponential(const Growth& a, const Interval& range) const {
  const Signs signs = a.factor.signs();
  if ((signs != Signs::positive && signs != Signs::negative) || count_powers(a) == 0 ||
      product_of(a.powers).signs() != Signs::positive) {
    return of_range(range);
  }
  Growth value = growth_power({abs(a.factor) / Interval(exponential_power, bits_), a.powers},
                              exponential_power);
  value.factor = upwards_of(value.factor);
  return signs == Signs::positive ? value : growth_power(value, -1);
}

Growth GrowthArithmetic::of_call(const Expr& node, const Growth& a, const Growth& b,
                                 const Interval& range, bool compares) const {
  const Function& function = node.function();
  switch (function.growth) {
    case Function::Growth::linear:
      if (is_rounding(node)) {
        const Interval step(rounds_down(node) ? -1 : 0, rounds_down(node) ? 0 : 1, bits_);
        return aligned(a, of_range(step), std::plus<>());
      }
      // Each branch is an operand or its negative, so a positive factor comes out.
      return has_corner(node) ? aligned(a, b, function.enclose) : of_range(range);
    case Function::Growth::cube_root:
      return {function.enclose(a.factor, a.factor), growth_power(a, Rational(1, 3)).powers};
    case Function::Growth::logarithmic: return compares ? logarithm(a, range) : of_range(range);
    case Function::Growth::exponential: return compares ? exponential(a, range) : of_range(range);
    case Function::Growth::bounded:
    case Function::Growth::unknown: break;
  }
  return of_range(range);
}

Growth GrowthArithmetic::of_operation(const Expr& node, const Growth& a, const Growth& b,
                                      const Enclosure& first, const Interval& range,
                                      bool compares) const {
  if (count_powers(a) + count_powers(b) == 0) {
    return of_range(range);
  }
  switch (node.op()) {
    case Op::neg: return {-a.factor, a.powers};
    case Op::add: return aligned(a, b, std::plus<>());
    case Op::sub: return aligned(a, b, std::minus<>());
    case Op::mul: return growth_product(a, b);
    case Op::div: return {a.factor / b.factor, scaled_sum(a.powers, b.powers, -1)};
    case Op::call: return of_call(node, a, b, range, compares);
    case Op::pow:
      if (node.operand(1).is_number()) {
        return growth_power(a, node.operand(1).number());
      }
      if (compares && first.signs == Signs::positive) {
        const Growth exponent = growth_product(b, logarithm(a, log(first.value)));
        return exponential(exponent, exp(enclose(exponent)));
      }
      return of_range(range);
    default: return of_range(range);
  }
}

void GrowthArithmetic::learn(const Growth& value, const Interval& range) {
  if (known_.size() == max_known || count_powers(value) < 2 ||
      overlap(value.factor.signs(), Signs::zero)) {
    return;
  }
  Growth known{max(range / value.factor, Interval(bits_)), value.powers};
  const Interval plain = product_of(value.powers);
  const bool is_news = known.factor.upper_double() < plain.upper_double() / 2 ||
                       known.factor.lower_double() > plain.lower_double() * 2;
  if (is_news && known.factor.signs() != Signs::zero &&
      std::none_of(known_.begin(), known_.end(),
                   [&](const Growth& old) { return old.powers == known.powers; })) {
    known_.push_back(std::move(known));
  }
}

Interval GrowthArithmetic::enclose(const Growth& value) const {
  Interval product = product_of(value.powers);
  for (const Growth& known : known_) {
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      // Taking out a power of the known product rids it of one variable. Where that product may be
      // 0, a positive power leaves 0 * inf, which is enclosed by [0, inf).
      const Rational times = known.powers[j].is_zero() ? 0 : value.powers[j] / known.powers[j];
      if (times.sign() > 0 || (times.sign() < 0 && known.factor.signs() == Signs::positive)) {
        const Interval other =
            pow(known.factor, times) * product_of(scaled_sum(value.powers, known.powers, -times));
        product = intersect(product, other).value_or(product);
      }
    }
  }
  return value.factor * product;
}

bool narrow_by_growth(Contractor<Interval>& ranges, const Tape::Plan& plan,
                      std::vector<Interval>& box, std::size_t variables, std::int64_t& work) {
  GrowthArithmetic arithmetic({box.data(), variables}, ranges.precision());
  if (!arithmetic.is_needed()) {
    return true;
  }
  ranges.forget_narrowing();
  std::unordered_map<std::size_t, Growth> values;
  const auto value_at = [&](std::size_t place) -> const Growth& {
    if (!values.contains(place)) {
      values.emplace(place, place < variables ? arithmetic.of_variable(place)
                                              : arithmetic.of_range(ranges.range(place).value));
    }
    return values.at(place);
  };
  const Tape::Plan strict = strict_part(ranges.tape(), plan);
  for (const bool compares : {false, true}) {
    for (const std::size_t place : strict) {
      const Tape::Step& step = ranges.tape()[place];
      if (!ranges.refresh(place)) {
        return false;
      }
      const Interval& range = ranges.range(place).value;
      Growth value = arithmetic.of_operation(step.node, value_at(step.first), value_at(step.last),
                                             ranges.range(step.first), range, compares);
      Signs signs = value.factor.signs();
      for (std::size_t j = 0; j < value.powers.size(); ++j) {
        signs = value.powers[j].is_zero() ? signs : signs | (ranges.range(j).signs & Signs::zero);
      }
      if (!ranges.meet(place, arithmetic.enclose(value)) || !ranges.require(place, signs)) {
        return false;
      }
      if (!compares) {
        arithmetic.learn(value, range);
      }
      values.insert_or_assign(place, std::move(value));
      work += enclosure_cost(step.node) + 4 * std::ssize(box);
    }
  }
  work += 8 * arithmetic.powers_taken();
  return ranges.propagate(plan, box);
}

}  // namespace proviso::numeric
