#include "numeric/linear/solver.hpp"

#include <optional>
#include <utility>

namespace proviso::linear {
namespace {

Bounds<double> approximate_bounds(const Bounds<Rational>& bounds) {
  const auto end = [](const std::optional<Rational>& exact) {
    return exact ? std::optional(exact->approximate()) : std::nullopt;
  };
  return {end(bounds.lower), end(bounds.upper)};
}

}  // namespace

std::vector<Entry<double>> approximate(const std::vector<Entry<Rational>>& entries) {
  std::vector<Entry<double>> result;
  result.reserve(entries.size());
  for (const auto& [column, value] : entries) {
    result.push_back({column, value.approximate()});
  }
  return result;
}

Solver::Solver(Program<Rational> program) {
  for (Bounds<Rational>& bounds : program.columns) {
    add_column(std::move(bounds));
  }
  for (Row<Rational>& row : program.rows) {
    add_row(std::move(row));
  }
  set_cost(std::move(program.cost));
}

int Solver::add_column(Bounds<Rational> bounds) {
  proposer_.add_column(approximate_bounds(bounds));
  program_.columns.push_back(std::move(bounds));
  return static_cast<int>(program_.columns.size()) - 1;
}

void Solver::set_bounds(int column, Bounds<Rational> bounds) {
  proposer_.set_bounds(column, approximate_bounds(bounds));
  program_.columns[column] = std::move(bounds);
}

void Solver::add_row(Row<Rational> row) {
  proposer_.add_row({approximate(row.entries), approximate_bounds(row.bounds)});
  program_.rows.push_back(std::move(row));
}

void Solver::keep_rows(std::size_t count) {
  proposer_.keep_rows(count);
  program_.rows.resize(count);
}

void Solver::set_cost(std::vector<Entry<Rational>> cost) {
  proposer_.set_cost(approximate(cost));
  program_.cost = std::move(cost);
}

}  // namespace proviso::linear
