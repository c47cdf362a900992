#include "prove/quantifiers/looks.hpp"

#include <algorithm>
#include <cmath>

#include "expr/logic.hpp"
#include "prove/quantifiers/citing.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// Each comparison costs a factorisation or two.
constexpr std::size_t max_telling_comparisons = 6;
/// A quantifier with this many more inside it is tried at every other point only.
constexpr int crowded_depth = 2;
constexpr int look_grid_steps = 8;

struct TellingTerms {
  std::unordered_map<Expr, std::vector<Expr>> of;
};

// Its ends are fractions of moderate length.
bool is_tame(const Enclosure& value) {
  const auto is_moderate = [](double end) {
    return std::abs(end) < 1e300 && (end == 0 || std::abs(end) > 1e-300);
  };
  return value.defined == Defined::everywhere && is_moderate(value.value.lower_double()) &&
         is_moderate(value.value.upper_double());
}

// A range of numbers inside the quantifier's at this point.
std::optional<Range> range_at(Search& search, const Expr& quantifier, const Box& box) {
  const Variable over = range_of(quantifier, "");
  std::optional<Range> range = Range{.integer = over.integer};
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    const std::optional<End>& end = edge == Edge::lower ? over.lower : over.upper;
    if (!range || !end) {
      continue;
    }
    const Enclosure value = value_at(search, end->value, {{}, box});
    if (!is_tame(value)) {
      return std::nullopt;
    }
    const Rational inner =
        (edge == Edge::lower ? value.value.upper() : value.value.lower()).value();
    range = range->cut(edge, end->value.is_number() ? end->value.number() : inner, end->open);
  }
  return range;
}

Look look_at_comparison(Search& search, const Expr& truth, const Box& box) {
  const Enclosure value = value_at(search, truth.parts().front(), {{}, box});
  const Signs wanted = truth.operation().signs;
  if (value.defined == Defined::nowhere || !overlap(value.signs, wanted)) {
    return Look::no;
  }
  const bool is_tie = overlap(wanted, Signs::zero) && value.value.is_bounded();
  return value.defined == Defined::everywhere && (within(value.signs, wanted) || is_tie)
             ? Look::yes
             : Look::unclear;
}

Look look_at_quantifier(Search& search, const Expr& node, const Box& box) {
  const bool is_universal = is_binder(node, binders::forall);
  const std::string name = "?" + std::to_string(box.size());
  const Expr body = body_at(node, Expr::variable(name));
  std::vector<Range> places;
  const std::vector<Rational> points = telling_points(search, node, box);
  for (std::size_t i = 0; i < points.size(); i += body.binder_depth() >= crowded_depth ? 2 : 1) {
    places.push_back({points[i], points[i]});
  }
  const Variable range = range_of(node, name);
  for (const Expr& term : telling_terms(search, node)) {
    const Enclosure value = value_at(search, range.integer ? floor(term) : term, {{}, box});
    if (is_tame(value) &&
        look_at(search, within_ends(range.integer ? floor(term) : term, range), box) == Look::yes) {
      places.push_back({value.value.lower(), value.value.upper()});
    }
  }
  Look best = places.empty() ? Look::unclear : Look::no;
  Box inner = box;
  inner.push_back({name, {}});
  for (const Range& place : places) {
    inner.back().range = place;
    const Look there = look_at(search, body, inner);
    if (there == (is_universal ? Look::no : Look::yes)) {
      return there;
    }
    best = std::max(best, there);
  }
  return best;
}

// The margins in `formula`. Those of an inner quantifier are taken at the ends of its range.
void collect_margins(const Expr& formula, const std::string& name, std::vector<Expr>& margins) {
  for (const Expr& node : all_parts(formula)) {
    if (!node.mentions(name) || margins.size() >= max_telling_comparisons) {
      continue;
    }
    if (node.op() == Op::truth) {
      margins.push_back(node.parts().front());
    } else if (is_quantifier(node)) {
      const Variable inner = range_of(node, "");
      for (const std::optional<End>& end : {inner.lower, inner.upper}) {
        if (end) {
          collect_margins(body_at(node, end->value), name, margins);
        }
      }
    }
  }
}

}  // namespace

