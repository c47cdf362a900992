// Slope arithmetic (Krawczyk and Neumaier, 1985). Each operation f(a, b) gets intervals p and q
// with f(a, b) - f(a0, b0) in p (a - a0) + q (b - b0), where a0 and b0 are the values at the
// centre.

#include <algorithm>
#include <bit>

#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"
#include "optimize/tape.hpp"

namespace proviso::optimize {

void Tape::chain(std::size_t place, const Interval& of_first, const Interval* of_last) {
  const Step& step = steps_[place];
  for (std::size_t j = 0; j < unknowns_.size(); ++j) {
    const bool first = (steps_[step.first].unknowns >> j & 1U) != 0;
    const bool last = of_last != nullptr && (steps_[step.last].unknowns >> j & 1U) != 0;
    if (first && last) {
      slopes_[place][j] = of_first * slopes_[step.first][j] + *of_last * slopes_[step.last][j];
    } else if (first || last) {
      slopes_[place][j] =
          first ? of_first * slopes_[step.first][j] : *of_last * slopes_[step.last][j];
    }
  }
}

// The change in a minimum or maximum lies between the changes in its operands.
void Tape::make_extreme_form(std::size_t place) {
  const Step& step = steps_[place];
  const Signs order = compare(ranges_[step.first].value, ranges_[step.last].value) |
                      compare(centres_[step.first].value, centres_[step.last].value);
  const Signs lead = step.node.calls(fn::max) ? order : negated(order);
  const Interval zero(bits_);
  for (std::size_t j = 0; j < unknowns_.size(); ++j) {
    const Interval& first = slopes_[step.first].empty() ? zero : slopes_[step.first][j];
    const Interval& last = slopes_[step.last].empty() ? zero : slopes_[step.last][j];
    slopes_[place][j] = within(lead, Signs::nonnegative)   ? first
                        : within(lead, Signs::nonpositive) ? last
                                                           : hull(first, last);
  }
}

bool Tape::make_power_form(std::size_t place, const Interval& span) {
  const Step& step = steps_[place];
  const Interval& centre = centres_[step.first].value;
  if (const Expr& exponent = step.node.operand(1); exponent.is_number()) {
    const Rational& power = exponent.number();
    if (power == 2) {
      chain(place, ranges_[step.first].value + centre);
    } else if (power == Rational(1, 2)) {
      chain(place, Interval(1, bits_) / (ranges_[place].value + centres_[place].value));
    } else if (power.sign() > 0 || span.signs() != Signs::any) {
      chain(place, Interval(power, bits_) * pow(span, power - 1));
    } else {
      return false;
    }
    return true;
  }
  if (span.signs() != Signs::positive) {
    return false;
  }
  // The mean value theorem for exp(u), where u = b log(a).
  const Interval between = hull(ranges_[place].value, centres_[place].value);
  const Interval of_exponent = between * log(centre);
  chain(place, between * ranges_[step.last].value / span, &of_exponent);
  return true;
}

// False if the operation may jump between the centre and the box.
bool Tape::make_form(std::size_t place) {
  const Step& step = steps_[place];
  const Interval& b = ranges_[step.last].value;
  const Interval one(1, bits_);
  const auto span = [&](std::size_t of) { return hull(ranges_[of].value, centres_[of].value); };
  const auto chain_both = [&](const Interval& p, const Interval& q) { chain(place, p, &q); };
  switch (step.node.op()) {
    case Op::neg: chain(place, -one); break;
    case Op::add: chain_both(one, one); break;
    case Op::sub: chain_both(one, -one); break;
    case Op::mul: chain_both(b, centres_[step.first].value); break;
    case Op::div: chain_both(one / b, -centres_[place].value / b); break;
    case Op::pow: return make_power_form(place, span(step.first));
    default:
      const Expr& node = step.node;
      if (node.calls(fn::abs)) {
        const Signs signs = span(step.first).signs();
        chain(place, signs == Signs::any                 ? hull(-one, one)
                     : within(signs, Signs::nonnegative) ? one
                                                         : -one);
      } else if (node.calls(fn::cbrt)) {
        chain(place, Interval(Rational(1, 3), bits_) * pow(span(place), Rational(-2)));
      } else if (node.calls(fn::exp)) {
        chain(place, span(place));
      } else if (node.calls(fn::log)) {
        chain(place, one / max(span(step.first), Interval(bits_)));
      } else if (node.calls(fn::sin) || node.calls(fn::cos)) {
        chain(place, node.calls(fn::sin) ? cos(span(step.first)) : -sin(span(step.first)));
      } else if (node.calls(fn::atan)) {
        chain(place, one / (one + pow(span(step.first), Rational(2))));
      } else if (has_corner(node)) {
        make_extreme_form(place);
      } else {
        chain(place, Interval(bits_));
        return span(place).is_point();
      }
  }
  return true;
}

bool Tape::linearise(const Box& centre, const Plan& plan) {
  for (std::size_t place = 0; place < unknowns_.size(); ++place) {
    centres_[place] = {centre[place], centre[place].signs()};
  }
  bool continuous = true;
  for (const std::size_t place : plan) {
    const Step& step = steps_[place];
    Enclosure& value = centres_[place];
    value = enclose_step(step.node, centres_[step.first], centres_[step.last]);
    slopes_[place].resize(unknowns_.size(), Interval(bits_));
    add_work(2 * step.cost + 2 * std::int64_t{std::popcount(step.unknowns)});
    if (value.defined == Defined::everywhere && make_form(place)) {
      continue;
    }
    continuous = false;
    if (is_rounding(step.node) && width_of(ranges_[place].value) > 1) {
      const Interval step_size(0, 1, bits_);
      value.value = centres_[step.first].value + (rounds_down(step.node) ? -step_size : step_size);
      chain(place, Interval(1, bits_));
    } else {
      value.value = ranges_[place].value;
      slopes_[place].assign(unknowns_.size(), Interval(bits_));
    }
    value = {value.value, value.value.signs()};
  }
  return continuous;
}

void Tape::differentiate(const Plan& plan) {
  std::copy_n(ranges_.begin(), unknowns_.size(), centres_.begin());
  for (const std::size_t place : plan) {
    centres_[place] = ranges_[place];
    slopes_[place].resize(unknowns_.size(), Interval(bits_));
    add_work(steps_[place].cost / 2 + 2 * std::int64_t{std::popcount(steps_[place].unknowns)});
    if (!make_form(place)) {
      slopes_[place].assign(unknowns_.size(), Interval(bits_));
    }
  }
}

LinearForm Tape::form(std::size_t place) const {
  LinearForm form{centres_[place].value, slopes_[place]};
  form.slopes.resize(unknowns_.size(), Interval(bits_));
  return form;
}

}  // namespace proviso::optimize
