#include "prove/search/points.hpp"

#include <algorithm>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/constant.hpp"
#include "prove/search/symbolic.hpp"
#include "support/random.hpp"

namespace proviso::proof {
namespace {

/// Nested binders unfold into a power of this many terms.
constexpr int largest_nested_end = 32;

// The sign after putting the exact values in; Signs::none if there is no value.
Signs exact_signs(Search& search, const Expr& expr, const Sample& sample) {
  if (search.out_of_time()) {
    return Signs::any;
  }
  Substitution values;
  for (const std::string& name : expr.variables()) {
    if (const auto value = sample.point.find(name); value != sample.point.end()) {
      values.emplace_back(Expr::variable(name), value->second);
    }
  }
  const auto is_large = [](const std::pair<Expr, Expr>& value) {
    return value.second.is_number() && abs(value.second.number()) > largest_nested_end;
  };
  if (expr.binder_depth() > 1 && std::ranges::any_of(values, is_large)) {
    return Signs::any;
  }
  const Expr constant = substitute(expr, values);
  search.spend(static_cast<std::int64_t>(10 * subexpressions(expr).size() +
                                         40 * subexpressions(constant).size()));
  // A long sum may take seconds as a constant, and no precision would show a tie.
  if (std::ranges::any_of(all_parts(constant), [](const Expr& part) {
        return is_binder(part, binders::sum) || is_binder(part, binders::prod);
      })) {
    return Signs::any;
  }
  // On a diagonal, sin(x) - sin(y) is a tie that no precision shows.
  Substitution ties;
  for (const Expr& node : subexpressions(constant)) {
    if (node.op() == Op::sub && node.operand(0) == node.operand(1) &&
        enclose(node, default_precision).defined == Defined::everywhere) {
      ties.emplace_back(node, 0);
    }
  }
  return sign_of(substitute(constant, ties), tie_precision);
}

bool is_member(const Range& range, const Expr& value) {
  if (value.is_number() || range.integer) {
    return value.is_number() && range.contains(value.number());
  }
  const auto meets = [&](Edge edge) {
    const Signs signs = range.end(edge)
                            ? sign_of(distance(edge, value, *range.end(edge)), tie_precision)
                            : Signs::positive;
    return is_known(signs) && within(signs, inside(range.is_open(edge)));
  };
  return meets(Edge::lower) && meets(Edge::upper);
}

// The values for one side once the earlier ones are chosen, keeping to the limits that they set.
std::vector<Expr> values_within(const Side& side, const std::vector<Limit>& limits,
                                const Assignment& chosen) {
  std::vector<Expr> values;
  std::optional<Range> range = side.range;
  for (const Limit& limit : limits) {
    if (limit.variable != side.name || !range) {
      continue;
    }
    const Expr end = substitute(limit.value, substitution_of(chosen));
    if (!end.is_constant()) {
      continue;
    }
    if (limit.equality) {
      return {end};
    }
    const Interval around = enclose(end, default_precision).value;
    if (end.is_number()) {
      range = range->cut(limit.edge, end.number(), limit.open);
    } else if (const auto inner = limit.edge == Edge::lower ? around.upper() : around.lower()) {
      range = range->cut(limit.edge, *inner, true);
      if (!limit.open && !side.range.integer) {
        values.push_back(end);
      }
    }
  }
  if (range) {
    for (const Rational& value : telling_values(*range)) {
      values.emplace_back(value);
    }
  }
  return values;
}

// Members of `range` next to a value that may lie outside it.
std::vector<Expr> members_near(const Range& range, const Expr& value) {
  const auto near = enclose(value, sample_precision).value.lower();
  if (is_member(range, value) || !near) {
    return {value};
  }
  std::vector<Expr> members;
  const Rational scale = range.is_bounded() ? *range.upper - *range.lower : Rational(1);
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const auto part = range.cut(edge, value.is_number() ? value.number() : *near)) {
      const Rational step = edge == Edge::lower ? scale : -scale;
      for (const int digits : {3, 12, 60}) {
        members.emplace_back(*part->end(edge) +
                             (part->is_open(edge) ? step * pow(Rational(10), -digits) : 0));
      }
    }
  }
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

}  // namespace

Sample sample_at(const Assignment& point) {
  Sample sample{point, {}};
  for (const auto& [name, value] : point) {
    if (value.is_number()) {
      sample.box.push_back({name, {value.number(), value.number()}});
    } else {
      const Interval around = enclose(value, sample_precision).value;
      sample.box.push_back({name, {around.lower(), around.upper()}});
    }
  }
  return sample;
}

Enclosure value_at(Search& search, const Expr& expr, const Sample& sample, Precision bits) {
  // Loops over samples do not ask how much work is left, as most samples cost next to nothing.
  constexpr std::int64_t most_overdraft = 600'000;
  if (search.out_of_time() || (expr.binder_depth() > 0 && search.work_left() < -most_overdraft)) {
    return {Interval::whole(bits), Signs::any, Defined::perhaps};
  }
  return std::move(search.kernel().enclose(sample.box, {}, {&expr, 1}, bits).front());
}

