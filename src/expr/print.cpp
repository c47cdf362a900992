#include <ostream>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "expr/recurrence.hpp"
#include "number/decimal.hpp"

namespace proviso {
namespace {

// How tightly text binds. A leading minus ranks with sums, so it is bracketed after any operator.
enum Tightness {
  as_disjunction,
  as_conjunction,
  as_comparison,
  as_sum,
  as_product,
  as_power,
  as_atom
};

// A shared graph can stand for exponentially long text.
constexpr std::size_t max_text_length = 1 << 20;

bool is_square_root(const Expr& expr) {
  return expr.op() == Op::pow && expr.operand(1) == Expr(Rational(1, 2));
}

std::string number_text(const Rational& number) {
  const std::string fraction = number.to_string();
  const std::string decimal = to_exact_text(number);
  return decimal.size() < fraction.size() ? decimal : fraction;
}

Tightness tightness(const Expr& expr) {
  switch (expr.op()) {
    case Op::number:
      if (expr.number().sign() < 0) {
        return as_sum;
      }
      return number_text(expr.number()).find('/') == std::string::npos ? as_atom : as_product;
    case Op::any: return as_disjunction;
    case Op::all: return as_conjunction;
    case Op::truth: return as_comparison;
    case Op::neg:
    case Op::add:
    case Op::sub: return as_sum;
    case Op::mul:
    case Op::div: return as_product;
    case Op::pow: return is_square_root(expr) ? as_atom : as_power;
    default: return as_atom;
  }
}

void write(const Expr& expr, Tightness needed, std::string& text);

void write_call(const std::string& name, std::span<const Expr> arguments, std::string& text) {
  text += name;
  const char* before = "(";
  for (const Expr& argument : arguments) {
    text += std::exchange(before, ", ");
    write(argument, as_disjunction, text);
  }
  text += ')';
}

void write_comparison(const Comparison& comparison, std::string& text) {
  write(comparison.left, as_sum, text);
  text.append(" ").append(symbol_of(comparison.relation)).append(" ");
  write(comparison.right, as_sum, text);
}

void write_binder(const Expr& binder, std::string& text) {
  if (is_binder(binder, binders::recursive_function)) {
    text += name_of_function(binder);
    return;
  }
  if (is_function_call(binder)) {
    const FunctionCall call = call_in(binder);
    return write_call(to_string(call.function), call.arguments, text);
  }
  const std::string name =
      unused_name(binder.operation().binding.integer ? "i" : "x", {&binder, 1});
  const Variable range = range_of(binder, name);
  const auto write_end = [&](const std::optional<End>& end, const char* infinite) {
    text += end ? to_string(end->value) : infinite;
  };
  text.append(name_of(binder.operation())).append("(").append(name).append(" in ");
  text += range.integer ? "" : range.lower && !range.lower->open ? "[" : "(";
  write_end(range.lower, "-inf");
  text += range.integer ? ".." : ", ";
  write_end(range.upper, "inf");
  text += range.integer ? ", " : range.upper && !range.upper->open ? "], " : "), ";
  write(body_at(binder, Expr::variable(name)), as_disjunction, text);
  text += is_binder(binder, binders::root) ? " = 0)" : ")";
}

void write_bare(const Expr& expr, std::string& text) {
  const auto infix = [&](Tightness left, const char* symbol, Tightness right) {
    write(expr.parts().front(), left, text);
    text += symbol;
    write(expr.parts().back(), right, text);
  };
  switch (expr.op()) {
    case Op::number: text += number_text(expr.number()); return;
    case Op::variable: text += expr.name(); return;
    case Op::pi: text += "pi"; return;
    case Op::neg: text += '-'; return write(expr.operand(), as_product, text);
    case Op::add: return infix(as_sum, " + ", as_product);
    case Op::sub: return infix(as_sum, " - ", as_product);
    case Op::mul: return infix(as_product, "*", as_power);
    case Op::div: return infix(as_product, "/", as_power);
    case Op::pow:
      return is_square_root(expr) ? write_call("sqrt", expr.operands().first(1), text)
                                  : infix(as_atom, "^", as_atom);
    case Op::call:
    case Op::choice: return write_call(name_of(expr.operation()), expr.parts(), text);
    case Op::truth: return write_comparison(comparison_in(expr), text);
    case Op::all: return infix(as_conjunction, " and ", as_conjunction);
    case Op::any: return infix(as_disjunction, " or ", as_disjunction);
    case Op::binder: return write_binder(expr, text);
  }
}

void write(const Expr& expr, Tightness needed, std::string& text) {
  if (text.size() > max_text_length) {
    text += "...";
  } else if (tightness(expr) < needed) {
    write_call("", {&expr, 1}, text);
  } else {
    write_bare(expr, text);
  }
}

}  // namespace

std::string to_string(const Expr& expr) {
  std::string text;
  write(expr, as_disjunction, text);
  return text;
}

std::ostream& operator<<(std::ostream& out, const Expr& expr) { return out << to_string(expr); }

}  // namespace proviso
