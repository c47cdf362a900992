#include "prove/refute.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// A witness is printed with 20 digits.
constexpr int bracket_halvings = 72;
// Zeros that lie closer than one such step of the range may be missed.
constexpr int grid_steps = 48;
// A wave has any number of zeros, and the first few stand for the rest.
constexpr std::size_t max_crossings = 12;

Sample sample_around(const Location& location) {
  Assignment point;
  for (const auto& [variable, value] : location.values) {
    point.emplace(variable.name(), value);
  }
  Sample sample = sample_at(point);
  const Box around = location.box();
  sample.box.insert(sample.box.end(), around.begin(), around.end());
  return sample;
}

// The ways in which the goal may be wrong there, the innermost lack of a value first.
std::vector<Refutation> suspicions(Search& search, const Goal& goal, const Location& location) {
  const Sample sample = sample_around(location);
  const auto may_be_true = [&](const Fact& fact) {
    return overlap(value_at(search, fact.expr, sample).signs, fact.signs);
  };
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  const auto values = search.kernel().enclose(sample.box, {}, nodes, sample_precision);
  std::vector<Refutation> all;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (values[i].defined == Defined::everywhere) {
      continue;
    }
    const std::vector<std::vector<Fact>> ways = gaps_of(nodes[i]);
    if (ways.empty() && !nodes[i].is_opaque()) {
      continue;
    }
    const bool only_zero = nodes[i].op() == Op::pow && ways[0][0].signs == Signs::zero;
    all.push_back({0, location, nodes[i], only_zero});
    if (ways.size() > 1) {
      all.push_back({0, location, nodes[i], true});
    }
  }
  all.push_back({0, location});
  std::erase_if(all, [&](const Refutation& refutation) {
    const std::vector<Fact> findings = findings_of(goal, refutation);
    return !std::all_of(findings.begin(), findings.end(), may_be_true);
  });
  return all;
}

// The expressions at whose zeros a claim may fail at one point only.
std::vector<Expr> critical_expressions(Search& search, const Goal& goal,
                                       const std::string& variable) {
  std::vector<Expr> critical;
  for (const Expr& node : all_parts(goal.claim.expr)) {
    if (node.op() == Op::div) {
      critical.push_back(node.operand(1));
    } else if (node.op() == Op::pow || node.op() == Op::truth) {
      critical.push_back(node.parts().front());
    } else if (const std::optional<Fact> domain = domain_of(node)) {
      critical.push_back(domain->expr);
    } else if (has_corner(node)) {
      critical.push_back(branches_of(node).gap);
    }
  }
  for (const Fact& fact : goal.facts) {
    critical.push_back(fact.expr);
  }
  critical.push_back(goal.claim.expr);
  if (const auto& slope = search.kernel().slope(goal.claim.expr, variable)) {
    critical.push_back(*slope);
  }
  std::erase_if(critical, [&](const Expr& expr) { return !expr.mentions(variable); });
  return critical;
}

/// A search along one variable, with the others held.
struct Line {
  Search& search;
  const Goal& goal;
  Side side;
  Assignment others;
  std::vector<Rational> grid;

  [[nodiscard]] std::optional<Evidence> try_value(const Expr& value) const {
    const Enclosure place = enclose(value, sample_precision);
    if (place.defined != Defined::everywhere || !place.value.lower()) {
      return std::nullopt;
    }
    Assignment point = others;
    point[side.name] = value;
    if (side.range.integer) {
      const auto near = counterexample_near(search, goal, point);
      return near ? confirm(search, goal, *near) : std::nullopt;
    }
    return confirm(search, goal, point);
  }

  [[nodiscard]] Signs sign_at(const Expr& function, const Rational& x) const {
    const Enclosure value = value_at(search, function, {{}, {{side.name, {x, x}}}});
    return value.defined == Defined::everywhere ? value.signs : Signs::any;
  }

  [[nodiscard]] std::optional<Evidence> try_crossing(const Expr& function, Rational low,
                                                     Rational high) const {
    const Signs first = sign_at(function, low);
    for (int i = 0; i < 4 * bracket_halvings; ++i) {
      const Rational middle = splitting_point({low, high});
      const Signs sign = sign_at(function, middle);
      if (sign != Signs::positive && sign != Signs::negative) {
        return try_value(middle);
      }
      (sign == first ? low : high) = middle;
      if ((high - low) * pow(Rational(2), bracket_halvings) < abs(low)) {
        break;
      }
    }
    const Interval turns = Interval(low, high, sample_precision) / Interval::pi(sample_precision);
    const Rational plain = simplest_between(low, high);
    const Rational plain_turns = simplest_between(*turns.lower(), *turns.upper());
    auto evidence =
        plain.denominator().bits() <= 24 || side.range.integer ? try_value(plain) : std::nullopt;
    if (!evidence && plain_turns.bits() <= 16) {
      evidence = try_value(Expr(plain_turns.numerator()) * Expr::pi() / plain_turns.denominator());
    }
    if (evidence || side.range.integer) {
      return evidence;
    }
    return search.as_refuting_method("sign change", [&] {
      return confirm(search, goal,
                     Location{substitution_of(others), {{side.name, low, high, function}}});
    });
  }

