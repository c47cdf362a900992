#include "optimize/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

namespace proviso::optimize {
namespace {

constexpr double violation_tolerance = 1e-13;
constexpr double pivot_tolerance = 1e-13;

/// Slack i is that of row i; then come the distances from the lower ends, and from the upper ends.
/// As many slacks as there are columns are 0, and each line gives another in terms of those.
class Dictionary {
 public:
  Dictionary(const Polytope& polytope, const std::vector<double>& cost)
      : polytope_(polytope), columns_(cost.size()), costs_(columns_ + 1) {
    const std::size_t rows = polytope.rows.size();
    lines_.assign(rows + columns_, std::vector<double>(columns_ + 1));
    for (std::size_t i = 0; i < rows; ++i) {
      basic_.push_back(i);
      lines_[i].back() = polytope.rows[i].constant;
    }
    for (std::size_t j = 0; j < columns_; ++j) {
      const bool from_lower = cost[j] != 0 ? cost[j] > 0 : -polytope.lower[j] <= polytope.upper[j];
      resting_.push_back(rows + j + (from_lower ? 0 : columns_));
      basic_.push_back(rows + j + (from_lower ? columns_ : 0));
      costs_[j] = std::abs(cost[j]);
      for (std::size_t i = 0; i < rows; ++i) {
        const double coefficient = polytope.rows[i].coefficients[j];
        lines_[i][j] = from_lower ? coefficient : -coefficient;
        lines_[i].back() += coefficient * (from_lower ? polytope.lower : polytope.upper)[j];
      }
      lines_[rows + j][j] = -1;
      lines_[rows + j].back() = polytope.upper[j] - polytope.lower[j];
    }
  }

  Vertex solve() {
    Vertex vertex{true, polytope_.lower, std::vector<double>(polytope_.rows.size())};
    std::vector<double> weights(lines_.size() + columns_);
    for (; vertex.pivots < 50 + 4 * std::ssize(lines_); ++vertex.pivots) {
      const auto worst = std::min_element(lines_.begin(), lines_.end(),
                                          [](auto& a, auto& b) { return a.back() < b.back(); });
      if (worst->back() >= -violation_tolerance) {
        break;
      }
      const auto line = static_cast<std::size_t>(worst - lines_.begin());
      const auto column = entering(*worst);
      if (!column) {
        vertex.feasible = false;
        weights[basic_[line]] = 1;
        std::transform(worst->begin(), worst->end(), costs_.begin(), std::negate<>());
        break;
      }
      pivot(line, *column);
    }
    for (std::size_t j = 0; j < columns_; ++j) {
      weights[resting_[j]] = std::isfinite(costs_[j]) ? std::max(costs_[j], 0.0) : 0;
    }
    std::copy_n(weights.begin(), vertex.multipliers.size(), vertex.multipliers.begin());
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (const std::size_t j = basic_[i] - polytope_.rows.size();
          j < columns_ && lines_[i].back() > 0) {
        vertex.point[j] = std::min(polytope_.lower[j] + lines_[i].back(), polytope_.upper[j]);
      }
    }
    return vertex;
  }

 private:
  [[nodiscard]] std::optional<std::size_t> entering(const std::vector<double>& line) const {
    std::optional<std::size_t> best;
    double least = 0;
    for (std::size_t j = 0; j < columns_; ++j) {
      // The small addend makes the larger pivot win among costs of 0.
      const double ratio = (std::max(costs_[j], 0.0) + 1e-18) / line[j];
      if (line[j] > pivot_tolerance && (!best || ratio < least)) {
        best = j;
        least = ratio;
      }
    }
    return best;
  }

  void pivot(std::size_t line, std::size_t column) {
    std::vector<double>& solved = lines_[line];
    const double divisor = solved[column];
    for (double& entry : solved) {
      entry /= -divisor;
    }
    solved[column] = 1 / divisor;
    const auto put_into = [&](std::vector<double>& other) {
      const double factor = std::exchange(other[column], 0);
      for (std::size_t j = 0; j <= columns_ && factor != 0; ++j) {
        other[j] += factor * solved[j];
      }
    };
    for (std::vector<double>& other : lines_) {
      if (&other != &solved) {
        put_into(other);
      }
    }
    put_into(costs_);
    std::swap(basic_[line], resting_[column]);
  }

  const Polytope& polytope_;
  std::size_t columns_;
  std::vector<double> costs_;
  std::vector<std::vector<double>> lines_;
  std::vector<std::size_t> basic_;
  std::vector<std::size_t> resting_;
};

}  // namespace

Vertex lowest_vertex(const Polytope& polytope, const std::vector<double>& cost) {
  return Dictionary(polytope, cost).solve();
}

}  // namespace proviso::optimize
