// Sums, products and factorials. docs/sums.md states each theorem.

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "expr/derivative.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

/// A sum or a product with a lower end.
struct Terms {
  Expr node;
  Expr first;
  std::optional<Expr> last;

  [[nodiscard]] bool is_sum() const { return is_binder(node, binders::sum); }
  [[nodiscard]] Expr at(const Expr& index) const { return body_at(node, index); }
  /// The same terms between other ends.
  [[nodiscard]] Expr part(const Expr& from, const std::optional<Expr>& to) const {
    const std::array others{node, from, to.value_or(0)};
    const std::string name = unused_name("i", others);
    return from == to ? at(from)
                      : bind_variable(*node.operation().binding.binder, indices(name, from, to),
                                      at(Expr::variable(name)));
  }
  static Variable indices(const std::string& name, const Expr& from,
                          const std::optional<Expr>& to) {
    return {name, true, End{from}, to ? std::optional(End{*to}) : std::nullopt, {}};
  }
};

std::optional<Terms> terms_in(const Expr& node) {
  if (!is_binder(node, binders::sum) && !is_binder(node, binders::prod)) {
    return std::nullopt;
  }
  const Variable range = range_of(node, "");
  if (!range.integer || !range.lower) {
    return std::nullopt;
  }
  return Terms{node, range.lower->value,
               range.upper ? std::optional(range.upper->value) : std::nullopt};
}

std::optional<Terms> terms_between_integers(const Citation& cited, const Expr& node) {
  std::optional<Terms> terms = terms_in(node);
  return terms && cited.is_integer(terms->first) && cited.is_integer(terms->last.value_or(0))
             ? terms
             : std::nullopt;
}

// The last term of the citation, at another value of its variable.
Expr function_at(const Citation& cited, const Expr& value) {
  return substitute(cited.rule.terms.back(), {{cited.variable(0), value}});
}

Requirement each_term_has_a_value(const Citation& cited) {
  return {{body_at(cited.term(0), cited.variable(0))}, {range_of(cited.term(0), cited.name(0))}};
}

std::optional<Implication> terms_principle(const Citation& cited) {
  const auto terms = terms_in(cited.term(0));
  if (!terms) {
    return std::nullopt;
  }
  Implication result{{each_term_has_a_value(cited)}, {{terms->node}}};
  if (!terms->last) {
    result.conditions.push_back({{terms->part(cited.term(1), std::nullopt)}});
  }
  return result;
}

std::optional<Implication> empty_range_principle(const Citation& cited) {
  const auto terms = terms_in(cited.term(0));
  if (!terms || !terms->last) {
    return std::nullopt;
  }
  return Implication{{{{terms->first - *terms->last, Signs::positive}}},
                     {{terms->node - (terms->is_sum() ? 0 : 1), Signs::zero}}};
}

std::optional<Implication> split_range_principle(const Citation& cited) {
  const auto terms = terms_between_integers(cited, cited.term(0));
  const Expr& before = cited.term(1);
  const Expr& after = cited.term(2);
  if (!terms || !cited.is_integer(before)) {
    return std::nullopt;
  }
  const Expr head = terms->part(terms->first, before);
  const Expr tail = terms->part(after, terms->last);
  return Implication{{{{terms->node}},
                      {{after - before - 1, Signs::zero}},
                      {{after - terms->first, Signs::nonnegative}},
                      {{terms->last ? *terms->last - before : 0, Signs::nonnegative}}},
                     {{terms->node - (terms->is_sum() ? head + tail : head * tail), Signs::zero}}};
}

std::optional<Implication> reindex_principle(const Citation& cited) {
  const auto old = terms_in(cited.term(0));
  const auto fresh = terms_between_integers(cited, cited.term(1));
  const Expr& direction = cited.term(2);
  if (!old || !fresh || old->is_sum() != fresh->is_sum() || !cited.is_integer(cited.term(3)) ||
      old->last.has_value() != fresh->last.has_value() ||
      (direction != 1 && (direction != -1 || !old->last))) {
    return std::nullopt;
  }
  const auto image = [&](const Expr& index) { return direction * index + cited.term(3); };
  Implication result{{{{old->node}}}, {{old->node - fresh->node, Signs::zero}}};
  const auto is_fraction = [&](const Expr& gap) {
    result.conditions.push_back({{gap, Signs::nonnegative}});
    result.conditions.push_back({{1 - gap, Signs::positive}});
  };
  is_fraction(image(direction == 1 ? fresh->first : *fresh->last) - old->first);
  if (old->last) {
    is_fraction(*old->last - image(direction == 1 ? *fresh->last : fresh->first));
  }
  const Expr term = old->at(image(cited.variable(0)));
  result.conditions.push_back({{term - fresh->at(cited.variable(0)), Signs::zero},
                               {range_of(fresh->node, cited.name(0))},
                               {{term}}});
  return result;
}

