#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "expr/expr.hpp"
#include "support/error.hpp"

namespace proviso {

/// The names that an expression may use besides the language's own, over which they win.
struct Vocabulary {
  std::map<std::string, Expr> values;
  /// Functions of one argument. An InputError that one throws without a position gets the call's.
  std::map<std::string, std::function<Expr(const Expr&)>> functions;
};

/// Reads one expression of the condition language, such as "1/(4m^2)". Errors count lines and
/// columns from `start`, the place of the text's first character (see start_of).
/// Throws InputError.
Expr read_expression(std::string_view text, const Position& start, const Vocabulary& names = {});

}  // namespace proviso
