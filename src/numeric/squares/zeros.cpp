// Where the claim vanishes to order k, every term of the identity does, as none is negative. So in
// a term w s^2, the polynomial s vanishes to order (k - order of w)/2 at least.

#include <algorithm>
#include <cmath>
#include <functional>

#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

using Point = std::vector<Rational>;

// The search for zeros looks at this many points, and zeros past so many rarely tell more.
constexpr double max_grid_points = 5000;
constexpr std::size_t max_zeros = 40;
// Zeros of higher order are left to the semidefinite program.
constexpr std::int64_t max_zero_order = 6;

// The Taylor coefficient at `point` that goes with `order`.
Rational taylor_coefficient(const Terms& terms, const Point& point, const Monomial& order) {
  Rational total;
  for (const auto& [monomial, coefficient] : terms) {
    Rational term = order.divides(monomial) ? coefficient : 0;
    for (std::size_t i = 0; i < point.size() && !term.is_zero(); ++i) {
      const int left = monomial.exponent(i) - order.exponent(i);
      for (int k = 1; k <= order.exponent(i); ++k) {
        term *= Rational(left + k, k);
      }
      if (left > 0) {
        term *= pow(point[i], left);
      }
    }
    total += term;
  }
  return total;
}

std::int64_t order_at(const Terms& terms, const Point& point, std::int64_t limit) {
  for (std::int64_t order = 0; order < limit; ++order) {
    for (const Monomial& monomial : monomials_of(point.size(), order)) {
      if (!taylor_coefficient(terms, point, monomial).is_zero()) {
        return order;
      }
    }
  }
  return limit;
}

/// A constraint, for a quick look at many points.
class RoughConstraint {
 public:
  RoughConstraint(const Polynomial& polynomial, bool is_equality) : is_equality_(is_equality) {
    for (const auto& [monomial, coefficient] : terms_of(polynomial)) {
      terms_.emplace_back(monomial, coefficient.approximate());
    }
  }

  [[nodiscard]] std::size_t size() const { return terms_.size(); }

  [[nodiscard]] bool seems_met(const std::vector<double>& point) const {
    double total = 0;
    double noise = 0;
    for (auto [monomial, term] : terms_) {
      for (std::size_t i = 0; i < point.size(); ++i) {
        for (int k = monomial.exponent(i); k > 0; --k) {
          term *= point[i];
        }
      }
      total += term;
      noise += 1e-13 * std::abs(term);
    }
    return total >= -noise && (!is_equality_ || total <= noise);
  }

 private:
  std::vector<std::pair<Monomial, double>> terms_;
  bool is_equality_;
};

// For each variable, the simplest values of a sign that it can have.
std::vector<std::vector<Rational>> grid_for(const PolynomialSystem& problem) {
  const auto count = static_cast<std::size_t>(
      std::pow(max_grid_points, 1 / static_cast<double>(problem.variables)));
  std::vector<std::vector<Rational>> grid(
      problem.variables,
      {0, 1, -1, 2, {1, 2}, 3, {1, 3}, -2, {1, 4}, 4, {2, 3}, {3, 2}, {-1, 2}, -3});
  for (std::size_t i = 0; i < grid.size(); ++i) {
    if (std::ranges::count(problem.inequalities, Polynomial::generator(i), &Inequality::value) >
        0) {
      std::erase_if(grid[i], [](const Rational& value) { return value.sign() < 0; });
    }
    grid[i].resize(std::min(count, grid[i].size()));
  }
  return grid;
}

// The zeros of a homogeneous problem are rays: this is the ray's point with largest entry 1 or -1.
Point on_unit_cube(Point point) {
  Rational largest;
  for (const Rational& value : point) {
    largest = std::max(largest, abs(value));
  }
  for (Rational& value : point) {
    value /= largest.is_zero() ? 1 : largest;
  }
  return point;
}

