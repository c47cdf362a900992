// Sums, products and factorials. docs/sums.md states each theorem.

#include "verify/logic.hpp"
#include "verify/principles.hpp"

namespace proviso::verify {
namespace {

/// A sum or a product with a lower end.
struct Indexed {
  Expr node;
  Expr first;
  std::optional<Expr> last;

  explicit Indexed(Expr e) : node(e), first(e->a) {
    require((e->binds("sum") || e->binds("prod")) && e->form.is_integer &&
                e->form.limit[lower] == RangeForm::closed &&
                e->form.limit[upper] != RangeForm::open,
            "a term is no sum or product with a lower end");
    last = range_of(e, 0).range.end[upper];
  }
  Indexed(Expr e, const Citation& cited) : Indexed(e) {
    require(cited.evaluator.shows_integer(e->a) && cited.evaluator.shows_integer(e->b),
            "an end is not evidently an integer");
  }

  [[nodiscard]] bool is_series() const { return node->binds("sum") && !last; }
  [[nodiscard]] Expr at(Expr index) const { return body_at(node, index); }
  [[nodiscard]] Requirement has_terms(Expr i) const { return {{at(i)}, {range_of(node, i)}}; }
  /// The same terms between other ends.
  [[nodiscard]] Expr part(Expr from, std::optional<Expr> to) const {
    const Expr i = unused_variable({node, from, to.value_or(0)});
    return from == to ? at(from) : bind_variable(node->label(), integers(i, from, to), at(i));
  }
  static Over integers(Expr i, Expr from, std::optional<Expr> to) {
    return {i, {.end = {from, to}, .is_integer = true}};
  }
};

// The last term of the citation, at another value of its variable.
Expr last_term_at(const Citation& cited, Expr value) {
  return substitute(cited.terms.back(), {{cited.variables[0], value}});
}

Implication by_terms(const Citation& cited) {
  const Indexed s(cited.terms[0]);
  Implication result{{s.has_terms(cited.variables[0])}, {{s.node}}};
  if (!s.last) {
    result.conditions.push_back({{s.part(cited.terms[1], std::nullopt)}});
  }
  return result;
}

Implication by_empty_range(const Citation& cited) {
  const Indexed s(cited.terms[0]);
  require(s.last.has_value(), "the range has no upper end");
  return {{{{s.first - *s.last, positive}}}, {{s.node - (s.node->binds("sum") ? 0 : 1), zero}}};
}

Implication by_split_range(const Citation& cited) {
  const Indexed s(cited.terms[0], cited);
  const Expr before = cited.terms[1];
  const Expr after = cited.terms[2];
  require(cited.evaluator.shows_integer(before), "the cut is not evidently an integer");
  const Expr head = s.part(s.first, before);
  const Expr tail = s.part(after, s.last);
  return {{{{s.node}},
           {{after - before - 1, zero}},
           {{after - s.first, nonnegative}},
           {{s.last ? *s.last - before : 0, nonnegative}}},
          {{s.node - (s.node->binds("sum") ? head + tail : head * tail), zero}}};
}

Implication by_reindexing(const Citation& cited) {
  const Indexed s(cited.terms[0]);
  const Indexed t(cited.terms[1], cited);
  const Expr direction = cited.terms[2];
  require(s.node->same_as(*t.node), "the two are not of one kind");
  require((direction == 1 || (direction == -1 && s.last)) &&
              cited.evaluator.shows_integer(cited.terms[3]),
          "the change of index is no shift or reflection");
  const auto image = [&](Expr index) { return direction * index + cited.terms[3]; };
  Implication result{{{{s.node}}}, {{s.node - t.node, zero}}};
  const auto is_fraction = [&](Expr gap) {
    result.conditions.push_back({{gap, nonnegative}});
    result.conditions.push_back({{1 - gap, positive}});
  };
  is_fraction(image(direction == 1 ? t.first : *t.last) - s.first);
  if (s.last) {
    is_fraction(*s.last - image(direction == 1 ? *t.last : t.first));
  }
  const Expr i = cited.variables[0];
  const Expr term = s.at(image(i));
  result.conditions.push_back({{term - t.at(i), zero}, {range_of(t.node, i)}, {{term}}});
  return result;
}

// The term of c*S + d*T + ..., whose sums have the range of the first, which is put in `sum`.
Expr combined_term(Expr whole, Expr i, std::optional<Expr>& sum) {
  spend(100);
  if (whole->op == Op::add) {
    const Expr left = combined_term(whole->a, i, sum);
    return left + combined_term(whole->b, i, sum);
  }
  if (whole->op == Op::mul) {
    return whole->a * combined_term(whole->b, i, sum);
  }
  const Expr model = *(sum = sum.value_or(whole));
  require(
      whole->binds("sum") && whole->same_as(*model) && whole->a == model->a && whole->b == model->b,
      "a term is no combination of sums over one range");
  return body_at(whole, i);
}

// If the series of G(i)/(2i + 1) converges absolutely, G comes arbitrarily close to 0 far out.
template <Signs signs>
Implication by_telescoping(const Citation& cited) {
  const Expr whole = cited.terms[0];
  const Expr g = cited.terms[1];
  const Expr i = cited.variables[0];
  std::optional<Expr> sum;
  const Expr term = combined_term(whole, i, sum);
  const Indexed s(sum.value(), cited);
  const Over range = range_of(s.node, i);
  const Expr start = last_term_at(cited, s.first);
  const Fact at_end = s.last ? Fact{*s.last - s.first + 1, nonnegative}
                             : Fact{bind_variable("sum", range, g / (2 * i + 1))};
  return {{{{whole}},
           {{start}},
           {at_end},
           {{term - (last_term_at(cited, i + 1) - g), signs}, {range}, {{term}}}},
          {{whole - ((s.last ? last_term_at(cited, *s.last + 1) : 0) - start), signs}}};
}

Implication by_telescoping_product(const Citation& cited) {
  const Indexed p(cited.terms[0], cited);
  require(p.node->binds("prod") && p.last, "a term is no finite product");
  const Expr i = cited.variables[0];
  const Expr start = last_term_at(cited, p.first);
  return {{{{p.node}},
           {{start}},
           {{*p.last - p.first + 1, nonnegative}},
           {{p.at(i) * cited.terms[1] - last_term_at(cited, i + 1), zero},
            {range_of(p.node, i)},
            {{p.at(i)}}}},
          {{p.node * start - last_term_at(cited, *p.last + 1), zero}}};
}

Implication by_majorant(const Citation& cited) {
  const Indexed s(cited.terms[0], cited);
  require(s.is_series(), "a term is no series");
  const Expr g = cited.terms[1];
  const Expr i = cited.variables[0];
  const Over range = range_of(s.node, i);
  return {{{{g, nonnegative}, {range}},
           {{g - last_term_at(cited, i + 1) - call("abs", s.at(i)), nonnegative}, {range}}},
          {{last_term_at(cited, s.first) - s.node, nonnegative}}};
}

// The tests of d'Alembert and Raabe, for the ratio P(1/i)/Q(1/i).
Implication by_ratio_test(const Citation& cited) {
  const Indexed s(cited.terms[0]);
  require(s.is_series(), "a term is no series");
  const Expr i = cited.variables[0];
  const Expr p = cited.terms[2];
  const Expr q = cited.terms[3];
  const Expr gap = pow(q, 2) - pow(p, 2);
  for (const Expr e : needed_parts_of({gap})) {
    require(e == i || !contains({e}, i) ||
                (e->is_strict() && e->op != Op::call && e->op != Op::div && is_total_operation(e)),
            "the ratio is not one of polynomials");
  }
  const auto at = [&](Expr polynomial, Expr value) { return substitute(polynomial, {{i, value}}); };
  const Expr slope = derivative(gap, i) - 2 * pow(q, 2);
  const Expr falls =
      apply(Op::any, truth_of({at(gap, 0), positive}),
            apply(Op::all, truth_of({at(gap, 0), zero}), truth_of({at(slope, 0), positive})));
  return {{s.has_terms(i),
           {fact_that(falls)},
           {{s.at(i + 1) * at(q, 1 / i) - s.at(i) * at(p, 1 / i), zero},
            {Indexed::integers(i, cited.terms[1], std::nullopt)}}},
          {{s.node}}};
}

Implication by_product_logarithm(const Citation& cited) {
  const Indexed p(cited.terms[0]);
  require(p.node->binds("prod"), "a term is no product");
  const Expr i = cited.variables[0];
  const Expr logarithms = bind_variable("sum", range_of(p.node, i), log(p.at(i)));
  return {{{{logarithms}}}, {{p.node - exp(logarithms), zero}}};
}

Implication by_binomial_theorem(const Citation& cited) {
  const Expr n = cited.terms[0];
  const Expr x = cited.terms[1];
  const Expr y = cited.terms[2];
  const Expr i = cited.variables[0];
  const Expr term = apply(Operation::named("binomial"), n, i) * (x == 1 ? x : pow(x, i)) *
                    (y == 1 ? y : pow(y, n - i));
  return {{{{call("factorial", n)}}, {{x + y}}},
          {{bind_variable("sum", Indexed::integers(i, 0, n), term) - pow(x + y, n), zero}}};
}

Implication by_exponential_series(const Citation& cited) {
  const Expr x = cited.terms[0];
  const Expr i = cited.variables[0];
  const Expr term = (x == 1 ? x : pow(x, i)) / call("factorial", i);
  return {{{{x}}},
          {{bind_variable("sum", Indexed::integers(i, 0, std::nullopt), term) - exp(x), zero}}};
}

// Robbins's bounds.
Implication by_stirling(const Citation& cited) {
  const Expr n = cited.terms[0];
  const Expr rest =
      log(call("factorial", n)) - ((n + Rational(1, 2)) * log(n) - n + log(2 * pi_constant()) / 2);
  return {{{{call("factorial", n)}}, {{n, positive}}},
          {{rest - 1 / (12 * n + 1), positive}, {1 / (12 * n) - rest, positive}}};
}

Implication by_power_sum(const Citation& cited) {
  const Expr a = cited.terms[0];
  const Expr both = pow(a, cited.terms[1]) * pow(a, cited.terms[2]);
  return {{{{both}}}, {{pow(a, cited.terms[1] + cited.terms[2]) - both, zero}}};
}

}  // namespace

std::vector<Principle> sums_principles() {
  return {{"terms", 2, 0, 1, by_terms},
          {"empty-range", 1, 0, 0, by_empty_range},
          {"split-range", 3, 0, 0, by_split_range},
          {"reindex", 4, 0, 1, by_reindexing},
          {"telescope", 1, 1, 1, by_telescoping<nonnegative>},
          {"telescope-exact", 1, 1, 1, by_telescoping<zero>},
          {"telescope-product", 1, 1, 1, by_telescoping_product},
          {"majorant", 1, 1, 1, by_majorant},
          {"ratio-test", 2, 2, 1, by_ratio_test},
          {"product-logarithm", 1, 0, 1, by_product_logarithm},
          {"binomial-theorem", 3, 0, 1, by_binomial_theorem},
          {"exponential-series", 1, 0, 1, by_exponential_series},
          {"stirling", 1, 0, 0, by_stirling},
          {"power-sum", 3, 0, 0, by_power_sum}};
}

}  // namespace proviso::verify
