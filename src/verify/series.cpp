#include "verify/series.hpp"

#include "verify/evaluate.hpp"
#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

Bounds share(std::size_t parts) { return reciprocal({static_cast<double>(parts)}); }

Series times(const Series& a, const Series& b, std::size_t order) {
  Series result{};
  for (std::size_t i = 0; i <= order; ++i) {
    for (std::size_t j = 0; i + j <= order && a[i].size() != 0; ++j) {
      result[i + j] = result[i + j] + a[i] * b[j];
    }
  }
  return result;
}

std::optional<Series> over(Series a, const Series& b, std::size_t order) {
  if (b[0].has_zero()) {
    return std::nullopt;
  }
  const Bounds inverse = reciprocal(b[0]);
  for (std::size_t k = 0; k <= order; ++k) {
    for (std::size_t j = 1; j <= k; ++j) {
      a[k] = a[k] - b[j] * a[k - j];
    }
    a[k] = a[k] * inverse;
  }
  return a;
}

// Twice the exponent of a power, if that is a small integer.
std::optional<int> halves_in(Expr e) {
  const Rational& n = e->b->number;
  if (e->op != Op::pow || !e->b->is_number() || n.below > 2 || n.bits() > 13) {
    return std::nullopt;
  }
  return static_cast<int>(n.above) * (n.is_integer() ? 2 : 1);
}

std::optional<Bounds> power_in_halves(Bounds a, int halves) {
  if ((halves < 0 && a.has_zero()) || (halves % 2 != 0 && a.low < 0)) {
    return std::nullopt;
  }
  return halves % 2 == 0 ? whole_power(a, halves / 2) : whole_power(square_root(a), halves);
}

}  // namespace

double coarsened(double x, double most, int direction) {
  if (!(most > 0x1p-800 && std::abs(x) < most * 0x1p50 && most < 0x1p800)) {
    return x;
  }
  const double grid = std::ldexp(1, std::ilogb(most));
  return direction * std::ceil(direction * x / grid) * grid;
}

bool Functions::is_unary(Expr e) {
  return e->op == Op::pow ? e->b->is_number() : e->op == Op::call && e->part_count() == 1;
}

const Functions::Outer& Functions::outer(Expr e) {
  if (!outers_.contains(e)) {
    const Expr x = variable("x");
    const Expr call = apply(*e, x, e->op == Op::pow ? e->b : x);
    const bool has_derivative = e->op == Op::pow || e->function->derivative != nullptr;
    outers_[e] = {call, has_derivative ? std::optional(derivative(call, x)) : std::nullopt};
  }
  return outers_[e];
}

std::optional<Bounds> Functions::values(Expr e, Bounds a, Bounds b, Bounds c) {
  spend(100);
  if (e->has_variable && is_unary(e)) {
    if (const std::optional<int> halves = halves_in(e)) {
      return power_in_halves(a, *halves);
    }
    // Slightly wider operands come up again, on other boxes.
    const double most = outer(e).derivative ? (a.high - a.low) / 32 : 0;
    b = c = a = {coarsened(a.low, std::min(most, std::abs(a.low) / 32), -1),
                 coarsened(a.high, std::min(most, std::abs(a.high) / 32), 1)};
    e = outer(e).call;
  }
  if (values_.size() > 100'000) {
    values_.clear();
  }
  const auto [entry, is_new] =
      values_.try_emplace({e, {a.low, a.high, b.low, b.high, c.low, c.high}});
  if (is_new) {
    Evaluator evaluator({}, e->has_variable ? bits_ : 2 * bits_);
    for (const auto& [part, range] : {std::pair(e->c, c), std::pair(e->b, b), std::pair(e->a, a)}) {
      if (part->has_variable) {
        evaluator.bind(part, interval_of(range, bits_));
      }
    }
    const Value& value = evaluator.value(e);
    entry->second = value.is_defined ? std::optional(bounds_of(value.interval)) : std::nullopt;
  }
  return entry->second;
}

std::optional<Series> Functions::derivatives(Expr e, Bounds x, std::size_t order) {
  spend(100 * order);
  Series result{};
  if (e->op == Op::pow) {
    // Entry k is binomial(p, k) x^(p - k).
    const Bounds p = values(e->b).value();
    const std::optional<int> halves = halves_in(e);
    const std::optional<Bounds> power = halves || x.low <= 0 ? std::nullopt : values(e, x);
    Bounds binomial{1};
    for (int k = 1; k <= static_cast<int>(order); ++k) {
      binomial = binomial * (p - Bounds{k - 1.0}) * share(static_cast<std::size_t>(k));
      if (binomial.size() == 0) {
        break;
      }
      const std::optional<Bounds> lower = power    ? *power * whole_power(x, -k)
                                          : halves ? power_in_halves(x, *halves - 2 * k)
                                                   : std::nullopt;
      if (!lower) {
        return std::nullopt;
      }
      result[static_cast<std::size_t>(k)] = binomial * *lower;
    }
    return result;
  }
  if (order == 0) {
    return result;
  }
  const std::optional<Expr> slope = outer(e).derivative;
  const std::optional<Series> slopes = slope ? series(*slope, x, order - 1) : std::nullopt;
  for (std::size_t k = 1; k <= order && slopes; ++k) {
    result[k] = (*slopes)[k - 1] * share(k);
  }
  return slopes ? std::optional(result) : std::nullopt;
}

std::optional<Series> Functions::series(Expr e, Bounds x, std::size_t order) {
  if (!e->has_variable) {
    const std::optional<Bounds> value = values(e);
    return value ? std::optional(Series{*value}) : std::nullopt;
  }
  if (e->op == Op::variable) {
    return Series{x, Bounds{1}};
  }
  if (e->op == Op::binder) {
    return std::nullopt;
  }
  std::optional<Series> a = series(e->a, x, order);
  const std::optional<Series> b = e->b == e->a ? a : series(e->b, x, order);
  if (!a || !b) {
    return std::nullopt;
  }
  if (e->op == Op::mul || e->op == Op::div) {
    return e->op == Op::mul ? times(*a, *b, order) : over(*a, *b, order);
  }
  Series result{};
  if (e->op == Op::add || e->op == Op::sub || e->op == Op::neg) {
    for (std::size_t k = 0; k <= order; ++k) {
      result[k] = (e->op == Op::neg ? Bounds{} : (*a)[k]) + (e->op == Op::add ? (*b)[k] : -(*b)[k]);
    }
    return result;
  }
  const std::optional<Bounds> value = is_unary(e) ? values(e, (*a)[0]) : std::nullopt;
  std::optional<Series> outside = value ? derivatives(e, (*a)[0], order) : std::nullopt;
  if (!outside) {
    return std::nullopt;
  }
  (*outside)[0] = *value;
  (*a)[0] = {};
  for (std::size_t k = order + 1; k-- > 0;) {
    result = times(*a, result, order - k);
    result[0] = (*outside)[k];
  }
  return result;
}

}  // namespace proviso::verify
