// Each monomial is a column of a linear program, which is not negative if that is plain to see.

#include <algorithm>

#include "numeric/linear/proposer.hpp"
#include "numeric/squares/ideal.hpp"
#include "numeric/squares/squares.hpp"

namespace proviso::squares {

bool is_nonnegative(const PolynomialSystem& problem, std::size_t generator) {
  return std::any_of(problem.inequalities.begin() + 1, problem.inequalities.end(),
                     [&](const Inequality& inequality) {
                       return inequality.value == Polynomial::generator(generator);
                     });
}

bool seems_implied(const PolynomialSystem& problem, std::size_t index, Budget& budget) {
  const Polynomial& value = problem.inequalities[index].value;
  if (value.size() <= 1) {
    return false;
  }
  linear::Program<double> program{.columns = {{1.0, 1.0}}};
  std::map<Monomial, int> columns{{Monomial(), 0}};
  const auto entries_of = [&](const Polynomial& polynomial) {
    std::vector<Entry<double>> entries;
    for (const auto& [monomial, coefficient] : terms_of(polynomial)) {
      const auto [column, is_new] = columns.try_emplace(monomial, std::ssize(columns));
      if (is_new) {
        bool is_plain = true;
        for (std::size_t i = 0; i < problem.variables; ++i) {
          is_plain = is_plain && (monomial.exponent(i) % 2 == 0 || is_nonnegative(problem, i));
        }
        program.columns.push_back({is_plain ? std::optional(0.0) : std::nullopt});
      }
      entries.push_back({column->second, coefficient.approximate()});
    }
    return entries;
  };
  for (std::size_t i = 1; i < problem.inequalities.size(); ++i) {
    if (i != index) {
      program.rows.push_back({entries_of(problem.inequalities[i].value), {0.0}});
    }
  }
  for (const Polynomial& equality : problem.equalities) {
    program.rows.push_back({entries_of(equality), {0.0, 0.0}});
  }
  program.cost = entries_of(value);
  const linear::Estimate least = linear::Proposer(std::move(program)).estimate(budget);
  return least.status == linear::Status::optimal && least.value > -1e-12;
}

}  // namespace proviso::squares
