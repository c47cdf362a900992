#include "expr/evaluate.hpp"

#include <algorithm>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <unordered_map>

#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "expr/separation.hpp"

namespace proviso {
namespace {

struct TapeStep {
  Expr node;
  /// The operands' places on the tape; for a variable, `first` is its side of the box.
  std::size_t first = 0;
  std::size_t last = 0;
  /// The middle part of an `if`, or the guard of a call.
  std::size_t second = 0;
  /// What the given facts say about this node.
  Signs signs = Signs::any;
  bool known_defined = false;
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

// Each node after its parts and its guard.
std::vector<Expr> evaluation_order(const std::vector<Expr>& roots) {
  std::vector<Expr> nodes = all_parts(roots);
  std::vector<Expr> guards;
  for (const Expr& node : nodes) {
    if (const std::optional<Expr> guard = guard_of(node)) {
      guards.push_back(*guard);
    }
  }
  if (guards.empty()) {
    return nodes;
  }
  guards.insert(guards.end(), roots.begin(), roots.end());
  return all_parts(guards);
}

template <typename At>
Enclosure enclose_parts(const TapeStep& step, At at, Precision bits) {
  if (step.node.op() == Op::binder) {
    return {Interval::whole(bits), Signs::any, Defined::perhaps};
  }
  const Enclosure& a = at(step.first);
  const Enclosure& b = at(step.last);
  const Enclosure& middle = at(step.second);
  return step.node.is_opaque() ? enclose_logic(step.node.operation(), a, middle, b)
                               : enclose_step(step.node, a, b, middle.signs);
}

// Narrows `enclosure` by the given facts. False if they contradict it.
bool narrow(Enclosure& enclosure, const TapeStep& step) {
  if (step.known_defined) {
    enclosure.defined = Defined::everywhere;
  }
  if (step.signs == Signs::any) {
    return true;
  }
  enclosure.signs = enclosure.signs & step.signs;
  const Interval zero(enclosure.value.precision());
  if (!overlap(enclosure.signs, Signs::negative)) {
    enclosure.value = max(enclosure.value, zero);
  }
  if (!overlap(enclosure.signs, Signs::positive)) {
    enclosure.value = min(enclosure.value, zero);
  }
  return enclosure.signs != Signs::none;
}

}  // namespace

struct Evaluator::Tape {
  /// Constants come first: they are enclosed once for each precision.
  std::vector<TapeStep> steps;
  std::size_t constant_count = 0;
  std::vector<std::size_t> roots;

  struct Constants {
    Precision bits = 0;
    std::vector<Enclosure> enclosures;
    bool contradicted = false;
  };

  std::shared_ptr<const Constants> constants(Precision bits) {
    const std::lock_guard lock(mutex_);
    if (!cached_ || cached_->bits != bits) {
      cached_ = std::make_shared<const Constants>(enclose_constants(bits));
    }
    return cached_;
  }

 private:
  [[nodiscard]] Constants enclose_constants(Precision bits) const {
    Constants result{bits, {}, false};
    std::vector<Enclosure>& values = result.enclosures;
    std::vector<std::optional<AlgebraicSize>> sizes(constant_count);
    const auto size_at = [&](std::size_t place) {
      const Expr& node = steps[place].node;
      return node.is_number() ? AlgebraicSize::of(node.number()) : sizes[place];
    };
    for (std::size_t i = 0; i < constant_count; ++i) {
      const TapeStep& step = steps[i];
      if (step.node.is_number()) {
        values.push_back(exactly(step.node.number(), bits));
      } else if (step.node.op() == Op::pi) {
        values.push_back({Interval::pi(bits), Signs::positive});
      } else {
        values.push_back(enclose_parts(
            step, [&](std::size_t place) -> const Enclosure& { return values[place]; }, bits));
        sizes[i] = AlgebraicSize::of(step.node, size_at(step.first), size_at(step.last));
        if (const auto integer = equal_integer(values.back(), sizes[i])) {
          values.back() = exactly(*integer, bits);
          sizes[i] = AlgebraicSize::of(*integer);
        }
      }
      result.contradicted = !narrow(values.back(), step) || result.contradicted;
    }
    return result;
  }

  std::mutex mutex_;
  std::shared_ptr<const Constants> cached_;
};

Evaluator::Evaluator(std::span<const Expr> roots, const std::vector<std::string>& variables,
                     std::span<const Fact> given)
    : tape_(std::make_shared<Tape>()) {
  std::vector<Expr> all(roots.begin(), roots.end());
  for (const Fact& fact : given) {
    all.push_back(fact.expr);
  }
  std::vector<Expr> nodes = evaluation_order(all);
  tape_->constant_count = static_cast<std::size_t>(
      std::stable_partition(nodes.begin(), nodes.end(), std::mem_fn(&Expr::is_constant)) -
      nodes.begin());

  std::unordered_map<Expr, std::size_t> places(nodes.size());
  std::vector<TapeStep>& steps = tape_->steps;
  for (const Expr& node : nodes) {
    TapeStep step{node};
    if (node.op() == Op::variable) {
      const auto side = std::find(variables.begin(), variables.end(), node.name());
      if (side == variables.end()) {
        throw std::invalid_argument("no value for the variable " + node.name());
      }
      step.first = static_cast<std::size_t>(side - variables.begin());
    } else if (const auto parts = node.parts(); !parts.empty() && node.op() != Op::binder) {
      step.first = places.at(parts.front());
      step.second = places.at(guard_of(node).value_or(parts[parts.size() / 2]));
      step.last = places.at(parts.back());
    }
    places.emplace(node, steps.size());
    steps.push_back(std::move(step));
  }
  for (const Expr& root : roots) {
    tape_->roots.push_back(places.at(root));
  }
  for (const Fact& fact : given) {
    TapeStep& step = steps[places.at(fact.expr)];
    step.signs = step.signs & fact.signs;
    step.known_defined = true;
  }
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (step->known_defined && !step->node.operands().empty()) {
      steps[step->first].known_defined = steps[step->last].known_defined = true;
    }
  }
}

std::vector<Enclosure> Evaluator::operator()(std::span<const Enclosure> box, Precision bits) const {
  const auto constants = tape_->constants(bits);
  const std::size_t offset = tape_->constant_count;
  std::vector<Enclosure> values;
  values.reserve(tape_->steps.size() - offset);
  const auto at = [&](std::size_t place) -> const Enclosure& {
    return place < offset ? constants->enclosures[place] : values[place - offset];
  };

  bool contradicted = constants->contradicted;
  for (std::size_t i = offset; i < tape_->steps.size() && !contradicted; ++i) {
    const TapeStep& step = tape_->steps[i];
    if (step.node.op() == Op::variable) {
      Enclosure& side = values.emplace_back(box[step.first]);
      side.signs = side.signs & side.value.signs();
    } else {
      values.push_back(enclose_parts(step, at, bits));
    }
    contradicted = !narrow(values.back(), step);
  }

  std::vector<Enclosure> results;
  results.reserve(tape_->roots.size());
  for (const std::size_t root : tape_->roots) {
    results.push_back(contradicted ? Enclosure{Interval::whole(bits), Signs::none} : at(root));
  }
  return results;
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

std::size_t Evaluator::size() const { return tape_->steps.size(); }

Enclosure enclose(const Expr& constant, Precision bits) {
  if (constant.is_number()) {
    return exactly(constant.number(), bits);
  }
  return Evaluator({&constant, 1}, {})(std::span<const Enclosure>(), bits).front();
}

}  // namespace proviso
