#include "verify/binders.hpp"

#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

constexpr int max_unfolded_terms = 1000;

// Replaces each part of a body for which `replaced(part, depth)` gives something. The depth counts
// the binders within the body that are around the part.
template <typename Replaced>
Expr rebuilt(Expr body, Replaced replaced) {
  std::map<std::pair<Expr, int>, Expr> done;
  const auto visit = [&](const auto& self, Expr e, int depth) -> Expr {
    if (const std::optional<Expr> other = replaced(e, depth); other || e->is_leaf()) {
      return other.value_or(e);
    }
    if (const auto known = done.find({e, depth}); known != done.end()) {
      return known->second;
    }
    limit_memory(64 * done.size());
    spend(100);
    const std::array parts{self(self, e->a, depth), self(self, e->b, depth),
                           self(self, e->c, depth + (e->op == Op::binder ? 1 : 0))};
    const bool is_same = parts == std::array{e->a, e->b, e->c};
    return done[{e, depth}] = is_same ? e : apply(*e, parts[0], parts[1], parts[2]);
  };
  return visit(visit, body, 0);
}

// A binder can unfold within another, and then the variables of those around it move closer.
Expr opened(Expr body, Expr value) {
  return rebuilt(body, [&](Expr e, int depth) -> std::optional<Expr> {
    if (e->reach <= depth) {
      return e;
    }
    if (e->op != Op::bound) {
      return std::nullopt;
    }
    return e->reach == depth + 1 ? value : bound_variable(e->reach - 2);
  });
}

}  // namespace

const Binder* find_binder(std::string_view name) {
  static const std::vector<Binder> table = [] {
    std::vector<Binder> all;
    for (const auto rows : {quantifiers_binders, recurrences_binders, sums_binders,
                            integrals_binders, extrema_binders}) {
      std::ranges::copy(rows(), std::back_inserter(all));
    }
    return all;
  }();
  const auto found = std::ranges::find(table, name, &Binder::name);
  return found == table.end() ? nullptr : &*found;
}

Expr bind_variable(std::string_view name, const Over& over, Expr body) {
  const Binder& binder = *find_binder(name);
  if (binder.definition != nullptr) {
    return binder.definition(over, body);
  }
  const Range& range = over.range;
  RangeForm form{range.is_integer};
  for (const Side side : {lower, upper}) {
    form.limit[side] = !range.end[side]      ? RangeForm::infinite
                       : range.is_open[side] ? RangeForm::open
                                             : RangeForm::closed;
  }
  const Expr closed = rebuilt(body, [&](Expr e, int depth) {
    return e == over.x ? std::optional(bound_variable(depth)) : std::nullopt;
  });
  return apply({binder, form}, range.end[lower].value_or(0), range.end[upper].value_or(0), closed);
}

Over range_of(Expr node, Expr x) {
  Range range{.is_integer = node->form.is_integer};
  for (const Side side : {lower, upper}) {
    if (node->form.limit[side] != RangeForm::infinite) {
      range.end[side] = side == lower ? node->a : node->b;
    }
    range.is_open[side] = node->form.limit[side] == RangeForm::open;
  }
  return {x, range};
}

Expr body_at(Expr node, Expr value) { return opened(node->c, value); }

Expr unused_variable(const std::vector<Expr>& others) {
  std::string name = "@";
  while (contains(others, variable(name))) {
    name += '\'';
  }
  return variable(name);
}

std::optional<Expr> fold_binder(const Operation& op, Expr low, Expr high, Expr body) {
  if (op.binder->takes_formula && !is_formula(body)) {
    return apply(op, low, high, apply({Op::compare, positive}, body));
  }
  if (op.binder->combine == nullptr ||
      op.form != RangeForm{true, {RangeForm::closed, RangeForm::closed}} || !low->is_number() ||
      !high->is_number()) {
    return std::nullopt;
  }
  const Rational first = ceil(low->number);
  const Rational last = floor(high->number);
  if (!(last - first < max_unfolded_terms)) {
    return std::nullopt;
  }
  std::vector<Expr> terms;
  for (Rational index = first; !(last < index); index = index + 1) {
    terms.push_back(opened(body, index));
  }
  return op.binder->combine(terms);
}

}  // namespace proviso::verify