std::vector<Point> simple_zeros(const PolynomialSystem& problem, Budget& budget) {
  std::vector<RoughConstraint> constraints;
  constraints.reserve(problem.equalities.size() + problem.inequalities.size());
  for (const Polynomial& equality : problem.equalities) {
    constraints.emplace_back(equality, true);
  }
  for (const Inequality& inequality : problem.inequalities) {
    constraints.emplace_back(inequality.value, false);
  }
  const auto grid = grid_for(problem);
  std::vector<Point> zeros;
  Point point(grid.size());
  std::vector<double> rough(grid.size());
  std::size_t terms_seen = 0;
  const auto is_met = [&](const RoughConstraint& constraint) {
    terms_seen += constraint.size();
    return constraint.seems_met(rough);
  };
  const std::function<void(std::size_t)> visit = [&](std::size_t i) {
    if (i < grid.size()) {
      for (const Rational& value : grid[i]) {
        point[i] = value;
        rough[i] = value.approximate();
        visit(i + 1);
      }
    } else if (zeros.size() < max_zeros && std::ranges::all_of(constraints, is_met)) {
      Point zero = problem.norm ? on_unit_cube(point) : point;
      if (std::ranges::count(zeros, zero) == 0 && (!problem.norm || zero != Point(zero.size()))) {
        zeros.push_back(std::move(zero));
      }
    }
  };
  visit(0);
  budget.spend(static_cast<std::int64_t>(terms_seen / 16));
  return zeros;
}

// Keeps the combinations of the basis whose Taylor coefficients below `order` are 0.
void vanish_at(const Point& zero, std::int64_t order, std::vector<Polynomial>& basis,
               Budget& budget) {
  Matrix<Rational> jets;
  for (const Polynomial& member : basis) {
    const Terms terms = terms_of(member);
    std::vector<Rational>& jet = jets.emplace_back();
    for (std::int64_t degree = 0; degree < order; ++degree) {
      for (const Monomial& monomial : monomials_of(zero.size(), degree)) {
        jet.push_back(taylor_coefficient(terms, zero, monomial));
      }
    }
    budget.spend(static_cast<std::int64_t>(terms.size() * (4 + 2 * jet.size())));
  }
  for (std::size_t k = 0; !jets.empty() && k < jets.front().size(); ++k) {
    const auto found = std::find_if(jets.rbegin(), jets.rend(),
                                    [&](const auto& jet) { return !jet[k].is_zero(); });
    if (found == jets.rend()) {
      continue;
    }
    const std::vector<Rational> pivot_jet = *found;
    const auto place = basis.begin() + (jets.rend() - found - 1);
    const Polynomial pivot = *place;
    jets.erase(std::next(found).base());
    basis.erase(place);
    for (std::size_t i = 0; i < basis.size(); ++i) {
      if (const Rational factor = jets[i][k] / pivot_jet[k]; !factor.is_zero()) {
        basis[i] = basis[i] - factor * pivot;
        for (std::size_t j = k; j < pivot_jet.size(); ++j) {
          jets[i][j] -= factor * pivot_jet[j];
        }
      }
    }
  }
}

}  // namespace

void vanish_at_zeros(const PolynomialSystem& problem, Ideal& ideal, Blocks& blocks,
                     Budget& budget) {
  const Terms claim = terms_of(ideal.divide(problem.inequalities.front().value).remainder);
  std::vector<Terms> weights;
  weights.reserve(blocks.size());
  for (const GramBlock& block : blocks) {
    weights.push_back(terms_of(block.weight));
  }
  for (const Point& zero : simple_zeros(problem, budget)) {
    // On a curved set, a polynomial's order in the space around says little.
    const std::int64_t order =
        std::max<std::int64_t>(1, order_at(claim, zero, ideal.is_linear() ? max_zero_order : 1));
    budget.spend(static_cast<std::int64_t>(claim.size() * zero.size()) * order * order);
    for (std::size_t i = 0; i < blocks.size() && !budget.exhausted(); ++i) {
      if (const std::int64_t missing = order - order_at(weights[i], zero, order); missing > 0) {
        vanish_at(zero, (missing + 1) / 2, blocks[i].basis, budget);
      }
    }
  }
  std::erase_if(blocks, [](const GramBlock& block) { return block.basis.empty(); });
}

}  // namespace proviso::squares
