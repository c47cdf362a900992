#include <ostream>

#include "expr/expr.hpp"
#include "number/decimal.hpp"

namespace proviso {
namespace {

// How tightly text binds. A leading minus ranks with sums, so it is bracketed after any operator.
enum Tightness { as_sum, as_product, as_power, as_atom };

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

void write_call(const char* name, std::span<const Expr> arguments, std::string& text) {
  text += name;
  const char* before = "(";
  for (const Expr& argument : arguments) {
    text += std::exchange(before, ", ");
    write(argument, as_sum, text);
  }
  text += ')';
}

void write_bare(const Expr& expr, std::string& text) {
  const auto infix = [&](Tightness left, const char* symbol, Tightness right) {
    write(expr.operand(0), left, text);
    text += symbol;
    write(expr.operand(1), right, text);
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
    default: return write_call(name_of(expr.op()), expr.operands(), text);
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
  write(expr, as_sum, text);
  return text;
}

std::ostream& operator<<(std::ostream& out, const Expr& expr) { return out << to_string(expr); }

}  // namespace proviso
