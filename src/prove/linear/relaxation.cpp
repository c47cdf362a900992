#include "prove/linear/relaxation.hpp"

#include <optional>
#include <utility>

namespace proviso::proof::arithmetic {
namespace {

/// Less room than this may be rounding error, and rationals must decide.
constexpr double doubtful_room = 1e-9;

}  // namespace

Relaxation::Relaxation(bool signed_room)
    : room_{signed_room ? std::nullopt : std::optional(Rational(0)), 1} {
  add_columns(1);
  aim_at(0);
}

void Relaxation::add_columns(int total) {
  while (std::ssize(setters_) < total) {
    solver_.add_column({});
    setters_.emplace_back();
  }
}

void Relaxation::aim_at(int column) {
  solver_.set_bounds(0, column == 0 ? room_ : linear::Bounds<Rational>{0, 0});
  solver_.set_cost({{column, column == 0 ? -1 : 1}});
}

bool Relaxation::require_as_bound(const Affine<Rational>& form, Signs signs, Id id) {
  if (form.entries.size() != 1 || (signs != Signs::nonnegative && signs != Signs::nonpositive)) {
    return false;
  }
  const auto& [column, coefficient] = form.entries.front();
  const bool is_lower = (coefficient.sign() > 0) == (signs == Signs::nonnegative);
  const Rational value = -form.constant / coefficient;
  linear::Bounds<Rational> bounds = solver_.program().columns[column];
  std::optional<Rational>& end = is_lower ? bounds.lower : bounds.upper;
  if (end && (is_lower ? *end >= value : *end <= value)) {
    return true;
  }
  end = value;
  if (bounds.lower && bounds.upper && *bounds.lower > *bounds.upper) {
    return false;
  }
  trail_.push_back({column, solver_.program().columns[column], setters_[column]});
  solver_.set_bounds(column, std::move(bounds));
  setters_[column][is_lower ? 0 : 1] = {id, coefficient};
  return true;
}

void Relaxation::require(const Affine<Rational>& form, Signs signs, Id id) {
  if (signs == Signs::none || within(Signs::nonzero, signs) ||
      (form.entries.empty() && within(signs_of(form.constant.sign()), signs))) {
    return;
  }
  for (const auto& entry : form.entries) {
    add_columns(entry.column + 1);
  }
  if (require_as_bound(form, signs, id)) {
    return;
  }
  linear::Row<Rational> row{form.entries};
  if (!overlap(signs, Signs::negative)) {
    row.bounds.lower = -form.constant;
  }
  if (!overlap(signs, Signs::positive)) {
    row.bounds.upper = -form.constant;
  }
  if (!overlap(signs, Signs::zero)) {
    row.entries.push_back({0, signs == Signs::positive ? -1 : 1});
  }
  solver_.add_row(std::move(row));
  row_ids_.push_back(id);
}

void Relaxation::undo(const Mark& mark) {
  solver_.keep_rows(mark.rows);
  row_ids_.resize(mark.rows);
  for (; trail_.size() > mark.bounds; trail_.pop_back()) {
    OldBounds& old = trail_.back();
    solver_.set_bounds(old.column, std::move(old.bounds));
    setters_[old.column] = std::move(old.setters);
  }
}

Combination Relaxation::combination(const linear::Solution<Rational>& solution) const {
  // The room's own bound is left out of the sum.
  Combination result{{}, solution.value};
  if (solution.column_multipliers[0].sign() < 0) {
    result.constant -= solution.column_multipliers[0] * *solver_.program().columns[0].upper;
  }
  for (std::size_t row = 0; row < row_ids_.size(); ++row) {
    if (!solution.multipliers[row].is_zero()) {
      result.weights.emplace_back(row_ids_[row], solution.multipliers[row]);
    }
  }
  for (std::size_t column = 1; column < setters_.size(); ++column) {
    if (const Rational& weight = solution.column_multipliers[column]; !weight.is_zero()) {
      const Setter& setter = setters_[column][weight.sign() > 0 ? 0 : 1];
      result.weights.emplace_back(setter.id, weight / setter.coefficient);
    }
  }
  return result;
}

bool Relaxation::is_closed(const linear::Estimate& estimate) {
  return estimate.status != linear::Status::optimal || estimate.value > -doubtful_room;
}

bool Relaxation::is_closed(const linear::Solution<Rational>& solution) {
  return solution.status == linear::Status::infeasible ||
         (solution.status == linear::Status::optimal && solution.value.sign() >= 0);
}

}  // namespace proviso::proof::arithmetic
