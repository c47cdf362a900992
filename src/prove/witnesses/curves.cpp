#include "prove/witnesses/curves.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "number/decimal.hpp"
#include "prove/refute.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// The proof has two goals for each unknown, each in all the others.
constexpr std::size_t max_newton_unknowns = 12;
// From a few digits, these reach the rounding below.
constexpr int newton_steps = 7;
constexpr int newton_digits = 40;
// The enclosure's radius is 10^-this times the size of the point. The rounded matrix must be far
// closer than 1 to the inverse, and the box far wider than the point's error.
constexpr int radius_digits = 24;
constexpr int jacobian_digits = 12;

using Matrix = std::vector<std::vector<Rational>>;

std::optional<Rational> near_value(Search& search, const Expr& expr, const Sample& sample,
                                   int digits) {
  const Enclosure value = value_at(search, expr, sample);
  if (value.defined != Defined::everywhere || !value.value.lower() || !value.value.upper()) {
    return std::nullopt;
  }
  return value.value.contains(0)
             ? 0
             : round_to_digits(value.value.lower().value(), digits, Rounding::down);
}

// The root of `equation` in one variable that is nearest to that variable's value.
std::optional<Expr> nearest_root(const Expr& equation, const std::string& name, Assignment point) {
  const Expr near = point.at(name);
  point.erase(name);
  std::optional<Expr> nearest;
  double least = std::numeric_limits<double>::infinity();
  for (const Expr& root : closed_roots(substitute(equation, substitution_of(point)), name)) {
    const Enclosure gap = enclose(abs(root - near), default_precision);
    if (gap.defined == Defined::everywhere && gap.value.upper_double() < least) {
      least = gap.value.upper_double();
      nearest = root;
    }
  }
  return nearest;
}

// An equation with a variable that is in no other can be solved last. Of those variables, the
// largest is taken: its root is the least likely to be lost by rounding the others.
std::optional<Assignment> in_closed_form(const Goal& goal, std::vector<Expr> equations,
                                         const Assignment& near, const Assignment& plain) {
  if (equations.empty()) {
    return plain;
  }
  for (auto equation = equations.begin(); equation != equations.end(); ++equation) {
    std::vector<std::string> own = equation->variables();
    std::erase_if(own, [&](const std::string& name) {
      return goal.range_of(name)->integer ||
             std::count_if(equations.begin(), equations.end(),
                           [&](const Expr& other) { return other.mentions(name); }) > 1;
    });
    if (own.empty()) {
      continue;
    }
    std::stable_sort(own.begin(), own.end(), [&](const std::string& a, const std::string& b) {
      return abs(near.at(a).number()) > abs(near.at(b).number());
    });
    const Expr last = *equation;
    equations.erase(equation);
    std::optional<Assignment> point = in_closed_form(goal, equations, near, plain);
    for (std::size_t i = 0; point && i < own.size(); ++i) {
      if (const auto root = nearest_root(last, own[i], *point)) {
        (*point)[own[i]] = *root;
        return point;
      }
    }
    break;
  }
  return std::nullopt;
}

/// Newton's method on as many of the variables as there are equations.
struct NewtonSystem {
  Search& search;
  const std::vector<Expr>& equations;
  std::vector<std::string> unknowns;
  Assignment point;
  /// A row for each equation, and its exact inverse.
  Matrix jacobian{};
  Matrix inverse{};

