// Evaluates calls of recursive functions: with memory, on a stack of its own, and exactly for as
// long as the fractions stay short. The checker's verify/recurrence_values.cpp must be as sharp.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <variant>

#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/recurrence.hpp"

namespace proviso {
namespace {

/// Lower precisions share the calls that are remembered at this one.
constexpr Precision least_call_precision = 256;
constexpr Precision exact_call_precision = 8192;
/// Bounds the memory that long numbers take.
constexpr std::int64_t most_remembered_bits = std::int64_t{1} << 29;
/// A call with variables is only being sampled, and gets this fraction of the limits.
constexpr std::int64_t sampling_thrift = 32;
/// After a chain of this many calls, its length is estimated.
constexpr std::size_t telling_chain = 1000;
/// A sum over more new calls than this would pass the limit on operations.
constexpr std::size_t most_awaited_calls = 2500;
/// An operation on intervals, in operations on short fractions.
constexpr std::int64_t interval_operations = 8;
constexpr std::int64_t operations_per_work_unit = 3;

using Datum = std::variant<Rational, Interval>;
using Data = std::vector<Datum>;

struct DataHash {
  std::size_t operator()(const Data& data) const {
    std::size_t hash = 0;
    for (const Datum& datum : data) {
      const auto* exact = std::get_if<Rational>(&datum);
      hash = hash * 1'000'003 + (exact != nullptr
                                     ? exact->hash()
                                     : std::hash<double>()(std::get<1>(datum).lower_double()));
    }
    return hash;
  }
};

struct SameData {
  bool operator()(const Data& a, const Data& b) const {
    return std::ranges::equal(a, b, [](const Datum& x, const Datum& y) {
      if (x.index() != y.index() || x.index() == 0) {
        return x.index() == y.index() && std::get<0>(x) == std::get<0>(y);
      }
      return std::get<1>(x).contains(std::get<1>(y)) && std::get<1>(y).contains(std::get<1>(x));
    });
  }
};

/// The calls of one function, for one precision and one set of values of its free variables.
struct CallTable {
  struct Entry {
    std::optional<Datum> value;
    bool is_started = false;
    /// The least thrift with which it was given up.
    std::int64_t hopeless_at = sampling_thrift + 1;
  };
  Expr function;
  std::unordered_map<Data, Entry, DataHash, SameData> calls{};
};

struct CallMemory {
  std::unordered_map<Expr, std::unordered_map<Data, CallTable, DataHash, SameData>> tables;
  std::int64_t calls = 0;
  std::int64_t bits = 0;
};
thread_local CallMemory call_memory;
thread_local std::int64_t call_operations = 0;
thread_local int open_evaluations = 0;
/// The calls without variables that lie past a limit. No other precision would help.
thread_local std::unordered_set<Expr> overlong_calls;

/// The value may be missing, or lies past a limit.
struct NotEvaluated {
  bool is_past_limit = false;
};

class CallEvaluation {
 public:
  CallEvaluation(std::map<std::string, Datum> variables, Precision bits)
      : variables_(std::move(variables)),
        bits_(std::max(bits, least_call_precision)),
        thrift_(variables_.empty() ? 1 : sampling_thrift) {
    if (open_evaluations++ == 0 &&
        (call_memory.calls > max_recursive_calls || call_memory.bits > most_remembered_bits / 2)) {
      call_memory = {};
    }
  }
  CallEvaluation(const CallEvaluation&) = delete;
  CallEvaluation& operator=(const CallEvaluation&) = delete;
  ~CallEvaluation() {
    --open_evaluations;
    for (const Awaited& call : awaited_) {
      call.entry->second.is_started = false;
    }
  }

  std::optional<Datum> operator()(const Expr& node) {
    if (overlong_calls.contains(node)) {
      return std::nullopt;
    }
    try {
      for (;; finish_awaited()) {
        scope_.clear();
        self_ = nullptr;
        if (std::optional<Datum> result = value(node)) {
          return result;
        }
      }
    } catch (const NotEvaluated& failure) {
      if (failure.is_past_limit && node.is_constant()) {
        overlong_calls.insert(node);
      }
      if (!awaited_.empty()) {
        awaited_.front().entry->second.hopeless_at = thrift_;
      }
      return std::nullopt;
    }
  }