  [[nodiscard]] std::optional<Evidence> try_zeros_of(const Expr& expr) const {
    const Expr along = substitute(expr, substitution_of(others));
    for (const Expr& root : closed_roots(along, side.name)) {
      if (auto evidence = search.exhausted() ? std::nullopt : try_value(root)) {
        return evidence;
      }
    }
    Algebra algebra;
    for (const auto& factor : factorize(algebra.ratio(along).above).factors) {
      const Expr function = algebra.expr(factor.first);
      std::size_t crossings = 0;
      Signs before = Signs::any;
      for (std::size_t i = 0;
           i < grid.size() && crossings < max_crossings && !function.is_constant(); ++i) {
        const Signs sign = sign_at(function, grid[i]);
        if (is_known(sign) && sign != Signs::zero && sign == negated(before) &&
            !search.exhausted()) {
          ++crossings;
          if (auto evidence = try_crossing(function, grid[i - 1], grid[i])) {
            return evidence;
          }
        }
        before = sign;
      }
    }
    return std::nullopt;
  }
};

std::vector<Rational> grid_over(const Range& range, const Range* stuck) {
  std::vector<Rational> grid = telling_values(range);
  const Rational low = range.lower.value_or(range.upper.value_or(8) - 16);
  const Rational high = range.upper.value_or(low + 16);
  for (int step = 0; step <= grid_steps; ++step) {
    grid.push_back(low + (high - low) * Rational(step, grid_steps));
  }
  if (stuck != nullptr && stuck->is_bounded()) {
    const Rational width = *stuck->upper - *stuck->lower;
    grid.insert(grid.end(), {*stuck->lower - 4 * width, *stuck->upper + 4 * width});
  }
  std::sort(grid.begin(), grid.end());
  grid.erase(std::unique(grid.begin(), grid.end()), grid.end());
  return grid;
}

std::optional<Evidence> hunt_on_lines(Search& search, const Goal& goal, const Assignment& base,
                                      const Goal& trouble) {
  std::optional<Evidence> evidence;
  for (const Side& side : moving_sides(goal)) {
    Line line{search, goal, side, base, grid_over(side.range, trouble.range_of(side.name))};
    line.others.erase(side.name);
    for (const Expr& expr : critical_expressions(search, goal, side.name)) {
      search.tentatively([&] {
        evidence = line.try_zeros_of(expr);
        return Outcome{};
      });
      if (evidence) {
        return evidence;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Evidence> confirm(Search& search, const Goal& goal, const Location& location,
                                const Search::Tactic& shortcut) {
  for (Refutation& refutation : suspicions(search, goal, location)) {
    const auto goals = goals_at(search.kernel(), goal, location, findings_of(goal, refutation));
    Evidence evidence{std::move(refutation), {}};
    const auto is_proved = [&](const Goal& premise) {
      // A witness in thousands of variables has as many premises, which no budget should stop.
      Proof proof = premise.claim.expr.is_number() ? search.leaf(premise, Bound{}) : nullptr;
      proof = proof || !shortcut ? proof : shortcut(premise).proof;
      evidence.proofs.push_back(
          proof ? proof : search.tentatively([&] { return search.solve(premise); }).proof);
      return evidence.proofs.back() != nullptr;
    };
    if (goals && std::all_of(goals->begin(), goals->end(), is_proved)) {
      return evidence;
    }
  }
  return std::nullopt;
}

std::optional<Evidence> confirm(Search& search, const Goal& goal, const Assignment& point) {
  return confirm(search, goal, Location{substitution_of(completed(goal.box, point))});
}

std::optional<Evidence> hunt(Search& search, const Goal& goal, const std::optional<Box>& stuck) {
  if (is_quantified(goal)) {
    return hunt_with_quantifiers(search, goal);
  }
  // Between the integers a recursion may not end, and its method has looked at those.
  if (is_recursive(goal) && goal.box.size() == 1 && goal.box[0].range.integer) {
    return std::nullopt;
  }
  const Goal trouble{stuck.value_or(Box{}), {}, {}};
  std::vector<Assignment> bases;
  if (stuck) {
    Assignment& plain = bases.emplace_back();
    for (const auto& [name, range] : *stuck) {
      plain[name] = range.is_bounded() && !range.integer
                        ? simplest_between(*range.lower, *range.upper)
                        : typical_value(range);
    }
    plain = completed(goal.box, plain);
  }
  const Signs wanted = goal.claim.signs;
  if (wanted == Signs::positive || wanted == Signs::nonnegative) {
    if (const auto lowest = lowest_sample(search, goal, goal.claim.expr)) {
      bases.push_back(descend(search, goal, goal.claim.expr, *lowest).point);
    }
    if (stuck && is_in_region(search, goal, sample_at(bases.front()))) {
      bases.push_back(descend(search, goal, goal.claim.expr, sample_at(bases.front())).point);
    }
  }
  for (const Assignment& base : bases) {
    if (is_true_at(search, goal.claim, sample_at(base))) {
      continue;
    }
    if (auto evidence = confirm(search, goal, base)) {
      return evidence;
    }
  }
  const std::vector<Sample>& samples = search.samples({goal.box, {}, {}});
  for (std::size_t i = 0; i < 5 && i < samples.size(); ++i) {
    bases.push_back(samples[i].point);
  }
  bases.resize(goal.box.size() == 1 ? 1 : bases.size());
  for (const Assignment& base : bases) {
    if (auto evidence = hunt_on_lines(search, goal, base, trouble)) {
      return evidence;
    }
  }
  return std::nullopt;
}

}  // namespace proviso::proof
