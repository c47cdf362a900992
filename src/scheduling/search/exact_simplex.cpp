// GLPK's own exact solver rounds its input to doubles, so it cannot confirm anything.

#include <numeric>
#include <utility>

#include "scheduling/schedule/fraction.hpp"
#include "scheduling/search/linear_program.hpp"

namespace proviso::search {
namespace {

using schedule::Fraction;

/// Line i says: basic_[i] = its last entry - the sum of its entry j times nonbasic_[j].
/// The last line is the objective's. Variables are numbered: the columns, then the rows' slacks.
class Tableau {
 public:
  explicit Tableau(const LinearProgram& program)
      : columns_(program.columns), basic_(program.rows.size()), nonbasic_(program.columns) {
    const Fraction alpha = program.alpha;
    const auto add_line = [&](const Form& form, int bound) {
      std::vector<Fraction>& line =
          lines_.emplace_back(form.coefficients.begin(), form.coefficients.begin() + columns_);
      line[form.alpha_column] = line[form.alpha_column] + alpha * Fraction(form.alpha_multiple);
      line.emplace_back(bound);
    };
    for (const Row& row : program.rows) {
      add_line(row.form, row.bound);
    }
    add_line(Form{} - program.objective, 0);
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    std::iota(basic_.begin(), basic_.end(), columns_);
  }

  /// By Bland's rule, which cannot cycle. False if the objective is unbounded.
  bool maximise() {
    while (const std::optional<int> column = entering()) {
      const std::optional<int> row = leaving(*column);
      if (!row) {
        return false;
      }
      pivot(*row, *column);
    }
    return true;
  }

  [[nodiscard]] ExactOptimum optimum() const {
    ExactOptimum result = {lines_.back().back().rational(), std::vector<Rational>(columns_)};
    for (std::size_t row = 0; row < basic_.size(); ++row) {
      if (basic_[row] < columns_) {
        result.point[basic_[row]] = lines_[row].back().rational();
      }
    }
    return result;
  }

 private:
  [[nodiscard]] std::optional<int> entering() const {
    std::optional<int> best;
    for (int column = 0; column < columns_; ++column) {
      if (order(lines_.back()[column], Fraction()) < 0 &&
          (!best || nonbasic_[column] < nonbasic_[*best])) {
        best = column;
      }
    }
    return best;
  }

  [[nodiscard]] std::optional<int> leaving(int column) const {
    std::optional<int> best;
    Fraction least;
    for (int row = 0; row < static_cast<int>(basic_.size()); ++row) {
      if (order(lines_[row][column], Fraction()) <= 0) {
        continue;
      }
      Fraction room = lines_[row].back() * inverse(lines_[row][column]);
      const int sign = best ? order(room, least) : -1;
      if (sign < 0 || (sign == 0 && basic_[row] < basic_[*best])) {
        best = row;
        least = std::move(room);
      }
    }
    return best;
  }

  void pivot(int row, int column) {
    std::vector<Fraction>& solved = lines_[row];
    const Fraction scale = inverse(std::exchange(solved[column], Fraction(1)));
    for (Fraction& entry : solved) {
      if (!entry.is_zero()) {
        entry = entry * scale;
      }
    }
    for (std::vector<Fraction>& line : lines_) {
      if (&line == &solved || line[column].is_zero()) {
        continue;
      }
      const Fraction factor = -std::exchange(line[column], Fraction());
      for (int j = 0; j <= columns_; ++j) {
        if (!solved[j].is_zero()) {
          line[j] = line[j] + factor * solved[j];
        }
      }
    }
    std::swap(basic_[row], nonbasic_[column]);
  }

  int columns_;
  std::vector<std::vector<Fraction>> lines_;
  std::vector<int> basic_;
  std::vector<int> nonbasic_;
};

}  // namespace

std::optional<ExactOptimum> maximise_exactly(const LinearProgram& program) {
  Tableau tableau(program);
  if (!tableau.maximise()) {
    return std::nullopt;
  }
  return tableau.optimum();
}

}  // namespace proviso::search
