#include "numeric/squares/squares.hpp"

#include <algorithm>

#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

// How far the degree may pass that of the problem, which is the degree of the claim's multiplier.
constexpr std::int64_t max_extra_degree = 4;
// Each round of facial reduction is a semidefinite program, and few problems need over three.
constexpr int max_rounds = 6;
// A point less deep than this lies on a face, or too near one for doubles.
constexpr double least_depth = 1e-7;

// The summands' sum as a combination of the equalities, if it is one.
std::optional<Decomposition> identity_of(const PolynomialSystem& problem, const Ideal& ideal,
                                         std::vector<Summand> summands) {
  Polynomial total;
  for (const Summand& summand : summands) {
    Polynomial value;
    for (const Square& square : summand.squares) {
      value = value + square.coefficient * pow(square.root, 2);
    }
    for (const std::size_t i : summand.factors) {
      value =
          value * (i < problem.inequalities.size() ? problem.inequalities[i].value : *problem.norm);
    }
    total = total + value;
  }
  Ideal::Division division = ideal.divide(total);
  if (!division.remainder.is_zero()) {
    return std::nullopt;
  }
  return Decomposition{std::move(summands), std::move(division.quotients)};
}

// The equations of the blocks, less what is idle; nothing if they cannot give a contradiction.
std::optional<Equations> equations_for(const PolynomialSystem& problem, Blocks& blocks,
                                       Ideal& ideal, Budget& budget) {
  while (can_be_positive(problem, blocks)) {
    Equations equations(blocks, ideal, budget);
    if (budget.exhausted()) {
      break;
    }
    if (!equations.drop_idle(blocks)) {
      equations.keep_independent(budget);
      return equations;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_homogeneous(const Polynomial& polynomial) {
  const Terms terms = terms_of(polynomial);
  return terms.empty() || terms.begin()->first.degree == terms.rbegin()->first.degree;
}

std::vector<std::int64_t> degrees_for(const PolynomialSystem& problem) {
  const Ideal ideal(problem.equalities);
  const auto degree_of = [&](const Inequality& inequality) {
    return ideal.divide(inequality.value).remainder.total_degree();
  };
  const std::int64_t least = std::max<std::int64_t>(1, degree_of(problem.inequalities.front()));
  std::int64_t greatest = least;
  bool has_odd = false;
  for (const Inequality& inequality : problem.inequalities) {
    greatest = std::max(greatest, degree_of(inequality));
    has_odd = has_odd || degree_of(inequality) % 2 != 0;
  }
  std::vector<std::int64_t> degrees;
  for (std::int64_t degree = least;
       degree <= std::min(greatest + max_extra_degree, Monomial::max_degree); ++degree) {
    if (has_odd || degree % 2 == 0) {
      degrees.push_back(degree);
    }
  }
  return degrees;
}

Proposal find_identity(const PolynomialSystem& problem, std::int64_t degree, Budget& budget) {
  const std::int64_t allowed = budget.left();
  Ideal ideal(problem.equalities);
  Blocks blocks = blocks_for(problem, ideal, degree);
  if (!can_be_positive(problem, blocks)) {
    return {};
  }
  vanish_at_zeros(problem, ideal, blocks, budget);
  for (int round = 0; round < max_rounds; ++round) {
    const auto equations = equations_for(problem, blocks, ideal, budget);
    if (!equations || budget.exhausted()) {
      break;
    }
    if (const std::int64_t work = expected_work(equations->cone); work > budget.left()) {
      return {.needed = allowed - budget.left() + work};
    }
    const auto point = deepest_point(equations->cone, budget);
    if (point && point->depth > least_depth) {
      if (auto summands = rounded(blocks, *equations, *point, ideal, budget)) {
        return {identity_of(problem, ideal, *std::move(summands))};
      }
    }
    if (!point || !shrink_to_face(blocks, *equations, *point)) {
      break;
    }
  }
  return {.needed = budget.exhausted() ? 2 * allowed + 1 : 0};
}

}  // namespace proviso::squares
