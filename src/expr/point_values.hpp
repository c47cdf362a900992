#pragma once

#include <string>
#include <unordered_map>

#include "expr/expr.hpp"

namespace proviso {

/// The values of many variables, to be put into many expressions that each have few of them.
class PointValues {
 public:
  explicit PointValues(const Substitution& values) : values_(values.begin(), values.end()) {}

  Expr operator()(const Expr& expr) const {
    Substitution used;
    for (const std::string& name : expr.variables()) {
      if (const auto value = values_.find(Expr::variable(name)); value != values_.end()) {
        used.emplace_back(*value);
      }
    }
    return substitute(expr, used);
  }

 private:
  std::unordered_map<Expr, Expr> values_;
};

}  // namespace proviso
