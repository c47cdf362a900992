// Evaluates calls of recursive functions, on a stack of its own. It gives up wherever a part may
// have no value, or a test is not decided.

#include <variant>

#include "verify/recurrence.hpp"

namespace proviso::verify {
namespace {

using Datum = std::variant<Rational, Interval>;
using Data = std::vector<Datum>;
/// Equal only for equal data.
using DataKey = std::vector<Integer>;

DataKey key_of(const Data& data) {
  DataKey key;
  for (const Datum& datum : data) {
    if (const auto* exact = std::get_if<Rational>(&datum)) {
      key.insert(key.end(), {exact->below, exact->above});
    } else {
      const auto& [low, high, bits] = std::get<Interval>(datum);
      key.insert(key.end(), {0, low.mantissa, low.exponent, high.mantissa, high.exponent});
    }
  }
  return key;
}

/// The values of one function by its arguments.
using CallTable = std::map<DataKey, Datum>;
/// By the function, and then by the precision and the values of its free variables.
thread_local std::map<Expr, std::map<DataKey, CallTable>> call_tables;
thread_local std::uint64_t call_bytes = 0;

struct NotEvaluated {};

void insist(bool condition) {
  if (!condition) {
    throw NotEvaluated{};
  }
}

class CallEvaluation {
 public:
  CallEvaluation(Evaluator& around, std::int64_t bits)
      : around_(around), bits_(std::max<std::int64_t>(bits, 256)) {}

  // A body is evaluated again once the calls that it waits for are known.
  Datum operator()(Expr node) {
    for (;;) {
      const std::size_t waiting = awaited_.size();
      current_ = waiting == 0 ? Call{} : awaited_.back();
      scope_ = current_.arguments;
      Expr body = waiting == 0 ? node : current_.function->c;
      for (std::size_t i = 0; i < scope_.size(); ++i, body = body->c) {
        insist(body->binds("function-argument"));
      }
      const Result result = value(body);
      if (result && waiting == 0) {
        return *result;
      }
      if (result) {
        const auto* exact = std::get_if<Rational>(&*result);
        limit_memory(call_bytes += 200 + (exact != nullptr ? exact->bits() : bits_) / 4);
        current_.table->emplace(key_of(current_.arguments), *result);
        awaited_.pop_back();
      }
    }
  }

 private:
  /// Nothing while a call that it needs is awaited.
  using Result = std::optional<Datum>;
  struct Call {
    Expr function{};
    CallTable* table = nullptr;
    Data arguments{};
  };

  [[nodiscard]] Datum datum_of(const Value& found) const {
    insist(found.is_defined);
    const auto& [mantissa, exponent] = found.interval.low;
    if (!found.interval.is_point() || std::abs(exponent) > 4 * bits_) {
      return Interval{found.interval.low, found.interval.high, bits_};
    }
    const Integer scale = raised(2, std::abs(exponent));
    return exponent < 0 ? Rational(mantissa, scale) : Rational(mantissa * scale, 1);
  }

  Result value(Expr e) {
    spend(60);
    if (e->op == Op::bound) {
      insist(e->reach <= std::ssize(scope_));
      return scope_[scope_.size() - static_cast<std::size_t>(e->reach)];
    }
    if (e->op == Op::binder) {
      return e->binds("function-call") ? value_of_call(e) : value_of_binder(e);
    }
    if (e->is_leaf()) {
      return e->is_number() ? e->number : value_of_closed(e);
    }
    Result a = value(e->a);
    if (e->is_strict()) {
      const Result b = e->a == e->b ? a : value(e->b);
      return a && b ? Result(value_of_operation(e, *a, *b)) : std::nullopt;
    }
    if (!a) {
      return a;
    }
    const bool holds = has_signs(*a, e->op == Op::compare ? e->signs : positive);
    if (e->op == Op::choice) {
      return value(holds ? e->b : e->c);
    }
    return e->op == Op::compare || holds == (e->op == Op::any) ? Rational(holds ? 1 : 0)
                                                               : value(e->b);
  }

  // For a variable or a constant. What is remembered may depend on no other fact of the goal.
  Datum value_of_closed(Expr e) {
    return datum_of(e->has_variable ? around_.value(e) : Evaluator({}, bits_).value(e));
  }

  [[nodiscard]] bool has_signs(const Datum& datum, Signs wanted) const {
    const auto* exact = std::get_if<Rational>(&datum);
    const Signs signs =
        signs_in(exact != nullptr ? constant(exact->sign()) : std::get<Interval>(datum));
    insist(within(signs, wanted) || (signs & wanted) == 0);
    return within(signs, wanted);
  }

  Datum value_of_operation(Expr e, const Datum& a, const Datum& b) {
    const auto* x = std::get_if<Rational>(&a);
    const auto* y = std::get_if<Rational>(&b);
    const auto kept = [&](const Rational& exact) {
      return exact.bits() <= 2 * bits_ ? Datum(exact) : Datum(around(exact, bits_));
    };
    if (x != nullptr && y != nullptr &&
        (e->op == Op::add || e->op == Op::sub || e->op == Op::mul)) {
      return kept(e->op == Op::add ? *x + *y : e->op == Op::sub ? *x - *y : *x * *y);
    }
    const ExprScope scope;
    Evaluator evaluator({}, bits_);
    const auto standing_for = [&](const Datum& datum, const char* name) {
      if (const auto* exact = std::get_if<Rational>(&datum)) {
        return Expr(*exact);
      }
      evaluator.bind(variable(name), std::get<Interval>(datum));
      return variable(name);
    };
    // No interval shows that log(8)/log(2) is 3, but the expression becomes that.
    if (e->op == Op::div && e->a->calls("log") && e->b->calls("log") && e->b->a->is_number()) {
      const Expr ratio = log(standing_for(value(e->a->a).value(), "z")) / e->b;
      if (ratio->is_number()) {
        return ratio->number;
      }
    }
    const Expr first = standing_for(a, "x");
    const Expr alone =
        apply(*e, first, e->a == e->b && e->part_count() == 1 ? first : standing_for(b, "y"));
    return alone->is_number() ? kept(alone->number) : datum_of(evaluator.value(alone));
  }

