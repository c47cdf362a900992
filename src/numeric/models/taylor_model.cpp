#include "numeric/models/taylor_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "number/strict_doubles.hpp"

namespace proviso::numeric {
namespace {

// Products of two such sizes are far from overflow.
constexpr double largest_model = 0x1p500;
// A step of Taylor arithmetic on intervals takes about as long as this many multiplications.
constexpr std::int64_t series_work = 600;

double rounded_up(double bound) { return bound * (1 + rounding_share) + underflow_loss; }
double size_of(FastInterval a) { return abs(a).upper_double(); }
double midpoint_of(FastInterval a) { return a.lower_double() / 2 + a.upper_double() / 2; }
double distance_of(FastInterval a, double x) { return size_of(a - FastInterval::at(x)); }

// Taylor's remainder of degree n about c is h^n times the mean of f^(n)/n! at c + s h, where s has
// the density n (1 - s)^(n - 1). That lies mostly near 0, where the derivative is enclosed best.
// This bounds the mean, given its size at c; nothing if the function is not smooth on `range`.
std::optional<double> remainder_factor(const Expr& node, FastInterval range, double centre,
                                       double at_centre, std::size_t n, std::int64_t& work) {
  constexpr int most_halvings = 3;
  constexpr double close_enough = 1.5;
  const FastInterval c = FastInterval::at(centre);
  double total = 0;
  double weight_outside = 0;
  for (int halvings = 0;; ++halvings) {
    const double share = std::ldexp(1, -halvings);
    const FastInterval part = halvings == 0 ? range : c + (range - c) * FastInterval::at(share);
    const std::optional<Series> series = series_of(node, part, n);
    work += series_work;
    if (!series) {
      return std::nullopt;
    }
    const double most = size_of((*series)[n]);
    if (halvings == most_halvings || most <= close_enough * at_centre) {
      return total + (1 - weight_outside) * most;
    }
    double weight = 1;  // Exact, as it has few bits.
    for (std::size_t k = 0; k < n; ++k) {
      weight *= 1 - share / 2;
    }
    total += (weight - weight_outside) * most;
    weight_outside = weight;
  }
}

}  // namespace

FastInterval TaylorModel::values() const {
  return FastInterval::at(terms_[0]) + FastInterval::between(-radius_, radius_);
}

Coefficients TaylorModel::lower_bound(double sign, double caution) const {
  Coefficients result = terms_;
  for (double& term : result) {
    term *= sign;
  }
  result[0] -= rounded_up(caution * error_) + rounding_share * size_;
  return result;
}

void TaylorModel::finish(const Monomials& monomials, double error) {
  sizes_.fill(0);
  double moving = 0;
  for (std::size_t degree = 0; degree <= degree_; ++degree) {
    double total = 0;
    for (std::size_t m = monomials.start_of(degree); m < monomials.start_of(degree + 1); ++m) {
      total += std::abs(terms_[m]);
    }
    sizes_[degree] = rounded_up(total);
    moving += degree == 0 ? 0 : sizes_[degree];
  }
  size_ = rounded_up(sizes_[0] + moving);
  error_ = rounded_up(error);
  radius_ = rounded_up(moving + error_);
  if (!(size_ + error_ < largest_model)) {
    set_constant(FastInterval::whole());
  }
}

void TaylorModel::set_constant(FastInterval values) {
  const bool known = size_of(values) < largest_model;
  degree_ = 0;
  terms_.assign(1, known ? midpoint_of(values) : 0);
  sizes_ = {std::abs(terms_[0])};
  size_ = sizes_[0];
  radius_ = error_ =
      known ? distance_of(values, terms_[0]) : std::numeric_limits<double>::infinity();
}

void TaylorModel::set_variable(const Monomials& monomials, std::size_t variable,
                               FastInterval values) {
  degree_ = 1;
  terms_.assign(monomials.start_of(2), 0);
  terms_[0] = midpoint_of(values);
  terms_[1 + variable] = distance_of(values, terms_[0]);
  finish(monomials, 0);
}

void TaylorModel::set_sum(const Monomials& monomials, double sign_a, const TaylorModel& a,
                          double sign_b, const TaylorModel& b) {
  if (a.degree_ < b.degree_) {
    set_sum(monomials, sign_b, b, sign_a, a);
    return;
  }
  degree_ = a.degree_;
  terms_.resize(a.terms_.size());
  for (std::size_t m = 0; m < b.terms_.size(); ++m) {
    terms_[m] = sign_a * a.terms_[m] + sign_b * b.terms_[m];
  }
  for (std::size_t m = b.terms_.size(); m < terms_.size(); ++m) {
    terms_[m] = sign_a * a.terms_[m];
  }
  constexpr double one_rounding = 0x1p-51;
  finish(monomials, std::abs(sign_a) * a.error_ + std::abs(sign_b) * b.error_ +
                        one_rounding * (a.size_ + b.size_));
}

std::int64_t TaylorModel::set_product(const Monomials& monomials, const TaylorModel& a,
                                      const TaylorModel& b, std::size_t order) {
  if (a.degree_ > b.degree_) {
    return set_product(monomials, b, a, order);
  }
  degree_ = std::min(a.degree_ + b.degree_, order);
  terms_.assign(monomials.start_of(degree_ + 1), 0);
  std::size_t work = 2 * terms_.size();
  double dropped = 0;
  for (std::size_t degree = 0; degree <= a.degree_; ++degree) {
    const std::size_t kept = degree > order ? 0 : std::min(b.degree_, order - degree) + 1;
    for (std::size_t other = kept; other <= b.degree_; ++other) {
      dropped += a.sizes_[degree] * b.sizes_[other];
    }
    const std::size_t count = monomials.start_of(kept);
    const double* const factors = b.terms_.data();
    double* const sums = terms_.data();
    for (std::size_t m = monomials.start_of(degree); m < monomials.start_of(degree + 1); ++m) {
      if (const double factor = a.terms_[m]; factor != 0) {
        const std::uint8_t* const products = monomials.products(m).data();
        for (std::size_t j = 0; j < count; ++j) {
          sums[products[j]] += factor * factors[j];
        }
        work += count;
      }
    }
  }
  finish(monomials, dropped + a.error_ * (b.size_ + b.error_) + b.error_ * a.size_ +
                        rounding_share * a.size_ * b.size_);
  return static_cast<std::int64_t>(work);
}

std::optional<std::int64_t> TaylorModel::set_function(const Monomials& monomials, const Expr& node,
                                                      const TaylorModel& a, FastInterval range) {
  const std::size_t order = monomials.order();
  const double centre = a.terms_[0];
  range = hull(range, FastInterval::at(centre));
  std::int64_t work = series_work;
  const std::optional<Series> series = series_of(node, FastInterval::at(centre), order + 1);
  const std::optional<double> factor =
      series ? remainder_factor(node, range, centre, size_of((*series)[order + 1]), order + 1, work)
             : std::nullopt;
  if (!factor) {
    return std::nullopt;
  }
  TaylorModel step = a;
  step.terms_[0] = 0;
  step.finish(monomials, a.error_);
  // Horner's scheme. What is multiplied by `step` k more times needs k degrees less.
  TaylorModel product;
  TaylorModel coefficient;
  set_constant((*series)[order]);
  for (std::size_t k = order; k-- > 0;) {
    work += product.set_product(monomials, *this, step, order - k);
    coefficient.set_constant((*series)[k]);
    set_sum(monomials, 1, product, 1, coefficient);
  }
  const FastInterval offset = range - FastInterval::at(centre);
  const double power = size_of(integer_power(offset, static_cast<std::int64_t>(order + 1)));
  finish(monomials, error_ + rounded_up(*factor) * power);
  return work;
}

}  // namespace proviso::numeric