bool is_true_at(Search& search, const Fact& fact, const Sample& sample) {
  const Enclosure value = value_at(search, fact.expr, sample);
  if (value.defined == Defined::nowhere || !overlap(value.signs, fact.signs)) {
    return false;
  }
  if (value.defined == Defined::everywhere && within(value.signs, fact.signs)) {
    return true;
  }
  const Signs signs = exact_signs(search, fact.expr, sample);
  return is_known(signs) && within(signs, fact.signs);
}

bool is_in_region(Search& search, const Goal& goal, const Sample& sample) {
  return std::all_of(
             goal.box.begin(), goal.box.end(),
             [&](const Side& side) { return is_member(side.range, sample.point.at(side.name)); }) &&
         std::all_of(goal.facts.begin(), goal.facts.end(), [&](const Fact& fact) {
           return !restricts(fact) || is_true_at(search, fact, sample);
         });
}

bool is_wrong_at(Search& search, const Fact& claim, const Sample& sample, bool hasty) {
  const Enclosure value = value_at(search, claim.expr, sample);
  if (value.defined == Defined::nowhere || !overlap(value.signs, claim.signs)) {
    return true;
  }
  if (value.defined == Defined::everywhere &&
      (within(value.signs, claim.signs) || (hasty && overlap(claim.signs, Signs::zero)))) {
    return false;
  }
  return !overlap(exact_signs(search, claim.expr, sample), claim.signs);
}

std::vector<Sample> draw_samples(Search& search, const Goal& region) {
  const std::size_t sides = region.box.size();
  const std::vector<Limit> limits =
      sides > max_search_variables ? std::vector<Limit>() : limits_of(search, region);
  std::vector<std::vector<Expr>> values;
  for (const Side& side : region.box) {
    values.push_back(values_within(side, limits, {}));
    search.spend(150);
  }
  const std::size_t several =
      sides > max_search_variables ? 2 : std::min<std::size_t>(16 + 8 * sides, 96);
  const std::size_t wanted = sides <= 1 ? (sides == 0 ? 1 : values[0].size()) : several;
  const std::size_t tries = sides > 1 && !region.facts.empty() ? 3 * wanted : wanted;

  std::vector<Sample> samples;
  Random random(1);
  // One look at a fact with a binder can take as long as thousands of others.
  constexpr std::int64_t most_binder_work = 200'000;
  const std::int64_t last_binder_work = binder_work_done() + most_binder_work;
  for (std::size_t turn = 0; turn < tries && samples.size() < wanted && !search.out_of_time() &&
                             binder_work_done() < last_binder_work;
       ++turn) {
    Assignment point;
    for (std::size_t i = 0; i < sides && point.size() == i; ++i) {
      const auto is_moved = [&](const Limit& limit) {
        return limit.variable == region.box[i].name && !limit.value.is_constant();
      };
      if (std::any_of(limits.begin(), limits.end(), is_moved)) {
        values[i] = values_within(region.box[i], limits, point);
        search.spend(200);
      }
      if (const std::size_t count = values[i].size(); count > 0) {
        // First the same pick on every side, then corners, then any mixture.
        const std::size_t pick = sides == 1 || turn < 5 ? turn
                                 : turn < 5 + 2 * sides ? random.next() % 2
                                                        : random.next();
        point.emplace(region.box[i].name, values[i][pick % count]);
      }
    }
    search.spend(static_cast<std::int64_t>(8 * sides));
    if (point.size() == sides) {
      Sample sample = sample_at(point);
      if (region.facts.empty() || is_in_region(search, region, sample)) {
        samples.push_back(std::move(sample));
      }
    }
  }
  return samples;
}

std::optional<Assignment> sampled_counterexample(Search& search, const Goal& goal) {
  for (const Sample& sample : search.samples(goal)) {
    if (is_wrong_at(search, goal.claim, sample, !search.is_outermost())) {
      return sample.point;
    }
  }
  return std::nullopt;
}

std::optional<Assignment> counterexample_near(Search& search, const Goal& goal,
                                              const Assignment& point) {
  const Assignment full = completed(goal.box, point);
  std::vector<std::vector<Expr>> options;
  std::size_t most = 1;
  for (const Side& side : goal.box) {
    options.push_back(members_near(side.range, full.at(side.name)));
    if (options.back().empty()) {
      return std::nullopt;
    }
    most = std::max(most, options.back().size());
  }
  for (std::size_t turn = 0; turn < most; ++turn) {
    Assignment candidate;
    for (std::size_t i = 0; i < options.size(); ++i) {
      candidate.emplace(goal.box[i].name, options[i][turn % options[i].size()]);
    }
    search.spend(static_cast<std::int64_t>(40 * options.size()));
    const Sample sample = sample_at(candidate);
    if (is_wrong_at(search, goal.claim, sample) && is_in_region(search, goal, sample)) {
      return candidate;
    }
  }
  return std::nullopt;
}

Signs signs_seen(Search& search, const Goal& goal, const Expr& expr) {
  const std::vector<Sample>& inside_region = search.samples(goal);
  Signs seen = Signs::none;
  for (const Sample& sample :
       inside_region.empty() ? search.samples({goal.box, {}, {}}) : inside_region) {
    const Enclosure value = value_at(search, expr, sample);
    if (value.defined == Defined::everywhere && value.value.is_bounded()) {
      seen = seen | (is_known(value.signs) ? value.signs : Signs::zero);
    }
    if (within(Signs::nonzero, seen)) {
      return Signs::any;
    }
  }
  return seen;
}

}  // namespace proviso::proof