  // Gauss and Jordan's elimination. It keeps the unknowns with the largest pivots.
  bool linearise() {
    const Sample sample = sample_at(point);
    const std::size_t width = unknowns.size();
    jacobian.clear();
    for (const Expr& equation : equations) {
      std::vector<Rational>& row = jacobian.emplace_back();
      for (const std::string& name : unknowns) {
        const std::optional<Expr> slope = search.kernel().slope(equation, name);
        row.push_back(near_value(search, slope.value_or(0), sample, jacobian_digits).value_or(0));
      }
    }
    Matrix rows = jacobian;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].resize(width + rows.size());
      rows[i][width + i] = 1;
    }
    std::vector<std::size_t> pivots;
    for (std::vector<Rational>& row : rows) {
      std::size_t pivot = 0;
      for (std::size_t j = 0; j < width; ++j) {
        pivot = abs(row[j]) > abs(row[pivot]) ? j : pivot;
      }
      if (width == 0 || row[pivot].is_zero()) {
        return false;
      }
      pivots.push_back(pivot);
      for (std::vector<Rational>& other : rows) {
        const Rational factor = (other[pivot] - (&other == &row ? 1 : 0)) / row[pivot];
        const std::vector<Rational> subtracted = row;
        for (std::size_t j = 0; j < row.size(); ++j) {
          other[j] -= factor * subtracted[j];
        }
      }
      search.spend(static_cast<std::int64_t>(10 * rows.size() * row.size()));
    }
    const auto at_pivots = [&](const auto& all) {
      std::decay_t<decltype(all)> kept;
      kept.reserve(pivots.size());
      for (const std::size_t pivot : pivots) {
        kept.push_back(all[pivot]);
      }
      return kept;
    };
    unknowns = at_pivots(unknowns);
    inverse.clear();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      jacobian[i] = at_pivots(jacobian[i]);
      inverse.emplace_back(rows[i].begin() + static_cast<std::ptrdiff_t>(width), rows[i].end());
    }
    return true;
  }

  [[nodiscard]] static Expr combination(const std::vector<Rational>& weights,
                                        const std::vector<Expr>& terms) {
    Expr total = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      total = weights[i].is_zero() ? total : total + weights[i] * terms[i];
    }
    return total;
  }

  bool step() {
    const Sample sample = sample_at(point);
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      const Expr next = Expr::variable(unknowns[i]) - combination(inverse[i], equations);
      const auto value = near_value(search, next, sample, newton_digits);
      if (!value) {
        return false;
      }
      point[unknowns[i]] = *value;
    }
    return linearise();
  }
};

// The equations times the inverse of their Jacobian are close to the offsets from the zero, so each
// changes sign across the box in its own unknown: Krawczyk's test, as Miranda's theorem asks it.
std::optional<Evidence> confirm_in_box(const NewtonSystem& system, const Goal& goal) {
  Assignment others = system.point;
  Rational size = 1;
  for (const std::string& name : system.unknowns) {
    size = std::max(size, abs(others.extract(name).mapped().number()));
  }
  const Rational radius =
      round_to_digits(size, 1, Rounding::up) * pow(Rational(10), -radius_digits);
  Location location{substitution_of(others)};
  std::vector<Expr> equations;
  equations.reserve(system.equations.size());
  for (const Expr& equation : system.equations) {
    equations.push_back(substitute(equation, location.values));
  }
  std::vector<Expr> offsets;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Rational& middle = system.point.at(system.unknowns[i]).number();
    offsets.push_back(NewtonSystem::combination(system.inverse[i], equations));
    location.brackets.push_back(
        {system.unknowns[i], middle - radius, middle + radius, offsets.back()});
  }
  Search& search = system.search;
  return confirm(search, goal, location, [&](const Goal& premise) -> Outcome {
    const auto equation = std::find(equations.begin(), equations.end(), premise.claim.expr);
    if (equation == equations.end()) {
      return {premise.box.empty() ? nullptr : search.leaf(premise, Taylor{1}, sample_precision)};
    }
    const auto& row = system.jacobian[static_cast<std::size_t>(equation - equations.begin())];
    return search.apply(premise, Combine{NewtonSystem::combination(row, offsets)});
  });
}

}  // namespace

std::optional<Evidence> confirm_on_curve(Search& search, const Goal& goal,
                                         const std::vector<Expr>& equations, const Assignment& near,
                                         const Assignment& plain) {
  if (const auto point = in_closed_form(goal, equations, near, plain)) {
    const Sample sample = sample_at(*point);
    const bool refutes =
        is_wrong_at(search, goal.claim, sample) && is_in_region(search, goal, sample);
    return refutes ? confirm(search, goal, *point) : std::nullopt;
  }
  NewtonSystem system{search, equations, {}, near};
  for (const auto& [name, range] : goal.box) {
    if (!range.integer && range.contains(near.at(name).number())) {
      system.unknowns.push_back(name);
    }
  }
  if (equations.size() > max_newton_unknowns || !system.linearise()) {
    return std::nullopt;
  }
  for (auto& [name, value] : system.point) {
    const bool moves =
        std::find(system.unknowns.begin(), system.unknowns.end(), name) != system.unknowns.end();
    value = moves ? value : plain.at(name);
  }
  for (int turn = 0; turn < newton_steps; ++turn) {
    if (!system.step()) {
      return std::nullopt;
    }
  }
  return confirm_in_box(system, goal);
}

}  // namespace proviso::proof
