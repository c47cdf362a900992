// Gaussian elimination, over the ratios of polynomials in the atoms that are constants.

#include "prove/calculus/span.hpp"

#include <map>

namespace proviso::proof {
namespace {

using Powers = decltype(Polynomial::Term::exponents);

/// A combination of columns: its coefficient for each monomial, and its weight for each column.
struct SpanRow {
  std::map<Powers, Ratio> coefficients;
  std::map<std::size_t, Ratio> weights;
};

template <typename Key>
void subtract_multiple(std::map<Key, Ratio>& from, const Ratio& factor,
                       const std::map<Key, Ratio>& other) {
  for (const auto& [key, value] : other) {
    Ratio& entry = from[key];
    const Polynomial below = factor.below * value.below;
    entry = {entry.above * below - factor.above * value.above * entry.below, entry.below * below};
    cancel(entry.above, entry.below);
    if (entry.above.is_zero()) {
      from.erase(key);
    }
  }
}

// Leaves a row whose first monomial is that of no row of the basis.
void reduce_by(SpanRow& row, const std::map<Powers, SpanRow>& basis) {
  while (!row.coefficients.empty() && basis.contains(row.coefficients.begin()->first)) {
    const SpanRow& pivot = basis.at(row.coefficients.begin()->first);
    const Ratio& own = row.coefficients.begin()->second;
    const Ratio& theirs = pivot.coefficients.begin()->second;
    const Ratio factor{own.above * theirs.below, own.below * theirs.above};
    subtract_multiple(row.coefficients, factor, pivot.coefficients);
    subtract_multiple(row.weights, factor, pivot.weights);
  }
}

SpanRow row_times(const Ratio& ratio, Polynomial common, Algebra& algebra,
                  const std::string& variable) {
  Polynomial below = ratio.below;
  cancel(common, below);
  const Ratio whole = algebra.ratio(algebra.expr(Ratio{ratio.above * common, below}));
  SpanRow row;
  for (Polynomial::Term term : whole.above.terms()) {
    Polynomial coefficient(term.coefficient);
    for (std::size_t i = 0; i < algebra.atoms().size(); ++i) {
      if (term.exponents.at(i) > 0 && !algebra.atoms()[i].mentions(variable)) {
        coefficient = coefficient * pow(Polynomial::generator(i), term.exponents.at(i));
        term.exponents.at(i) = 0;
      }
    }
    Ratio& entry = row.coefficients[term.exponents];
    entry = {entry.above + coefficient, whole.below};
  }
  return row;
}

}  // namespace

std::optional<std::vector<Ratio>> combination_for(const Ratio& target,
                                                  std::span<const Ratio> columns, Algebra& algebra,
                                                  const std::string& variable) {
  Polynomial common = target.below;
  for (const Ratio& column : columns) {
    Polynomial shared = common;
    Polynomial lacking = column.below;
    cancel(lacking, shared);
    common = common * lacking;
  }
  std::map<Powers, SpanRow> basis;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    SpanRow row = row_times(columns[j], common, algebra, variable);
    row.weights[j] = {Polynomial(1)};
    reduce_by(row, basis);
    if (!row.coefficients.empty()) {
      const Powers first = row.coefficients.begin()->first;
      basis.emplace(first, std::move(row));
    }
  }
  SpanRow rest = row_times(target, common, algebra, variable);
  reduce_by(rest, basis);
  std::vector<Ratio> weights(columns.size());
  for (const auto& [j, weight] : rest.weights) {
    weights[j] = {-weight.above, weight.below};
    if (algebra.expr(weight).mentions(variable)) {
      return std::nullopt;
    }
  }
  return rest.coefficients.empty() ? std::optional(std::move(weights)) : std::nullopt;
}

}  // namespace proviso::proof
