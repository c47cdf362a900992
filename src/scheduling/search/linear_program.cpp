#include "scheduling/search/linear_program.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "support/invariant.hpp"

namespace proviso::search {
namespace {

constexpr int dual_bits = 40;
constexpr std::int64_t dual_scale = std::int64_t{1} << dual_bits;

/// The programs are small, and the search reads its deadline between them.
Budget no_limit() { return Budget(std::numeric_limits<std::int64_t>::max()); }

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
      scaled_alpha_(floor(program_.alpha * dual_scale).to_int64().value()) {
  for (int column = 0; column < program_.columns; ++column) {
    solver_.add_column({.lower = Rational(0)});
  }
  solver_.set_cost(entries_of(Form{} - program_.objective));
  push(std::exchange(program_.rows, {}));
}

std::vector<proviso::Entry<Rational>> LinearSolver::entries_of(const Form& form) const {
  std::vector<proviso::Entry<Rational>> entries;
  entries.reserve(max_columns - static_cast<std::size_t>(std::ranges::count(form.coefficients, 0)) +
                  1);
  for (int column = 0; column < program_.columns; ++column) {
    if (column == form.alpha_column && form.alpha_multiple != 0) {
      Rational value = int{form.coefficients[column]} + int{form.alpha_multiple} * program_.alpha;
      if (!value.is_zero()) {
        entries.push_back({column, std::move(value)});
      }
    } else if (form.coefficients[column] != 0) {
      entries.push_back({column, int{form.coefficients[column]}});
    }
  }
  return entries;
}

void LinearSolver::push(std::span<const Constraint> rows) {
  for (const Constraint& row : rows) {
    program_.rows.push_back(row);
    solver_.add_row({entries_of(row.form), {.upper = Rational(row.bound)}});
  }
}

void LinearSolver::pop(std::size_t count) {
  program_.rows.resize(program_.rows.size() - count);
  solver_.keep_rows(program_.rows.size());
}

std::optional<Estimate> LinearSolver::estimate(const Estimate* previous) {
  Budget budget = no_limit();
  Estimate found = solver_.estimate(budget, previous != nullptr ? &previous->basis : nullptr);
  return found.status == linear::Status::optimal ? std::optional(std::move(found)) : std::nullopt;
}

ExactOptimum LinearSolver::maximise_exactly(const Estimate* previous) {
  Budget budget = no_limit();
  linear::Solution<Rational> found = solve_exactly(
      solver_.program(), previous != nullptr ? previous->basis : linear::Basis{}, budget);
  invariant(found.status == linear::Status::optimal, "a run type's program has an optimum");
  return {-found.value, std::move(found.point)};
}

// For y >= 0 and A x <= b, c x <= y b + (c - y A) x, and x is between 0 and largest_coordinate.
Rational LinearSolver::quick_bound(const Estimate& estimate) const {
  __extension__ using Int128 = __int128;
  Int128 bound = 0;
  std::array<Int128, max_columns> excess{};  // c - y A, rounded up, times dual_scale.
  for (int column = 0; column < program_.columns; ++column) {
    excess[column] = Int128{program_.objective.coefficients[column]} * dual_scale;
  }
  for (std::size_t index = 0; index < estimate.multipliers.size(); ++index) {
    const double dual = -estimate.multipliers[index];
    if (!(dual > 0)) {
      continue;
    }
    const Int128 y = static_cast<std::int64_t>(std::min(dual, 1e6) * dual_scale);
    const Constraint& row = program_.rows[index];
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

std::optional<Rational> LinearSolver::tight_bound(const Estimate& estimate) const {
  Budget budget = no_limit();
  const auto confirmed = confirm_multipliers(solver_.program(), estimate, budget);
  return confirmed ? std::optional(-confirmed->value) : std::nullopt;
}

}  // namespace proviso::search
