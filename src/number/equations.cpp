// Gaussian elimination while pivots cause little fill (Markowitz, 1957). What is left then is dense
// and its fractions would swell, so it goes to FLINT's p-adic lifting (Dixon, 1982).

#include "number/equations.hpp"

// clang-format off
#include "number/native.hpp"  // FLINT declares its conversions only after GMP's header.
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
// clang-format on

#include <algorithm>
#include <cstdint>
#include <utility>

namespace proviso {
namespace {

/// Below this many equations, elimination beats lifting however dense they are.
constexpr std::int64_t least_dense_core = 40;
/// A pivot that updates more entries than this is a sign that the rest will fill up.
constexpr std::int64_t most_fill = 64;

class FractionMatrix {
 public:
  FractionMatrix(std::int64_t rows, std::int64_t columns) { fmpq_mat_init(get(), rows, columns); }
  FractionMatrix(const FractionMatrix&) = delete;
  FractionMatrix& operator=(const FractionMatrix&) = delete;
  ~FractionMatrix() { fmpq_mat_clear(get()); }

  fmpq_mat_struct* get() { return &matrix_; }
  fmpq* at(std::int64_t row, std::int64_t column) { return fmpq_mat_entry(get(), row, column); }

 private:
  fmpq_mat_struct matrix_{};
};

class GaussianElimination {
 public:
  GaussianElimination(std::vector<LinearEquation> equations, int unknowns, Budget& budget)
      : equations_(std::move(equations)),
        budget_(budget),
        users_(unknowns),
        counts_(unknowns),
        is_open_(equations_.size(), true),
        solved_{std::vector<Rational>(unknowns)} {
    open_.reserve(equations_.size());
    for (int row = 0; row < std::ssize(equations_); ++row) {
      open_.push_back(row);
      for (const auto& entry : equations_[row].entries) {
        users_[entry.column].push_back(row);
        ++counts_[entry.column];
      }
    }
  }

  std::optional<SolvedEquations> solve() {
    while (drop_empty_equations() && !open_.empty()) {
      const Pivot pivot = cheapest_pivot();
      if (pivot.fill > most_fill && std::ssize(open_) >= least_dense_core) {
        solve_core();
        break;
      }
      eliminate(pivot);
      failed_ = !budget_.spend(std::exchange(work_, 0));
    }
    if (failed_) {
      return std::nullopt;
    }
    substitute_back();
    budget_.spend(work_);
    solved_.unique = pivots_.size() + core_rank_ == solved_.unknowns.size();
    return std::move(solved_);
  }

 private:
  struct Pivot {
    int row = 0;
    int column = 0;
    std::int64_t fill = 0;
  };

  bool drop_empty_equations() {
    std::erase_if(open_, [&](int row) {
      const bool empty = equations_[row].entries.empty();
      failed_ = failed_ || (empty && !equations_[row].total.is_zero());
      return empty;
    });
    return !failed_;
  }

  Pivot cheapest_pivot() {
    Pivot best{0, 0, INT64_MAX};
    std::int64_t seen = 0;
    for (const int row : open_) {
      const auto& entries = equations_[row].entries;
      seen += std::ssize(entries);
      for (const auto& entry : entries) {
        const std::int64_t fill = (std::ssize(entries) - 1) * (counts_[entry.column] - 1);
        if (fill < best.fill) {
          best = {row, entry.column, fill};
        }
      }
      if (best.fill == 0) {
        break;
      }
    }
    work_ += 1 + (seen + std::ssize(open_)) / 128;
    return best;
  }

  Rational* find(int row, int column) {
    auto& entries = equations_[row].entries;
    const auto at =
        std::lower_bound(entries.begin(), entries.end(), column,
                         [](const auto& entry, int wanted) { return entry.column < wanted; });
    return at != entries.end() && at->column == column ? &at->value : nullptr;
  }