// The term of c*S + d*T + ..., whose sums are appended to `sums`.
Expr term_of_combination(const Expr& whole, const Expr& index, std::vector<Expr>& sums) {
  if (whole.op() == Op::add) {
    const Expr left = term_of_combination(whole.operand(0), index, sums);
    return left + term_of_combination(whole.operand(1), index, sums);
  }
  if (whole.op() == Op::mul) {
    return whole.operand(0) * term_of_combination(whole.operand(1), index, sums);
  }
  sums.push_back(whole);
  return is_binder(whole, binders::sum) ? body_at(whole, index) : whole;
}

template <Signs signs>
std::optional<Implication> telescope_principle(const Citation& cited) {
  const Expr& whole = cited.term(0);
  const Expr i = cited.variable(0);
  std::vector<Expr> sums;
  const Expr term = term_of_combination(whole, i, sums);
  const auto terms = terms_between_integers(cited, sums[0]);
  if (!terms || !std::ranges::all_of(sums, [&](const Expr& other) {
        return is_binder(other, binders::sum) && range_of(other, "") == range_of(sums[0], "");
      })) {
    return std::nullopt;
  }
  const Variable range = range_of(sums[0], cited.name(0));
  const Expr start = function_at(cited, terms->first);
  // If that series converges absolutely, the function comes arbitrarily close to 0 far out.
  const Fact at_end = terms->last
                          ? Fact{*terms->last - terms->first + 1, Signs::nonnegative}
                          : Fact{bind_variable(binders::sum, range, cited.term(1) / (2 * i + 1))};
  const Expr end = terms->last ? function_at(cited, *terms->last + 1) : 0;
  return Implication{
      {{{whole}},
       {{start}},
       {at_end},
       {{term - (function_at(cited, i + 1) - cited.term(1)), signs}, {range}, {{term}}}},
      {{whole - (end - start), signs}}};
}

std::optional<Implication> telescope_product_principle(const Citation& cited) {
  const auto terms = terms_between_integers(cited, cited.term(0));
  if (!terms || terms->is_sum() || !terms->last) {
    return std::nullopt;
  }
  const Expr i = cited.variable(0);
  const Expr start = function_at(cited, terms->first);
  return Implication{{{{terms->node}},
                      {{start}},
                      {{*terms->last - terms->first + 1, Signs::nonnegative}},
                      {{terms->at(i) * cited.term(1) - function_at(cited, i + 1), Signs::zero},
                       {range_of(terms->node, cited.name(0))},
                       {{terms->at(i)}}}},
                     {{terms->node * start - function_at(cited, *terms->last + 1), Signs::zero}}};
}

std::optional<Implication> majorant_principle(const Citation& cited) {
  const auto terms = terms_between_integers(cited, cited.term(0));
  if (!terms || !terms->is_sum() || terms->last) {
    return std::nullopt;
  }
  const Expr i = cited.variable(0);
  const Variable range = range_of(terms->node, cited.name(0));
  return Implication{
      {{{cited.term(1), Signs::nonnegative}, {range}},
       {{cited.term(1) - function_at(cited, i + 1) - abs(terms->at(i)), Signs::nonnegative},
        {range}}},
      {{function_at(cited, terms->first) - terms->node, Signs::nonnegative}}};
}

bool is_polynomial_in(const Expr& expr, const std::string& variable) {
  return std::ranges::all_of(subexpressions(expr), [&](const Expr& node) {
    const Op op = node.op();
    return !node.mentions(variable) || op == Op::variable ||
           (is_field_operation(op) && op != Op::div) ||
           (op == Op::pow && node.operand(1).is_number() && node.operand(1).number().is_integer() &&
            node.operand(1).number().sign() > 0);
  });
}

