#include "expr/evaluate.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <type_traits>

#include "expr/binder_enclosure.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"
#include "expr/separation.hpp"

namespace proviso {
namespace {

/// What the given facts say about a place.
struct Given {
  Signs signs = Signs::any;
  bool has_value = false;
};

Enclosure exactly(const Rational& number, Precision bits) {
  return {Interval(number, bits), signs_of(number.sign()), Defined::everywhere,
          number.is_integer()};
}

// The integer that a constant is proved to equal, by a point enclosure or by its algebraic size.
std::optional<Rational> equal_integer(const Enclosure& constant,
                                      const std::optional<AlgebraicSize>& size) {
  const Interval& value = constant.value;
  if (constant.defined != Defined::everywhere || (!size && !value.is_point())) {
    return std::nullopt;
  }
  const auto lower = value.lower();
  const auto upper = value.upper();
  if (!lower || !upper || ceil(*lower) != floor(*upper)) {
    return std::nullopt;
  }
  Rational candidate = ceil(*lower);
  if (*lower != *upper) {
    const auto gap = size ? size->gap_to(candidate) : std::nullopt;
    if (!gap || *upper - *lower >= pow(Rational(2), -*gap)) {
      return std::nullopt;
    }
  }
  return candidate;
}

// Narrows `enclosure` by the given facts. False if they contradict it.
template <typename Number>
bool narrow(BasicEnclosure<Number>& enclosure, const Given& given) {
  if (given.has_value) {
    enclosure.defined = Defined::everywhere;
  }
  if (given.signs == Signs::any) {
    return true;
  }
  enclosure.signs = enclosure.signs & given.signs;
  const Number zero(enclosure.value.precision());
  if (!overlap(enclosure.signs, Signs::negative)) {
    enclosure.value = max(enclosure.value, zero);
  }
  if (!overlap(enclosure.signs, Signs::positive)) {
    enclosure.value = min(enclosure.value, zero);
  }
  return enclosure.signs != Signs::none;
}

/// The enclosures of a tape's constants, from its first constant on.
struct Constants {
  Precision bits = 0;
  std::vector<Enclosure> enclosures;
  bool contradicted = false;
};

Constants enclose_constants(const Tape& tape, std::span<const Given> given, Precision bits) {
  Constants result{bits, {}, false};
  const std::size_t offset = tape.variable_count();
  std::vector<Enclosure>& values = result.enclosures;
  values.reserve(tape.first_operation() - offset);
  std::vector<std::optional<AlgebraicSize>> sizes(tape.first_operation() - offset);
  const auto size_at = [&](std::size_t place) {
    const Expr& node = tape[place].node;
    return node.is_number() ? AlgebraicSize::of(node.number()) : sizes[place - offset];
  };
  for (std::size_t place = offset; place < tape.first_operation(); ++place) {
    const Tape::Step& step = tape[place];
    if (step.node.is_number()) {
      values.push_back(exactly(step.node.number(), bits));
    } else if (step.node.op() == Op::pi) {
      values.push_back({Interval::pi(bits), Signs::positive});
    } else if (step.node.op() == Op::binder) {
      values.push_back(enclose_binder(step.node, {}, bits));
    } else {
      values.push_back(enclose_parts(step.node, values[step.first - offset],
                                     values[step.middle - offset], values[step.last - offset]));
      std::optional<AlgebraicSize>& size = sizes[place - offset];
      size = AlgebraicSize::of(step.node, size_at(step.first), size_at(step.last));
      if (const auto integer = equal_integer(values.back(), size)) {
        values.back() = exactly(*integer, bits);
        size = AlgebraicSize::of(*integer);
      }
    }
    if (!given.empty() && !narrow(values.back(), given[place])) {
      result.contradicted = true;
    }
  }
  return result;
}

// Whether MPFR might tell more than this end does: it is near the limits of doubles, or so much
// smaller than `source`, from which it came, that it may be all rounding. This only picks the
// arithmetic, as both enclose.
bool is_doubtful_end(double end, double source) {
  constexpr double least_share_left = 0x1p-24;
  constexpr double far = 0x1p200;
  const double size = std::abs(end);
  return end != 0 && !std::isinf(end) &&
         (size > far || size < 1 / far || size < least_share_left * std::abs(source));
}

bool is_doubtful(FastInterval a, double lower_source = 0, double upper_source = 0) {
  return is_doubtful_end(a.lower_double(), lower_source) ||
         is_doubtful_end(a.upper_double(), upper_source);
}

bool is_doubtful(const Expr& node, FastInterval result, FastInterval a, FastInterval b) {
  if (node.op() == Op::add || node.op() == Op::sub) {
    return is_doubtful(result, a.lower_double(), a.upper_double());
  }
  if (node.op() != Op::call && node.op() != Op::pow) {
    return is_doubtful(result);
  }
  if (is_rounding(node)) {
    const auto is_near_step = [](double end) {
      return is_doubtful_end(end - std::round(end), end);
    };
    return is_near_step(a.lower_double()) || is_near_step(a.upper_double());
  }
  return is_doubtful(result, 1, 1) || (!result.is_bounded() && a.is_bounded() && b.is_bounded());
}

std::vector<Expr> with_facts(std::span<const Expr> roots, std::span<const Fact> facts) {
  std::vector<Expr> all(roots.begin(), roots.end());
  all.reserve(roots.size() + facts.size());
  for (const Fact& fact : facts) {
    all.push_back(fact.expr);
  }
  return all;
}

}  // namespace

class Evaluator::Layout {
 public:
  Layout(std::span<const Expr> roots, const std::vector<std::string>& variables,
         std::span<const Fact> facts)
      : tape(with_facts(roots, facts), variables), given_(tape.size()) {
    roots_.reserve(roots.size());
    for (const Expr& root : roots) {
      roots_.push_back(tape.place_of(root));
    }
    for (const Fact& fact : facts) {
      Given& given = given_[tape.place_of(fact.expr)];
      given = {given.signs & fact.signs, true};
    }
    for (std::size_t place = tape.size(); place-- > 0;) {
      if (const Tape::Step& step = tape[place];
          given_[place].has_value && is_strict(step.node.op())) {
        given_[step.first].has_value = given_[step.last].has_value = true;
      }
    }
  }

