#include "optimize/certify.hpp"

#include <algorithm>
#include <cmath>

#include "number/decimal.hpp"
#include "prove/decide_one.hpp"

namespace proviso::optimize {
namespace {

/// Values for the unknowns, in terms of variables that every claim then ranges over.
struct Placement {
  Substitution values;
  std::vector<Variable> variables;

  [[nodiscard]] bool moves(const Expr& expr) const {
    return std::any_of(variables.begin(), variables.end(),
                       [&](const Variable& variable) { return expr.mentions(variable.name); });
  }

  [[nodiscard]] Claim applied_to(const Claim& general) const {
    Claim claim = substituted(general, values);
    const std::vector<Expr> parts = expressions_in(claim);
    for (const Variable& variable : variables) {
      if (std::any_of(parts.begin(), parts.end(),
                      [&](const Expr& part) { return part.mentions(variable.name); })) {
        claim.variables.insert(claim.variables.begin(), variable);
      }
    }
    return claim;
  }
};

Decision decision_on(const Claim& claim, ProveOptions options, Thoroughness thoroughness) {
  options.margins = false;
  if (claim.links.empty()) {
    Decision decision;
    decision.verdict = Verdict::holds;
    return decision;
  }
  try {
    return decide_one(claim, 0, options, thoroughness);
  } catch (const EmptyRange&) {
    return {};
  }
}

Certification certify_with(const Program& program, std::span<const std::size_t> conditions,
                           const Solution& solution, int digits, const ProveOptions& options) {
  Certification result;
  Placement placement;
  for (const Coordinate& coordinate : solution.point) {
    if (const auto& exact = coordinate.exact) {
      placement.values.emplace_back(Expr::variable(coordinate.name), *exact);
      result.texts.push_back(exact->is_number() ? short_text(exact->number()) : to_string(*exact));
      continue;
    }
    const Rational lower = round_to_digits(*coordinate.enclosure.lower(), digits, Rounding::down);
    const Rational upper = round_to_digits(*coordinate.enclosure.upper(), digits, Rounding::up);
    placement.variables.push_back({coordinate.name, false, End{lower}, End{upper}, {}});
    result.texts.push_back("[" + short_text(lower) + ", " + short_text(upper) + "]");
  }
  // The solution's own proof covers its equations, which hold at one point of an enclosure.
  const auto drop_equations = [&](Claim& claim) {
    return claim.variables.empty() && std::erase_if(claim.links, [&](const Comparison& link) {
                                        return link.relation == Relation::equal &&
                                               placement.moves(link.margin());
                                      }) > 0;
  };
  Claim bounds{{}, {}, program.bounds};
  drop_equations(bounds);
  if (decision_on(placement.applied_to(bounds), options, Thoroughness::full).verdict !=
      Verdict::holds) {
    return {Verdict::unknown};
  }
  for (const std::size_t index : conditions) {
    Claim claim = program.conditions[index].claim;
    if (drop_equations(claim)) {
      result.by_existence.push_back(index);
    }
    Decision decision = decision_on(placement.applied_to(claim), options, Thoroughness::full);
    if (decision.verdict != Verdict::holds) {
      Point witness = decision.witness ? std::move(decision.witness->point) : Point();
      std::erase_if(witness,
                    [&](const Coordinate& at) { return placement.moves(Expr::variable(at.name)); });
      return {decision.verdict, std::move(result.texts), {}, index, std::move(witness)};
    }
  }
  return result;
}

/// Large coordinates grow, as powers in the ratio of their logarithms. If `to_poles` is set, those
/// that are very near a plain number close in on it.
std::vector<Expr> ray_from(const Solution& start, const Expr& t, bool to_poles) {
  const auto size_of = [](const Rational& x) { return std::log10(std::abs(x.approximate())); };
  double least = HUGE_VAL;
  for (const Rational& x : start.near) {
    least = size_of(x) > 1.5 ? std::min(least, size_of(x)) : least;
  }
  std::vector<Expr> ray;
  for (std::size_t j = 0; j < start.near.size(); ++j) {
    const Rational& x = start.near[j];
    const Expr value = start.point[j].exact.value_or(x);
    const Rational pole = simplest_between(x - Rational(1, 10'000), x + Rational(1, 10'000));
    if (size_of(x) > 1.5 && size_of(x) < 300) {
      ray.push_back(value * pow(t, Expr(std::lround(std::min(size_of(x) / least, 8.0)))));
    } else {
      ray.push_back(to_poles && pole != x ? Expr(pole) + (value - Expr(pole)) / t : value);
    }
  }
  return ray;
}

}  // namespace

std::string short_text(const Rational& value) {
  constexpr int plain_digits = 10;
  for (int digits = 1; digits <= 2 * max_digits; ++digits) {
    if (round_to_digits(value, digits, Rounding::nearest) == value) {
      return to_decimal(value, std::max(digits, plain_digits), Rounding::nearest);
    }
  }
  return value.to_string();
}

Certification certify(const Program& program, std::span<const std::size_t> conditions,
                      const Solution& solution, const ProveOptions& options) {
  constexpr int usual_digits = 20;
  Certification result = certify_with(program, conditions, solution, usual_digits, options);
  for (const Coordinate& coordinate : solution.point) {
    if (!coordinate.exact && result.verdict == Verdict::fails) {
      const int digits = std::min(coordinate.enclosure.precision() * 3 / 10, 2 * max_digits);
      return certify_with(program, conditions, solution, digits, options);
    }
  }
  return result;
}

std::optional<Ray> endless_ray(const Program& program, std::span<const std::size_t> conditions,
                               const Expr& objective, const Solution& start,
                               const ProveOptions& options) {
  std::vector<Claim> claims{{{}, {}, program.bounds}};
  for (const std::size_t index : conditions) {
    claims.push_back(program.conditions[index].claim);
  }
  Ray ray{"t", {}};
  const auto is_taken = [&](const Claim& claim) {
    return std::any_of(claim.variables.begin(), claim.variables.end(),
                       [&](const Variable& variable) { return variable.name == ray.variable; });
  };
  while (program.mentions_unknown(Expr::variable(ray.variable)) ||
         std::any_of(claims.begin(), claims.end(), is_taken)) {
    ray.variable += "'";
  }
  const Expr t = Expr::variable(ray.variable);

  for (const bool to_poles : {false, true}) {
    ray.coordinates = ray_from(start, t, to_poles);
    const Placement placement{substitution_for(program.unknowns, ray.coordinates),
                              {{ray.variable, program.has_integer_unknown(), End{1}, {}, {}}}};
    const auto holds = [&](const Claim& claim) {
      return decision_on(placement.applied_to(claim), options, Thoroughness::quick).verdict ==
             Verdict::holds;
    };
    const auto falls_like = [&](const Expr& fall) {
      return holds({{}, {}, {{objective, Relation::less_equal, -fall}}});
    };
    if (placement.moves(substitute(objective, placement.values)) &&
        (falls_like(t) || falls_like(log(t) / 4)) &&
        std::all_of(claims.begin(), claims.end(), holds)) {
      return ray;
    }
  }
  return std::nullopt;
}

}  // namespace proviso::optimize
