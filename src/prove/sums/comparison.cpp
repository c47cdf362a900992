// Bounds on sums. Each compares the terms with the differences of a function, which telescope: a
// constant, an integral, a geometric series, or the bound that is claimed.

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/sums/gosper.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// How many terms are taken off the start and off the end, before the others are compared.
struct Trim {
  int head = 0;
  int tail = 0;
};
/// More than one are taken off only where the first index is a number.
constexpr std::array<Trim, 6> trims{{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {6, 0}, {40, 0}}};
/// Each that seems true gets a search, and few do.
constexpr std::size_t max_comparisons = 3;

/// The claim is `scale` times `whole`, plus `rest`. `whole` combines sums over one range, and
/// `term` their terms.
struct Combination {
  Indexed terms;
  Expr scale;
  Expr whole;
  Expr term;
  Expr rest;
};

std::optional<Combination> combination_in(Search& search, const Goal& goal, const Indexed& terms) {
  const Expr& claim = goal.claim.expr;
  const auto own = coefficient_in(claim, terms.node);
  const Signs signs = own && *own != 0 ? signs_seen(search, goal, *own) : Signs::any;
  if (!terms.is_sum() || within(Signs::nonzero, signs)) {
    return std::nullopt;
  }
  Combination found{terms, overlap(signs, Signs::negative) ? canonical(-*own) : *own, 0, 0, claim};
  for (const Expr& part : discrete_parts(claim)) {
    const auto other = Indexed::of(goal, part);
    const auto weight =
        other && other->is_sum() && other->first == terms.first && other->last == terms.last
            ? coefficient_in(found.rest, part)
            : std::nullopt;
    if (weight && (part == terms.node ||
                   (!own->mentions(terms.name()) && discrete_parts(*weight + *own).empty()))) {
      const Expr relative = canonical(*weight / found.scale);
      found.whole = found.whole + relative * part;
      found.term = found.term + relative * other->term;
      found.rest = substitute(found.rest, {{part, 0}});
    }
  }
  return found;
}

// The bound that the claim needs, as a function of one end.
void add_claimed(const Combination& sum, std::vector<Comparand>& all) {
  const Indexed& terms = sum.terms;
  const Expr needed = -sum.rest / sum.scale;
  if (!discrete_parts(needed).empty() && std::ranges::any_of(discrete_parts(needed), is_indexed)) {
    return;
  }
  if (terms.last) {
    all.push_back({terms.index * canonical(needed / terms.count())});
  }
  for (const std::string& name : terms.first.variables()) {
    const Expr variable = Expr::variable(name);
    if (const auto shift = offset(terms.first, variable); shift && !sum.term.mentions(name)) {
      all.push_back({-substitute(needed, {{variable, terms.index - *shift}})});
    }
  }
}

std::vector<Comparand> comparands_for(const Combination& sum) {
  const Indexed& terms = sum.terms;
  std::vector<Comparand> all{{0}};
  add_claimed(sum, all);
  for (const Expr& term : plainer_terms(terms, sum.term)) {
    if (terms.last) {
      all.push_back({terms.index * terms.at(term, terms.first)});
      all.push_back({terms.index * terms.at(term, *terms.last)});
    }
    const auto parts = hypergeometric_parts(term, terms.index);
    const bool is_one = parts && parts->size() == 1;
    if (const auto exact = is_one ? antidifference(parts->front(), terms.index) : std::nullopt;
        exact && exact->rest == 0) {
      all.push_back({exact->primitive});
      continue;
    }
    add_integrals(terms, term, all);
    if (is_one && !parts->front().powers.empty()) {
      const Expr ratio = canonical(ratio_of(parts->front(), terms.index));
      all.push_back({term / (terms.at(ratio, terms.first) - 1)});
      all.push_back({term / (ratio - 1)});
    }
  }
  return all;
}

/// One way to bound a combination from below.
struct Bounding {
  Combination sum;
  Comparand comparand;
  Trim trim;

