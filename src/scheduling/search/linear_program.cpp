#include "scheduling/search/linear_program.hpp"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace proviso::search {
namespace {

constexpr int dual_bits = 40;
constexpr std::int64_t dual_scale = std::int64_t{1} << dual_bits;

Form combined(Form a, const Form& b, int sign) {
  for (int column = 0; column < max_columns; ++column) {
    a.coefficients[column] =
        static_cast<std::int8_t>(a.coefficients[column] + sign * b.coefficients[column]);
  }
  if (b.alpha_multiple != 0) {
    a.alpha_column = b.alpha_column;
    a.alpha_multiple = static_cast<std::int8_t>(sign * b.alpha_multiple);
  }
  return a;
}

}  // namespace

Form operator+(const Form& a, const Form& b) { return combined(a, b, 1); }
Form operator-(const Form& a, const Form& b) { return combined(a, b, -1); }

LinearSolver::LinearSolver(LinearProgram program)
    : program_(std::move(program)),
      alpha_(program_.alpha.approximate()),
      scaled_alpha_(floor(program_.alpha * dual_scale).to_int64().value()),
      glpk_(glp_create_prob()) {
  glp_term_out(GLP_OFF);
  glp_set_obj_dir(glpk_, GLP_MAX);
  glp_add_cols(glpk_, program_.columns);
  for (int column = 0; column < program_.columns; ++column) {
    glp_set_col_bnds(glpk_, column + 1, GLP_LO, 0, 0);
    glp_set_obj_coef(glpk_, column + 1, program_.objective.coefficients[column]);
  }
}

LinearSolver::~LinearSolver() {
  glp_delete_prob(glpk_);
  glp_free_env();
}

void LinearSolver::push(std::span<const Row> rows) {
  program_.rows.insert(program_.rows.end(), rows.begin(), rows.end());
}

void LinearSolver::pop(std::size_t count) {
  program_.rows.resize(program_.rows.size() - count);
  loaded_ = std::min(loaded_, program_.rows.size());
}

void LinearSolver::load_rows() {
  // GLPK counts from 1 and ignores element 0 of its arrays.
  const int kept = static_cast<int>(loaded_);
  if (const int stale = glp_get_num_rows(glpk_) - kept; stale > 0) {
    std::vector<int> numbers(stale + 1);
    std::iota(numbers.begin(), numbers.end(), kept);
    glp_del_rows(glpk_, stale, numbers.data());
  }
  for (; loaded_ < program_.rows.size(); ++loaded_) {
    const Row& row = program_.rows[loaded_];
    std::array<int, max_columns + 1> columns{};
    std::array<double, max_columns + 1> values{};
    int length = 0;
    for (int column = 0; column < program_.columns; ++column) {
      const double value = row.form.coefficients[column] +
                           (column == row.form.alpha_column ? row.form.alpha_multiple * alpha_ : 0);
      if (std::abs(value) > 1e-12) {
        columns[++length] = column + 1;
        values[length] = value;
      }
    }
    const int number = glp_add_rows(glpk_, 1);
    glp_set_mat_row(glpk_, number, length, columns.data(), values.data());
    glp_set_row_bnds(glpk_, number, GLP_UP, 0, row.bound);
  }
}

std::optional<Estimate> LinearSolver::estimate(const Estimate* previous) {
  load_rows();
  const int columns = program_.columns;
  const int rows = static_cast<int>(loaded_);
  const int known_rows = previous != nullptr ? static_cast<int>(previous->duals.size()) : 0;
  for (int column = 0; column < columns; ++column) {
    glp_set_col_stat(glpk_, column + 1, previous != nullptr ? previous->basis[column] : GLP_NL);
  }
  for (int row = 0; row < rows; ++row) {
    glp_set_row_stat(glpk_, row + 1, row < known_rows ? previous->basis[columns + row] : GLP_BS);
  }
  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = previous != nullptr ? GLP_DUALP : GLP_PRIMAL;
  options.pricing = GLP_PT_STD;
  options.it_lim = 1000;
  if (glp_simplex(glpk_, &options) != 0 || glp_get_status(glpk_) != GLP_OPT) {
    return std::nullopt;
  }

  Estimate result = {glp_get_obj_val(glpk_), std::vector<double>(columns),
                     std::vector<double>(rows), std::vector<int>(columns + rows)};
  for (int column = 0; column < columns; ++column) {
    result.point[column] = glp_get_col_prim(glpk_, column + 1);
    result.basis[column] = glp_get_col_stat(glpk_, column + 1);
  }
  for (int row = 0; row < rows; ++row) {
    result.duals[row] = glp_get_row_dual(glpk_, row + 1);
    result.basis[columns + row] = glp_get_row_stat(glpk_, row + 1);
  }
  return result;
}

// For y >= 0 and A x <= b, c x <= y b + (c - y A) x, and x is between 0 and largest_coordinate.
Rational LinearSolver::quick_bound(std::span<const double> duals) const {
  __extension__ using Int128 = __int128;
  Int128 bound = 0;
  std::array<Int128, max_columns> excess{};  // c - y A, rounded up, times dual_scale.
  for (int column = 0; column < program_.columns; ++column) {
    excess[column] = Int128{program_.objective.coefficients[column]} * dual_scale;
  }
  for (std::size_t index = 0; index < duals.size(); ++index) {
    if (!(duals[index] > 0)) {
      continue;
    }
    const Int128 y = static_cast<std::int64_t>(std::min(duals[index], 1e6) * dual_scale);
    const Row& row = program_.rows[index];
    bound += y * row.bound;
    for (int column = 0; column < program_.columns; ++column) {
      excess[column] -= y * row.form.coefficients[column];
    }
    const std::int64_t alpha = scaled_alpha_ + (row.form.alpha_multiple < 0 ? 1 : 0);
    excess[row.form.alpha_column] -= (y * row.form.alpha_multiple * alpha) >> dual_bits;
  }
  for (const Int128 part : excess) {
    bound += std::max(part, Int128{0}) * program_.largest_coordinate;
  }
  Int128 by_box = 0;
  for (const std::int8_t coefficient : program_.objective.coefficients) {
    by_box += Int128{std::max<int>(coefficient, 0)} * program_.largest_coordinate * dual_scale;
  }
  return {static_cast<std::int64_t>(std::min(bound, by_box)), dual_scale};
}

std::optional<Rational> LinearSolver::tight_bound(std::span<const double> duals) const {
  LinearProgram relaxed = {program_.columns, program_.alpha, program_.objective, {}, 0};
  for (std::size_t index = 0; index < duals.size(); ++index) {
    if (duals[index] > 1e-13) {
      relaxed.rows.push_back(program_.rows[index]);
    }
  }
  const std::optional<ExactOptimum> optimum = maximise_exactly(relaxed);
  return optimum ? std::optional(optimum->value) : std::nullopt;
}

}  // namespace proviso::search
