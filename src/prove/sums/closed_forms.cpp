// Sums and products that telescope, perhaps but for a binomial sum or an exponential series.

#include <algorithm>

#include "prove/sums/gosper.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// A standard sum may lack this many terms at either end.
constexpr int max_missing_terms = 6;

/// `weight` times the sum of `term` over a range, and the theorem that gives it for all indices.
struct StandardSum {
  Expr weight;
  Expr term;
  Expr value;
  Cite theorem;
};

/// The terms add up to primitive(last + 1) - primitive(first), and the standard sum.
struct ClosedForm {
  Expr primitive;
  std::optional<StandardSum> standard{};

  [[nodiscard]] Expr value(const Indexed& terms) const {
    const Expr end = terms.last ? terms.at(primitive, *terms.last + 1) : 0;
    return canonical(end - terms.at(primitive, terms.first) +
                     (standard ? standard->weight * standard->value : 0));
  }
};

std::optional<int> missing_terms(const Expr& a, const Expr& b) {
  const auto gap = offset(a, b);
  return gap && gap->is_integer() && gap->sign() >= 0 && *gap <= max_missing_terms
             ? std::optional(static_cast<int>(gap->to_int64().value()))
             : std::nullopt;
}

// The kernel as a multiple of binomial(n, i) x^i y^(n - i), or of x^i/i!.
std::optional<StandardSum> standard_sum(const Indexed& terms, const Hypergeometric& part,
                                        Expr weight) {
  const Expr& i = terms.index;
  std::optional<Expr> counting;
  Expr x = 1;
  Expr y = 1;
  for (const auto& [atom, exponent] : part.powers) {
    if (is_counting(atom)) {
      if (counting || atom.operands().back() != i || exponent != (terms.last ? 1 : -1) ||
          atom.calls(fn::binomial) != terms.last.has_value()) {
        return std::nullopt;
      }
      counting = atom;
    }
  }
  const Expr n = counting ? counting->operand(0) : i;
  const auto before = missing_terms(terms.first, 0);
  const auto after = terms.last ? missing_terms(n, *terms.last) : 0;
  if (!counting || !before || !after) {
    return std::nullopt;
  }
  for (const auto& [atom, exponent] : part.powers) {
    const auto more = terms.last && atom.op() == Op::pow && exponent == 1 && y == 1
                          ? offset(atom.operand(1), n - i)
                          : std::nullopt;
    if (more) {
      y = atom.operand(0);
      weight = weight * pow(y, *more);
    } else if (atom != counting) {
      x = x * pow(ratio_of_atom(atom, i).value(), exponent);
      weight = weight * pow(terms.at(atom, 0), exponent);
    }
  }
  const Expr powers = x == 1 ? x : pow(x, i);
  StandardSum found =
      terms.last
          ? StandardSum{weight,
                        *counting * powers * (y == 1 ? y : pow(y, n - i)),
                        pow(x + y, n),
                        {"binomial-theorem", {n, x, y}, {terms.name()}}}
          : StandardSum{
                weight, powers / *counting, exp(x), {"exponential-series", {x}, {terms.name()}}};
  for (int k = 0; k < *before + *after; ++k) {
    found.value = found.value - terms.at(found.term, k < *before ? Expr(k) : n - (k - *before));
  }
  found.weight = canonical(found.weight);
  return found;
}

std::optional<ClosedForm> closed_sum(Search& search, const Goal& goal, const Indexed& terms);

// The term, with closed forms for the sums inside it.
Expr with_inner_closed(Search& search, const Goal& goal, const Indexed& terms) {
  const Goal each = goal.with(terms.name(), {.integer = true});
  Substitution values;
  for (const Expr& part : discrete_parts(terms.term)) {
    const auto inner = part.mentions(terms.name()) ? Indexed::of(each, part) : std::nullopt;
    if (const auto form =
            inner && inner->is_sum() ? closed_sum(search, each, *inner) : std::nullopt) {
      values.emplace_back(part, form->value(*inner));
    }
  }
  return substitute(terms.term, values);
}

// The term as it is written may be u(i + 1) - u(i), for any u.
std::optional<ClosedForm> written_difference(const Indexed& terms) {
  if (terms.term.op() == Op::sub) {
    for (const Expr& primitive : {terms.term.operand(1), -terms.term.operand(0)}) {
      if (Algebra().equal(terms.at(primitive, terms.index + 1) - primitive, terms.term)) {
        return ClosedForm{primitive};
      }
    }
  }
  return std::nullopt;
}

std::optional<ClosedForm> closed_sum(Search& search, const Goal& goal, const Indexed& terms) {
  const auto parts = hypergeometric_parts(
      by_common_neighbours(search, with_inner_closed(search, goal, terms)), terms.index);
  if (!parts) {
    return written_difference(terms);
  }
  ClosedForm form{0};
  for (const Hypergeometric& part : *parts) {
    const std::optional<Antidifference> found = antidifference(part, terms.index);
    if (!found || (found->rest != 0 && form.standard)) {
      return written_difference(terms);
    }
    form.primitive = form.primitive + found->primitive;
    if (found->rest != 0 && !(form.standard = standard_sum(terms, part, found->rest))) {
      return written_difference(terms);
    }
  }
  return form;
}

