#include "expr/binder.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "expr/logic.hpp"
#include "support/invariant.hpp"

namespace proviso {
namespace {

using Limit = Binding::Limit;

Limit limit_of(const std::optional<End>& end) {
  return !end ? Limit::infinite : end->open ? Limit::open : Limit::closed;
}

std::optional<End> end_with(Limit limit, const Expr& value) {
  return limit == Limit::infinite ? std::nullopt : std::optional(End{value, limit == Limit::open});
}

Expr bound_variable(int index) { return Expr::variable("#" + std::to_string(index)); }

/// Replaces variables in a body by `replaced(name, depth)`, where that gives something. The depth
/// counts the binders within the body that are around the variable.
template <typename Replaced>
class Renaming {
 public:
  explicit Renaming(Replaced replaced) : replaced_(std::move(replaced)) {}

  Expr operator()(const Expr& expr, int depth = 0) {
    const auto changes = [&](const std::string& name) {
      return replaced_(name, depth).has_value();
    };
    if (std::ranges::none_of(expr.variables(), changes)) {
      return expr;
    }
    if (expr.op() == Op::variable) {
      return replaced_(expr.name(), depth).value_or(expr);
    }
    if (const auto known = done_[depth].find(expr); known != done_[depth].end()) {
      return known->second;
    }
    std::vector<Expr> parts;
    for (const Expr& part : expr.parts()) {
      const bool is_body = expr.op() == Op::binder && parts.size() == 2;
      parts.push_back((*this)(part, depth + (is_body ? 1 : 0)));
    }
    return done_[depth][expr] = Expr::apply(expr.operation(), parts);
  }

 private:
  Replaced replaced_;
  std::unordered_map<int, std::unordered_map<Expr, Expr>> done_;
};

Expr closed_body(const Expr& body, const std::string& variable) {
  return Renaming([&](const std::string& name, int depth) {
    return name == variable ? std::optional(bound_variable(depth)) : std::nullopt;
  })(body);
}

// A binder can unfold within another, and then the variables of those around it move closer.
Expr opened_body(const Expr& body, const Expr& value) {
  return Renaming([&](const std::string& name, int depth) -> std::optional<Expr> {
    const int index = bound_index(name).value_or(-1);
    if (index < depth) {
      return std::nullopt;
    }
    return index == depth ? value : bound_variable(index - 1);
  })(body);
}

}  // namespace

const Binder* find_binder(std::string_view name) {
  const auto all = all_binders();
  const auto found = std::ranges::find(all, name, &Binder::name);
  return found == all.end() ? nullptr : *found;
}

Expr bind_variable(const Binder& binder, const Variable& range, const Expr& body) {
  const Binding binding{&binder, range.integer, limit_of(range.lower), limit_of(range.upper)};
  invariant(range.values.empty() &&
                (!range.integer || (binding.lower != Limit::open && binding.upper != Limit::open)),
            "a binder's range is an interval, closed if it is of integers");
  if (binder.definition != nullptr) {
    return binder.definition(range, body);
  }
  return Expr::apply(Operation(binding),
                     std::array{range.lower.value_or(End{}).value,
                                range.upper.value_or(End{}).value, closed_body(body, range.name)});
}

Variable range_of(const Expr& binder, const std::string& name) {
  const Binding& binding = binder.operation().binding;
  return {name,
          binding.integer,
          end_with(binding.lower, binder.parts()[0]),
          end_with(binding.upper, binder.parts()[1]),
          {}};
}

Expr body_at(const Expr& binder, const Expr& value) {
  return opened_body(binder.parts().back(), value);
}

std::string unused_name(std::string stem, std::span<const Expr> others) {
  while (std::ranges::any_of(others, [&](const Expr& other) { return other.mentions(stem); })) {
    stem += '\'';
  }
  return stem;
}

std::optional<int> bound_index(const std::string& name) {
  const bool is_bound = name.size() > 1 && name[0] == '#' &&
                        name.find_first_not_of("0123456789", 1) == std::string::npos;
  return is_bound ? std::optional(std::stoi(name.substr(1))) : std::nullopt;
}

// The checker's verify/binders.cpp does the same.
std::optional<Expr> fold_binder(const Binding& binding, std::span<const Expr> parts) {
  const Expr& body = parts.back();
  if (binding.binder->takes_formula && !is_formula(body)) {
    return Expr::apply(Operation(binding), std::array{parts[0], parts[1], as_formula(body)});
  }
  if (binding.binder->combine == nullptr || !binding.integer || binding.lower != Limit::closed ||
      binding.upper != Limit::closed || !parts[0].is_number() || !parts[1].is_number()) {
    return std::nullopt;
  }
  const Rational first = ceil(parts[0].number());
  const Rational last = floor(parts[1].number());
  if (last - first >= max_unfolded_terms) {
    return std::nullopt;
  }
  std::vector<Expr> terms;
  for (Rational index = first; index <= last; index += 1) {
    terms.push_back(opened_body(body, index));
  }
  return binding.binder->combine(terms);
}

}  // namespace proviso