  /// Nothing if doubles leave a doubt.
  template <typename Number>
  std::optional<std::vector<Enclosure>> run(std::span<const Enclosure> box, Precision bits) {
    constexpr bool on_doubles = std::is_same_v<Number, FastInterval>;
    const auto known = constants(bits);
    std::vector<BasicEnclosure<Number>> values;
    values.reserve(tape.size() - (on_doubles ? 0 : known->enclosures.size()));
    // MPFR's constants are used where they are.
    const auto at = [&](std::size_t place) -> const BasicEnclosure<Number>& {
      if constexpr (on_doubles) {
        return values[place];
      } else if (tape.is_constant(place)) {
        return known->enclosures[place - tape.variable_count()];
      } else {
        return values[place < tape.variable_count() ? place : place - known->enclosures.size()];
      }
    };
    bool contradicted = known->contradicted;
    for (std::size_t place = 0; place < tape.size() && !contradicted; ++place) {
      const Tape::Step& step = tape[place];
      if (place < std::min(tape.variable_count(), box.size())) {
        values.push_back(converted<Number>(box[place]));
        values.back().signs = values.back().signs & box[place].value.signs();
      } else if (step.node.op() == Op::binder && !tape.is_constant(place)) {
        std::vector<Enclosure> variables;
        variables.reserve(step.inputs.size());
        for (const std::size_t input : step.inputs) {
          variables.push_back(converted<Interval>(at(input)));
        }
        values.push_back(converted<Number>(enclose_binder(step.node, variables, bits)));
      } else if (place < tape.variable_count()) {
        // A variable without a side.
        values.push_back({Number::whole(bits), Signs::any, Defined::perhaps});
      } else if (!tape.is_constant(place)) {
        values.push_back(enclose_parts(step.node, at(step.first), at(step.middle), at(step.last)));
      } else if (on_doubles) {
        values.push_back(converted<Number>(known->enclosures[place - tape.variable_count()]));
      } else {
        continue;
      }
      if constexpr (on_doubles) {
        const FastInterval value = values.back().value;
        if (place < tape.first_operation() || step.node.op() == Op::binder
                ? is_doubtful(value)
                : is_doubtful(step.node, value, at(step.first).value, at(step.last).value)) {
          return std::nullopt;
        }
      }
      contradicted = !narrow(values.back(), given_[place]);
    }
    std::vector<Enclosure> results;
    results.reserve(roots_.size());
    for (const std::size_t root : roots_) {
      results.push_back(contradicted             ? Enclosure{Interval::whole(bits), Signs::none}
                        : tape.is_constant(root) ? known->enclosures[root - tape.variable_count()]
                                                 : converted<Interval>(at(root)));
    }
    return results;
  }

  const Tape tape;

 private:
  std::shared_ptr<const Constants> constants(Precision bits) {
    const std::lock_guard lock(mutex_);
    if (!cached_ || cached_->bits != bits) {
      cached_ = std::make_shared<const Constants>(enclose_constants(tape, given_, bits));
    }
    return cached_;
  }

  std::vector<Given> given_;
  std::vector<std::size_t> roots_;
  std::mutex mutex_;
  std::shared_ptr<const Constants> cached_;
};

Evaluator::Evaluator(std::span<const Expr> roots, const std::vector<std::string>& variables,
                     std::span<const Fact> given)
    : layout_(std::make_shared<Layout>(roots, variables, given)) {}

const Tape& Evaluator::tape() const { return layout_->tape; }

std::vector<Enclosure> Evaluator::operator()(std::span<const Enclosure> box, Precision bits) const {
  if (bits == default_precision && tape().first_operation() < tape().size()) {
    if (auto results = layout_->run<FastInterval>(box, bits)) {
      return *std::move(results);
    }
  }
  return layout_->run<Interval>(box, bits).value();
}

std::vector<Enclosure> Evaluator::operator()(std::span<const Interval> box, Precision bits) const {
  std::vector<Enclosure> sides;
  sides.reserve(box.size());
  for (const Interval& side : box) {
    sides.push_back({side, Signs::any, Defined::everywhere,
                     side.is_point() && compare(floor(side), side) == Signs::zero});
  }
  return (*this)(sides, bits);
}

template <typename Number>
std::vector<BasicEnclosure<Number>> enclosure_registers(const Tape& tape, Precision bits) {
  // A constant is enclosed more finely than doubles need, as it may lose digits on the way.
  const Precision fine = std::is_same_v<Number, FastInterval> ? 2 * default_precision : bits;
  std::vector<BasicEnclosure<Number>> registers(tape.size(), {Number(bits)});
  std::size_t place = tape.variable_count();
  const Constants constants = enclose_constants(tape, {}, fine);
  for (const Enclosure& constant : constants.enclosures) {
    registers[place++] = converted<Number>(constant);
  }
  return registers;
}

template std::vector<Enclosure> enclosure_registers(const Tape&, Precision);
template std::vector<FastEnclosure> enclosure_registers(const Tape&, Precision);

Enclosure enclose(const Expr& constant, Precision bits) {
  if (constant.is_number()) {
    return exactly(constant.number(), bits);
  }
  return Evaluator({&constant, 1}, {})(std::span<const Enclosure>(), bits).front();
}

}  // namespace proviso
