// Intervals overestimate a polynomial far less when it is written in the offsets from the middle of
// the box. That matters most under a root or a division, where it decides whether there is a value.

#include <algorithm>
#include <unordered_set>

#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t max_centred_terms = 300;

// Horner's form in the generators from `first` on, each standing for its entry of `offsets`.
Expr nested_form(const Polynomial& polynomial, const std::vector<Expr>& offsets,
                 std::size_t first) {
  if (const auto constant = polynomial.constant()) {
    return *constant;
  }
  Expr total = 0;
  for (std::int64_t power = 0; power <= polynomial.degree(first); ++power) {
    if (const Polynomial part = polynomial.coefficient(first, power); !part.is_zero()) {
      const Expr inner = nested_form(part, offsets, first + 1);
      total = total + (power == 0 ? inner : inner * pow(offsets[first], power));
    }
  }
  return total;
}

std::optional<Expr> centred(Search& search, const Goal& goal, const Expr& node) {
  Algebra algebra;
  const Factorization product = factorize(algebra.expand(node));
  Expr form = product.constant;
  for (auto [factor, exponent] : product.factors) {
    std::vector<Expr> offsets = algebra.atoms();
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      if (offsets[i].op() == Op::variable && factor.size() > 1) {
        const Rational middle = typical_value(*goal.range_of(offsets[i].name()));
        factor = compose(factor, i, Polynomial::generator(i) + middle, {1});
        offsets[i] = offsets[i] - middle;
      }
    }
    if (factor.size() > max_centred_terms) {
      return std::nullopt;
    }
    form = form * pow(nested_form(factor, offsets, 0), exponent);
  }
  const auto width = [&](const Expr& expr) {
    const Interval values = search.kernel().enclose(goal, expr).value;
    return values.upper_double() - values.lower_double();
  };
  return 1.5 * width(form) < width(node) ? std::optional(form) : std::nullopt;
}

// Any goal: rewrites the polynomials inside it about the middle of a box of many variables.
// Nothing if that makes none much tighter.
std::optional<Outcome> by_centring(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  if (sides.size() < 4 || !is_bounded(sides) || search.shape(goal.claim.expr).polynomial) {
    return std::nullopt;
  }
  std::vector<Change> changes;
  std::unordered_set<Expr> seen;
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    for (const Expr& operand :
         search.shape(node).polynomial ? std::span<const Expr>() : node.operands()) {
      if (operand.variables().size() > 1 && search.shape(operand).polynomial &&
          seen.insert(operand).second) {
        if (const auto form = centred(search, goal, operand)) {
          changes.push_back({operand, *form});
        }
      }
    }
  }
  // Outer ones first: an inner one may also lie inside another.
  std::stable_sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) {
    return subexpressions(a.target).size() > subexpressions(b.target).size();
  });
  return changes.empty() ? std::nullopt : std::optional(by_changes(search, goal, changes));
}

}  // namespace

Method centring_method() {
  return {
      .name = "centring",
      .meaning = "Polynomials inside the claim are rewritten about the middle of the box.",
      .turns = {{.stage = Stage::normalising, .place = 10, .run = by_centring, .exclusive = true}},
      .routine = true};
}

}  // namespace proviso::proof
