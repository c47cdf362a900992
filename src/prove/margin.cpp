#include "prove/margin.hpp"

#include <algorithm>
#include <cmath>

#include "expr/constant.hpp"
#include "expr/logic.hpp"
#include "number/decimal.hpp"
#include "prove/finite.hpp"
#include "prove/least_point.hpp"
#include "prove/linear/bent_minimum.hpp"
#include "prove/linear/curve_search.hpp"
#include "prove/linear/infimum.hpp"
#include "prove/ratio_trend.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

constexpr std::int64_t margin_work = 30'000;
constexpr int margin_guesses = 3;
/// A few seconds, for each step on a system with many cases.
constexpr std::int64_t system_margin_work = 20'000'000;
/// The margin of a system with bends is enclosed to about this, or a millionth of its size.
constexpr double bent_margin_gap = 1e-6;

/// A value that the margin takes, or comes arbitrarily close to.
struct Candidate {
  Expr value;
  std::vector<std::pair<std::string, std::string>> at;
  bool is_limit = false;
};

Candidate candidate_at(const Goal& goal, const Assignment& point) {
  Candidate candidate{substitute(goal.claim.expr, substitution_of(point)), {}};
  for (const Side& side : goal.box) {
    candidate.at.emplace_back(side.name, to_string(point.at(side.name)));
  }
  return candidate;
}

// The limit of an expression in one variable at an end of its range that is not a member.
std::optional<Expr> limit_at(Search& search, const Expr& expr, const Side& side, Edge edge) {
  const Shape& shape = search.shape(expr);
  const Expr variable = Expr::variable(side.name);
  if (expr.is_constant()) {
    return expr;
  }
  if (const auto& end = side.range.end(edge)) {
    const Expr value = substitute(shape.rational ? normal_form(expr) : expr, {{variable, *end}});
    const Goal there{{{side.name, {end, end}}}, {}, {}};
    return search.kernel().is_continuous(there, expr, side.name, default_precision) &&
                   enclose(value, sample_precision).defined == Defined::everywhere
               ? std::optional(value)
               : std::nullopt;
  }
  const auto growth = shape.rational ? RatioTrend(expr).growth() : std::nullopt;
  if (!growth || growth->degree > 0) {
    return std::nullopt;
  }
  return growth->degree == 0 ? growth->coefficient : Expr(0);
}

// The lowest of the values at `point` and of the limits from there along each side.
Candidate lowest_from(Search& search, const Goal& goal, const Assignment& point, Verdict verdict) {
  Candidate best = candidate_at(goal, point);
  // An end is approached only if the margin has values next to it, as a ratio always does.
  const bool approaches = !is_constrained(goal) &&
                          (verdict == Verdict::holds || search.shape(goal.claim.expr).rational ||
                           search.glance(goal.claiming(goal.claim.expr, Signs::any)).proof);
  for (std::size_t i = 0; i < goal.box.size() && approaches; ++i) {
    const Side& side = goal.box[i];
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      const auto& end = side.range.end(edge);
      if (end && !side.range.is_open(edge)) {
        continue;
      }
      Assignment others = point;
      others.erase(side.name);
      const auto limit =
          limit_at(search, substitute(goal.claim.expr, substitution_of(others)), side, edge);
      if (limit && sign_of(*limit - best.value, 512) == Signs::negative) {
        best = {*limit, candidate_at(goal, point).at, true};
        best.at[i].second = end ? to_string(*end) : edge == Edge::lower ? "-inf" : "inf";
      }
    }
  }
  return best;
}

Outcome is_above(Search& search, const Goal& goal, const Expr& level, Signs signs) {
  return search.limited(search.work_left() / 2, [&] {
    return search.solve(goal.claiming(goal.claim.expr - level, signs));
  });
}

