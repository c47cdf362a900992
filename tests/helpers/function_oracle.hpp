#pragma once

// The C library's long double functions, found by name, so that a new record needs no new oracle.

#include <dlfcn.h>

#include <cmath>
#include <stdexcept>
#include <string>

#include "expr/function.hpp"
#include "helpers/random.hpp"

namespace proviso::testing {

/// Not finite where the function has no value.
inline long double oracle_value(const Function& function, long double a, long double b) {
  const std::string name(function.name);
  // The manual differs from C in these two.
  if (name == "mod") {
    return a - b * std::floor(a / b);
  }
  if (name == "atan2" && a == 0 && b == 0) {
    return NAN;
  }
  if (name == "factorial" || name == "binomial") {
    const long double k = name == "binomial" ? b : 0;
    return a < 0 || a != std::floor(a) || k != std::floor(k) ? NAN
           : name == "factorial"                             ? std::tgamma(a + 1)
           : k < 0 || k > a
               ? 0
               : std::round(std::tgamma(a + 1) / std::tgamma(k + 1) / std::tgamma(a - k + 1));
  }
  static void* const library = dlopen("libm.so.6", RTLD_NOW);
  for (const std::string& symbol : {name + "l", "f" + name + "l"}) {
    if (void* found = dlsym(library != nullptr ? library : RTLD_DEFAULT, symbol.c_str())) {
      return function.arity == 1
                 ? reinterpret_cast<long double (*)(long double)>(found)(a)
                 : reinterpret_cast<long double (*)(long double, long double)>(found)(a, b);
    }
  }
  throw std::runtime_error("the C library has no " + name);
}

/// The same for an expression in the variables a and b.
inline long double oracle_value(const Expr& expr, long double a, long double b) {
  if (expr.parts().empty()) {
    return expr.is_number()      ? expr.number().approximate()
           : expr.op() == Op::pi ? std::acos(-1.0L)
           : expr.name() == "a"  ? a
                                 : b;
  }
  const long double x = oracle_value(expr.operands().front(), a, b);
  const long double y = expr.operands().size() == 1 ? x : oracle_value(expr.operand(1), a, b);
  if (!std::isfinite(x) || !std::isfinite(y)) {
    return NAN;
  }
  switch (expr.op()) {
    case Op::neg: return -x;
    case Op::add: return x + y;
    case Op::sub: return x - y;
    case Op::mul: return x * y;
    case Op::div: return x / y;
    case Op::pow: return std::pow(x, y);
    default: return oracle_value(expr.function(), x, y);
  }
}

/// A fraction that a double holds exactly. Integers, where domains end and corners are, are common.
inline Rational random_operand(Random& random) {
  const std::int64_t size = random.one_in(2) ? 1 : 9;
  const std::int64_t below = random.one_in(3) ? 1 : 64;
  return {random.integer(-size * below, size * below), below};
}

/// Whether `value` is between the ends, but for the oracle's own rounding.
inline bool is_between(long double lower, long double value, long double upper) {
  const long double slack = 1e-15L * std::abs(value) + 1e-18L;
  return lower <= value + slack && value - slack <= upper;
}

}  // namespace proviso::testing