// The sum less the standard one telescopes, and the theorem gives that.
Rewrite by_standard_sum(Search& search, const Indexed& terms, const ClosedForm& form) {
  const StandardSum& standard = form.standard.value();
  const Cite telescope{
      "telescope-exact",
      {terms.node + -standard.weight * terms.rebuilt(standard.term), form.primitive},
      {terms.name()}};
  const auto justification = [&search, standard, telescope](const Goal& equation) {
    const std::size_t known = equation.facts.size();
    const Search::Tactic from_both = [&](const Goal& given) {
      const Expr both = given.facts[known + 1].expr + standard.weight * given.facts[known].expr;
      const Expr left = normal_form(given.claim.expr + both);
      return search.apply(given, Combine{left - both, {{left, Signs::zero}}}, by_identity(search));
    };
    const Search::Tactic after_theorem = [&](const Goal& given) {
      return by_citing(search, given, telescope,
                       {[&](const Goal& step) {
                          return search.apply(
                              step, forgetting(step, [&](std::size_t k) { return k == known; }),
                              by_identity(search));
                        },
                        [&](const Goal& rest) {
                          return with_value(search, rest, [&](const Goal& defined) {
                            return by_neighbours(search, defined, from_both);
                          });
                        }});
    };
    return by_citing(search, equation, standard.theorem, {after_theorem});
  };
  return {Change{terms.node, form.value(terms)}, justification};
}

std::optional<Rewrite> closed_product(Search& search, const Indexed& terms, bool with_factorials) {
  const auto primitive = terms.last ? antiquotient(terms.term, terms.index) : std::nullopt;
  if (!primitive || (!with_factorials && !discrete_parts(*primitive).empty())) {
    return std::nullopt;
  }
  // A power starts at 1, and so has a value if its base is 0.
  Substitution from_start;
  for (const Expr& node : subexpressions(*primitive)) {
    if (node.op() == Op::pow && node.operand(1) == terms.index) {
      from_start.emplace_back(node, pow(node.operand(0), canonical(terms.index - terms.first)));
    }
  }
  const Expr g = substitute(*primitive, from_start);
  const Expr start = terms.at(g, terms.first);
  const Expr value = canonical(terms.at(g, *terms.last + 1) / start);
  const Cite rule{"telescope-product", {terms.node, g}, {terms.name()}};
  return Rewrite{
      Change{terms.node, value}, [&search, rule, start](const Goal& equation) {
        const auto from_conclusion = [&](const Goal& given) {
          const Combine form{-given.facts.back().expr / start, {{start, Signs::nonzero}}};
          return with_value(search, given, [&](const Goal& defined) {
            return search.apply(defined, form, on_its_own(search));
          });
        };
        return by_citing(search, equation, rule, {by_identity(search), from_conclusion});
      }};
}

}  // namespace

std::optional<Outcome> by_closed_form(Search& search, const Goal& goal, const Indexed& terms,
                                      bool with_factorials) {
  std::optional<Rewrite> step;
  if (!terms.is_sum()) {
    step = closed_product(search, terms, with_factorials);
  } else if (const auto form = closed_sum(search, goal, terms)) {
    step = form->standard
               ? by_standard_sum(search, terms, *form)
               : by_principle(search, terms.node, form->value(terms),
                              {"telescope-exact", {terms.node, form->primitive}, {terms.name()}},
                              by_identity(search));
  }
  if (!step) {
    return std::nullopt;
  }
  // A geometric sum has another form where its ratio is 1.
  const Expr value = std::get<Change>(step->rule).replacement;
  Goal alone = terms.for_each(goal, {value});
  std::erase_if(alone.facts, [&](const Fact& fact) { return fact.expr.mentions(terms.name()); });
  if (const auto point = search.glance(alone).counterexample) {
    for (const auto& [name, at] : *point) {
      const Goal there = alone.substituted({{Expr::variable(name), at}});
      if (at.is_number() && value.mentions(name) && !goal.range_of(name)->is_point() &&
          search.kernel().enclose(there, there.claim.expr).defined == Defined::nowhere) {
        const Split rule{name, at.number(), true};
        return search.guess([&] { return search.apply(goal, rule); });
      }
    }
    return std::nullopt;
  }
  bool is_closed = false;
  Outcome outcome = rewritten(search, goal, {&*step, 1}, [&](const Goal& closed) {
    is_closed = true;
    return on_its_own(search)(closed);
  });
  return is_closed ? std::optional(outcome) : std::nullopt;
}

}  // namespace proviso::proof::sums
