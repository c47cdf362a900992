#include "expr/shapes.hpp"

#include <array>

#include "expr/binder.hpp"
#include "expr/domain.hpp"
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

// That `gap`, which is about n up to n + reach, is never negative. A range may be too short to have
// such an n, and the body must then have values all the same.
Expr for_all_neighbours(const Variable& range, const Expr& body, int reach, const Expr& gap) {
  Variable starts = range;
  if (starts.upper) {
    starts.upper->value = starts.upper->value - reach;
  }
  Expr all = bind_variable(binders::forall, starts, truth_of(Fact{gap, Signs::nonnegative}));
  if (!range.lower || !range.upper) {
    return all;
  }
  const Expr defined = truth_of(Fact{body, Signs::any});
  return all_of(std::array{all, bind_variable(binders::forall, range, defined)});
}

Expr shifted_body(const Expr& body, const Variable& range, int shift) {
  const Expr n = Expr::variable(range.name);
  return substitute(body, {{n, n + shift}});
}

}  // namespace

Expr from_some_point(const Variable& range, const Expr& body) {
  const Variable later = onward_range(range, body);
  return bind_variable(binders::exists, range,
                       bind_variable(binders::forall, later, moved_body(body, range, later)));
}

Expr never_falls(const Variable& range, const Expr& body) {
  if (range.integer) {
    return for_all_neighbours(range, body, 1, shifted_body(body, range, 1) - body);
  }
  const Variable later = onward_range(range, body);
  const Expr rise = truth_of(Fact{moved_body(body, range, later) - body, Signs::nonnegative});
  return bind_variable(binders::forall, range, bind_variable(binders::forall, later, rise));
}

Expr below_its_chords(const Variable& range, const Expr& body) {
  if (range.integer) {
    return for_all_neighbours(
        range, body, 2, shifted_body(body, range, 2) - 2 * shifted_body(body, range, 1) + body);
  }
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

Expr lacks_truth(const Expr& quantifier) {
  const Variable range = range_of(quantifier, unused_name("x", {&quantifier, 1}));
  const Expr body = body_at(quantifier, Expr::variable(range.name));
  const Expr lack = lacks_value(body);
  const Expr open = is_binder(quantifier, binders::forall) ? body : negation(body);
  return lack == 0 ? lack
                   : all_of(std::array{
                         bind_variable(binders::exists, range, lack),
                         bind_variable(binders::forall, range, any_of(std::array{lack, open}))});
}

}  // namespace proviso