  [[nodiscard]] Enclosure enclosure_of(const Datum& datum) const {
    const auto* exact = std::get_if<Rational>(&datum);
    const Interval values = exact != nullptr ? Interval(*exact, bits_) : std::get<1>(datum);
    return {values, values.signs(), Defined::everywhere, exact != nullptr && exact->is_integer()};
  }

  static Datum datum_of(const Interval& values) {
    const std::optional<Rational> lower = values.is_point() ? values.lower() : std::nullopt;
    return lower && lower == values.upper() && lower->bits() <= std::int64_t{2} * values.precision()
               ? Datum(*lower)
               : Datum(values);
  }

 private:
  /// Nothing while a call that it needs is awaited.
  using Result = std::optional<Datum>;
  struct Awaited {
    CallTable* table;
    std::pair<const Data, CallTable::Entry>* entry;
  };

  static void insist(bool condition) {
    if (!condition) {
      throw NotEvaluated{};
    }
  }

  static void limit(bool is_within) {
    if (!is_within) {
      throw NotEvaluated{true};
    }
  }

  void count(std::int64_t operations) {
    call_operations += operations;
    limit((operations_ += operations) <= max_recursive_operations / thrift_);
  }

  // A body is evaluated again once the calls that it waits for are known.
  void finish_awaited() {
    while (!awaited_.empty()) {
      const Awaited call = awaited_.back();
      CallTable::Entry& entry = call.entry->second;
      const std::size_t waiting = awaited_.size();
      if (!entry.value) {
        self_ = call.table;
        scope_.assign(1, Rational(0));
        scope_.insert(scope_.end(), call.entry->first.begin(), call.entry->first.end());
        const Expr* body = &self_->function.parts().back();
        for (std::size_t i = 1; i < scope_.size(); ++i) {
          body = &body->parts().back();
        }
        entry.is_started = true;
        entry.value = value(*body);
      }
      if (entry.value) {
        awaited_.pop_back();
        const auto* exact = std::get_if<Rational>(&*entry.value);
        call_memory.bits += 2 * (exact != nullptr ? exact->bits() : bits_);
        limit(call_memory.bits <= most_remembered_bits);
      } else if (++unfinished_ % telling_chain == 0) {
        limit(!seems_endless(awaited_.front(), call));
      }
      limit(awaited_.size() <= waiting + most_awaited_calls);
    }
  }

  // Whether some arguments fall, and none of them would come to rest at 0 within the limit.
  [[nodiscard]] bool seems_endless(const Awaited& first, const Awaited& last) const {
    bool all_far = false;
    for (std::size_t i = 0; first.table == last.table && i < first.entry->first.size(); ++i) {
      const auto* from = std::get_if<Rational>(&first.entry->first[i]);
      const auto* to = std::get_if<Rational>(&last.entry->first[i]);
      if (from != nullptr && to != nullptr && *to < *from) {
        if (*to >= 0 && *from * unfinished_ <= (*from - *to) * (max_recursive_calls / thrift_)) {
          return false;
        }
        all_far = true;
      }
    }
    return all_far;
  }

  Result value(const Expr& node) {
    count(1);
    switch (node.op()) {
      case Op::number: return node.number();
      case Op::variable: return value_of_variable(node.name());
      case Op::pi: return Interval::pi(bits_);
      case Op::binder: return is_function_call(node) ? value_of_call(node) : value_of_binder(node);
      default: break;
    }
    const std::span<const Expr> parts = node.parts();
    const Result first = value(parts.front());
    if (is_strict(node.op())) {
      const Result last = parts.size() == 1 ? first : value(parts.back());
      return first && last ? Result(value_of_operation(node, *first, *last)) : std::nullopt;
    }
    if (!first) {
      return std::nullopt;
    }
    const bool holds =
        has_signs(*first, node.op() == Op::truth ? node.operation().signs : Signs::positive);
    if (node.op() == Op::choice) {
      return value(parts[holds ? 1 : 2]);
    }
    return node.op() == Op::truth || holds == (node.op() == Op::any) ? Rational(holds ? 1 : 0)
                                                                     : value(parts.back());
  }

  static bool has_signs(const Datum& datum, Signs wanted) {
    const auto* exact = std::get_if<Rational>(&datum);
    const Signs signs = exact != nullptr ? signs_of(exact->sign()) : std::get<1>(datum).signs();
    insist(within(signs, wanted) || !overlap(signs, wanted));
    return within(signs, wanted);
  }