// Proves that nothing is lower than the candidate, or improves it. False if neither works.
bool settle_infimum(Search& search, const Goal& goal, Verdict verdict, Candidate& best,
                    std::optional<bool>& attained) {
  for (int turn = 0; turn < 3; ++turn) {
    if (best.is_limit && is_above(search, goal, best.value, Signs::positive).proof) {
      attained = false;
      return true;
    }
    const Outcome outcome = is_above(search, goal, best.value, Signs::nonnegative);
    if (outcome.proof) {
      attained = best.is_limit ? std::nullopt : std::optional(true);
      return true;
    }
    if (!outcome.counterexample) {
      break;
    }
    const Sample start = sample_at(completed(goal.box, *outcome.counterexample));
    if (value_at(search, goal.claim.expr, start).defined != Defined::everywhere ||
        !is_in_region(search, goal, start)) {
      break;
    }
    best = lowest_from(search, goal, descend(search, goal, goal.claim.expr, start).point, verdict);
    // At an irrational minimum there is always a lower point.
    if (turn > 0 && !goal.box.front().range.integer) {
      break;
    }
  }
  return false;
}

// A proved lower end, as close under `top` as little work allows.
Interval floor_under(Search& search, const Goal& goal, const Interval& top, Verdict verdict) {
  Interval floor = search.kernel().enclose(goal, goal.claim.expr).value;
  if (verdict == Verdict::holds) {
    floor = max(floor, Interval());
  }
  const auto seen = top.lower();
  for (const int digits : {1, 3, 7}) {
    if (!seen || seen->bits() > report_precision || verdict == Verdict::unknown) {
      break;
    }
    const Rational level = round_to_digits(*seen - abs(*seen) * pow(Rational(10), -digits),
                                           digits + 1, Rounding::down);
    if (!is_above(search, goal, level, Signs::nonnegative).proof) {
      break;
    }
    floor = max(floor, Interval(level, sample_precision));
  }
  return hull(min(floor, top), top);
}

std::optional<Margin::Decay> decay_of(const std::optional<Growth>& growth) {
  const auto size = growth && growth->degree < 0 ? quantity_of(growth->coefficient) : std::nullopt;
  return size ? std::optional(Margin::Decay{*size, static_cast<int>(-growth->degree)})
              : std::nullopt;
}

void add_trend(Search& search, const Goal& goal, Margin& margin) {
  Assignment start;
  for (const auto& [name, range] : goal.box) {
    if (!range.lower || range.lower_open) {
      return;
    }
    start.emplace(name, *range.lower);
  }
  if (is_in_region(search, goal, sample_at(start))) {
    margin.at_lower_end = quantity_of(substitute(goal.claim.expr, substitution_of(start)));
  }
  const Expr& expr = goal.claim.expr;
  if (goal.box.size() == 1 && !goal.box.front().range.upper && !expr.is_constant() &&
      search.shape(expr).rational && !within(margin.infimum.enclosure.signs(), Signs::positive)) {
    margin.decay = decay_of(RatioTrend(expr).growth());
  }
}

// Between a proved bound and the value at a point of the region.
std::optional<Margin> margin_between(const Interval& floor, const Goal& goal,
                                     const Assignment& point) {
  const Candidate seen = candidate_at(goal, point);
  const std::optional<Quantity> value = quantity_of(seen.value);
  if (!value) {
    return std::nullopt;
  }
  Margin margin;
  margin.infimum = {hull(min(floor, value->enclosure), value->enclosure), {}};
  margin.at = seen.at;
  return margin;
}

std::optional<Margin> margin_by_enumeration(Search& search, const Goal& goal) {
  Budget budget(system_margin_work, search.deadline());
  const auto lowest = goal.box.size() > 1
                          ? lowest_points(search.kernel(), goal, 1, HUGE_VAL, budget)
                          : std::nullopt;
  if (!lowest || lowest->empty() || !std::isfinite(lowest->front().value) ||
      !is_in_region(search, goal, sample_at(lowest->front().point))) {
    return std::nullopt;
  }
  return margin_between(Interval(Rational::from_double(lowest->front().value), sample_precision),
                        goal, lowest->front().point);
}

