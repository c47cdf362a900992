// Each step leaves polynomials that are nowhere larger than the exact ones, by taking its rounding
// errors off their constant terms.

#include "numeric/models/cube.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "number/strict_doubles.hpp"

namespace proviso::numeric {
namespace {

double size_of_terms(std::span<const double> terms) {
  double total = 0;
  for (const double term : terms) {
    total += std::abs(term);
  }
  return total;
}

double rounding_of(const Coefficients& p) {
  return rounding_share * size_of_terms(p) + underflow_loss;
}

// Puts shift + scale * t in the place of the variable t. Requires |shift| + scale <= 1, so that no
// term grows, and a scale of 0 or 1/2.
void restrict_variable(const Monomials& monomials, Coefficients& p, std::size_t variable,
                       double shift, double scale) {
  const double loss = rounding_of(p);
  const std::vector<Monomials::Multiple>& multiples = monomials.multiples(variable);
  // Horner's scheme shifts each chain q, q t, q t^2, ... by repeated synthetic division.
  const std::size_t rounds = scale == 0 ? 1 : monomials.order();
  for (std::size_t round = 0; round < rounds; ++round) {
    for (std::size_t lower = multiples.size(); lower-- > 0;) {
      if (multiples[lower].exponent > round) {
        p[lower] += shift * p[multiples[lower].monomial];
      }
    }
  }
  for (const Monomials::Multiple& term : multiples) {
    p[term.monomial] *= scale == 0 ? 0 : 1.0 / (1U << term.exponent);
  }
  p[0] -= loss;
}

// Takes the terms in t and t^2 together, for each variable t, and the others one by one.
double least_value(const Monomials& monomials, const Coefficients& p) {
  double total = p[0];
  for (std::size_t m = 1; m < p.size(); ++m) {
    total += monomials.is_square(m) ? std::min(p[m], 0.0) : -std::abs(p[m]);
  }
  for (std::size_t i = 0; i < monomials.variables() && monomials.order() > 1; ++i) {
    const double slope = std::abs(p[1 + i]);
    const double curve = p[monomials.multiples(i)[1 + i].monomial];
    if (curve > 0) {
      total += slope >= 2 * curve ? curve : slope - slope / curve * slope / 4;
    }
  }
  return total - 2 * rounding_of(p);
}

// About where the terms of degree 1 and 2 are least on the cube, by over-relaxed coordinate
// descent. Entry 0 is 1, and entry m is for monomial m.
CubePoint bottom_of_bowl(const Monomials& monomials, const Coefficients& p) {
  constexpr int sweeps = 40;
  constexpr double relaxation = 1.7;
  CubePoint t(monomials.start_of(2));
  t[0] = 1;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 1; i < t.size(); ++i) {
      const std::vector<std::uint8_t>& times = monomials.products(i);
      if (const double curve = p[times[i]]; curve > 0) {
        double slope = curve * t[i];
        for (std::size_t j = 0; j < t.size(); ++j) {
          slope += p[times[j]] * t[j];
        }
        t[i] = std::clamp(t[i] - relaxation * slope / (2 * curve), -1.0, 1.0);
      }
    }
  }
  return t;
}

// Takes squares of linear forms off `p`, which makes it no larger. They are those of Cholesky's
// factors, and vanish at the bottom of the bowl, so what is left of a convex quadratic is its
// tangent there. This bounds a narrow valley, in which the terms one by one cancel.
Coefficients without_squares(const Monomials& monomials, Coefficients p) {
  const CubePoint bottom = bottom_of_bowl(monomials, p);
  for (std::size_t k = 1; k < bottom.size(); ++k) {
    const std::vector<std::uint8_t>& times = monomials.products(k);
    if (p[times[k]] > 0) {
      const double root = std::sqrt(p[times[k]]);
      Coefficients form(bottom.size());
      for (std::size_t j = k; j < form.size(); ++j) {
        form[j] = j == k ? root : p[times[j]] / (2 * root);
        form[0] -= form[j] * bottom[j];
      }
      const double loss = rounding_of(p) + rounding_of(form) * size_of_terms(form);
      for (std::size_t i = 0; i < form.size(); ++i) {
        for (std::size_t j = 0; j < form.size(); ++j) {
          p[monomials.products(i)[j]] -= form[i] * form[j];
        }
      }
      p[0] -= loss;
    }
  }
  return p;
}

bool is_positive(const Monomials& monomials, const Coefficients& p) {
  const std::size_t linear_end = monomials.start_of(2);
  const double fall = size_of_terms(std::span(p).subspan(1, linear_end - 1));
  // Most fail plainly, at the middle or at the corner where the linear terms are least.
  if (p[0] <= 0 || (p[0] < fall && p[0] + size_of_terms(std::span(p).subspan(linear_end)) < fall)) {
    return false;
  }
  return least_value(monomials, p) > 0 ||
         (monomials.order() > 1 && least_value(monomials, without_squares(monomials, p)) > 0);
}

// The weight w >= 0 for which p + w q has the greatest least value, judging by their linear terms
// and the size of the rest. That is concave in w, with a corner wherever a linear term vanishes.
double best_weight(const Monomials& monomials, const Coefficients& p, const Coefficients& q) {
  const std::size_t linear_end = monomials.start_of(2);
  const double rest = size_of_terms(std::span(q).subspan(linear_end));
  const auto merit = [&](double weight) {
    double total = weight * (q[0] - rest);
    for (std::size_t m = 1; m < linear_end; ++m) {
      total -= std::abs(p[m] + weight * q[m]);
    }
    return total;
  };
  double best = 0;
  for (std::size_t m = 1; m < linear_end; ++m) {
    if (p[m] * q[m] < 0 && merit(-p[m] / q[m]) > merit(best)) {
      best = -p[m] / q[m];
    }
  }
  return best;
}

