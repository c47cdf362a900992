#include <cmath>
#include <map>
#include <thread>
#include <vector>
#include "helpers/catch.hpp"

#include "numeric/linear/solver.hpp"
#include "support/random.hpp"

namespace proviso::linear {
namespace {

constexpr std::int64_t ample_work = 1'000'000'000;

Bounds<Rational> random_bounds(Random& random, const Rational& nudge) {
  const Rational lower = random.integer(-4, 2) + nudge * random.integer(-1, 1);
  Bounds<Rational> bounds{lower, lower + random.integer(0, 7)};
  if (random.one_in(2)) {
    bounds.lower.reset();
  }
  if (random.one_in(2)) {
    bounds.upper.reset();
  }
  return bounds;
}

std::vector<Entry<Rational>> random_entries(Random& random, int columns, const Rational& nudge) {
  std::vector<Entry<Rational>> entries;
  for (int column = 0; column < columns; ++column) {
    if (!random.one_in(3)) {
      entries.push_back({column, random.integer(-2, 2) + nudge * random.integer(-1, 1)});
    }
  }
  return entries;
}

Program<Rational> random_program(Random& random, const Rational& nudge) {
  Program<Rational> program;
  const int columns = static_cast<int>(random.integer(0, 5));
  for (int column = 0; column < columns; ++column) {
    program.columns.push_back(random_bounds(random, nudge));
  }
  for (auto rows = random.integer(0, 8); rows > 0; --rows) {
    program.rows.push_back({random_entries(random, columns, nudge), random_bounds(random, nudge)});
  }
  program.cost = random_entries(random, columns, nudge);
  return program;
}

std::vector<Row<Rational>> rows_and_columns(const Program<Rational>& program) {
  std::vector<Row<Rational>> all = program.rows;
  for (int column = 0; column < std::ssize(program.columns); ++column) {
    all.push_back({{{column, 1}}, program.columns[column]});
  }
  return all;
}

// The oracle is duality: a point and multipliers of equal value are both optimal.
void check_multipliers(const Program<Rational>& program, const Solution<Rational>& solution) {
  std::vector<Rational> weights = solution.multipliers;
  weights.insert(weights.end(), solution.column_multipliers.begin(),
                 solution.column_multipliers.end());
  const auto all = rows_and_columns(program);
  std::vector<Rational> sum(program.columns.size());
  Rational bound;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (weights[k] != 0) {
      bound += weights[k] * (weights[k] > 0 ? all[k].bounds.lower : all[k].bounds.upper).value();
    }
    for (const auto& [column, value] : all[k].entries) {
      sum[column] += weights[k] * value;
    }
  }
  if (solution.status == Status::optimal) {
    for (const auto& [column, value] : program.cost) {
      sum[column] -= value;
    }
    CHECK(bound == solution.value);
  } else {
    CHECK(bound > 0);
  }
  CHECK(sum == std::vector<Rational>(sum.size()));
}

void check_solution(const Program<Rational>& program, const Solution<Rational>& solution) {
  REQUIRE(solution.status != Status::unfinished);
  if (solution.status != Status::unbounded) {
    check_multipliers(program, solution);
  }
  if (solution.status != Status::infeasible) {
    for (const auto& [entries, bounds] : rows_and_columns(program)) {
      const Rational value = value_at(entries, solution.point);
      CHECK((bounds.lower.value_or(value) <= value && value <= bounds.upper.value_or(value)));
    }
  }
  if (solution.status == Status::optimal) {
    CHECK(value_at(program.cost, solution.point) == solution.value);
  }
}

TEST_CASE("programs are solved exactly, also where doubles cannot tell") {
  std::map<Status, int> seen;
  int unconfirmed = 0;
  for (int seed = 0; seed < 1200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const bool is_plain = seed % 2 == 0;
    const Program<Rational> program = random_program(random, is_plain ? 0 : pow(Rational(10), -30));
    Budget budget(ample_work);
    Solver solver(program);
    const Solution<Rational> warm = solver.solve(budget);
    const Solution<Rational> cold = solve_exactly(program, {}, budget);
    check_solution(program, warm);
    check_solution(program, cold);
    CHECK(warm.status == cold.status);
    ++seen[warm.status];

    const Estimate estimate = solver.estimate(budget);
    const auto confirmed = confirm_multipliers(program, estimate, budget);
    if (confirmed) {
      check_multipliers(program, *confirmed);
    }
    if (is_plain) {
      CHECK(estimate.status == warm.status);
      unconfirmed += confirmed || warm.status == Status::unbounded || warm.point.empty() ? 0 : 1;
    }
    const auto bound = lower_bound(program, estimate.multipliers);
    if (bound && warm.status != Status::infeasible) {
      CHECK(warm.status == Status::optimal);
      CHECK(*bound <= warm.value);
      CHECK((!is_plain || *bound > warm.value - Rational(1, 1'000'000)));
    }
  }
  // GLPK gives no ray if all coefficients are 0.
  CHECK(unconfirmed < 6);
  CHECK(seen[Status::optimal] > 100);
  CHECK(seen[Status::infeasible] > 100);
  CHECK(seen[Status::unbounded] > 100);
}

TEST_CASE("rows come and go, on several solvers and threads") {
  const auto least_sums = [] {
    const Program<Rational> square{{{0, 4}, {0, 4}}, {}, {{0, 1}, {1, 1}}};
    Solver solver(square);
    Budget budget(ample_work);
    const Solution<Rational> first = solver.solve(budget);
    solver.add_row({{{0, 1}, {1, 3}}, {1}});
    const Rational other = Solver(square).solve(budget).value;
    const Solution<Rational> second = solver.solve(budget, &first.basis);
    solver.keep_rows(0);
    solver.set_bounds(0, {2, 3});
    return std::vector{first.value, other, second.value, solver.solve(budget, &second.basis).value};
  };
  std::vector<Rational> elsewhere;
  std::thread thread([&] { elsewhere = least_sums(); });
  const std::vector<Rational> here = least_sums();
  thread.join();
  CHECK(here == std::vector<Rational>{0, 0, {1, 3}, 2});
  CHECK(elsewhere == here);
}

TEST_CASE("numbers past the range of doubles are still solved") {
  const Rational huge = pow(Rational(10), 400);
  Budget budget(ample_work);
  Solver solver({{{}}, {{{{0, 1 / huge}}, {huge}}}, {{0, 1}}});
  CHECK(solver.solve(budget).value == huge * huge);
}

TEST_CASE("dense equations have the solution that was planted") {
  const int size = 60;
  const int extra = GENERATE(0, 3);
  Random random(1);
  std::vector<Rational> planted(size);
  for (Rational& value : planted) {
    value = {random.integer(-99, 99), random.integer(1, 99)};
  }
  std::vector<LinearEquation> equations(size + extra);
  for (LinearEquation& equation : equations) {
    equation.entries = random_entries(random, size, {1, 7});
    std::erase_if(equation.entries, [](const auto& entry) { return entry.value == 0; });
    equation.total = value_at(equation.entries, planted);
  }
  Budget budget(ample_work);
  CHECK(solve_equations(equations, size, budget).value().unknowns == planted);
  equations.push_back({equations[0].entries, equations[0].total + 1});
  CHECK(!solve_equations(equations, size, budget));
}

}  // namespace
}  // namespace proviso::linear
