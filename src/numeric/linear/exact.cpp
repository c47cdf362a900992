#include "numeric/linear/exact.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace proviso::linear {
namespace {

using Entries = std::vector<Entry<Rational>>;

/// A multiplier this far below the largest is taken for rounding noise.
constexpr double multiplier_noise = 1e-13;

/// A program's columns and then its rows, numbered together: a column is a row with one entry.
class Constraints {
 public:
  explicit Constraints(const Program<Rational>& program) : program_(program) {}

  [[nodiscard]] int columns() const { return static_cast<int>(program_.columns.size()); }
  [[nodiscard]] int size() const { return columns() + static_cast<int>(program_.rows.size()); }

  [[nodiscard]] const Bounds<Rational>& bounds(int k) const {
    return k < columns() ? program_.columns[k] : program_.rows[k - columns()].bounds;
  }
  /// The bound on which a multiplier of this sign rests.
  [[nodiscard]] const std::optional<Rational>& bound(int k, int sign) const {
    return sign > 0 ? bounds(k).lower : bounds(k).upper;
  }
  [[nodiscard]] Entries entries(int k) const {
    return k < columns() ? Entries{{k, 1}} : program_.rows[k - columns()].entries;
  }
  [[nodiscard]] Rational value(int k, const std::vector<Rational>& point) const {
    return k < columns() ? point[k] : value_at(program_.rows[k - columns()].entries, point);
  }

  /// The weights with which the constraints `used` add up to `sum`.
  std::optional<SolvedEquations> express(const Entries& sum, const std::vector<int>& used,
                                         Budget& budget) const {
    std::vector<LinearEquation> equations(columns());
    for (int i = 0; i < std::ssize(used); ++i) {
      for (auto& [column, value] : entries(used[i])) {
        if (!value.is_zero()) {
          equations[column].entries.push_back({i, std::move(value)});
        }
      }
    }
    for (const auto& [column, value] : sum) {
      equations[column].total = value;
    }
    return solve_equations(std::move(equations), static_cast<int>(used.size()), budget);
  }

  /// Nothing if a weight rests on a missing bound.
  [[nodiscard]] std::optional<Solution<Rational>> weighted(Status status,
                                                           const std::vector<int>& used,
                                                           std::vector<Rational> weights) const {
    Solution<Rational> result{status};
    result.column_multipliers.resize(columns());
    result.multipliers.resize(program_.rows.size());
    for (std::size_t i = 0; i < used.size(); ++i) {
      if (weights[i].is_zero()) {
        continue;
      }
      const int k = used[i];
      const std::optional<Rational>& end = bound(k, weights[i].sign());
      if (!end) {
        return std::nullopt;
      }
      result.value += weights[i] * *end;
      (k < columns() ? result.column_multipliers[k] : result.multipliers[k - columns()]) =
          std::move(weights[i]);
    }
    return result;
  }

 private:
  const Program<Rational>& program_;
};

/// The revised simplex method on the bounds that are held. The dual method first reaches a feasible
/// vertex, for a cost that makes the start optimal; the primal method then lowers the true cost.
/// Steps are greedy at first, and then follow Bland's rule, which cannot cycle.
class ExactSimplex {
 public:
  ExactSimplex(const Program<Rational>& program, Budget& budget)
      : all_(program), cost_(program.cost), budget_(budget), greedy_steps_(2 * all_.size()) {}

  Solution<Rational> solve(const Basis& start) {
    if (!(hold(start) || hold({})) || !price()) {
      return {};
    }
    for (std::size_t i = 0; i < held_.size(); ++i) {
      if (may_move(held_[i], -prices_[i].sign())) {
        prices_[i] = 0;
      }
    }
    while (const auto broken = violated()) {
      if (auto end = restore(broken->first, broken->second)) {
        return finished(std::move(*end));
      }
    }
    while (price()) {
      const std::optional<std::size_t> loose = worth_releasing();
      if (!loose) {
        return finished(all_.weighted(Status::optimal, held_, prices_).value());
      }
      if (const auto end = release(*loose)) {
        return finished({*end});
      }
    }
    return {};
  }

 private:
  bool hold(const Basis& basis) {
    state_ = basis.columns;
    state_.resize(all_.columns(), Held::lower);
    state_.insert(state_.end(), basis.rows.begin(), basis.rows.end());
    state_.resize(all_.size(), Held::no);
    held_.clear();
    for (int k = 0; k < all_.size(); ++k) {
      if (state_[k] != Held::no) {
        const auto& [lower, upper] = all_.bounds(k);
        const bool at_upper = upper && (state_[k] == Held::upper || !lower);
        state_[k] = at_upper ? Held::upper : lower ? Held::lower : Held::zero;
        held_.push_back(k);
      }
    }
    return std::ssize(held_) == all_.columns() && locate();
  }

