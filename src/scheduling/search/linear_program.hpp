#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "number/rational.hpp"
#include "numeric/linear/solver.hpp"
#include "scheduling/search/problem.hpp"

namespace proviso::search {

inline constexpr int max_columns = 3 * max_continuous_jobs;

/// A linear form in the columns. One column's coefficient may also have a multiple of α.
struct Form {
  std::array<std::int8_t, max_columns> coefficients{};
  std::int8_t alpha_column = 0;
  std::int8_t alpha_multiple = 0;
};

/// Both require that at most one of the forms has α.
Form operator+(const Form& a, const Form& b);
Form operator-(const Form& a, const Form& b);

template <typename Number>
Number value_at(const Form& form, std::span<const Number> point, const Number& alpha) {
  Number value = alpha * Number(int{form.alpha_multiple}) * point[form.alpha_column];
  for (std::size_t column = 0; column < point.size(); ++column) {
    if (form.coefficients[column] != 0) {
      value += Number(int{form.coefficients[column]}) * point[column];
    }
  }
  return value;
}

/// form <= bound. As bound >= 0, the origin meets every row, and no program is infeasible.
struct Constraint {
  Form form;
  int bound = 0;
};

/// Maximise `objective`, which has no α, over points >= 0 that meet `rows`.
struct LinearProgram {
  int columns = 0;
  /// In [0, 1].
  Rational alpha;
  Form objective;
  std::vector<Constraint> rows;
  /// No coordinate of a point that meets the rows is above this.
  int largest_coordinate = 0;
};

struct ExactOptimum {
  Rational value;
  std::vector<Rational> point;
};

using linear::Estimate;

/// A program of the continuous search in linear::Solver, which minimises the objective's negative.
class LinearSolver {
 public:
  explicit LinearSolver(LinearProgram program);

  [[nodiscard]] const LinearProgram& program() const { return program_; }
  void push(std::span<const Constraint> rows);
  void pop(std::size_t count);

  /// Starts from `previous`, an estimate for the first rows, if there is one; nothing else that
  /// happened before changes the result. Nothing if floating point finds no optimum.
  [[nodiscard]] std::optional<Estimate> estimate(const Estimate* previous);
  /// The optimum itself, from the same start.
  [[nodiscard]] ExactOptimum maximise_exactly(const Estimate* previous);

  /// A proved upper bound on the optimum from any multipliers at all (Neumaier and Shcherbina,
  /// 2004). Good ones put it about 1e-10 above the optimum. Most branches end here, so this is
  /// linear::lower_bound in machine integers, which these small coefficients allow.
  [[nodiscard]] Rational quick_bound(const Estimate& estimate) const;

  /// A proved upper bound, which a good estimate makes the optimum itself. Requires an estimate for
  /// all the rows.
  [[nodiscard]] std::optional<Rational> tight_bound(const Estimate& estimate) const;

 private:
  [[nodiscard]] std::vector<proviso::Entry<Rational>> entries_of(const Form& form) const;

  LinearProgram program_;
  /// α times 2^40, rounded down.
  std::int64_t scaled_alpha_;
  linear::Solver solver_;
};

}  // namespace proviso::search
