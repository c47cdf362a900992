#include "optimize/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "expr/constant.hpp"
#include "optimize/contract.hpp"
#include "optimize/vertex.hpp"
#include "optimize/worst_case.hpp"
#include "support/random.hpp"

namespace proviso::optimize {
namespace {

constexpr int line_steps = 48;
constexpr int scattered_probes = 300;
constexpr std::size_t descents_per_row = 3;
constexpr int max_descent_steps = 120;
/// A row that is met by more than this share of the scale is not looked at closely.
constexpr double comfortable = 0.05;
/// Hardly a sample meets more assumptions than these.
constexpr std::size_t max_sampled_assumptions = 6;
constexpr std::int64_t max_vertex_work = 4'000'000;
constexpr double off_the_scale = 1e300;

/// Narrows an end, if `side` is a variable and `value` mentions only earlier ones.
bool tighten_end(Claim& claim, const Expr& side, Relation relation, const Expr& value,
                 bool mirrored) {
  std::vector<Variable>& variables = claim.variables;
  const auto own = std::find_if(variables.begin(), variables.end(), [&](const Variable& variable) {
    return side == Expr::variable(variable.name);
  });
  if (own == variables.end() || relation == Relation::not_equal || !own->values.empty() ||
      std::any_of(own, variables.end(),
                  [&](const Variable& v) { return value.mentions(v.name); })) {
    return false;
  }
  const bool open = relation == Relation::less || relation == Relation::greater;
  const bool above = (relation == Relation::less || relation == Relation::less_equal) != mirrored;
  if (relation == Relation::equal) {
    const std::vector<Comparison> range = range_comparisons(*own);
    claim.assumptions.insert(claim.assumptions.end(), range.begin(), range.end());
    own->lower = own->upper = End{value};
  } else if (std::optional<End>& end = above ? own->upper : own->lower) {
    end = End{above ? min(end->value, value) : max(end->value, value), open || end->open};
  } else {
    end = End{value, open};
  }
  return true;
}

/// The same claim or a weaker one, whose samples reach the edges of its assumptions.
Claim with_tighter_ends(Claim claim) {
  for (const Comparison& link : std::exchange(claim.assumptions, {})) {
    if (!tighten_end(claim, link.left, link.relation, link.right, false) &&
        !tighten_end(claim, link.right, link.relation, link.left, true)) {
      claim.assumptions.push_back(link);
    }
  }
  return claim;
}

Problem joint_problem(const Program& program, const Claim& claim, Precision bits) {
  Problem problem{program.unknowns, {}, 0, bits};
  for (const Variable& variable : claim.variables) {
    problem.unknowns.push_back({variable.name, variable.integer});
  }
  std::vector<Fact> guards;
  std::transform(claim.assumptions.begin(), claim.assumptions.end(), std::back_inserter(guards),
                 fact_of);
  for (const Comparison& link : claim.links) {
    problem.constraints.push_back({fact_of(link), guards});
  }
  return problem;
}

/// A rational at or just inside an end; nothing if it has no value.
std::optional<Rational> inner_end(const End& end, bool is_lower, bool integer,
                                  const Substitution& values, Precision bits) {
  const Expr value = end.value.is_constant() ? end.value : substitute(end.value, values);
  const Enclosure range = enclose(value, bits);
  std::optional<Rational> inner = value.is_number() ? value.number()
                                  : is_lower        ? handy_upper(range.value)
                                                    : handy_lower(range.value);
  if (!inner || range.defined != Defined::everywhere) {
    return std::nullopt;
  }
  if (!integer) {
    return inner;
  }
  return is_lower ? (end.open ? floor(*inner) + 1 : ceil(*inner))
                  : (end.open ? ceil(*inner) - 1 : floor(*inner));
}

/// From 0 to 10^reach as `share` goes from 0 to 1, and slowly at first.
Rational odds_at(double share, int reach, bool may_be_zero) {
  const double limit = std::pow(10.0, reach);
  const double odds = share < 1 ? std::pow(share / (1 - share), 3) : limit;
  return odds < 1 / limit && may_be_zero
             ? 0
             : Rational::from_double(std::clamp(odds, 1 / limit, limit));
}

Rational value_between(const Variable& variable, const std::optional<Rational>& lower,
                       const std::optional<Rational>& upper, double share, int reach) {
  const bool closed_below = variable.integer || !variable.lower || !variable.lower->open;
  const bool closed_above = variable.integer || !variable.upper || !variable.upper->open;
  if (lower && upper) {
    const bool from_lower = share <= 0.5;
    const Rational odds =
        odds_at(from_lower ? share : 1 - share, reach, from_lower ? closed_below : closed_above);
    const Rational offset = (*upper - *lower) * odds / (1 + odds);
    return from_lower ? *lower + offset : *upper - offset;
  }
  if (lower || upper) {
    return lower ? *lower + odds_at(share, reach, closed_below)
                 : *upper - odds_at(1 - share, reach, closed_above);
  }
  return (share < 0.5 ? -1 : 1) * odds_at(std::abs(2 * share - 1), reach, true);
}

Rational rough_value(const Expr& constant, Precision bits) {
  return constant.is_number() ? constant.number() : centre_of(enclose(constant, bits).value);
}

/// A value for a real variable that moves with its ends, and is about `value` with the unknowns
/// `at`. Under the guards that it adds, it is in the range.
Expr moving_value(const Variable& variable, const Expr& value, const Substitution& at,
                  std::vector<Fact>& guards, Precision bits) {
  const auto there = [&](const Expr& expr) { return rough_value(substitute(expr, at), bits); };
  const auto inside = [](const End& end) {
    return end.open ? Signs::positive : Signs::nonnegative;
  };
  const auto& lower = variable.lower;
  const auto& upper = variable.upper;
  const auto shortened = [](const Rational& x) {
    return x.bits() < 80 ? x : centre_of(Interval(x, 64));
  };
  if (!lower || !upper) {
    const End& end = lower ? *lower : *upper;
    const Expr offset = shortened(there(lower ? value - end.value : end.value - value));
    guards.push_back({offset, inside(end)});
    return lower ? end.value + offset : end.value - offset;
  }
  const Expr width = upper->value - lower->value;
  const Rational span = there(width);
  const Rational share =
      span.sign() > 0 ? std::clamp<Rational>(shortened(there(value - lower->value) / span), 0, 1)
                      : 0;
  guards.insert(guards.end(), {{share, inside(*lower)}, {1 - share, inside(*upper)}});
  if (lower->value != upper->value || lower->open || upper->open) {
    guards.push_back({width, inside(*lower) & inside(*upper)});
  }
  return share == 0 ? lower->value : share == 1 ? upper->value : lower->value + Expr(share) * width;
}

Problem problem_of_bounds(const Program& program, Precision bits) {
  Problem problem{program.unknowns, {}, 0, bits};
  for (const Comparison& bound : program.bounds) {
    problem.constraints.push_back({fact_of(bound)});
  }
  return problem;
}

}  // namespace

Sampler::Sampler(const Program& program, std::size_t condition, Precision bits)
    : program_(program),
      condition_(condition),
      claim_(with_tighter_ends(program.conditions[condition].claim)),
      model_(joint_problem(program, claim_, bits)),
      rows_(model_.constraint_rows()),
      plan_(model_.plan(rows_)) {}

std::vector<Constraint> Sampler::instances_at(const std::vector<Expr>& values,
                                              const Guess& at) const {
  const Substitution unknowns =
      substitution_for(program_.unknowns, std::vector<Expr>(at.begin(), at.end()));
  Substitution place;
  std::vector<Fact> guards;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Claim alone = substituted({{claim_.variables[i]}, {}, {}}, place);
    const Variable& variable = alone.variables.front();
    const bool moves = !variable.integer && program_.mentions_unknown(alone);
    place.emplace_back(
        Expr::variable(variable.name),
        moves ? moving_value(variable, values[i], unknowns, guards, model_.bits()) : values[i]);
    if (variable.integer && !(values[i].is_number() && values[i].number().is_integer())) {
      return {};
    }
    for (const Comparison& link : moves ? std::vector<Comparison>() : range_comparisons(variable)) {
      guards.push_back({substitute(link.margin(), place), link.wanted()});
    }
  }
  const Claim instance = substituted(claim_, place);
  std::transform(instance.assumptions.begin(), instance.assumptions.end(),
                 std::back_inserter(guards), fact_of);
  std::vector<Fact> open_guards;
  for (const Fact& guard : guards) {
    const auto is_the_guard = [&](const Comparison& bound) { return fact_of(bound) == guard; };
    if (guard.expr.is_constant()) {
      const Signs signs = sign_of(guard.expr, 4 * model_.bits());
      if (signs == Signs::none || !within(signs, guard.signs)) {
        return {};
      }
    } else if (std::none_of(program_.bounds.begin(), program_.bounds.end(), is_the_guard)) {
      open_guards.push_back(guard);
    }
  }
  std::vector<Constraint> constraints;
  for (const Comparison& link : instance.links) {
    const Expr margin = link.margin();
    const Signs signs = margin.is_constant() ? sign_of(margin, 4 * model_.bits()) : Signs::none;
    if (!overlap(signs, link.wanted())) {
      constraints.push_back({fact_of(link), open_guards, condition_, true});
    }
  }
  return constraints;
}