  Result value_of_binder(Expr e) {
    const auto combine = e->binder->combine;
    if (combine == nullptr && e->reach == 0 && !e->has_variable) {
      return value_of_closed(e);
    }
    insist(combine != nullptr &&
           e->form == RangeForm{true, {RangeForm::closed, RangeForm::closed}});
    const Result low = value(e->a);
    const Result high = value(e->b);
    if (!low || !high) {
      return std::nullopt;
    }
    const Datum first = value_of_operation(call("ceil", pi_constant()), *low, *low);
    const Datum last = value_of_operation(call("floor", pi_constant()), *high, *high);
    insist(first.index() == 0 && last.index() == 0);
    if (std::get<0>(last) < std::get<0>(first)) {
      insist(combine({}).has_value());
      return value(combine({}).value());
    }
    const Expr join = combine(std::array{variable("x"), variable("y")}).value();
    Result total;
    bool is_complete = true;
    for (Rational i = std::get<0>(last); !(i < std::get<0>(first)); i = i - 1) {
      scope_.emplace_back(i);
      const Result term = value(e->c);
      scope_.pop_back();
      is_complete = is_complete && term;
      if (is_complete && total && join->is_strict()) {
        total = value_of_operation(join, *term, *total);
      } else if (is_complete && (!total || has_signs(*term, positive) == (join->op == Op::any))) {
        total = term;
      }
    }
    return is_complete ? total : std::nullopt;
  }

  Result value_of_call(Expr e) {
    const std::size_t depth = scope_.size();
    Call called = {current_.function, current_.table};
    bool is_complete = true;
    for (; e->binds("function-call"); e = e->c) {
      const Result argument = value(e->a);
      is_complete = is_complete && argument;
      called.arguments.insert(called.arguments.begin(), argument.value_or(0));
      scope_.emplace_back(0);
    }
    if (e->op == Op::bound) {
      insist(called.table != nullptr && e->reach == std::ssize(scope_) + 1);
    } else {
      insist(e->binds("recursive-function") && e->reach == 0);
      called.function = e;
      called.table = &table_of(e);
    }
    scope_.resize(depth);
    if (!is_complete) {
      return std::nullopt;
    }
    spend(400);
    if (const auto known = called.table->find(key_of(called.arguments));
        known != called.table->end()) {
      return known->second;
    }
    awaited_.push_back(std::move(called));
    insist(awaited_.size() <= max_awaited);
    return std::nullopt;
  }

  CallTable& table_of(Expr function) {
    Data context{bits_};
    for (const Expr part : function->has_variable ? parts_of({function}) : std::vector<Expr>()) {
      if (part->op == Op::variable) {
        context.push_back(value_of_closed(part));
      }
    }
    return call_tables[function][key_of(context)];
  }

  static constexpr std::size_t max_awaited = 250'000;
  Evaluator& around_;
  std::int64_t bits_;
  /// The call whose body is being evaluated, and the values of the bound variables, innermost last.
  Call current_;
  Data scope_;
  std::vector<Call> awaited_;
};

}  // namespace

Value value_of_function_call(Expr node, Evaluator& around) {
  try {
    // On a range of integers the recursion would be followed far, and to no end.
    for (const Expr part : node->has_variable ? parts_of({node}) : std::vector<Expr>()) {
      insist(part->op != Op::variable || !around.value(part).is_integer ||
             around.value(part).interval.is_point());
    }
    const Datum result = CallEvaluation(around, around.bits())(node);
    const auto* exact = std::get_if<Rational>(&result);
    return exact == nullptr
               ? Value{std::get<Interval>(result)}
               : Value{verify::around(*exact, std::max<std::int64_t>(around.bits(), 256)), any,
                       exact->is_integer()};
  } catch (const NotEvaluated&) {
    return {whole_line(around.bits()), any, false, false};
  }
}

Rational exact_value_of_call(Expr node) {
  require(node->binds("function-call") && !node->has_variable, "the term is no constant call");
  try {
    for (const int bits : {256, 8192}) {
      Evaluator around({}, bits);
      if (const Datum result = CallEvaluation(around, bits)(node); result.index() == 0) {
        return std::get<Rational>(result);
      }
    }
  } catch (const NotEvaluated&) {
    throw Wrong("the call may have no value");
  }
  throw Wrong("the value of the call is no short fraction");
}

void forget_calls_from(std::size_t place) {
  while (!call_tables.empty() && call_tables.rbegin()->first.place >= place) {
    call_tables.erase(std::prev(call_tables.end()));
  }
  call_bytes = call_tables.empty() ? 0 : call_bytes;
}

}  // namespace proviso::verify