  [[nodiscard]] Expr first() const { return canonical(sum.terms.first + trim.head); }
  [[nodiscard]] std::optional<Expr> last() const {
    return sum.terms.last ? std::optional(canonical(*sum.terms.last - trim.tail)) : std::nullopt;
  }
  /// The claim, with the bound for the sums.
  [[nodiscard]] Expr claim() const {
    const Indexed& terms = sum.terms;
    const Expr& g = comparand.primitive;
    Expr bound = (last() ? terms.at(g, canonical(*last() + 1)) : 0) - terms.at(g, first());
    for (int k = 0; k < trim.head + trim.tail; ++k) {
      bound = bound + terms.at(sum.term, k < trim.head ? terms.first + k : *terms.last);
    }
    return sum.rest + sum.scale * bound;
  }
  [[nodiscard]] Goal step(const Goal& goal) const {
    const Expr& g = comparand.primitive;
    Indexed middle = sum.terms;
    middle.node = sum.terms.rebuilt(sum.terms.term, first(), last());
    const Fact fact{sum.term - (middle.at(g, middle.index + 1) - g),
                    goal.claim.signs == Signs::zero ? Signs::zero : Signs::nonnegative};
    return is_indexed(middle.node) ? middle.for_each(goal, fact) : goal.claiming(1, Signs::zero);
  }
};

// Requires a range that needs no trimming.
Outcome by_bounding(Search& search, const Goal& goal, const Combination& sum,
                    const Comparand& comparand) {
  const Expr& g = comparand.primitive;
  const bool is_exact = goal.claim.signs == Signs::zero;
  const Search::Tactic from_bound = [&](const Goal& given) {
    const Expr& surplus = given.facts.back().expr;
    const Expr exact = normal_form(given.claim.expr - sum.scale * surplus);
    const Expr left = Algebra().equal(canonical(exact), exact) ? canonical(exact) : exact;
    const Combine rule{
        left + sum.scale * surplus,
        {{sum.scale, is_exact ? Signs::any : Signs::nonnegative}, {left, goal.claim.signs}}};
    return search.apply_each(given, rule, {on_its_own(search), as_leftover(search)});
  };
  const Search::Tactic each = by_each_term(search, sum.term, comparand);
  // From above, a series of positive terms needs no limit.
  if (!sum.terms.last && !is_exact && sum.whole == -1 * sum.terms.node &&
      is_plausible(search, sum.terms.for_each(goal, {sum.terms.term, Signs::nonnegative}))) {
    return by_citing(search, goal, {"majorant", {sum.terms.node, g}, {sum.terms.name()}},
                     {each, from_bound});
  }
  return by_citing(search, goal,
                   {is_exact ? "telescope-exact" : "telescope", {sum.whole, g}, {sum.terms.name()}},
                   {each, from_bound});
}

// Takes the terms off each sum of the combination.
Outcome by_trimming(Search& search, const Goal& goal, const Bounding& plan) {
  const Indexed& terms = plan.sum.terms;
  Rewrites rewrites;
  Expr kept = terms.node;
  for (const Expr& part : discrete_parts(plan.sum.whole)) {
    std::optional<Indexed> own = Indexed::of(goal, part);
    if (!own || own->first != terms.first || own->last != terms.last) {
      continue;
    }
    const auto cut = [&](const Expr& before, const Expr& from, const std::optional<Expr>& to) {
      rewrites.push_back(by_splitting(search, *own, canonical(before)));
      own = Indexed::of(goal, own->rebuilt(own->term, from, to)).value();
    };
    if (plan.trim.head > 0) {
      cut(plan.first() - 1, plan.first(), own->last);
    }
    if (plan.trim.tail > 0) {
      cut(*plan.last(), own->first, plan.last());
    }
    kept = part == terms.node ? own->node : kept;
  }
  return given_count(search, goal, terms, plan.trim.head + plan.trim.tail, [&](const Goal& given) {
    return rewritten(search, given, rewrites, [&](const Goal& trimmed) {
      const auto sum = combination_in(search, trimmed, Indexed::of(trimmed, kept).value());
      return sum ? by_bounding(search, trimmed, *sum, plan.comparand) : Outcome{};
    });
  });
}

}  // namespace

