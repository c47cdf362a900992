// The turn of prove/sums/ that chooses among induction, comparison and Stirling's formula.

#include <algorithm>

#include "expr/binder.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof {
namespace {

/// A variable with so few values gets a case for each at once. With more, that comes last.
constexpr int few_index_values = 64;

Outcome by_each_value(Search& search, const Goal& goal, const std::string& variable) {
  const Range& range = *goal.range_of(variable);
  const Search::Tactic half = [&](const Goal& part) {
    return by_each_value(search, part, variable);
  };
  if (Proof proof = range.is_point() ? nullptr : search.leaf(goal, Bound{})) {
    return {proof};
  }
  return range.is_point()
             ? search.solve(goal)
             : search.apply_each(goal, Split{variable, floor((*range.lower + *range.upper) / 2)},
                                 {half, half});
}

// The integer variables in the ends of sums and the operands of factorials, and in no term.
std::vector<std::string> counting_variables(const Goal& goal, std::span<const Expr> parts,
                                            bool even_in_terms) {
  std::vector<std::string> names;
  for (const Side& side : goal.box) {
    const auto counts = [&](const Expr& part) {
      return part.parts().front().mentions(side.name) ||
             part.parts()[part.parts().size() > 1 ? 1 : 0].mentions(side.name);
    };
    const auto is_in_term = [&](const Expr& part) {
      const bool is_series = sums::is_indexed(part) && !range_of(part, "").upper;
      return sums::is_indexed(part) && (is_series ? part : part.parts().back()).mentions(side.name);
    };
    if (side.range.integer && std::ranges::any_of(parts, counts) &&
        (even_in_terms || std::ranges::none_of(parts, is_in_term))) {
      names.push_back(side.name);
    }
  }
  return names;
}

Outcome by_product_logarithm(Search& search, const Goal& goal, const sums::Indexed& terms) {
  const Expr logarithms =
      bind_variable(binders::sum, range_of(terms.node, terms.name()), log(terms.term));
  const Rewrite step = sums::by_principle(search, terms.node, exp(logarithms),
                                          {"product-logarithm", {terms.node}, {terms.name()}});
  return rewritten(search, goal, {&step, 1}, [&](const Goal& exponential) {
    Outcome outcome = by_logarithms(search, exponential);
    return outcome.settled() ? outcome : search.solve(exponential);
  });
}

void add_estimates(Search& search, const Goal& goal, const sums::Indexed& terms,
                   std::vector<Search::Attempt>& attempts) {
  if (!terms.is_sum()) {
    attempts.emplace_back([&, terms] { return by_product_logarithm(search, goal, terms); });
    attempts.emplace_back(
        [&, terms] { return sums::by_closed_form(search, goal, terms, true).value_or(Outcome{}); });
    return;
  }
  attempts.emplace_back([&, terms] { return sums::by_corner(search, goal, terms); });
  if (sums::coefficient_in(goal.claim.expr, terms.node).value_or(0) != 0) {
    attempts.insert(attempts.begin(),
                    [&, terms] { return sums::by_binomial_tail(search, goal, terms); });
    attempts.emplace_back([&, terms] { return sums::by_comparison(search, goal, terms); });
  } else {
    attempts.emplace_back([&] { return by_numerator(search, goal, {}); });
    attempts.emplace_back([&, terms] { return sums::by_integrals(search, goal, terms); });
  }
}

Outcome by_estimates(Search& search, const Goal& goal) {
  const std::vector<Expr> parts = sums::discrete_parts(goal.claim.expr);
  const std::vector<Expr> with_facts = sums::discrete_parts(restricting_exprs(goal));
  std::vector<Search::Attempt> attempts;
  std::vector<Search::Attempt> last_resorts;
  for (const std::string& name : counting_variables(goal, with_facts, true)) {
    const Range& range = *goal.range_of(name);
    if (range.is_bounded() && *range.upper - *range.lower < few_index_values) {
      return by_each_value(search, goal, name);
    }
    if (range.is_bounded() && *range.upper - *range.lower < max_unfolded_terms) {
      last_resorts.emplace_back([&, name] { return by_each_value(search, goal, name); });
    }
  }
  if (is_bounded(goal.box)) {
    attempts.emplace_back([&] { return by_subdivision(search, goal, first_boxes); });
  }
  // Where a variable moves the start of a range, a comparison is the likelier way.
  for (const std::string& name : counting_variables(goal, parts, false)) {
    const bool moves_start = std::ranges::any_of(parts, [&](const Expr& part) {
      return sums::is_indexed(part) && part.parts().front().mentions(name);
    });
    (moves_start ? last_resorts : attempts).emplace_back([&, name] {
      return sums::by_induction(search, goal, name);
    });
  }
  for (const Expr& part : with_facts) {
    if (const auto terms = sums::Indexed::of(goal, part)) {
      add_estimates(search, goal, *terms, attempts);
    }
  }
  const auto binomial =
      std::ranges::find_if(parts, [](const Expr& part) { return part.calls(fn::binomial); });
  if (binomial != parts.end() && std::ranges::count_if(parts, sums::is_counting) > 1) {
    attempts.insert(attempts.begin(), [&] {
      return sums::by_factorials(search, goal, *binomial, sums::on_its_own(search));
    });
  }
  if (goal.claim.signs != Signs::zero && std::ranges::any_of(parts, sums::is_counting)) {
    // With several variables, the step of an induction is seldom the easier claim.
    const bool comes_first = goal.claim.expr.variables().size() > 1 && parts.size() == 1;
    attempts.insert(comes_first ? attempts.begin() : attempts.end(),
                    [&] { return sums::by_stirling(search, goal); });
  }
  attempts.insert(attempts.end(), last_resorts.begin(), last_resorts.end());
  return attempts.empty() ? Outcome{} : search.any_of(attempts);
}

Outcome by_estimating(Search& search, const Goal& goal) {
  sums::grant_first_work(search);
  return sums::with_value(search, goal,
                          [&](const Goal& defined) { return by_estimates(search, defined); });
}

bool has_discrete_parts(Search& /*search*/, const Goal& goal) {
  return goal.claim.signs != Signs::nonzero &&
         !sums::discrete_parts(restricting_exprs(goal)).empty();
}

}  // namespace

Method estimates_method() {
  return {
      .name = "estimates",
      .meaning = "Sums and factorials are bounded by induction, comparison or Stirling's formula.",
      .turns = {{.stage = Stage::normalising,
                 .place = 60,
                 .run = by_estimating,
                 .applies = has_discrete_parts,
                 .percent = 80}}};
}

}  // namespace proviso::proof