// The tests of d'Alembert and Raabe, for the ratio P(1/i)/Q(1/i).
std::optional<Implication> ratio_test_principle(const Citation& cited) {
  const auto terms = terms_in(cited.term(0));
  const Expr i = cited.variable(0);
  const Expr gap = pow(cited.term(3), 2) - pow(cited.term(2), 2);
  if (!terms || !terms->is_sum() || terms->last || !is_polynomial_in(gap, cited.name(0))) {
    return std::nullopt;
  }
  const auto at = [&](const Expr& polynomial, const Expr& value) {
    return substitute(polynomial, {{i, value}});
  };
  const Expr slope = derivative(gap, cited.name(0)).value() - 2 * pow(cited.term(3), 2);
  const Expr falls =
      any_of(std::array{truth_of(Fact{at(gap, 0), Signs::positive}),
                        all_of(std::array{truth_of(Fact{at(gap, 0), Signs::zero}),
                                          truth_of(Fact{at(slope, 0), Signs::positive})})});
  const Expr step =
      terms->at(i + 1) * at(cited.term(3), 1 / i) - terms->at(i) * at(cited.term(2), 1 / i);
  return Implication{
      {each_term_has_a_value(cited),
       {fact_that(falls)},
       {{step, Signs::zero}, {Terms::indices(cited.name(0), cited.term(1), std::nullopt)}}},
      {{terms->node}}};
}

std::optional<Implication> product_logarithm_principle(const Citation& cited) {
  const Expr& product = cited.term(0);
  if (!terms_in(product) || !is_binder(product, binders::prod)) {
    return std::nullopt;
  }
  const Expr logarithms = bind_variable(binders::sum, range_of(product, cited.name(0)),
                                        log(body_at(product, cited.variable(0))));
  return Implication{{{{logarithms}}}, {{product - exp(logarithms), Signs::zero}}};
}

std::optional<Implication> binomial_theorem_principle(const Citation& cited) {
  const Expr& n = cited.term(0);
  const Expr& x = cited.term(1);
  const Expr& y = cited.term(2);
  const Expr i = cited.variable(0);
  const Expr term = fn::binomial(n, i) * (x == 1 ? x : pow(x, i)) * (y == 1 ? y : pow(y, n - i));
  const Expr total = bind_variable(binders::sum, Terms::indices(cited.name(0), 0, n), term);
  return Implication{{{{fn::factorial(n)}}, {{x + y}}}, {{total - pow(x + y, n), Signs::zero}}};
}

std::optional<Implication> exponential_series_principle(const Citation& cited) {
  const Expr& x = cited.term(0);
  const Expr i = cited.variable(0);
  const Expr total = bind_variable(binders::sum, Terms::indices(cited.name(0), 0, std::nullopt),
                                   (x == 1 ? x : pow(x, i)) / fn::factorial(i));
  return Implication{{{{x}}}, {{total - exp(x), Signs::zero}}};
}

// Robbins's bounds.
std::optional<Implication> stirling_principle(const Citation& cited) {
  const Expr& n = cited.term(0);
  const Expr rest =
      log(fn::factorial(n)) - ((n + Rational(1, 2)) * log(n) - n + log(2 * Expr::pi()) / 2);
  return Implication{
      {{{fn::factorial(n)}}, {{n, Signs::positive}}},
      {{rest - 1 / (12 * n + 1), Signs::positive}, {1 / (12 * n) - rest, Signs::positive}}};
}

// Also for a base that is 0 or negative, which the laws of logarithms do not reach.
std::optional<Implication> power_sum_principle(const Citation& cited) {
  const Expr both = pow(cited.term(0), cited.term(1)) * pow(cited.term(0), cited.term(2));
  return Implication{{{{both}}},
                     {{pow(cited.term(0), cited.term(1) + cited.term(2)) - both, Signs::zero}}};
}

}  // namespace

std::vector<Principle> sums_principles() {
  return {
      {"terms", "as each term has a value", 2, 0, 1, terms_principle},
      {"empty-range", "as the range is empty", 1, 0, 0, empty_range_principle},
      {"split-range", "by splitting the range", 3, 0, 0, split_range_principle},
      {"reindex", "by a change of index", 4, 0, 1, reindex_principle},
      {"telescope", "by comparison with a telescoping sum", 1, 1, 1,
       telescope_principle<Signs::nonnegative>},
      {"telescope-exact", "as the sum telescopes", 1, 1, 1, telescope_principle<Signs::zero>},
      {"telescope-product", "as the product telescopes", 1, 1, 1, telescope_product_principle},
      {"majorant", "by comparison with a telescoping series", 1, 1, 1, majorant_principle},
      {"ratio-test", "by the ratio test", 2, 2, 1, ratio_test_principle},
      {"product-logarithm", "by the sum of the logarithms", 1, 0, 1, product_logarithm_principle},
      {"binomial-theorem", "by the binomial theorem", 3, 0, 1, binomial_theorem_principle},
      {"exponential-series", "by the exponential series", 1, 0, 1, exponential_series_principle},
      {"stirling", "by Stirling's formula with Robbins's bounds", 1, 0, 0, stirling_principle},
      {"power-sum", "by the law of exponents", 3, 0, 0, power_sum_principle}};
}

}  // namespace proviso::proof
