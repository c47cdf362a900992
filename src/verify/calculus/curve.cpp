// Taylor arithmetic on intervals. The series of a call is the integral of its derivative's.

#include "verify/calculus/calculus.hpp"
#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

using Term = std::optional<Interval>;
constexpr std::size_t max_order_of_integral = 7;

Interval counted(std::size_t n) { return constant(static_cast<std::int64_t>(n)); }

}  // namespace

Curve::Curve(Evaluator outer, Expr f, Expr x)
    : outer_(std::move(outer)), on_piece_({}, 2), f_(f), x_(x) {
  for (const Expr part : needed_parts_of({f})) {
    if (!moves(part)) {
      outer_.value(part);
    }
  }
}

bool Curve::moves(Expr e) {
  if (!moves_.contains(e)) {
    moves_[e] = e == x_ || (!e->is_leaf() && (moves(e->a) || moves(e->b) || moves(e->c)));
  }
  return moves_[e];
}

const Value& Curve::move_to(const Value& piece, const Interval& step) {
  spend(100 * moves_.size());
  on_piece_ = outer_;
  on_piece_.bind(x_, piece);
  step_ = step;
  series_.clear();
  return on_piece_.value(f_);
}

Term Curve::term(Expr e, std::size_t k) {
  std::vector<Term>& known = series_[e];
  if (known.empty()) {
    const Value& value = on_piece_.value(e);
    known.push_back(value.is_defined ? Term(value.interval) : std::nullopt);
  }
  while (known.size() <= k && known.back()) {
    Term next = moves(e) ? next_term(e, known.size()) : Interval{};
    known.push_back(std::move(next));
  }
  return known[std::min(k, known.size() - 1)];
}

// The sum of a_j b_(k - j) from j = `from`, or of j a_j b_(k - j).
Term Curve::convolution(Expr a, Expr b, std::size_t from, std::size_t k, bool weighted) {
  if (!term(a, k) || !term(b, k - from)) {
    return std::nullopt;
  }
  Interval total;
  for (std::size_t j = from; j <= k; ++j) {
    const Interval& first = series_[a][j].value();
    const Interval& second = series_[b][k - j].value();
    if (signs_in(first) != zero && signs_in(second) != zero) {
      total = total + (weighted ? counted(j) * first : first) * second;
    }
  }
  return total;
}

Term Curve::by_chain_rule(Expr e, std::size_t k) {
  const bool is_power = e->op == Op::pow;
  Interval total;
  for (std::size_t i = 0; i < e->part_count(); ++i) {
    const Expr operand = i == 0 ? e->a : e->b;
    if (!moves(operand)) {
      continue;
    }
    const Expr partial = is_power ? (i == 0 ? e->b * e / e->a : e * log(e->a))
                                  : e->function->derivative(e, i == 0 ? Slope(1) : Slope(),
                                                            i == 0 ? Slope() : Slope(1));
    const Term share = convolution(operand, partial, 1, k, true);
    if (!share) {
      const bool is_continuous = is_power ? !moves(e->b) : is_continuous_call(e);
      return k == 1 && is_continuous && term(e->a, 1) && term(e->b, 1) ? Term(whole_line(2))
                                                                       : std::nullopt;
    }
    total = total + *share;
  }
  return total / counted(k);
}

Term Curve::of_binder(Expr e, std::size_t k) {
  if (e->binds("min") || e->binds("max")) {
    const Term slope = k == 1 ? slope_of_extremum(e, x_, on_piece_) : std::nullopt;
    return slope ? *slope * step_ : slope;
  }
  std::optional<Expr> derived;
  try {
    derived = e->binds("integral") ? leibniz_derivative(e, x_)
              : e->binds("root")   ? implicit_derivative(e, x_)
                                   : derivative(e, x_);
  } catch (const Wrong&) {
    return std::nullopt;
  }
  const Term slope =
      k <= max_order_of_integral || e->binds("root") ? term(*derived, k - 1) : std::nullopt;
  return slope ? *slope * step_ / counted(k) : slope;
}

Term Curve::next_term(Expr e, std::size_t k) {
  const auto joined = [](const Term& a, const Term& b, auto join) {
    return a && b ? Term(join(*a, *b)) : std::nullopt;
  };
  const Rational& n = e->b->number;
  switch (e->op) {
    case Op::variable: return k == 1 ? step_ : Interval{};
    case Op::binder: return of_binder(e, k);
    case Op::neg: return joined(Interval{}, term(e->a, k), std::minus<>());
    case Op::add: return joined(term(e->a, k), term(e->b, k), std::plus<>());
    case Op::sub: return joined(term(e->a, k), term(e->b, k), std::minus<>());
    case Op::mul: return convolution(e->a, e->b, 0, k);
    case Op::div:
      return joined(joined(term(e->a, k), convolution(e->b, e, 1, k), std::minus<>()),
                    term(e->b, 0), std::divides<>());
    case Op::pow:
      return e->b->is_number() && n.is_integer() && 1 < n && n.bits() < 32
                 ? convolution(pow(e->a, floor(n / 2)), pow(e->a, ceil(n / 2)), 0, k)
                 : by_chain_rule(e, k);
    case Op::choice: {
      const Signs test = on_piece_.value(e->a).signs;
      return test == positive ? term(e->b, k) : test == zero ? term(e->c, k) : std::nullopt;
    }
    default: break;
  }
  if (e->op != Op::call || e->function->derivative == nullptr) {
    return on_piece_.value(e).interval.is_point() ? Term(Interval{}) : std::nullopt;
  }
  if (e->function->branches == nullptr) {
    return by_chain_rule(e, k);
  }
  // On a single point that may be a corner, this holds the terms of either branch.
  const auto [gap, above, below] = e->function->branches(e->a, e->b);
  const bool is_point = on_piece_.value(x_).interval.is_point();
  const Signs side = on_piece_.value(gap).signs & (is_point ? any : nonzero);
  if (within(side, positive) || side == negative) {
    return term(side == negative ? below : above, k);
  }
  return k == 1 || is_point ? joined(term(above, k), term(below, k), hull) : std::nullopt;
}

}  // namespace proviso::verify