bool Sampler::has_fixed_points() const {
  return std::ranges::all_of(claim_.variables, &Variable::integer) &&
         !program_.mentions_unknown(Claim{claim_.variables, claim_.assumptions, {}});
}

bool Sampler::is_system() const {
  return claim_.variables.size() > 1 && !has_fixed_points() &&
         (!claim_.assumptions.empty() || is_past_sampling());
}

bool Sampler::is_past_sampling() const {
  return claim_.variables.size() > 2 &&
         program_.conditions[condition_].claim.assumptions.size() > max_sampled_assumptions;
}

std::vector<Constraint> Sampler::lessons_at(const std::vector<Expr>& values, const Guess& at,
                                            Budget& budget) const {
  std::vector<Constraint> lessons;
  if (is_system()) {
    Failure failure{program_.conditions[condition_].claim,
                    {},
                    substitution_for(program_.unknowns, std::vector<Expr>(at.begin(), at.end()))};
    for (const Expr& value : values) {
      failure.values.push_back(rough_value(value, model_.bits()));
    }
    Budget own(budget, max_vertex_work);
    for (const Expr& cut : vertex_cuts(
             failure, ranges_within_bounds(problem_of_bounds(program_, model_.bits())), own)) {
      if (sign_of(substitute(cut, failure.unknowns), model_.bits()) == Signs::zero) {
        lessons.push_back({{cut, Signs::positive}, {}, condition_, true});
      }
    }
  }
  return lessons.empty() ? instances_at(values, at) : lessons;
}

