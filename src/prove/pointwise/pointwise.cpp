#include "prove/pointwise/pointwise.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/domain.hpp"
#include "kernel/evidence.hpp"
#include "kernel/points/sweep.hpp"

namespace proviso {
namespace pointwise {
namespace {

constexpr std::int64_t default_point_limit = 1'000'000'000;
// The checker is slow at single points. A longer range gets its certificate from the provers.
constexpr std::size_t most_points_in_certificate = 500;

std::optional<Quantity> quantity_at(const Expr& expr, const Substitution& point) {
  Value value = value_of(substitute(expr, point));
  if (value.enclosure.defined != Defined::everywhere) {
    return std::nullopt;
  }
  return Quantity{std::move(value.enclosure.value), std::move(value.exact)};
}

std::optional<Expr> first_without_value(std::span<const Expr> roots, const Substitution& point) {
  for (const Expr& node : subexpressions(roots)) {
    const bool partial = node.is_opaque() || !gaps_of(node).empty();
    if (partial && sign_of(0 * substitute(node, point)) == Signs::none) {
      return node;
    }
  }
  return std::nullopt;
}

Point coordinates(const std::vector<Variable>& variables, const Values& values) {
  Point point;
  for (std::size_t i = 0; i < values.size(); ++i) {
    point.push_back({variables[i].name, values[i], Interval(values[i], point_precision)});
  }
  return point;
}

Witness witness_at(const Claim& claim, const Values& point, Status status) {
  const Substitution substitution = substitution_of(claim.variables, point);
  Witness result;
  result.point = coordinates(claim.variables, point);
  if (status == Status::undefined) {
    result.subexpression = first_without_value(all_margins(claim), substitution);
    return result;
  }
  const auto is_false = [&](const Comparison& link) {
    return within(sign_of(substitute(link.margin(), substitution)), ~link.wanted());
  };
  const auto link = std::find_if(claim.links.begin(), claim.links.end() - 1, is_false);
  result.link = static_cast<std::size_t>(link - claim.links.begin());
  result.left = quantity_at(link->left, substitution);
  result.right = quantity_at(link->right, substitution);
  return result;
}

Witness witness_at(const Claim& claim, const BadEnd& end) {
  Witness result;
  result.point = coordinates(claim.variables, end.point);
  result.subexpression =
      first_without_value({&end.end, 1}, substitution_of(claim.variables, end.point));
  return result;
}

std::optional<Quantity> margin_at(const Claim& claim, const Values& point) {
  std::optional<Expr> least;
  for (const Comparison& link : claim.links) {
    if (link.is_inequality()) {
      least = least ? min(*least, link.margin()) : link.margin();
    }
  }
  return least ? quantity_at(*least, substitution_of(claim.variables, point)) : std::nullopt;
}

std::string describe_point(const Claim& claim, const Values& point) {
  std::string text;
  for (std::size_t i = 0; i < point.size(); ++i) {
    text += (i == 0 ? "" : ", ") + claim.variables[i].name + " = " + point[i].to_string();
  }
  return text;
}

std::optional<Margin> margin_of(const Tally& tally, const Claim& claim) {
  const auto& lowest = tally.margin;
  const auto value = lowest.least ? margin_at(claim, lowest.at) : std::nullopt;
  if (!value) {
    return std::nullopt;
  }
  Margin margin;
  margin.infimum = *value;
  // Another point may be lower still, if its bound does not rule that out.
  const auto ceiling = value->exact ? value->exact : value->enclosure.upper();
  if (lowest.second && (!ceiling || *lowest.second < *ceiling)) {
    const Interval other(lowest.second, std::nullopt, value->enclosure.precision());
    margin.infimum = {min(value->enclosure, other), std::nullopt};
  }
  for (std::size_t i = 0; i < lowest.at.size(); ++i) {
    margin.at.emplace_back(claim.variables[i].name, lowest.at[i].to_string());
  }
  margin.attained = true;
  margin.at_lower_end = tally.start ? margin_at(claim, *tally.start) : std::nullopt;
  return margin;
}

void note_offence(Decision& decision, const Tally& tally, const Claim& claim) {
  decision.verdict = tally.offence->status == Status::fails ? Verdict::fails : Verdict::undefined;
  decision.witness = witness_at(claim, tally.offence->point, tally.offence->status);
  if (claim.variables.size() == 1) {
    decision.witness->smallest = tally.offence_is_first;
    if (tally.holds_on) {
      decision.holds_on.emplace();
      for (const auto& [first, last] : *tally.holds_on) {
        decision.holds_on->push_back({first, last});
      }
    }
  }
}

Decision decision_of(const Swept& swept, const Claim& claim, const ProveOptions& options) {
  const Tally& tally = swept.tally;
  Decision decision;
  decision.method = "pointwise";
  if (swept.proofs) {
    decision.verdict = Verdict::holds;
    if (options.keep_evidence && tally.points <= most_points_in_certificate) {
      decision.evidence = std::make_shared<const Evidence>(Evidence{std::nullopt, *swept.proofs});
    }
  } else if (tally.offence) {
    note_offence(decision, tally, claim);
  } else if (Witness at_end = swept.bad_end ? witness_at(claim, *swept.bad_end) : Witness();
             at_end.subexpression) {
    decision.verdict = Verdict::undefined;
    decision.witness = std::move(at_end);
  } else {
    const bool late = tally.stuck_by == Lack::time;
    decision.obstacle = {late ? Obstacle::Limit::time : Obstacle::Limit::precision,
                         describe_point(claim, *tally.stuck_at) +
                             (late && !tally.stuck_at->empty() ? " and beyond" : "")};
  }
  if (options.margins && tally.margin_is_complete) {
    decision.margin = margin_of(tally, claim);
  }
  return decision;
}

}  // namespace
}  // namespace pointwise

std::vector<Decision> decide_pointwise(std::span<const Claim> claims, const ProveOptions& options) {
  const std::vector<pointwise::Swept> results =
      pointwise::Sweep::of(claims, Rational(pointwise::default_point_limit) * options.effort,
                           options.deadline, options.threads);
  std::vector<Decision> decisions;
  decisions.reserve(claims.size());
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (results[i].proofs && !results[i].tally.has_point) {
      throw EmptyRange(i);
    }
    decisions.push_back(pointwise::decision_of(results[i], claims[i], options));
  }
  return decisions;
}

}  // namespace proviso