std::optional<Margin> margin_of_bent_system(Search& search, const Goal& goal) {
  search.allow(margin_work, margin_guesses);
  const std::optional<RoughMinimum> rough = rough_minimum(search, goal, system_margin_work);
  if (!rough) {
    return std::nullopt;
  }
  const double gap = bent_margin_gap * std::max(1.0, std::abs(rough->value));
  const Outcome above =
      is_at_least_by_lines(search, goal, level_beside(rough->value, gap), system_margin_work);
  if (!above.counterexample) {
    return std::nullopt;
  }
  const Rational floor = level_beside(rough->value, -gap);
  const bool is_floor =
      is_at_least_by_lines(search, goal, floor, system_margin_work).proof != nullptr;
  return margin_between(
      is_floor ? Interval(floor, sample_precision) : Interval::whole(sample_precision), goal,
      *above.counterexample);
}

std::optional<Margin> margin_on_finite_range(Search& search, const Goal& goal) {
  search.allow(margin_work, margin_guesses);
  const std::optional<LeastPoint> least = least_point(search, goal);
  if (!least) {
    return margin_by_enumeration(search, goal);
  }
  const Candidate best = candidate_at(goal, least->point);
  Margin margin;
  margin.infimum = {least->value, {}};
  if (!least->has_rival) {
    margin.infimum = quantity_of(best.value).value_or(margin.infimum);
  }
  margin.at = best.at;
  margin.attained = true;
  return margin;
}

std::optional<Margin> margin_of_linear_system(Search& search, const Goal& goal) {
  const std::optional<LinearInfimum> least = linear_infimum(search, goal);
  if (!least || !least->value) {
    return std::nullopt;
  }
  Margin margin;
  margin.infimum = {Interval(*least->value, sample_precision), least->value};
  margin.at = candidate_at(goal, completed(goal.box, least->at)).at;
  margin.attained = least->attained;
  return margin;
}

std::optional<Margin> least_value(Search& search, const Goal& goal, Verdict verdict) {
  if (verdict != Verdict::unknown && (goal.box.size() > 1 || is_constrained(goal))) {
    if (auto close = has_long_tables(goal) ? margin_by_enumeration(search, goal) : std::nullopt) {
      return close;
    }
    if (std::optional<Margin> exact = margin_of_linear_system(search, goal)) {
      return exact;
    }
    if (auto close =
            arithmetic::is_past_boxes(goal) ? margin_of_bent_system(search, goal) : std::nullopt) {
      return close;
    }
  }
  if (goal.box.size() > max_search_variables) {
    return std::nullopt;
  }
  search.allow(margin_work, margin_guesses);
  const auto lowest = lowest_sample(search, goal, goal.claim.expr);
  if (!lowest) {
    return margin_on_finite_range(search, goal);
  }
  Margin margin;
  Candidate best = lowest_from(search, goal, lowest->point, verdict);
  const bool single = moving_sides(goal).empty();
  const bool settled = single || (verdict != Verdict::unknown &&
                                  settle_infimum(search, goal, verdict, best, margin.attained));
  if (auto sharp = settled ? std::nullopt : margin_on_finite_range(search, goal)) {
    return sharp;
  }
  const auto value = quantity_of(best.value);
  if (!value) {
    return std::nullopt;
  }
  margin.at = best.at;
  margin.attained = single ? true : margin.attained;
  search.allow(margin_work, margin_guesses);
  margin.infimum =
      settled ? *value : Quantity{floor_under(search, goal, value->enclosure, verdict), {}};
  return margin;
}

// Most conditions of a paper are ratios in one variable that only rise or only fall. Their margin
// is read off an end, with no sampling and no proof to search for. Requires that the claim holds.
std::optional<Margin> margin_of_monotone_ratio(Search& search, const Goal& goal) {
  const Expr& expr = goal.claim.expr;
  if (goal.box.size() != 1 || is_constrained(goal) || expr.is_constant()) {
    return std::nullopt;
  }
  const auto& [name, range] = goal.box.front();
  if (!range.lower || range.lower_open || (range.upper && range.upper_open) ||
      !search.shape(expr).rational) {
    return std::nullopt;
  }
  const RatioTrend trend(expr);
  const Signs slope = trend.slope_from(*range.lower);
  if (!is_known(slope)) {
    return std::nullopt;
  }
  const bool falls = slope == Signs::negative;
  const std::optional<Growth> growth = falls && !range.upper ? trend.growth() : std::nullopt;
  Candidate least = candidate_at(goal, {{name, *range.lower}});
  Margin margin;
  margin.at_lower_end = quantity_of(least.value);
  if (falls && range.upper) {
    least = candidate_at(goal, {{name, *range.upper}});
  } else if (growth && growth->degree <= 0) {
    least = {growth->degree == 0 ? growth->coefficient : Expr(0), {{name, "inf"}}, true};
  } else if (falls) {
    return std::nullopt;
  }
  const std::optional<Quantity> value = falls ? quantity_of(least.value) : margin.at_lower_end;
  if (!value) {
    return std::nullopt;
  }
  margin.infimum = {max(value->enclosure, Interval()), value->exact};
  margin.at = least.at;
  margin.attained = !least.is_limit;
  margin.decay = decay_of(growth);
  return margin;
}

