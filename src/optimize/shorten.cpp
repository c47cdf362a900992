#include "optimize/shorten.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "number/decimal.hpp"
#include "optimize/repair.hpp"

namespace proviso::optimize {
namespace {

constexpr std::size_t max_plain_length = 24;

/// The decimals on either side of `value`, the nearer first, with more and more places.
std::vector<Rational> decimals_around(const Rational& value, int digits) {
  std::vector<Rational> decimals;
  const auto add = [&](const Rational& decimal) {
    if (std::find(decimals.begin(), decimals.end(), decimal) == decimals.end()) {
      decimals.push_back(decimal);
    }
  };
  if (abs(value) < Rational(1, 2)) {
    add(0);
  }
  // Something tiny is often a stand-in for anything small enough.
  Rational unit = 1;
  for (int skipped = 0; unit > 100 * abs(value) && skipped < digits; ++skipped, unit /= 10) {
    add(value.sign() * unit);
  }
  for (int count = 1; count <= digits; ++count) {
    for (const Rounding rounding : {Rounding::nearest, Rounding::down, Rounding::up}) {
      add(round_to_digits(value, count, rounding));
    }
  }
  return decimals;
}

/// Too short to lie by chance as near to a flat optimum as the search gets.
bool is_plain_fraction(const Rational& x) {
  return x.denominator() <= 250 || (abs(x.numerator()) <= 20 && x.bits() < 32);
}

std::vector<Rational> plain_numbers_around(const Rational& value) {
  std::vector<Rational> numbers = decimals_around(value, 3);
  for (const Rational& share : {Rational(1, 1000), Rational(1, 100'000'000)}) {
    Rational fraction = simplest_between(value - share * abs(value), value + share * abs(value));
    if (is_plain_fraction(fraction)) {
      numbers.push_back(std::move(fraction));
    }
  }
  return numbers;
}

/// Holds one unknown after another at the first of its candidates that the rest can make up for.
/// Those of the objective come last, so that they take up what the others lose.
std::optional<Solution> rounded_solution(
    Model& model, const Guess& start, const Rational& value, const Rational& room,
    const std::function<std::vector<Rational>(const Rational&)>& candidates,
    const Deadline& deadline) {
  const Problem& problem = model.problem();
  std::vector<std::size_t> order(start.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](std::size_t j) {
    return !problem.objective.mentions(problem.unknowns[j].name);
  });
  // A binder is only enclosed, so a number that ties with one will not be confirmed.
  const bool has_binder = std::ranges::any_of(problem.constraints, [](const Constraint& each) {
    return each.fact.expr.binder_depth() > 0;
  });
  std::optional<Guess> point = repair_within(model, start, value + room / 4);
  std::vector<bool> held(start.size());
  for (std::size_t turn = 0; point && turn < order.size(); ++turn) {
    const std::size_t j = order[turn];
    const Rational level = value + room * (1 + Rational(3) * (turn + 1) / order.size()) / 4;
    if (problem.unknowns[j].integer) {
      continue;
    }
    for (Rational& candidate : candidates((*point)[j])) {
      if (deadline.passed()) {
        return std::nullopt;
      }
      Guess trial = *point;
      trial[j] = std::move(candidate);
      held[j] = true;
      if (auto repaired = repair_within(model, trial, level, held);
          repaired && (!has_binder || solution_near(model, *repaired, held))) {
        point = std::move(repaired);
        break;
      }
      held[j] = false;
    }
  }
  // Where rounding errors swamp the objective, a point passes for any level.
  const Rational allowed = value + room + (abs(value) + room) * pow(Rational(2), -model.bits() / 2);
  std::optional<Solution> solution = point ? solution_near(model, *point, held) : std::nullopt;
  return solution && solution->value <= allowed ? solution : std::nullopt;
}

}  // namespace

std::optional<Solution> plain_solution(Model& model, const Guess& start, const Rational& level,
                                       const Deadline& deadline) {
  auto solution = rounded_solution(model, start, level, 0, plain_numbers_around, deadline);
  const auto is_plain = [](const Coordinate& coordinate) {
    if (!coordinate.exact || !coordinate.exact->is_number()) {
      return coordinate.exact && to_string(*coordinate.exact).size() <= max_plain_length;
    }
    const Rational& x = coordinate.exact->number();
    return is_plain_fraction(x) || round_to_digits(x, 3, Rounding::nearest) == x;
  };
  return solution && std::all_of(solution->point.begin(), solution->point.end(), is_plain)
             ? solution
             : std::nullopt;
}

std::optional<Solution> short_solution(Model& model, const Guess& start, const Rational& value,
                                       const Rational& room, const Deadline& deadline) {
  // Any more digits would pass for an irrational root.
  const int digits = model.bits() * 3 / 10 - 14;
  return rounded_solution(
      model, start, value, room, [&](const Rational& x) { return decimals_around(x, digits); },
      deadline);
}

}  // namespace proviso::optimize