  void eliminate(const Pivot& pivot) {
    std::erase(open_, pivot.row);
    is_open_[pivot.row] = false;
    pivots_.push_back(pivot);
    for (const auto& entry : equations_[pivot.row].entries) {
      --counts_[entry.column];
    }
    const Rational& divisor = *find(pivot.row, pivot.column);
    for (const int row : users_[pivot.column]) {
      if (const Rational* value = is_open_[row] ? find(row, pivot.column) : nullptr) {
        subtract(row, *value / divisor, pivot);
      }
    }
  }

  void subtract(int row, const Rational& factor, const Pivot& pivot) {
    const LinearEquation& source = equations_[pivot.row];
    LinearEquation& target = equations_[row];
    for (const auto& entry : source.entries) {
      Rational* value = find(row, entry.column);
      if (entry.column == pivot.column) {
        *value = 0;
      } else if (value != nullptr) {
        *value -= factor * entry.value;
      } else {
        const auto after =
            std::find_if(target.entries.begin(), target.entries.end(),
                         [&](const auto& other) { return other.column > entry.column; });
        target.entries.insert(after, {entry.column, -factor * entry.value});
        users_[entry.column].push_back(row);
        ++counts_[entry.column];
      }
    }
    std::erase_if(target.entries, [&](const auto& entry) {
      counts_[entry.column] -= entry.value.is_zero() ? 1 : 0;
      return entry.value.is_zero();
    });
    if (!source.total.is_zero()) {
      target.total -= factor * source.total;
    }
    work_ += std::ssize(source.entries) * (2 + factor.bits() / 64);
  }

  void solve_core() {
    std::vector<int> columns;
    std::vector<std::int64_t> place(counts_.size());
    for (int column = 0; column < std::ssize(counts_); ++column) {
      if (counts_[column] > 0) {
        place[column] = std::ssize(columns);
        columns.push_back(column);
      }
    }
    const std::int64_t height = std::ssize(open_);
    const std::int64_t width = std::ssize(columns);
    if (!budget_.spend(height * width * (64 + std::min(height, width)) / 64)) {
      failed_ = true;
      return;
    }
    FractionMatrix matrix(height, width);
    FractionMatrix totals(height, 1);
    FractionMatrix values(width, 1);
    for (std::int64_t i = 0; i < height; ++i) {
      for (const auto& entry : equations_[open_[i]].entries) {
        fmpq_set_mpq(matrix.at(i, place[entry.column]), native(entry.value));
      }
      fmpq_set_mpq(totals.at(i, 0), native(equations_[open_[i]].total));
    }
    if (height == width && fmpq_mat_solve_dixon(values.get(), matrix.get(), totals.get()) != 0) {
      core_rank_ = columns.size();
    } else {
      failed_ = fmpq_mat_can_solve(values.get(), matrix.get(), totals.get()) == 0;
    }
    for (std::int64_t j = 0; j < width; ++j) {
      fmpq_get_mpq(native(solved_.unknowns[columns[j]]), values.at(j, 0));
    }
  }

  void substitute_back() {
    for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
      LinearEquation& equation = equations_[pivot->row];
      for (const auto& [column, value] : equation.entries) {
        if (!solved_.unknowns[column].is_zero()) {
          equation.total -= value * solved_.unknowns[column];
          work_ += 1 + equation.total.bits() / 64;
        }
      }
      equation.total /= *find(pivot->row, pivot->column);
      solved_.unknowns[pivot->column] = std::move(equation.total);
    }
  }

  std::vector<LinearEquation> equations_;
  Budget& budget_;
  /// For each unknown, the equations that have had it, and how many open ones have it now.
  std::vector<std::vector<int>> users_;
  std::vector<std::int64_t> counts_;
  std::vector<int> open_;
  std::vector<bool> is_open_;
  std::vector<Pivot> pivots_;
  std::size_t core_rank_ = 0;
  SolvedEquations solved_;
  std::int64_t work_ = 0;
  bool failed_ = false;
};

}  // namespace

std::optional<SolvedEquations> solve_equations(std::vector<LinearEquation> equations, int unknowns,
                                               Budget& budget) {
  return GaussianElimination(std::move(equations), unknowns, budget).solve();
}

}  // namespace proviso
