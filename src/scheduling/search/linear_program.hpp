#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "number/rational.hpp"
#include "scheduling/search/problem.hpp"

struct glp_prob;

namespace proviso::search {

inline constexpr int max_columns = 2 * max_continuous_jobs;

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
struct Row {
  Form form;
  int bound = 0;
};

/// Maximise `objective`, which has no α, over points >= 0 that meet `rows`.
struct LinearProgram {
  int columns = 0;
  /// In [0, 1].
  Rational alpha;
  Form objective;
  std::vector<Row> rows;
  /// No coordinate of a point that meets the rows is above this.
  int largest_coordinate = 0;
};

struct ExactOptimum {
  Rational value;
  std::vector<Rational> point;
};

/// The simplex method in rationals. Nothing if the program is unbounded.
[[nodiscard]] std::optional<ExactOptimum> maximise_exactly(const LinearProgram& program);

/// What floating point takes for the optimum. It proves nothing by itself.
struct Estimate {
  double value = 0;
  std::vector<double> point;
  /// One for each row that the program had when it was solved.
  std::vector<double> duals;
  std::vector<int> basis;
};

/// Proposes optima with GLPK and proves bounds from them exactly.
/// A thread may have one at a time, and must destroy it itself.
class LinearSolver {
 public:
  explicit LinearSolver(LinearProgram program);
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  ~LinearSolver();

  [[nodiscard]] const LinearProgram& program() const { return program_; }
  void push(std::span<const Row> rows);
  void pop(std::size_t count);

  /// Starts from `previous`, an estimate for the first rows, if there is one; nothing else that
  /// happened before changes the result. Nothing if GLPK gives up.
  [[nodiscard]] std::optional<Estimate> estimate(const Estimate* previous);

  /// A proved upper bound on the optimum from any multipliers at all, in integer arithmetic
  /// (Neumaier and Shcherbina, 2004). Good ones put it about 1e-10 above the optimum.
  [[nodiscard]] Rational quick_bound(std::span<const double> duals) const;

  /// A proved upper bound: the exact optimum over the rows that have a multiplier. Good ones make
  /// it the optimum itself. Nothing if those rows do not bound the objective.
  [[nodiscard]] std::optional<Rational> tight_bound(std::span<const double> duals) const;

 private:
  void load_rows();

  LinearProgram program_;
  double alpha_;
  /// α times 2^40, rounded down.
  std::int64_t scaled_alpha_;
  glp_prob* glpk_;
  /// How many of the first rows GLPK has.
  std::size_t loaded_ = 0;
};

}  // namespace proviso::search
