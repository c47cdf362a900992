#include <algorithm>
#include <map>

#include "expr/algebra.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {
namespace {

using Powers = std::vector<std::int64_t>;

/// A variable's generator, and the powers of t whose terms survive at each end that is a member.
struct Axis {
  std::size_t generator;
  Powers surviving;
};

// Whether, at each corner made of member ends, one of the `strict` terms survives. Such a term
// survives inside the range too, so the polynomial is then nowhere 0.
bool covers_corners(const std::vector<Powers>& strict, const std::vector<Axis>& axes,
                    std::size_t axis = 0) {
  if (strict.empty() || axis == axes.size()) {
    return !strict.empty();
  }
  const Powers& ends = axes[axis].surviving;
  if (ends.empty()) {
    return covers_corners(strict, axes, axis + 1);
  }
  return std::all_of(ends.begin(), ends.end(), [&](std::int64_t power) {
    std::vector<Powers> surviving;
    std::copy_if(strict.begin(), strict.end(), std::back_inserter(surviving),
                 [&](const Powers& powers) { return powers[axis] == power; });
    return covers_corners(surviving, axes, axis + 1);
  });
}

// Requires a finite end.
Axis move_to_half_line(Polynomial& polynomial, std::size_t generator, const Range& range) {
  const Polynomial t = Polynomial::generator(generator);
  const Polynomial one(1);
  const std::int64_t degree = polynomial.degree(generator);
  Axis axis{generator, {}};
  if (!(range.lower ? range.lower_open : range.upper_open)) {
    axis.surviving.push_back(0);
  }
  if (range.is_bounded()) {
    polynomial = compose(polynomial, generator, *range.lower + *range.upper * t, one + t);
    if (!range.upper_open) {
      axis.surviving.push_back(degree);
    }
  } else if (range.lower != 0) {
    polynomial =
        compose(polynomial, generator, range.lower ? *range.lower + t : *range.upper - t, one);
  }
  return axis;
}

}  // namespace

Signs Kernel::coefficient_signs(const Goal& goal, Precision bits) {
  Algebra algebra;
  Polynomial polynomial = algebra.expand(goal.claim.expr);
  std::vector<Axis> axes;
  for (const std::size_t generator : algebra.generators_in(polynomial)) {
    const Expr& atom = algebra.atoms()[generator];
    if (atom.op() == Op::variable) {
      const Range& range = *goal.range_of(atom.name());
      if (!range.lower && !range.upper) {
        return Signs::any;
      }
      axes.push_back(move_to_half_line(polynomial, generator, range));
    }
  }

  std::map<Powers, std::vector<Polynomial::Term>> grouped;
  for (Polynomial::Term& term : polynomial.terms()) {
    Powers powers;
    for (const Axis& axis : axes) {
      powers.push_back(std::exchange(term.exponents.at(axis.generator), 0));
    }
    grouped[powers].push_back(std::move(term));
  }

  Signs seen = Signs::zero;
  std::vector<Powers> strict;
  const auto record = [&](const Powers& powers, Signs signs) {
    seen = seen | signs;
    if (within(signs, Signs::nonzero)) {
      strict.push_back(powers);
    }
  };
  std::vector<Expr> others;
  std::vector<const Powers*> other_powers;
  for (const auto& [powers, terms] : grouped) {
    if (terms.size() == 1 && terms.front().exponents == Polynomial::Term{}.exponents) {
      record(powers, signs_of(terms.front().coefficient.sign()));
      continue;
    }
    std::vector<Expr> summands;
    for (const Polynomial::Term& term : terms) {
      summands.push_back(algebra.expr(term));
    }
    others.push_back(sum(summands));
    other_powers.push_back(&powers);
  }
  if (seen != Signs::any && !others.empty()) {
    const auto enclosures = enclose(goal.box, goal.facts, others, bits);
    for (std::size_t i = 0; i < others.size(); ++i) {
      record(*other_powers[i], enclosures[i].signs);
    }
  }
  return seen != Signs::any && covers_corners(strict, axes) ? seen & Signs::nonzero : seen;
}

}  // namespace proviso::proof