  /// Where the held constraints have these values.
  std::optional<std::vector<Rational>> meet(std::vector<Rational> values) {
    std::vector<LinearEquation> equations;
    equations.reserve(held_.size());
    for (std::size_t i = 0; i < held_.size(); ++i) {
      Entries entries = all_.entries(held_[i]);
      std::erase_if(entries, [](const auto& entry) { return entry.value.is_zero(); });
      std::sort(entries.begin(), entries.end(),
                [](const auto& a, const auto& b) { return a.column < b.column; });
      equations.push_back({std::move(entries), std::move(values[i])});
    }
    auto solved = solve_equations(std::move(equations), all_.columns(), budget_);
    return solved && solved->unique ? std::optional(std::move(solved->unknowns)) : std::nullopt;
  }

  bool locate() {
    std::vector<Rational> values;
    values.reserve(held_.size());
    for (const int k : held_) {
      values.push_back(all_.bound(k, state_[k] == Held::upper ? -1 : 1).value_or(0));
    }
    auto point = meet(std::move(values));
    if (point) {
      point_ = std::move(*point);
    }
    return point.has_value();
  }

  bool price() {
    auto solved = all_.express(cost_, held_, budget_);
    if (solved) {
      prices_ = std::move(solved->unknowns);
    }
    return solved.has_value();
  }

  [[nodiscard]] bool may_move(int k, int direction) const {
    if (direction == 0 || state_[k] == (direction > 0 ? Held::upper : Held::lower)) {
      return false;
    }
    return state_[k] == Held::zero || all_.bounds(k).lower != all_.bounds(k).upper;
  }

  /// A constraint that the vertex breaks, and the direction in which its value must move.
  std::optional<std::pair<int, int>> violated() {
    std::optional<std::pair<int, int>> worst;
    Rational most;
    for (int k = 0; k < all_.size() && (greedy_steps_ > 0 || !worst); ++k) {
      if (state_[k] != Held::no) {
        continue;
      }
      const Rational value = all_.value(k, point_);
      budget_.spend(4 + value.bits() / 16);
      const auto& [lower, upper] = all_.bounds(k);
      const int direction = lower && value < *lower ? 1 : upper && value > *upper ? -1 : 0;
      if (direction != 0 && abs(value - *all_.bound(k, direction)) > most) {
        most = abs(value - *all_.bound(k, direction));
        worst = {k, direction};
      }
    }
    return worst;
  }

  void exchange(std::size_t place, int k, int side) {
    state_[held_[place]] = Held::no;
    state_[k] = side > 0 ? Held::lower : Held::upper;
    held_[place] = k;
    --greedy_steps_;
  }

  /// A step of the dual method. Returns a solution if the search ends here.
  std::optional<Solution<Rational>> restore(int broken, int direction) {
    auto solved = all_.express(all_.entries(broken), held_, budget_);
    if (!solved) {
      return Solution<Rational>{};
    }
    std::vector<Rational>& rates = solved->unknowns;
    std::optional<std::size_t> best;
    Rational step;
    for (std::size_t i = 0; i < held_.size(); ++i) {
      rates[i] *= -direction;
      if (may_move(held_[i], -rates[i].sign())) {
        Rational ratio = abs(prices_[i] / rates[i]);
        if (!best || ratio < step || (ratio == step && held_[i] < held_[*best])) {
          best = i;
          step = std::move(ratio);
        }
      }
    }
    if (!best) {
      std::vector<int> used = held_;
      used.push_back(broken);
      rates.emplace_back(direction);
      return all_.weighted(Status::infeasible, used, std::move(rates)).value();
    }
    for (std::size_t i = 0; i < held_.size(); ++i) {
      prices_[i] += step * rates[i];
    }
    prices_[*best] = step * direction;
    exchange(*best, broken, direction);
    return locate() ? std::nullopt : std::optional(Solution<Rational>{});
  }