std::optional<Guess> Sampler::values_at(const Position& position, const Guess& at,
                                        int reach) const {
  Substitution known = substitution_for(program_.unknowns, std::vector<Expr>(at.begin(), at.end()));
  Guess values;
  for (std::size_t i = 0; i < position.size(); ++i) {
    const Variable& variable = claim_.variables[i];
    const auto end_of = [&](const std::optional<End>& end, bool is_lower) {
      return end ? inner_end(*end, is_lower, variable.integer, known, model_.bits()) : std::nullopt;
    };
    const auto lower = end_of(variable.lower, true);
    const auto upper = end_of(variable.upper, false);
    if (lower.has_value() != variable.lower.has_value() ||
        upper.has_value() != variable.upper.has_value() || (lower && upper && lower > upper)) {
      return std::nullopt;
    }
    Rational value = value_between(variable, lower, upper, position[i], reach);
    if (const std::vector<Rational>& listed = variable.values; !listed.empty()) {
      value = listed[static_cast<std::size_t>(
          std::lround(position[i] * static_cast<double>(listed.size() - 1)))];
    }
    values.push_back(variable.integer ? floor(value + Rational(1, 2)) : value);
    known.emplace_back(Expr::variable(variable.name), values.back());
  }
  return values;
}

std::vector<Constraint> Sampler::first_instances() const {
  const Guess ones(program_.unknowns.size(), 1);
  std::vector<Constraint> constraints;
  for (const double share : {0.0, 0.5}) {
    if (const auto values = values_at(Position(claim_.variables.size(), share), ones, 2)) {
      const std::vector<Constraint> more = instances_at({values->begin(), values->end()}, ones);
      std::ranges::copy_if(more, std::back_inserter(constraints), [&](const Constraint& instance) {
        return instance.guards.empty() || !is_system();
      });
    }
  }
  return constraints;
}

Sampler::Probe Sampler::probe(Position position, const Scan& scan, const Probe* previous) {
  const std::optional<Guess> values = values_at(position, scan.at, scan.reach);
  Probe probe{std::move(position), values.value_or(Guess()), std::vector(rows_.size(), HUGE_VAL)};
  if (!values || (previous != nullptr && previous->values == *values)) {
    probe.scores = values ? previous->scores : probe.scores;
    return probe;
  }
  Guess all = scan.at;
  all.insert(all.end(), values->begin(), values->end());
  model_.differentiate_at(all, plan_);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Model::FactRow& row = model_.rows()[rows_[i]];
    const Enclosure& range = model_.range(row.place);
    if (model_.is_waived(row) || range.defined == Defined::perhaps) {
      continue;
    }
    const double reach = reach_of(model_.form(row.place).slopes, scan.scale);
    const double size = std::abs(middle_of(range.value)) / reach;
    const bool violated =
        range.defined == Defined::nowhere || !overlap(range.signs, row.fact.signs);
    const double steps = size < off_the_scale ? size : off_the_scale;
    // A tie that the precision cannot break says nothing, and should draw no descent.
    probe.scores[i] = violated ? -std::max(steps, 1e-300) : model_.is_met(row) ? steps : HUGE_VAL;
  }
  return probe;
}

