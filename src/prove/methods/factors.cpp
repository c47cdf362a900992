#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// With more variables, multiplying out costs too much for a first try.
constexpr std::size_t max_cleared_variables = 3;

// Whether the claim is this polynomial already, so that restating it would go round in circles.
bool is_written_out(const Expr& claim, const Algebra& algebra, const Polynomial& polynomial) {
  Algebra plain;
  const Polynomial expanded = plain.expand(claim);
  const auto has_quotient = [](const Expr& atom) {
    return atom.op() == Op::div || (atom.op() == Op::pow && atom.operand(1).is_number() &&
                                    atom.operand(1).number().sign() < 0);
  };
  return expanded.size() == polynomial.size() &&
         plain.atoms().size() == algebra.generators_in(polynomial).size() &&
         std::none_of(plain.atoms().begin(), plain.atoms().end(), has_quotient);
}

std::optional<Outcome> by_reducing_numerator(Search& search, const Goal& goal) {
  if (Algebra().ratio(goal.claim.expr).below.constant()) {
    return std::nullopt;
  }
  return by_numerator(search, goal, by_reductions(search));
}

// For an equation: one factor of the numerator is 0.
Outcome by_zero_factor(Search& search, const Goal& goal, const Algebra& algebra,
                       const Factorization& product) {
  Combine rule{product.constant};
  std::vector<Expr> above;
  for (const auto& [factor, exponent] : product.factors) {
    const Expr base = algebra.expr(factor);
    rule.form = rule.form * pow(base, exponent);
    if (exponent < 0) {
      rule.parts.push_back({base, Signs::nonzero});
    } else {
      above.push_back(base);
    }
  }
  rule.parts.emplace_back();
  for (const Expr& base : above) {
    rule.parts.back() = {base, Signs::zero};
    if (Outcome outcome = search.tentatively([&] { return search.apply(goal, rule); });
        outcome.settled()) {
      return outcome;
    }
  }
  return {};
}

Outcome by_factor_signs(Search& search, const Goal& goal, const Algebra& algebra,
                        const Factorization& product, const Substitution& atoms = {}) {
  const bool strict = !overlap(goal.claim.signs, Signs::zero);
  Combine rule{product.constant};
  std::vector<Expr> changing;
  for (const auto& [factor, exponent] : product.factors) {
    Expr base = substitute(algebra.expr(factor), atoms);
    const bool odd = exponent % 2 != 0;
    const bool may_vanish = !strict && exponent > 0;
    const Signs seen = may_vanish && !odd ? Signs::any : signs_seen(search, goal, base);
    if (within(Signs::nonzero, seen)) {
      if (odd && goal.claim.signs != Signs::nonzero) {
        changing.push_back(base);
      } else if (!may_vanish) {
        rule.parts.push_back({base, Signs::nonzero});
      }
    } else {
      if (overlap(seen, Signs::negative)) {
        base = substitute(algebra.expr(-factor), atoms);
        rule.form = odd ? -rule.form : rule.form;
      }
      rule.parts.push_back({base, inside(!may_vanish)});
    }
    rule.form = rule.form * pow(base, exponent);
  }
  if (changing.empty()) {
    return search.apply(goal, rule);
  }
  if (changing.size() == 1) {
    return {};
  }
  // Factors that change sign together: settle the simplest by cases.
  const Expr& simplest =
      *std::min_element(changing.begin(), changing.end(), [](const Expr& a, const Expr& b) {
        return subexpressions(a).size() < subexpressions(b).size();
      });
  return search.guess([&] { return search.apply(goal, Cases{{simplest, Signs::nonnegative}}); });
}

// Algebra writes sin(a)^2 with the cosine, which hides the square in (3 x sin(x) - 2)^2.
Outcome by_factors_in_sines(Search& search, const Goal& goal) {
  Goal masked = goal;
  Substitution sines;
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (node.op() == Op::pow && node.operand(0).calls(fn::sin)) {
      sines.emplace_back(Expr::variable(new_name(masked)), node.operand(0));
      masked = masked.with(sines.back().first.name(), {});
      masked.claim.expr = substitute(masked.claim.expr, {{node.operand(0), sines.back().first}});
    }
  }
  if (sines.empty() || goal.claim.signs == Signs::zero) {
    return {};
  }
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(masked.claim.expr));
  const auto is_square_of_sum = [](const auto& factor) {
    return factor.second > 1 && factor.first.size() > 1;
  };
  return std::any_of(product.factors.begin(), product.factors.end(), is_square_of_sum)
             ? by_factor_signs(search, goal, algebra, product, sines)
             : Outcome{};
}

}  // namespace

Outcome by_clearing_denominators(Search& search, const Goal& goal) {
  const Shape& shape = search.shape(goal.claim.expr);
  if (!shape.rational || !restricts(goal.claim) || goal.box.size() > max_cleared_variables ||
      !search.kernel().evidently(goal, {goal.claim.expr})) {
    return {};
  }
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  if (shape.polynomial && !ratio.above.is_zero()) {
    return {};
  }
  const Expr above = algebra.expr(ratio.above);
  const Expr below = algebra.expr(ratio.below);
  const Signs sign = evident_signs(search, goal, below);
  if (sign != Signs::positive && sign != Signs::negative) {
    return {};
  }
  const Search::Tactic at_once = [&](const Goal& part) {
    return Outcome{by_one_leaf(search, part)};
  };
  return search.apply_each(
      goal, Combine{above / below, {{above, product_signs(goal.claim.signs, sign)}, {below, sign}}},
      {at_once, at_once});
}

Outcome by_factors(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  const Factorization product = factorize(ratio);
  if (product.factors.empty()) {
    return search.apply(goal, Combine{product.constant});
  }
  if (product.factors.size() == 1 && product.factors.front().second == 1 &&
      is_written_out(goal.claim.expr, algebra, ratio.above)) {
    return {};
  }
  return goal.claim.signs == Signs::zero ? by_zero_factor(search, goal, algebra, product)
                                         : by_factor_signs(search, goal, algebra, product);
}

Method factors_method() {
  return {
      .name = "algebra",
      .meaning = "Exact identities, and products of factors whose signs are known.",
      .turns = {
          {.stage = Stage::restating,
           .place = 55,
           .run = by_factors_in_sines,
           .applies = has_functions},

          {.stage = Stage::reducing, .place = 30, .run = by_reducing_numerator, .exclusive = true},
          {.stage = Stage::restating, .place = 60, .run = by_factors}}};
}

}  // namespace proviso::proof