  [[nodiscard]] std::optional<std::size_t> worth_releasing() const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < held_.size(); ++i) {
      if (may_move(held_[i], -prices_[i].sign()) &&
          (!best ||
           (greedy_steps_ > 0 ? abs(prices_[i]) > abs(prices_[*best]) : held_[i] < held_[*best]))) {
        best = i;
      }
    }
    return best;
  }

  /// A step of the primal method. Returns a status if the search ends here.
  std::optional<Status> release(std::size_t place) {
    std::vector<Rational> unit(held_.size());
    unit[place] = -prices_[place].sign();
    const auto edge = meet(std::move(unit));
    if (!edge) {
      return Status::unfinished;
    }
    std::optional<std::pair<int, int>> blocking;
    Rational step;
    for (int k = 0; k < all_.size(); ++k) {
      const Rational rate = state_[k] == Held::no || k == held_[place] ? all_.value(k, *edge) : 0;
      budget_.spend(4 + rate.bits() / 8);
      if (const auto& end = all_.bound(k, -rate.sign()); !rate.is_zero() && end) {
        Rational room = (*end - all_.value(k, point_)) / rate;
        if (!blocking || room < step) {
          blocking = {k, -rate.sign()};
          step = std::move(room);
        }
      }
    }
    if (!blocking) {
      return Status::unbounded;
    }
    for (std::size_t j = 0; j < point_.size(); ++j) {
      point_[j] += step * (*edge)[j];
    }
    exchange(place, blocking->first, blocking->second);
    return std::nullopt;
  }

  Solution<Rational> finished(Solution<Rational> solution) {
    solution.point = std::move(point_);
    solution.basis = {{state_.begin(), state_.begin() + all_.columns()},
                      {state_.begin() + all_.columns(), state_.end()}};
    return solution;
  }

  Constraints all_;
  const Entries& cost_;
  Budget& budget_;
  int greedy_steps_;
  std::vector<Held> state_;
  std::vector<int> held_;
  /// The multipliers of `held_`.
  std::vector<Rational> prices_;
  std::vector<Rational> point_;
};

}  // namespace

Solution<Rational> solve_exactly(const Program<Rational>& program, const Basis& start,
                                 Budget& budget) {
  return ExactSimplex(program, budget).solve(start);
}

std::optional<Solution<Rational>> confirm_multipliers(const Program<Rational>& program,
                                                      const Estimate& estimate, Budget& budget) {
  const bool is_ray = estimate.status == Status::infeasible;
  if (!is_ray && estimate.status != Status::optimal) {
    return std::nullopt;
  }
  const Constraints all(program);
  std::vector<double> guesses = estimate.column_multipliers;
  guesses.insert(guesses.end(), estimate.multipliers.begin(), estimate.multipliers.end());
  const auto largest = std::max_element(
      guesses.begin(), guesses.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  if (largest == guesses.end() || (is_ray && *largest == 0)) {
    return std::nullopt;
  }
  // A ray has any length, so its largest multiplier is fixed, and the others cancel that one.
  const int fixed = is_ray ? static_cast<int>(largest - guesses.begin()) : -1;
  const int sign = *largest > 0 ? 1 : -1;
  std::vector<int> used;
  for (int k = 0; k < std::ssize(guesses); ++k) {
    if (k != fixed && std::abs(guesses[k]) > multiplier_noise * std::abs(*largest)) {
      used.push_back(k);
    }
  }
  auto solved = all.express(is_ray ? all.entries(fixed) : program.cost, used, budget);
  if (!solved) {
    return std::nullopt;
  }
  if (is_ray) {
    for (Rational& weight : solved->unknowns) {
      weight *= -sign;
    }
    used.push_back(fixed);
    solved->unknowns.emplace_back(sign);
  }
  auto result = all.weighted(estimate.status, used, std::move(solved->unknowns));
  return result && (!is_ray || result->value.sign() > 0) ? std::move(result) : std::nullopt;
}

std::optional<Rational> lower_bound(const Program<Rational>& program,
                                    std::span<const double> multipliers) {
  const Constraints all(program);
  std::vector<Rational> rest(program.columns.size());
  for (const auto& [column, value] : program.cost) {
    rest[column] = value;
  }
  Rational total;
  for (int row = 0; row < std::ssize(multipliers); ++row) {
    const double guess = multipliers[row];
    const auto& end = all.bound(all.columns() + row, guess > 0 ? 1 : -1);
    if (guess != 0 && std::isfinite(guess) && end) {
      const Rational weight = Rational::from_double(guess);
      total += weight * *end;
      for (const auto& [column, value] : program.rows[row].entries) {
        rest[column] -= weight * value;
      }
    }
  }
  for (int column = 0; column < all.columns(); ++column) {
    const auto& end = all.bound(column, rest[column].sign());
    if (end) {
      total += rest[column] * *end;
    } else if (!rest[column].is_zero()) {
      return std::nullopt;
    }
  }
  return total;
}

}  // namespace proviso::linear
