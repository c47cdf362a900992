#include "expr/function.hpp"

#include <algorithm>
#include <array>

namespace proviso {

Expr slope_sum(const Slope& a, const Slope& b) { return a && b ? *a + *b : a ? *a : b.value(); }

Expr slope_difference(const Slope& a, const Slope& b) {
  return a && b ? *a - *b : a ? *a : -b.value();
}

Slope slope_times(const Expr& factor, const Slope& slope) {
  return slope ? Slope(factor * *slope) : std::nullopt;
}

Expr Function::operator()(const Expr& a) const { return Expr::apply(*this, {&a, 1}); }

Expr Function::operator()(const Expr& a, const Expr& b) const {
  return Expr::apply(*this, std::array{a, b});
}

const Function* find_function(std::string_view name) {
  for (const Function* function : all_functions()) {
    if (!name.empty() && (function->name == name || function->alias == name)) {
      return function;
    }
  }
  return nullptr;
}

const Law* find_law(std::string_view name) {
  for (const Function* function : all_functions()) {
    if (const auto law = std::ranges::find(function->laws, name, &Law::name);
        law != function->laws.end()) {
      return &*law;
    }
  }
  return nullptr;
}

std::optional<Rational> only_if(bool applies, const Rational& value) {
  return applies ? std::optional(value) : std::nullopt;
}

std::optional<Fact> domain_of(const Expr& node) {
  if (node.op() != Op::call || node.function().domain.allowed == Signs::any) {
    return std::nullopt;
  }
  return Fact{guard_of(node).value_or(node.operand()), node.function().domain.allowed};
}

std::optional<Expr> guard_of(const Expr& node) {
  if (node.op() != Op::call || node.function().domain.guard == nullptr) {
    return std::nullopt;
  }
  return node.function().domain.guard(node.operands().front(), node.operands().back());
}

bool is_smooth_call(const Expr& node) {
  return node.op() == Op::call && node.function().arity == 1 &&
         node.function().continuity == Function::Continuity::smooth;
}

bool has_corner(const Expr& node) {
  return node.op() == Op::call && node.function().branches != nullptr;
}

Branches branches_of(const Expr& node) {
  return node.function().branches(node.operands().front(), node.operands().back());
}

bool is_rounding(const Expr& node) {
  return node.op() == Op::call && node.function().rounding != Function::Rounding::none;
}

bool rounds_down(const Expr& node) {
  return node.op() == Op::call && node.function().rounding == Function::Rounding::down;
}

}  // namespace proviso