// Where a sum with nonnegative weights is positive, one of its terms is. This covers the boxes on
// which one polynomial takes over from another, as a Lagrange multiplier does for a constraint.
bool has_positive_sum(const Monomials& monomials, const std::vector<Coefficients>& polynomials) {
  return std::ranges::any_of(polynomials, [&](const Coefficients& start) {
    Coefficients sum = start;
    for (const Coefficients& other : polynomials) {
      if (const double weight = &other == &start ? 0 : best_weight(monomials, sum, other);
          weight > 0) {
        const double loss = rounding_of(sum) + weight * rounding_of(other);
        for (std::size_t m = 0; m < sum.size(); ++m) {
          sum[m] += weight * other[m];
        }
        sum[0] -= loss;
      }
    }
    return is_positive(monomials, sum);
  });
}

// -1 if all the polynomials rise with the variable, 1 if all fall, and otherwise 0.
double lowest_end(const Monomials& monomials, const std::vector<Coefficients>& polynomials,
                  std::size_t variable) {
  bool rising = true;
  bool falling = true;
  for (const Coefficients& p : polynomials) {
    const double bend = monomials.bend(p, variable) * (1 + rounding_share);
    rising = rising && p[1 + variable] >= bend;
    falling = falling && -p[1 + variable] >= bend;
  }
  return rising ? -1 : falling ? 1 : 0;
}

/// A box of the cube, with the polynomials in variables that run from -1 to 1 on it.
struct CubePiece {
  std::vector<Coefficients> polynomials;
  CubePoint centre;
  std::vector<double> radii;

  void restrict(const Monomials& monomials, std::size_t variable, double shift, double scale) {
    for (Coefficients& p : polynomials) {
      restrict_variable(monomials, p, variable, shift, scale);
    }
    centre[variable] += shift * radii[variable];
    radii[variable] *= scale;
  }

  void move_to_lowest_face(const Monomials& monomials) {
    for (bool moved = true; std::exchange(moved, false);) {
      for (std::size_t i = 0; i < radii.size(); ++i) {
        if (const double end = radii[i] == 0 ? 0 : lowest_end(monomials, polynomials, i);
            end != 0) {
          restrict(monomials, i, end, 0);
          moved = true;
        }
      }
    }
  }

  [[nodiscard]] bool is_covered(const Monomials& monomials) const {
    const auto suffices = [&](const Coefficients& p) { return is_positive(monomials, p); };
    return std::ranges::any_of(polynomials, suffices) ||
           (polynomials.size() > 1 && has_positive_sum(monomials, polynomials));
  }

  // The variable that bends the polynomials most, and the side on which they are lower.
  [[nodiscard]] std::pair<std::size_t, double> best_cut(const Monomials& monomials) const {
    // Where several polynomials meet, even their linear terms call for cuts.
    const double linear_share = polynomials.size() > 1 ? 0.125 : 0;
    std::vector<double> weights(radii.size());
    std::vector<double> slopes(radii.size());
    for (const Coefficients& p : polynomials) {
      const double size = size_of_terms(p);
      for (std::size_t i = 0; i < radii.size(); ++i) {
        weights[i] += (monomials.bend(p, i) + linear_share * std::abs(p[1 + i])) / size;
        slopes[i] += p[1 + i] / size;
      }
    }
    const auto i = static_cast<std::size_t>(std::ranges::max_element(weights) - weights.begin());
    return {i, slopes[i] > 0 ? -1 : 1};
  }
};

}  // namespace

std::optional<CubePoint> uncovered_point(const Monomials& monomials,
                                         std::vector<Coefficients> polynomials,
                                         std::int64_t& boxes_left) {
  for (Coefficients& p : polynomials) {
    p.resize(monomials.count());
  }
  std::vector<CubePiece> open;
  open.push_back({std::move(polynomials), CubePoint(monomials.variables()),
                  std::vector<double>(monomials.variables(), 1)});
  while (!open.empty()) {
    CubePiece piece = std::move(open.back());
    open.pop_back();
    --boxes_left;
    if (piece.polynomials.size() > 1) {
      std::erase_if(piece.polynomials,
                    [](const Coefficients& p) { return p[0] < 0 && size_of_terms(p) < -2 * p[0]; });
    }
    piece.move_to_lowest_face(monomials);
    if (piece.is_covered(monomials)) {
      continue;
    }
    if (boxes_left <= 0 ||
        std::ranges::none_of(piece.polynomials, [](const Coefficients& p) { return p[0] > 0; })) {
      return std::move(piece.centre);
    }
    const auto [variable, lower_side] = piece.best_cut(monomials);
    open.push_back(piece);
    open.back().restrict(monomials, variable, -lower_side / 2, 0.5);
    piece.restrict(monomials, variable, lower_side / 2, 0.5);
    open.push_back(std::move(piece));
  }
  return std::nullopt;
}

double value_near(const Monomials& monomials, Coefficients p, const CubePoint& point) {
  p.resize(monomials.count());
  for (std::size_t i = 0; i < point.size(); ++i) {
    restrict_variable(monomials, p, i, point[i], 0);
  }
  return p[0];
}

}  // namespace proviso::numeric
