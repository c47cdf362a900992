// Slope arithmetic (Krawczyk and Neumaier, 1985). Each operation f(a, b) gets intervals p and q
// with f(a, b) - f(a0, b0) in p (a - a0) + q (b - b0), where a0 and b0 are the values at the
// centre.

#include "numeric/slopes.hpp"

#include <algorithm>

#include "expr/binder_enclosure.hpp"
#include "expr/calculus/curve.hpp"
#include "expr/enclosure_step.hpp"

namespace proviso::numeric {

/// The slopes of one place, from those of its operands.
template <typename Number>
class Slopes<Number>::Operation {
 public:
  Operation(Slopes& all, const Contractor<Number>& enclosed, std::size_t place)
      : all_(all), enclosed_(enclosed), place_(place), step_(enclosed.tape()[place]) {
    all.slopes_[place].resize(all.variable_count_, number(0));
  }

  /// False if the operation may jump between the centre and the box.
  bool make() {
    if (const std::optional<std::size_t> branch = enclosed_.branch_taken(place_)) {
      all_.centres_[place_] = all_.centres_[*branch];
      all_.slopes_[place_] = all_.slopes_[*branch];
      all_.slopes_[place_].resize(all_.variable_count_, number(0));
      return true;
    }
    if (all_.centres_[place_].defined != Defined::everywhere) {
      return false;
    }
    const Number& b = range(step_.last);
    switch (step_.node.op()) {
      case Op::neg: return set([](const Number& da, const Number&) { return -da; });
      case Op::add: return set([](const Number& da, const Number& db) { return da + db; });
      case Op::sub: return set([](const Number& da, const Number& db) { return da - db; });
      case Op::mul: return chain(b, centre(step_.first));
      case Op::div: return chain(number(1) / b, -centre(place_) / b);
      case Op::pow: return make_power();
      case Op::call: return make_call();
      case Op::binder: return make_binder();
      default: return false;
    }
  }

  /// For an operation that may jump: sets its slopes, and gives the constant of its form.
  Number make_jump() {
    const Number& values = range(place_);
    if (!is_rounding(step_.node) || values.upper_double() - values.lower_double() <= 1) {
      clear();
      return values;
    }
    chain(number(1));
    const bool down = step_.node.function().rounding == Function::Rounding::down;
    return centre(step_.first) + hull(number(0), number(down ? -1 : 1));
  }

  void clear() { std::fill(all_.slopes_[place_].begin(), all_.slopes_[place_].end(), number(0)); }

 private:
  [[nodiscard]] Number number(const Rational& value) const { return {value, all_.bits_}; }
  [[nodiscard]] const Number& range(std::size_t of) const { return enclosed_.range(of).value; }
  [[nodiscard]] const Number& centre(std::size_t of) const { return all_.centres_[of].value; }
  [[nodiscard]] Number span(std::size_t of) const { return hull(range(of), centre(of)); }

  template <typename Rule>
  bool set(Rule from_operands) {
    const Number zero(all_.bits_);
    const std::vector<Number>& first = all_.slopes_[step_.first];
    const std::vector<Number>& last = all_.slopes_[step_.last];
    for (const std::size_t j : all_.variables_[place_]) {
      all_.slopes_[place_][j] =
          from_operands(first.empty() ? zero : first[j], last.empty() ? zero : last[j]);
    }
    return true;
  }
  bool chain(const Number& p) {
    return set([&](const Number& da, const Number&) { return p * da; });
  }
  bool chain(const Number& p, const Number& q) {
    return set([&](const Number& da, const Number& db) { return p * da + q * db; });
  }

  bool make_power() {
    const Number base = span(step_.first);
    if (const Expr& exponent = step_.node.operand(1); exponent.is_number()) {
      const Rational& power = exponent.number();
      if (power == 2) {
        return chain(range(step_.first) + centre(step_.first));
      }
      if (power == Rational(1, 2)) {
        return chain(number(1) / (range(place_) + centre(place_)));
      }
      return (power.sign() > 0 || base.signs() != Signs::any) &&
             chain(number(power) * pow(base, power - 1));
    }
    // The mean value theorem for exp(u), where u = b log(a).
    const Number between = span(place_);
    return base.signs() == Signs::positive &&
           chain(between * range(step_.last) / base, between * log(centre(step_.first)));
  }

  // The change in a minimum or maximum lies between the changes in its branches.
  bool make_extreme(const Extreme& extreme) {
    const Extreme::Branch& one = extreme.branches[0];
    const Extreme::Branch& other = extreme.branches[1];
    const Signs order = compare(one.of(range(one.place)), other.of(range(other.place))) |
                        compare(one.of(centre(one.place)), other.of(centre(other.place)));
    const Signs lead = extreme.is_maximum ? order : negated(order);
    return set([&](const Number& da, const Number& db) {
      const Number first = one.of(one.place == step_.first ? da : db);
      const Number second = other.of(other.place == step_.first ? da : db);
      return within(lead, Signs::nonnegative)   ? first
             : within(lead, Signs::nonpositive) ? second
                                                : hull(first, second);
    });
  }