  const Datum& value_of_variable(const std::string& name) {
    const std::optional<int> index = bound_index(name);
    return index ? scope_.at(scope_.size() - 1 - static_cast<std::size_t>(*index))
                 : variables_.at(name);
  }

  static std::optional<Rational> exactly(const Expr& node, const Rational& a, const Rational& b) {
    switch (node.op()) {
      case Op::neg: return -a;
      case Op::add: return a + b;
      case Op::sub: return a - b;
      case Op::mul: return a * b;
      case Op::div: return b.is_zero() ? std::nullopt : std::optional(a / b);
      case Op::call:
        return node.function().exact != nullptr ? node.function().exact(a, b) : std::nullopt;
      default: break;
    }
    const Expr power = pow(Expr(a), Expr(b));
    return power.is_number() ? std::optional(power.number()) : std::nullopt;
  }

  Datum value_of_operation(const Expr& node, const Datum& a, const Datum& b) {
    if (a.index() == 0 && b.index() == 0) {
      if (std::optional<Rational> exact = exactly(node, std::get<0>(a), std::get<0>(b))) {
        const std::int64_t size = exact->bits();
        count(size / 128);
        return size <= std::int64_t{2} * bits_ ? Datum(*std::move(exact))
                                               : Datum(Interval(*exact, bits_));
      }
    }
    if (const std::optional<Rational> exponent = whole_logarithm(node)) {
      return *exponent;
    }
    count(interval_operations * enclosure_cost(node) * bits_ / least_call_precision / 2);
    // An exact exponent is named, as a negative base has only some powers.
    const Expr x = Expr::variable("x");
    const Expr y = node.op() == Op::pow && b.index() == 0 ? std::get<0>(b) : Expr::variable("y");
    const std::array sides{enclosure_of(a), enclosure_of(b)};
    Enclosure result{Interval()};
    if (node.op() == Op::pow || guard_of(node)) {
      const std::array operands{x, y};
      const Expr alone =
          Expr::apply(node.operation(), std::span(operands).first(node.parts().size()));
      result = Evaluator({&alone, 1}, {"x", "y"})(sides, bits_).front();
    } else {
      result = enclose_step(node, sides[0], sides[1]);
    }
    insist(result.defined == Defined::everywhere);
    return datum_of(result.value);
  }

  // No interval shows that log(8)/log(2) is 3.
  std::optional<Rational> whole_logarithm(const Expr& node) {
    if (node.op() != Op::div || !node.operand(0).calls(fn::log) ||
        !node.operand(1).calls(fn::log) || !node.operand(1).operand().is_number()) {
      return std::nullopt;
    }
    const Datum operand = value(node.operand(0).operand()).value();
    const Expr ratio =
        operand.index() == 0 ? log(Expr(std::get<0>(operand))) / node.operand(1) : node;
    return ratio.is_number() ? std::optional(ratio.number()) : std::nullopt;
  }

  Result value_of_binder(const Expr& node) {
    const Binding& binding = node.operation().binding;
    if (node.is_constant() && binding.binder->combine == nullptr) {
      const Enclosure result = enclose(node, bits_);
      insist(result.defined == Defined::everywhere);
      return datum_of(result.value);
    }
    insist(binding.binder->combine != nullptr && binding.integer &&
           binding.lower == Binding::Limit::closed && binding.upper == Binding::Limit::closed);
    const Result lower = value(node.parts()[0]);
    const Result upper = value(node.parts()[1]);
    if (!lower || !upper) {
      return std::nullopt;
    }
    const Rational first = whole_part(*lower, fn::ceil);
    const Rational last = whole_part(*upper, fn::floor);
    insist(last - first < max_recursive_calls);
    if (first > last) {
      const std::optional<Expr> empty = binding.binder->combine({});
      insist(empty.has_value());
      return value(empty.value_or(0));
    }
    const Expr join =
        binding.binder->combine(std::array{Expr::variable("x"), Expr::variable("y")}).value();
    Result total;
    bool is_complete = true;
    for (Rational index = last; index >= first; index -= 1) {
      scope_.emplace_back(index);
      const Result term = value(node.parts()[2]);
      scope_.pop_back();
      is_complete = is_complete && term;
      if (is_complete) {
        total = total ? joined(join, *term, *total) : term;
      }
    }
    return is_complete ? total : std::nullopt;
  }

