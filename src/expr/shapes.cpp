#include "expr/shapes.hpp"

#include <array>

#include "expr/binder.hpp"
#include "expr/logic.hpp"

namespace proviso {
namespace {

// The part of `range` from its variable on, for a new variable.
Variable onward_range(const Variable& range, const Expr& body) {
  const Expr from = Expr::variable(range.name);
  const std::array others{from, body, range.upper.value_or(End{}).value};
  return {unused_name(range.name, others), range.integer, End{from}, range.upper, {}};
}

Expr moved_body(const Expr& body, const Variable& from, const Variable& to) {
  return substitute(body, {{Expr::variable(from.name), Expr::variable(to.name)}});
}

}  // namespace

Expr from_some_point(const Variable& range, const Expr& body) {
  const Variable later = onward_range(range, body);
  return bind_variable(binders::exists, range,
                       bind_variable(binders::forall, later, moved_body(body, range, later)));
}

Expr never_falls(const Variable& range, const Expr& body) {
  const Variable later = onward_range(range, body);
  const Expr rise = truth_of(Fact{moved_body(body, range, later) - body, Signs::nonnegative});
  return bind_variable(binders::forall, range, bind_variable(binders::forall, later, rise));
}

Expr below_its_chords(const Variable& range, const Expr& body) {
  const Variable middle = onward_range(range, body);
  const Variable last = onward_range(middle, body + Expr::variable(range.name));
  const Expr x = Expr::variable(range.name);
  const Expr y = Expr::variable(middle.name);
  const Expr z = Expr::variable(last.name);
  const Expr gap = (z - y) * body + (y - x) * moved_body(body, range, last) -
                   (z - x) * moved_body(body, range, middle);
  const Expr inner = bind_variable(binders::forall, last, truth_of(Fact{gap, Signs::nonnegative}));
  return bind_variable(binders::forall, range, bind_variable(binders::forall, middle, inner));
}

}  // namespace proviso