Outcome by_comparison(Search& search, const Goal& goal, const Indexed& terms) {
  const auto sum = combination_in(search, goal, terms);
  if (!sum) {
    return {};
  }
  const std::vector<Comparand> comparands = comparands_for(*sum);
  std::vector<Search::Attempt> attempts;
  std::vector<Goal> near_misses;
  for (const Trim& trim : trims) {
    if ((trim.tail > 0 && !terms.last) || (trim.head > 1 && !terms.first.is_number())) {
      continue;
    }
    const int trimmed = trim.head + trim.tail;
    const Goal long_enough =
        terms.last && trimmed > 0
            ? goal.given({canonical(terms.count() - trimmed), Signs::nonnegative})
            : goal;
    for (const Comparand& comparand : comparands) {
      if (attempts.size() == max_comparisons || search.exhausted()) {
        break;
      }
      search.limited(search.work_left(), [&] {
        const Bounding plan{*sum, comparand, trim};
        const Fact bounds_a_tail{comparand.primitive, Signs::nonnegative};
        if (!is_plausible(search, plan.step(goal)) ||
            (!terms.last && sum->whole == -1 * terms.node && trimmed == 0 &&
             !is_plausible(search, terms.for_each(goal, bounds_a_tail)))) {
          return Outcome{};
        }
        Goal left = long_enough.claiming(plan.claim(), goal.claim.signs);
        std::erase_if(left.facts, [](const Fact& fact) { return !restricts(fact); });
        const bool may_tie = goal.claim.signs == Signs::positive &&
                             signs_seen(search, left, left.claim.expr) == Signs::zero;
        if (!may_tie && is_plausible(search, left)) {
          attempts.emplace_back([&, plan] { return by_trimming(search, goal, plan); });
        } else if (trimmed <= 1 && near_misses.size() < 2 * max_comparisons) {
          near_misses.push_back(std::move(left));
        }
        return Outcome{};
      });
    }
    if (!attempts.empty()) {
      return search.any_of(attempts);
    }
  }
  for (const Goal& trial : near_misses) {
    attempts.emplace_back([&] { return by_later_start(search, goal, trial); });
  }
  return attempts.empty() ? Outcome{} : search.any_of(attempts);
}

Outcome by_integrals(Search& search, const Goal& goal, const Indexed& terms) {
  std::vector<Comparand> comparands;
  add_integrals(terms, terms.term, comparands);
  std::vector<Fact> bounds;
  for (const int sign : {1, -1}) {
    const Combination sum{terms, 1, terms.node, terms.term, 0};
    for (std::size_t k = 0; k < 2 * comparands.size() && k < 4; ++k) {
      const Expr bound = Bounding{sum, comparands[k % 2], {k < 2 ? 0 : 1, 0}}.claim();
      const Fact fact{sign * (terms.node - canonical(bound)), Signs::nonnegative};
      if (is_plausible(search, goal.claiming(fact.expr, fact.signs))) {
        bounds.push_back(fact);
        break;
      }
    }
  }
  if (!terms.is_sum() || bounds.empty() || std::ranges::count(goal.facts, bounds[0]) > 0 ||
      goal.claim.expr == bounds[0].expr) {
    return {};
  }
  const Side side{new_name(goal), range_around(search.kernel().enclose(goal, terms.node))};
  return given_lemmas(search, goal, bounds, [&](const Goal& given) {
    return search.apply(given, Change{terms.node, Expr::variable(side.name), {{side, terms.node}}});
  });
}

}  // namespace proviso::proof::sums
