#include "expr/binder.hpp"

#include <algorithm>
#include <array>

#include "expr/logic.hpp"
#include "support/invariant.hpp"

namespace proviso {
namespace {

using Limit = Binding::Limit;

template <Expr (*join)(std::span<const Expr>)>
std::optional<Expr> joined_terms(std::span<const Expr> terms) {
  return join(terms);
}

constexpr Binder binders[4] = {{"sum", joined_terms<sum>},
                               {"prod", joined_terms<product>},
                               {"forall", joined_terms<all_of>, &binders[3]},
                               {"exists", joined_terms<any_of>, &binders[2]}};

Limit limit_of(const std::optional<End>& end) {
  return !end ? Limit::infinite : end->open ? Limit::open : Limit::closed;
}

std::optional<End> end_with(Limit limit, const Expr& value) {
  return limit == Limit::infinite ? std::nullopt : std::optional(End{value, limit == Limit::open});
}

}  // namespace

const Binder* find_binder(std::string_view name) {
  const Binder* found = std::ranges::find(binders, name, &Binder::name);
  return found == std::end(binders) ? nullptr : found;
}

Expr bind_variable(const Binder& binder, const Variable& range, const Expr& body) {
  const Binding binding{&binder, range.integer, limit_of(range.lower), limit_of(range.upper)};
  invariant(range.values.empty() &&
                (!range.integer || (binding.lower != Limit::open && binding.upper != Limit::open)),
            "a binder's range is an interval, closed if it is of integers");
  const Expr bound = Expr::variable("#" + std::to_string(body.binder_depth() + 1));
  return Expr::apply(
      Operation(binding),
      std::array{bound, range.lower.value_or(End{}).value, range.upper.value_or(End{}).value,
                 substitute(body, {{Expr::variable(range.name), bound}})});
}

Variable range_of(const Expr& binder, const std::string& name) {
  const Binding& binding = binder.operation().binding;
  return {name,
          binding.integer,
          end_with(binding.lower, binder.parts()[1]),
          end_with(binding.upper, binder.parts()[2]),
          {}};
}

Expr body_at(const Expr& binder, const Expr& value) {
  return substitute(binder.parts().back(), {{binder.parts().front(), value}});
}

std::optional<Expr> unfolded(const Binding& binding, std::span<const Expr> parts) {
  if (!binding.integer || binding.lower != Limit::closed || binding.upper != Limit::closed ||
      !parts[1].is_number() || !parts[2].is_number()) {
    return std::nullopt;
  }
  const Rational first = ceil(parts[1].number());
  const Rational last = floor(parts[2].number());
  if (last - first >= max_unfolded_terms) {
    return std::nullopt;
  }
  std::vector<Expr> terms;
  for (Rational index = first; index <= last; index += 1) {
    terms.push_back(substitute(parts.back(), {{parts.front(), index}}));
  }
  return binding.binder->combine(terms);
}

}  // namespace proviso