Look look_at(Search& search, const Expr& formula, const Box& box) {
  if (search.out_of_time()) {
    return Look::unclear;
  }
  if (formula.is_number()) {
    return formula == 0 ? Look::no : Look::yes;
  }
  if (formula.op() == Op::all || formula.op() == Op::any) {
    const Look first = look_at(search, formula.parts().front(), box);
    if (first == (formula.op() == Op::all ? Look::no : Look::yes)) {
      return first;
    }
    const Look second = look_at(search, formula.parts().back(), box);
    return formula.op() == Op::all ? std::min(first, second) : std::max(first, second);
  }
  return is_quantifier(formula) ? look_at_quantifier(search, formula, box)
                                : look_at_comparison(search, as_formula(formula), box);
}

Look look_on(Search& search, const Expr& formula, std::span<const Sample> samples) {
  Look best = Look::unclear;
  for (const Sample& sample : samples) {
    const Look there = look_at(search, formula, sample.box);
    if (there == Look::no) {
      return there;
    }
    best = std::max(best, there);
  }
  return best;
}

bool seems_wrong_at(Search& search, const Fact& claim, const Sample& sample) {
  return restricts(claim) && has_quantifier(claim.expr)
             ? look_at(search, truth_of(claim), sample.box) == Look::no
             : is_wrong_at(search, claim, sample);
}

std::vector<Sample> plausible_samples(Search& search, const Goal& goal) {
  Goal region{goal.box, {}, {}};
  std::vector<Expr> quantified;
  for (const Fact& fact : goal.facts) {
    if (!has_quantifier(fact.expr)) {
      region.facts.push_back(fact);
    } else if (restricts(fact)) {
      quantified.push_back(truth_of(fact));
    }
  }
  std::vector<Sample> samples = search.samples(region);
  const Expr all = all_of(quantified);
  std::erase_if(samples,
                [&](const Sample& sample) { return look_at(search, all, sample.box) == Look::no; });
  return samples;
}

const std::vector<Expr>& telling_terms(Search& search, const Expr& quantifier) {
  const auto [entry, is_new] = search.memory<TellingTerms>().of.try_emplace(quantifier);
  std::vector<Expr>& terms = entry->second;
  if (!is_new) {
    return terms;
  }
  const auto offer = [&](const Expr& term) {
    if (std::ranges::count(terms, term) == 0) {
      terms.push_back(term);
    }
  };
  const Variable range = range_of(quantifier, unused_name("x", {&quantifier, 1}));
  for (const std::optional<End>& end : {range.lower, range.upper}) {
    if (end) {
      offer(end->value);
    }
  }
  std::vector<Expr> margins;
  collect_margins(body_at(quantifier, Expr::variable(range.name)), range.name, margins);
  for (const Expr& margin : margins) {
    // A size limit only ends the list for this margin.
    search.limited(search.work_left(), [&] {
      std::ranges::for_each(closed_roots(margin, range.name), offer);
      if (const std::optional<Expr> slope = search.kernel().slope(margin, range.name)) {
        std::ranges::for_each(closed_roots(*slope, range.name), offer);
      }
      return Outcome{};
    });
  }
  return terms;
}

std::vector<Rational> telling_points(Search& search, const Expr& quantifier, const Box& box) {
  const std::optional<Range> range = range_at(search, quantifier, box);
  if (!range) {
    return {};
  }
  search.spend(200);
  std::vector<Rational> points = telling_values(*range);
  const auto offer = [&](const Rational& wish) {
    const Rational point = range->integer ? ceil(wish) : wish;
    if (range->contains(point) && std::ranges::count(points, point) == 0) {
      points.push_back(point);
    }
  };
  const Rational origin = range->lower.value_or(range->upper.value_or(0));
  const Rational width = range->is_bounded() ? *range->upper - origin : abs(origin) + 16;
  for (int step = 1; step < look_grid_steps; ++step) {
    offer(origin + width * Rational(step, look_grid_steps));
    offer(origin - width * Rational(step, look_grid_steps));
  }
  for (const int sign : {1, -1}) {
    offer(sign * (abs(origin) + 1) * pow(Rational(10), 30));
  }
  return points;
}

}  // namespace proviso::proof