  Rational whole_part(const Datum& end, const Function& rounding) {
    const Datum whole = value_of_operation(rounding(Expr::pi()), end, end);
    insist(whole.index() == 0);
    return std::get<0>(whole);
  }

  Datum joined(const Expr& join, const Datum& a, const Datum& b) {
    if (is_strict(join.op())) {
      return value_of_operation(join, a, b);
    }
    return has_signs(a, Signs::positive) == (join.op() == Op::any) ? a : b;
  }

  Result value_of_call(const Expr& node) {
    const std::size_t depth = scope_.size();
    Data arguments;
    bool is_complete = true;
    const Expr* head = &node;
    for (; is_function_call(*head); head = &head->parts().back()) {
      Result argument = value(head->parts().front());
      is_complete = is_complete && argument;
      insist(!argument || argument->index() == 0 ||
             std::isfinite(abs(std::get<1>(*argument)).upper_double()));
      arguments.insert(arguments.begin(), std::move(argument).value_or(Rational(0)));
      scope_.emplace_back(Rational(0));
    }
    CallTable& table = table_of(*head);
    scope_.resize(depth);
    if (!is_complete) {
      return std::nullopt;
    }
    const auto [entry, is_new] = table.calls.try_emplace(std::move(arguments));
    if (is_new) {
      ++call_memory.calls;
      limit(++calls_ <= max_recursive_calls / thrift_);
      insist(entry->first.size() == arity_of(table.function));
    }
    if (!entry->second.value) {
      insist(!entry->second.is_started && thrift_ < entry->second.hopeless_at);
      awaited_.push_back({&table, &*entry});
    }
    return entry->second.value;
  }

  CallTable& table_of(const Expr& head) {
    if (head.op() == Op::variable) {
      insist(self_ != nullptr && bound_index(head.name()) == std::ssize(scope_) - 1);
      return *self_;
    }
    insist(is_binder(head, binders::recursive_function));
    Data context{Rational(bits_)};
    for (const std::string& name : head.variables()) {
      insist(!bound_index(name));
      context.push_back(variables_.at(name));
    }
    return call_memory.tables[head].try_emplace(std::move(context), CallTable{head}).first->second;
  }

  std::map<std::string, Datum> variables_;
  Precision bits_;
  std::int64_t thrift_;
  /// The values of the bound variables, innermost last. The first stands for `self_`.
  Data scope_;
  CallTable* self_ = nullptr;
  std::vector<Awaited> awaited_;
  std::int64_t calls_ = 0;
  std::int64_t operations_ = 0;
  std::size_t unfinished_ = 0;
};

}  // namespace

Enclosure enclose_function_call(const Expr& node, std::span<const Enclosure> variables,
                                Precision bits) {
  Enclosure unknown{Interval::whole(bits), Signs::any, Defined::perhaps};
  std::map<std::string, Datum> values;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    // On a range of integers the recursion would be followed far, and to no end.
    if (variables[i].defined != Defined::everywhere ||
        (variables[i].integer && !variables[i].value.is_point())) {
      return unknown;
    }
    values.emplace(node.variables()[i], CallEvaluation::datum_of(variables[i].value));
  }
  CallEvaluation evaluation(std::move(values), bits);
  const std::optional<Datum> result = evaluation(node);
  return result ? evaluation.enclosure_of(*result) : unknown;
}

std::optional<Rational> exact_value_of_call(const Expr& node) {
  if (!is_function_call(node) || !node.is_constant()) {
    return std::nullopt;
  }
  for (const Precision bits : {least_call_precision, exact_call_precision}) {
    const std::optional<Datum> result = CallEvaluation({}, bits)(node);
    if (!result || result->index() == 0) {
      return result ? std::optional(std::get<0>(*result)) : std::nullopt;
    }
  }
  return std::nullopt;
}

Expr with_calls_evaluated(const Expr& expr) {
  Substitution values;
  for (const Expr& node : expr.binder_depth() > 0 ? all_parts(expr) : std::vector<Expr>()) {
    if (const std::optional<Rational> exact = exact_value_of_call(node)) {
      values.emplace_back(node, *exact);
    }
  }
  return values.empty() ? expr : substitute(expr, values);
}

std::int64_t recursive_work_done() { return call_operations / operations_per_work_unit; }

bool met_recursive_limit() { return !overlong_calls.empty(); }

void forget_recursive_calls() {
  if (open_evaluations == 0) {
    call_memory = {};
    overlong_calls.clear();
  }
}

}  // namespace proviso
