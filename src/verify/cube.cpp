// Each step takes its rounding errors off the constant term, so a polynomial only gets smaller.

#include "verify/cube.hpp"

#include <map>
#include <span>

#include "verify/bounds.hpp"

namespace proviso::verify {
namespace {

double total_size(std::span<const double> terms) {
  double total = 0;
  for (const double term : terms) {
    total += std::abs(term);
  }
  return total;
}

double loss_of(const Terms& p) { return roundoff * total_size(p) + underflow; }

}  // namespace

Cube::Cube(std::size_t variables, std::size_t order)
    : variables_(variables), order_(order), exponents_(variables) {
  std::vector<std::vector<int>> all{std::vector<int>(variables)};
  std::map<std::vector<int>, std::size_t> places{{all[0], 0}};
  for (std::size_t degree = 1; degree <= order; ++degree) {
    for (std::size_t k = starts[degree - 1] * variables; k < starts[degree] * variables; ++k) {
      std::vector<int> next = all[k / variables];
      ++next[k % variables];
      if (places.emplace(next, all.size()).second) {
        all.push_back(next);
      }
      expect(all.size() <= 256, "a model may have at most 256 terms");
    }
    starts.push_back(all.size());
  }
  spend(1'000'000);
  for (const std::vector<int>& monomial : all) {
    products.emplace_back();
    for (std::vector<int> product : all) {
      std::ranges::transform(product, monomial, product.begin(), std::plus());
      if (!places.contains(product)) {
        break;
      }
      products.back().push_back(static_cast<std::uint8_t>(places[product]));
    }
    for (std::size_t i = 0; i < variables; ++i) {
      exponents_[i].push_back(monomial[i]);
    }
    is_square_.push_back(std::ranges::all_of(monomial, [](int e) { return e % 2 == 0; }) ? 1 : 0);
  }
}

// Puts shift + scale * t in the place of a variable t, by Horner's scheme, for |shift| + scale = 1.
void Cube::restrict(Terms& p, std::size_t variable, double shift, double scale) const {
  const double loss = loss_of(p);
  const std::vector<std::uint8_t>& times_t = products[1 + variable];
  const std::vector<int>& exponent = exponents_[variable];
  for (int round = 0; round < (scale == 0 ? 1 : static_cast<int>(order_)); ++round) {
    for (std::size_t m = times_t.size(); m-- > 0;) {
      p[m] += exponent[m] >= round ? shift * p[times_t[m]] : 0;
    }
  }
  for (const std::size_t m : times_t) {
    p[m] *= scale == 0 ? 0 : 1.0 / (1 << exponent[m]);
  }
  p[0] -= loss;
}

// How far the derivative in a variable can be from its value at 0.
double Cube::bend(const Terms& p, std::size_t variable) const {
  double total = 0;
  for (const std::size_t m : std::span(products[1 + variable]).subspan(1)) {
    total += exponents_[variable][m] * std::abs(p[m]);
  }
  return total * (1 + roundoff);
}

// Bounds each term by itself, but a t + b t^2 with b > 0 together.
double Cube::least(const Terms& p) const {
  double total = p[0] - 2 * loss_of(p);
  for (std::size_t m = 1; m < p.size(); ++m) {
    total -= is_square_[m] != 0 && p[m] > 0 ? 0 : std::abs(p[m]);
  }
  for (std::size_t m = 1; m <= variables_ && order_ > 1; ++m) {
    const double a = std::abs(p[m]);
    const double b = p[products[m][m]];
    total += b <= 0 ? 0 : a >= 2 * b ? b : a - a / b * a / 4;
  }
  return total;
}

// Takes the squares of Cholesky's factors off p, which makes it no larger. They are shifted to
// vanish at a point t near its minimum, so that what is left of a convex quadratic is its tangent
// there.
Terms Cube::without_squares(Terms p) const {
  std::vector<double> t(1 + variables_);
  t[0] = 1;
  for (std::size_t turn = 0; turn < 40 * variables_; ++turn) {
    const std::size_t i = 1 + turn % variables_;
    const double curve = p[products[i][i]];
    double slope = curve * t[i];
    for (std::size_t j = 0; j < t.size(); ++j) {
      slope += p[products[i][j]] * t[j];
    }
    t[i] = curve > 0 ? std::clamp(t[i] - 1.7 * slope / (2 * curve), -1.0, 1.0) : 0;
  }
  for (std::size_t k = 1; k < t.size(); ++k) {
    const double root = std::sqrt(std::max(p[products[k][k]], 0.0));
    Terms form(t.size());
    for (std::size_t j = k; j < t.size() && root > 0; ++j) {
      form[j] = j == k ? root : p[products[k][j]] / (2 * root);
      form[0] -= form[j] * t[j];
    }
    const double loss = loss_of(p) + loss_of(form) * total_size(form);
    for (std::size_t i = 0; i < t.size(); ++i) {
      for (std::size_t j = 0; j < t.size(); ++j) {
        p[products[i][j]] -= form[i] * form[j];
      }
    }
    p[0] -= loss;
  }
  return p;
}

bool Cube::is_positive(const Terms& p) const {
  spend(50 * variables_ * variables_);
  return p[0] > 0 && (least(p) > 0 || (order_ > 1 && least(without_squares(p)) > 0));
}

// Adds the others to `start` with weights >= 0: where that sum is positive, one of its terms is.
// A weight that serves best makes some linear term vanish.
Terms Cube::best_sum(const Terms& start, const std::vector<Terms>& polynomials) const {
  Terms sum = start;
  for (const Terms& q : polynomials) {
    const double rest = total_size(std::span(q).subspan(1 + variables_));
    const auto merit = [&](double weight) {
      double total = weight * (q[0] - rest);
      for (std::size_t m = 1; m <= variables_; ++m) {
        total -= std::abs(sum[m] + weight * q[m]);
      }
      return total;
    };
    double best = 0;
    for (std::size_t m = 1; m <= variables_ && &q != &start; ++m) {
      best = sum[m] * q[m] < 0 && merit(-sum[m] / q[m]) > merit(best) ? -sum[m] / q[m] : best;
    }
    const double loss = loss_of(sum) + best * loss_of(q);
    std::ranges::transform(sum, q, sum.begin(), [&](double x, double y) { return x + best * y; });
    sum[0] -= loss;
  }
  return sum;
}

// If all the polynomials rise with a variable, or all fall, only one face of the cube matters.
void Cube::move_to_lowest_face(std::vector<Terms>& polynomials) const {
  for (std::size_t i = 0, unmoved = 0; unmoved < variables_; i = (i + 1) % variables_, ++unmoved) {
    for (const double end : {-1.0, 1.0}) {
      const auto falls = [&](const Terms& p) { return -end * p[1 + i] >= bend(p, i); };
      const auto moves = [&](const Terms& p) { return p[1 + i] != 0; };
      if (std::ranges::any_of(polynomials, moves) && std::ranges::all_of(polynomials, falls)) {
        for (Terms& p : polynomials) {
          restrict(p, i, end, 0);
        }
        unmoved = 0;
      }
    }
  }
}

bool Cube::is_covered(std::vector<Terms> polynomials, int& boxes_left) const {
  for (;;) {
    spend(10 * starts.back() * polynomials.size() * polynomials.size());
    std::erase_if(polynomials, [](const Terms& p) { return total_size(p) < -2 * p[0]; });
    move_to_lowest_face(polynomials);
    if (std::ranges::any_of(polynomials, [&](const Terms& p) {
          return is_positive(p) ||
                 (polynomials.size() > 1 && is_positive(best_sum(p, polynomials)));
        })) {
      return true;
    }
    if (--boxes_left <= 0 ||
        std::ranges::none_of(polynomials, [](const Terms& p) { return p[0] > 0; })) {
      return false;
    }
    // Any cut is sound. This is the one across which the polynomials bend most.
    std::vector<double> weights(variables_);
    for (const Terms& p : polynomials) {
      const double size = total_size(p);
      for (std::size_t i = 0; i < variables_; ++i) {
        weights[i] += (bend(p, i) + (polynomials.size() > 1 ? std::abs(p[1 + i]) / 8 : 0)) / size;
      }
    }
    const auto side = static_cast<std::size_t>(std::ranges::max_element(weights) - weights.begin());
    std::vector<Terms> upper_half = polynomials;
    for (std::size_t k = 0; k < polynomials.size(); ++k) {
      restrict(polynomials[k], side, -0.5, 0.5);
      restrict(upper_half[k], side, 0.5, 0.5);
    }
    if (!is_covered(std::move(upper_half), boxes_left)) {
      return false;
    }
  }
}

}  // namespace proviso::verify