std::optional<Margin> link_margin(Search& search, const Goal& goal, Verdict verdict) {
  std::optional<Margin> margin;
  if (verdict == Verdict::holds) {
    search.limited(0, [&] {
      margin = margin_of_monotone_ratio(search, goal);
      return Outcome{};
    });
  }
  if (margin) {
    return margin;
  }
  margin = least_value(search, goal, verdict);
  if (margin && verdict == Verdict::holds) {
    margin->infimum.enclosure = max(margin->infimum.enclosure, Interval());
  }
  if (margin && goal.box.size() <= max_search_variables) {
    add_trend(search, goal, *margin);
  }
  return margin;
}

Quantity lesser(const Quantity& a, const Quantity& b) {
  if (a.exact && b.exact) {
    return *a.exact <= *b.exact ? a : b;
  }
  const Signs order = compare(a.enclosure, b.enclosure);
  if (within(Signs::nonzero, order)) {
    return {min(a.enclosure, b.enclosure), {}};
  }
  return overlap(order, Signs::positive) ? b : a;
}

// How the lesser of two margins tends to 0, if that can be told.
std::optional<Margin::Decay> lesser_decay(const Margin& a, const Margin& b) {
  if (!a.decay || !b.decay) {
    const Margin& other = a.decay ? b : a;
    return other.infimum.enclosure.signs() == Signs::positive ? (a.decay ? a : b).decay
                                                              : std::nullopt;
  }
  if (a.decay->power == b.decay->power) {
    return Margin::Decay{lesser(a.decay->coefficient, b.decay->coefficient), a.decay->power};
  }
  const auto& slow = (a.decay->power < b.decay->power ? a : b).decay;
  const auto& fast = (a.decay->power < b.decay->power ? b : a).decay;
  return slow->coefficient.enclosure.signs() == Signs::negative ? slow : fast;
}

Margin lesser(Margin a, Margin b) {
  const Interval gap = a.infimum.enclosure - b.infimum.enclosure;
  const bool tied = a.infimum.exact && a.infimum.exact == b.infimum.exact;
  // The upper end of a margin is its value at `at`, so the lower of the two decides the place.
  if (tied ? b.attained == true : has_lower_top(b.infimum, a.infimum)) {
    std::swap(a, b);
  }
  if (overlap(gap.signs(), Signs::zero) && a.attained != b.attained &&
      !(tied && a.attained == true)) {
    a.attained.reset();
  }
  a.at_lower_end = a.at_lower_end && b.at_lower_end
                       ? std::optional(lesser(*a.at_lower_end, *b.at_lower_end))
                       : std::nullopt;
  a.decay = lesser_decay(a, b);
  a.infimum = lesser(a.infimum, b.infimum);
  return a;
}

// Many variables under a sum or behind an index are within reach only once those have unfolded.
std::optional<Margin> margin_of_shapes(Search& search, const Goal& goal, Verdict verdict) {
  const Side* side =
      verdict != Verdict::unknown && goal.box.size() > 2 ? shaping_side(goal) : nullptr;
  if (side == nullptr) {
    return link_margin(search, goal, verdict);
  }
  std::optional<Margin> least;
  for (const Rational& value : members_of(side->range)) {
    const Goal own = shaped(goal, side->name, value);
    // To show that a shape does not matter is far quicker than to find its margin.
    if (const auto top = least ? least->infimum.enclosure.upper() : std::nullopt) {
      search.allow(margin_work, margin_guesses);
      const Rational level = round_to_digits(*top, 3, Rounding::up);
      if (is_above(search, own, level, Signs::positive).proof) {
        continue;
      }
    }
    std::optional<Margin> margin = margin_of_shapes(search, own, verdict);
    if (!margin) {
      return link_margin(search, goal, verdict);
    }
    margin->at.insert(margin->at.begin(), {side->name, value.to_string()});
    margin->at_lower_end.reset();
    margin->decay.reset();
    least = least ? lesser(*least, *margin) : margin;
  }
  return least;
}

