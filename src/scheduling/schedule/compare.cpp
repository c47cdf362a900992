// Comparing two Reals, by ever slower means: identity, balls, balls without the shared summands,
// cancelling equal parts exactly, intervals, and last the sign of an expression.

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "expr/constant.hpp"
#include "number/decimal.hpp"
#include "scheduling/schedule/real.hpp"
#include "scheduling/schedule/term.hpp"
#include "support/budget.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// Whether two terms were computed in the same way from the same terms, at most `levels` down.
bool alike(const Term* a, const Term* b, int levels = 4) {
  if (a == b) {
    return true;
  }
  if (a == nullptr || b == nullptr || levels == 0 || a->kind != b->kind || a->height != b->height) {
    return false;
  }
  const auto same = [&](const TermPointer& x, const TermPointer& y) {
    return alike(x.get(), y.get(), levels - 1);
  };
  if (a->kind == Term::Kind::sum) {
    const auto& x = static_cast<const SumTerm&>(*a);
    const auto& y = static_cast<const SumTerm&>(*b);
    return same(x.left, y.left) && same(x.right, y.right);
  }
  if (a->kind == Term::Kind::scaled) {
    const auto& x = static_cast<const ScaledTerm&>(*a);
    const auto& y = static_cast<const ScaledTerm&>(*b);
    return order(x.factor, y.factor) == 0 && same(x.operand, y.operand);
  }
  const auto& f = static_cast<const AppliedTerm&>(*a);
  const auto& g = static_cast<const AppliedTerm&>(*b);
  return f.formula->expr == g.formula->expr && order(f.x.fraction(), g.x.fraction()) == 0 &&
         order(f.y.fraction(), g.y.fraction()) == 0 && same(f.x.term(), g.x.term()) &&
         same(f.y.term(), g.y.term());
}

/// Non-zero multiples of terms that are neither sums nor multiples.
using Combination = std::vector<std::pair<const Term*, Fraction>>;

void merge_alike(Combination& parts) {
  constexpr std::size_t few = 64;
  for (std::size_t i = 0; i < parts.size() && parts.size() <= few; ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      if (alike(parts[i].first, parts[k].first)) {
        parts[k].second = parts[k].second + std::exchange(parts[i].second, Fraction());
        break;
      }
    }
  }
  std::erase_if(parts, [](const auto& part) { return part.second.is_zero(); });
}

Combination expand_difference(const Term* a, const Term* b) {
  // Taking the highest first, a term has its whole coefficient by the time it is reached.
  std::map<std::pair<std::uint32_t, const Term*>, Fraction, std::greater<>> open;
  const auto add = [&](const Term* term, const Fraction& factor) {
    if (term != nullptr) {
      Fraction& total = open[{term->height, term}];
      total = total + factor;
    }
  };
  add(a, 1);
  add(b, -1);
  Combination parts;
  while (!open.empty()) {
    const auto entry = open.extract(open.begin());
    const Term* term = entry.key().second;
    const Fraction& factor = entry.mapped();
    if (factor.is_zero()) {
      continue;
    }
    if (term->kind == Term::Kind::sum) {
      add(static_cast<const SumTerm*>(term)->left.get(), factor);
      add(static_cast<const SumTerm*>(term)->right.get(), factor);
    } else if (term->kind == Term::Kind::scaled) {
      const auto* scaled = static_cast<const ScaledTerm*>(term);
      add(scaled->operand.get(), factor * scaled->factor);
    } else {
      parts.emplace_back(term, factor);
    }
  }
  merge_alike(parts);
  return parts;
}

Signs signs_by_balls(const Fraction& gap, const Combination& parts) {
  ScaledBall total(gap);
  Signs signs = signs_of(order(gap, 0));
  for (const auto& [term, factor] : parts) {
    total = total + ScaledBall(factor) * term->ball;
    signs = sum_signs(signs, term->positive ? signs_of(order(factor, 0)) : Signs::any);
  }
  return signs & total.signs();
}

Signs signs_by_intervals(const Fraction& gap, const Combination& parts, Precision bits) {
  Encloser enclose_term(bits);
  Interval total(gap.rational(), bits);
  for (const auto& [term, factor] : parts) {
    total = total + Interval(factor.rational(), bits) * enclose_term(*term);
  }
  return total.signs();
}

/// Nothing if the terms are too many to write down.
std::optional<Signs> signs_by_expression(const Fraction& gap, const Combination& parts,
                                         Precision limit) {
  try {
    Spelling spell;
    std::unordered_map<Expr, Rational> factors;
    for (const auto& [term, factor] : parts) {
      factors[spell(*term)] += factor.rational();
    }
    std::vector<Expr> summands{Expr(gap.rational())};
    for (const auto& [expr, factor] : factors) {
      if (!factor.is_zero()) {
        summands.push_back(Expr(factor) * expr);
      }
    }
    std::sort(summands.begin(), summands.end(),
              [](const Expr& a, const Expr& b) { return a.hash() < b.hash(); });
    const Signs signs = sign_of(sum(summands), limit);
    return signs == Signs::none ? Signs::any : signs;
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

Signs compare_slowly(const Fraction& gap, const Term* a, const Term* b, Precision limit) {
  const Combination parts = expand_difference(a, b);
  Signs signs = signs_by_balls(gap, parts);
  constexpr Precision first_try = 192;
  if (!is_known(signs)) {
    signs = signs & signs_by_intervals(gap, parts, first_try);
  }
  if (is_known(signs)) {
    return signs;
  }
  if (const auto exact = signs_by_expression(gap, parts, limit)) {
    return signs & *exact;
  }
  for (Precision bits = 1024; bits <= limit && !is_known(signs) && !cancellation_requested();
       bits *= 4) {
    signs = signs & signs_by_intervals(gap, parts, bits);
  }
  return signs;
}

}  // namespace

Signs compare(const Real& a, const Real& b, Precision limit) {
  const Term* first = a.term().get();
  const Term* second = b.term().get();
  if (first == second) {
    return signs_of(order(a.fraction(), b.fraction()));
  }
  const Fraction gap = a.fraction() + -b.fraction();
  const ScaledBall near_gap(gap);
  const ScaledBall terms = (first != nullptr ? first->ball : ScaledBall()) -
                           (second != nullptr ? second->ball : ScaledBall());
  if (const Signs signs = (near_gap + terms).signs(); is_known(signs)) {
    return signs;
  }
  if (alike(first, second)) {
    return signs_of(order(gap, 0));
  }
  if (const Signs signs = (near_gap + ball_of_difference(first, second)).signs(); is_known(signs)) {
    return signs;
  }
  return compare_slowly(gap, first, second, limit);
}

int order(const Real& a, const Real& b) {
  if (a.term() == b.term()) {
    return order(a.fraction(), b.fraction());
  }
  const Signs signs = compare(a, b);
  if (!is_known(signs)) {
    throw Unsettled("two values near " + lower_decimal(a.enclosure(), 17) +
                    " could be neither told apart nor shown equal at " +
                    std::to_string(comparison_limit) + " bits");
  }
  return signs == Signs::negative ? -1 : signs == Signs::positive ? 1 : 0;
}

}  // namespace proviso::schedule