  bool make_call() {
    const Function& function = step_.node.function();
    if (const std::optional<Extreme> extreme = extreme_of(step_)) {
      return make_extreme(*extreme);
    }
    if (is_rounding(step_.node)) {
      return span(place_).is_point() && chain(number(0));
    }
    if (const auto partials = all_.calls_.partials(function, span(step_.first), span(step_.last))) {
      return function.arity == 1 ? chain((*partials)[0]) : chain((*partials)[0], (*partials)[1]);
    }
    const Number rising = upwards_of(number(0));
    return function.continuity != Function::Continuity::unknown &&
           function.monotonicity != Function::Monotonicity::unknown && function.arity == 1 &&
           chain(function.monotonicity == Function::Monotonicity::increasing ? rising : -rising);
  }

  // One variable moves after the other, each between the centre and the box.
  bool make_binder() {
    if (enclosed_.range(place_).defined != Defined::everywhere) {
      return false;
    }
    const std::vector<std::string>& names = step_.node.variables();
    for (std::size_t moving = 0; moving < names.size(); ++moving) {
      calculus::Setting others{{}, {}, std::max(all_.bits_, default_precision)};
      for (std::size_t i = 0; i < names.size(); ++i) {
        const Enclosure side = calculus::enclosure_of(as_interval(span(step_.inputs[i])));
        others = i == moving ? others : others.with(names[i], side);
      }
      calculus::Curve curve(step_.node, names[moving], others);
      curve.move_to(calculus::enclosure_of(as_interval(span(step_.inputs[moving]))));
      const std::optional<Interval> slope = curve.coefficient(1);
      if (!slope) {
        return false;
      }
      all_.slopes_[place_][step_.inputs[moving]] = Number(*slope);
    }
    return true;
  }

  Slopes& all_;
  const Contractor<Number>& enclosed_;
  std::size_t place_;
  const Tape::Step& step_;
};

template <typename Number>
Slopes<Number>::Slopes(const Contractor<Number>& enclosed)
    : bits_(enclosed.precision()),
      variable_count_(enclosed.tape().variable_count()),
      variables_(enclosed.tape().size()),
      centres_(enclosed.ranges()),
      slopes_(enclosed.tape().size()),
      jumps_(enclosed.tape().size()),
      calls_(bits_) {
  const Tape& tape = enclosed.tape();
  for (std::size_t place = 0; place < variable_count_; ++place) {
    variables_[place] = {place};
    slopes_[place].resize(variable_count_, Number(bits_));
    slopes_[place][place] = Number(1, bits_);
  }
  for (std::size_t place = tape.first_operation(); place < tape.size(); ++place) {
    for (const std::string& name : tape[place].node.variables()) {
      variables_[place].push_back(tape.place_of(Expr::variable(name)));
    }
    std::sort(variables_[place].begin(), variables_[place].end());
  }
}

template <typename Number>
bool Slopes<Number>::linearise(const Contractor<Number>& enclosed,
                               const std::vector<Number>& centre, const Tape::Plan& plan) {
  for (std::size_t place = 0; place < variable_count_; ++place) {
    centres_[place] = {centre[place], centre[place].signs()};
  }
  const std::int64_t before = binder_work_done();
  bool continuous = true;
  for (const std::size_t place : plan) {
    const Tape::Step& step = enclosed.tape()[place];
    centres_[place] = enclose_step(step, centres_);
    work_ += 4 * enclosure_cost(step.node) + 2 * std::ssize(variables_[place]);
    Operation operation(*this, enclosed, place);
    if (operation.make()) {
      const std::optional<std::size_t> branch = enclosed.branch_taken(place);
      jumps_[place] = branch ? jumps_[*branch]
                             : step.first != place && (jumps_[step.first] || jumps_[step.last]);
    } else {
      // A formula that is decided is constant.
      jumps_[place] = !step.node.is_opaque() || !enclosed.range(place).value.is_point();
      continuous = continuous && !jumps_[place];
      const Number constant = operation.make_jump();
      centres_[place] = {constant, constant.signs()};
    }
  }
  work_ += binder_work_done() - before;
  return continuous;
}

template <typename Number>
void Slopes<Number>::differentiate(const Contractor<Number>& enclosed, const Tape::Plan& plan) {
  std::copy_n(enclosed.ranges().begin(), variable_count_, centres_.begin());
  for (const std::size_t place : plan) {
    centres_[place] = enclosed.range(place);
    work_ += enclosure_cost(enclosed.tape()[place].node) + 2 * std::ssize(variables_[place]);
    if (Operation operation(*this, enclosed, place); !operation.make()) {
      operation.clear();
    }
  }
}

template <typename Number>
SlopeForm<Number> Slopes<Number>::form(std::size_t place) const {
  SlopeForm<Number> result{centres_[place].value, slopes_[place]};
  result.slopes.resize(variable_count_, Number(bits_));
  return result;
}

template class Slopes<Interval>;
template class Slopes<FastInterval>;

}  // namespace proviso::numeric
