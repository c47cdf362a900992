// A function's series is the integral of its derivative's, and its record has that derivative as a
// formula. So no function needs a series of its own.

#include "numeric/models/series.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "numeric/calls.hpp"

namespace proviso::numeric {
namespace {

/// A function's derivative in the variable at place 0.
struct DerivativeTape {
  Tape tape;
  std::size_t root = 0;
  std::vector<FastEnclosure> constants;
  /// The call and the operations of its guard.
  Tape::Plan call;
  Tape::Plan plan;
};

const DerivativeTape* derivative_tape(const Function& function) {
  static const auto tapes = [] {
    std::unordered_map<const Function*, DerivativeTape> all;
    for (const Function* each : all_functions()) {
      if (each->arity == 1 && each->derivative != nullptr && each->definition == nullptr) {
        const std::vector<Expr> roots = call_and_partials(*each);
        const Tape tape(roots, {"a"});
        const std::size_t root = tape.place_of(roots[1]);
        all.emplace(
            each, DerivativeTape{
                      tape, root, enclosure_registers<FastInterval>(tape, FastInterval::bits),
                      tape.plan(std::array{tape.place_of(roots[0])}), tape.plan(std::array{root})});
      }
    }
    return all;
  }();
  const auto found = tapes.find(&function);
  return found == tapes.end() ? nullptr : &found->second;
}

FastInterval whole_number(std::size_t n) { return FastInterval::at(static_cast<double>(n)); }

Series series_product(const Series& a, const Series& b, std::size_t order) {
  Series result;
  for (std::size_t i = 0; i <= order; ++i) {
    for (std::size_t j = 0; i + j <= order && a[i].signs() != Signs::zero; ++j) {
      result[i + j] = result[i + j] + a[i] * b[j];
    }
  }
  return result;
}

std::optional<Series> series_quotient(const Series& a, const Series& b, std::size_t order) {
  if (overlap(b[0].signs(), Signs::zero)) {
    return std::nullopt;
  }
  Series result = a;
  for (std::size_t k = 0; k <= order; ++k) {
    for (std::size_t j = 1; j <= k; ++j) {
      result[k] = result[k] - b[j] * result[k - j];
    }
    result[k] = result[k] / b[0];
  }
  return result;
}

std::optional<Series> series_composition(const Expr& node, Series inner, std::size_t order) {
  const std::optional<Series> outer = series_of(node, inner[0], order);
  if (!outer || node.operand().op() == Op::variable) {
    return outer;
  }
  inner[0] = FastInterval();
  Series result;
  for (std::size_t k = order + 1; k-- > 0;) {
    result = series_product(inner, result, order - k);
    result[0] = (*outer)[k];
  }
  return result;
}

std::optional<Series> series_step(const Expr& node, const Series& a, const Series& b,
                                  std::size_t order) {
  if (node.op() == Op::mul) {
    return series_product(a, b, order);
  }
  if (node.op() == Op::div) {
    return series_quotient(a, b, order);
  }
  if (!is_field_operation(node.op())) {
    return is_unary_function(node) ? series_composition(node, a, order) : std::nullopt;
  }
  Series result;
  for (std::size_t k = 0; k <= order; ++k) {
    result[k] = node.op() == Op::neg ? -a[k] : node.op() == Op::add ? a[k] + b[k] : a[k] - b[k];
  }
  return result;
}

// Entry k is binomial(p, k) x^(p - k).
std::optional<Series> power_series(const Rational& p, FastInterval x, std::size_t order) {
  const bool natural = p.is_integer() && p.sign() >= 0;
  if (!natural && !within(x.signs(), p.is_integer() ? Signs::nonzero : Signs::positive)) {
    return std::nullopt;
  }
  const FastInterval exponent(p, FastInterval::bits);
  FastInterval binomial = FastInterval::at(1);
  Series result;
  for (std::size_t k = 0; k <= order && binomial.signs() != Signs::zero; ++k) {
    result[k] = binomial * pow(x, p - k);
    binomial = binomial * (exponent - whole_number(k)) / whole_number(k + 1);
  }
  return result;
}

}  // namespace

bool is_unary_function(const Expr& node) {
  return node.op() == Op::pow ? node.operand(1).is_number()
                              : node.op() == Op::call && node.function().arity == 1;
}

std::optional<Series> series_of(const Expr& node, FastInterval x, std::size_t order) {
  if (node.op() == Op::pow) {
    return power_series(node.operand(1).number(), x, order);
  }
  const DerivativeTape* derivative = derivative_tape(node.function());
  if (derivative == nullptr) {
    return std::nullopt;
  }
  const Tape& tape = derivative->tape;
  std::vector<FastEnclosure> values = derivative->constants;
  values[0] = {x, x.signs()};
  for (const std::size_t place : derivative->call) {
    values[place] = enclose_step(tape[place], values);
  }
  const FastEnclosure& value = values[derivative->call.back()];
  if (value.defined != Defined::everywhere) {
    return std::nullopt;
  }
  Series result;
  result[0] = value.value;
  if (order == 0) {
    return result;
  }
  std::vector<Series> parts(tape.size());
  parts[0][0] = x;
  parts[0][1] = FastInterval::at(1);
  for (std::size_t place = 1; place < tape.first_operation(); ++place) {
    parts[place][0] = values[place].value;
  }
  // A derivative that mentions the call itself, as that of exp does, yields one term at a time.
  const std::size_t call = derivative->call.back();
  const bool recurs = std::ranges::binary_search(derivative->plan, call);
  for (std::size_t known = 0; known < order;) {
    const std::size_t next = recurs ? known + 1 : order;
    for (const std::size_t place : derivative->plan) {
      const Tape::Step& step = tape[place];
      const std::optional<Series> part =
          place == call ? result
                        : series_step(step.node, parts[step.first], parts[step.last], next - 1);
      if (!part) {
        return std::nullopt;
      }
      parts[place] = *part;
    }
    for (; known < next; ++known) {
      result[known + 1] = parts[derivative->root][known] / whole_number(known + 1);
    }
  }
  return result;
}

}  // namespace proviso::numeric