// Compass search.
Sampler::Probe Sampler::descend(Probe start, std::size_t row, double step, const Scan& scan) {
  const double shortest = std::pow(10.0, -std::min(scan.reach, 15));
  for (int count = 0; count < max_descent_steps && step > shortest && !scan.deadline.passed();
       ++count) {
    bool moved = false;
    bool changed = false;
    for (std::size_t i = 0; i < 2 * start.position.size() && !moved; ++i) {
      Position position = start.position;
      position[i / 2] = std::clamp(position[i / 2] + (i % 2 == 0 ? step : -step), 0.0, 1.0);
      Probe next = probe(std::move(position), scan, &start);
      changed = changed || next.values != start.values;
      // A gain in the last digits would draw it far out along a flat end, for nothing.
      moved = next.scores[row] < start.scores[row] - 1e-9 * std::abs(start.scores[row]);
      if (moved) {
        start = std::move(next);
      }
    }
    step = !changed ? 0 : moved ? step : step / 3;
  }
  return start;
}

std::vector<Constraint> Sampler::violated_instances(const std::vector<std::vector<Expr>>& points,
                                                    const Scan& scan) const {
  std::vector<Constraint> instances;
  for (const std::vector<Expr>& values : points) {
    std::ranges::move(instances_at(values, scan.at), std::back_inserter(instances));
  }
  Model model({program_.unknowns, instances, 0, model_.bits()});
  model.differentiate_at(scan.at, model.plan(model.constraint_rows()));
  std::vector<Constraint> violated;
  for (const std::size_t index : model.constraint_rows()) {
    const Model::FactRow& row = model.rows()[index];
    const Enclosure& range = model.range(row.place);
    const double allowed = scan.depth * reach_of(model.form(row.place).slopes, scan.scale);
    if (range.defined == Defined::nowhere ||
        (!overlap(range.signs, row.fact.signs) && !(magnitude_of(range.value) < allowed))) {
      violated.push_back(instances[*row.constraint]);
    }
  }
  return violated;
}

std::vector<Constraint> Sampler::worst_instances(const Scan& scan) {
  const Substitution unknowns =
      substitution_for(program_.unknowns, std::vector<Expr>(scan.at.begin(), scan.at.end()));
  if (const auto points =
          most_violated_points(program_.conditions[condition_].claim, unknowns, scan.deadline)) {
    return violated_instances(*points, scan);
  }
  if (is_past_sampling()) {
    return {};
  }
  const std::size_t size = claim_.variables.size();
  const int count = size == 1 ? line_steps + 1 : scattered_probes;
  const int steps = size == 1 ? line_steps : 12;
  Random random(condition_);
  std::vector<Probe> probes;
  for (int k = 0; k < count && !scan.deadline.passed(); ++k) {
    Position position(size);
    for (double& share : position) {
      const std::int64_t step =
          size == 1 ? k : std::clamp<std::int64_t>(random.integer(-2, steps + 2), 0, steps);
      share = static_cast<double>(step) / steps;
    }
    probes.push_back(probe(std::move(position), scan, probes.empty() ? nullptr : &probes.back()));
  }
  const auto are_neighbours = [&](const Probe& a, const Probe& b) {
    return a.values == b.values ||
           std::equal(a.position.begin(), a.position.end(), b.position.begin(),
                      [&](double x, double y) { return std::abs(x - y) < 1.5 / steps; });
  };
  std::vector<Constraint> constraints;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    std::stable_sort(probes.begin(), probes.end(),
                     [&](const Probe& a, const Probe& b) { return a.scores[row] < b.scores[row]; });
    std::size_t descents = 0;
    for (auto start = probes.begin(); start != probes.end() && descents < descents_per_row;
         ++start) {
      if (start->scores[row] > comfortable ||
          std::any_of(probes.begin(), start,
                      [&](const Probe& p) { return are_neighbours(p, *start); })) {
        continue;
      }
      ++descents;
      const Probe worst = descend(*start, row, 0.5 / steps, scan);
      if (worst.scores[row] < -scan.depth) {
        const auto more =
            lessons_at({worst.values.begin(), worst.values.end()}, scan.at, scan.budget);
        constraints.insert(constraints.end(), more.begin(), more.end());
      }
    }
  }
  return constraints;
}

}  // namespace proviso::optimize