std::optional<Expr> margin_of_formula(const Expr& formula) {
  if (formula.op() == Op::truth) {
    return margin_expression(comparison_in(formula));
  }
  if (formula.op() != Op::all && formula.op() != Op::any) {
    return std::nullopt;
  }
  const std::optional<Expr> a = margin_of_formula(formula.parts().front());
  const std::optional<Expr> b = a ? margin_of_formula(formula.parts().back()) : std::nullopt;
  return b ? std::optional(formula.op() == Op::all ? min(*a, *b) : max(*a, *b)) : std::nullopt;
}

// The witness lies in the range, so the least margin is no larger than the one there.
void lower_to_witness(Margin& margin, const Comparison& link, const Witness& witness) {
  if (!link.is_inequality() || !witness.left || !witness.right) {
    return;
  }
  const bool left_larger =
      link.relation == Relation::greater || link.relation == Relation::greater_equal;
  const Interval gap =
      witness.gap ? witness.gap->enclosure : witness.left->enclosure - witness.right->enclosure;
  const Interval there = left_larger ? gap : -gap;
  const std::optional<Rational> top = margin.infimum.enclosure.upper();
  if (top && compare(there, Interval(top, std::nullopt, sample_precision)) == Signs::negative &&
      !margin.infimum.enclosure.is_accurate_to(default_precision)) {
    margin.infimum = {min(margin.infimum.enclosure, there), {}};
    margin.attained.reset();
    margin.at.clear();
    for (const Coordinate& coordinate : witness.point) {
      margin.at.emplace_back(coordinate.name, coordinate.text());
    }
  }
}

std::optional<Margin> least_margin(Search& search, const Claim& claim, std::span<const Goal> goals,
                                   Verdict verdict) {
  std::optional<Margin> least;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const Comparison& link = claim.links[i];
    if (!link.is_inequality()) {
      continue;
    }
    const std::optional<Expr> expr = margin_expression(link);
    // A formula may be true where a part of it, and so its margin, has no value.
    if (!expr || (is_formula_link(link) && !search.kernel().evidently(goals[i], {*expr}))) {
      return std::nullopt;
    }
    const auto margin = margin_of_shapes(search, goals[i].claiming(*expr, link.wanted()), verdict);
    if (!margin) {
      return std::nullopt;
    }
    least = least ? lesser(*least, *margin) : margin;
  }
  return least;
}

}  // namespace

std::optional<Quantity> quantity_of(const Expr& constant, Precision limit) {
  const Value value = value_of(constant, 20, limit);
  return value.enclosure.defined == Defined::everywhere
             ? std::optional(Quantity{value.enclosure.value, value.exact})
             : std::nullopt;
}

bool is_formula_link(const Comparison& link) {
  return link.left.is_opaque() && is_formula(link.left);
}

std::optional<Expr> margin_expression(const Comparison& link) {
  if (is_formula_link(link)) {
    return margin_of_formula(link.left);
  }
  return link.is_inequality() ? std::optional(link.margin()) : std::nullopt;
}

std::optional<Margin> margin_of(Search& search, const Claim& claim, std::span<const Goal> goals,
                                const Decision& decision) {
  if (decision.verdict == Verdict::undefined || search.out_of_time()) {
    return std::nullopt;
  }
  std::optional<Margin> margin;
  search.limited(0, [&] {
    margin = least_margin(search, claim, goals.last(claim.links.size()), decision.verdict);
    return Outcome{};
  });
  if (margin && decision.witness) {
    lower_to_witness(*margin, claim.links[decision.witness->link], *decision.witness);
  }
  return margin;
}

}  // namespace proviso::proof
