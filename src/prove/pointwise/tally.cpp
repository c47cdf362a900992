#include "prove/pointwise/tally.hpp"

namespace proviso::pointwise {
namespace {

constexpr std::size_t max_runs = 1000;

std::optional<Margin> margin_of(const Tally& tally, const Claim& claim, const PointJudge& judge) {
  const auto& lowest = tally.margin;
  const auto value = lowest.least ? judge.margin(lowest.at) : std::nullopt;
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
  margin.at_lower_end = tally.start ? judge.margin(*tally.start) : std::nullopt;
  return margin;
}

}  // namespace

void Tally::note_stuck(const Values& point, Obstacle::Limit limit) {
  if (!stuck_at) {
    stuck_at = point;
    stuck_by = limit;
  }
  offence_is_first = offence_is_first && offence.has_value();
  margin_is_complete = false;
  holds_on.reset();
}

void Tally::note_run(const Rational& first, const Rational& last) {
  if (!holds_on) {
    return;
  }
  if (!holds_on->empty() && *holds_on->back().last + 1 == first) {
    holds_on->back().last = last;
  } else if (holds_on->size() < max_runs) {
    holds_on->push_back({first, last});
  } else {
    holds_on.reset();
  }
}

void Tally::append(const Tally& later) {
  has_point = has_point || later.has_point;
  if (!offence && later.offence) {
    offence = later.offence;
    offence_is_first = offence_is_first && later.offence_is_first;
  }
  if (later.stuck_at) {
    note_stuck(*later.stuck_at, later.stuck_by);
  }
  margin_is_complete = margin_is_complete && later.margin_is_complete;
  for (const auto* bound : {&later.margin.least, &later.margin.second}) {
    if (*bound) {
      margin.offer(**bound, later.margin.at);
    }
  }
  if (!later.holds_on) {
    holds_on.reset();
    return;
  }
  for (const IntegerRun& run : *later.holds_on) {
    note_run(*run.first, *run.last);
  }
}

Decision decision_of(const Tally& tally, const Claim& claim, const PointJudge& judge,
                     bool with_margin) {
  Decision decision;
  decision.method = "pointwise";
  if (tally.offence) {
    decision.verdict = tally.offence->status == Status::fails ? Verdict::fails : Verdict::undefined;
    decision.witness = judge.witness(tally.offence->point, tally.offence->status);
    if (claim.variables.size() == 1) {
      decision.witness->smallest = tally.offence_is_first;
      decision.holds_on = tally.holds_on;
    }
  } else if (tally.stuck_at) {
    const bool is_rest = tally.stuck_by == Obstacle::Limit::time && !tally.stuck_at->empty();
    decision.obstacle = {tally.stuck_by,
                         judge.describe(*tally.stuck_at) + (is_rest ? " and beyond" : "")};
  } else {
    decision.verdict = Verdict::holds;
  }
  if (with_margin && tally.margin_is_complete) {
    decision.margin = margin_of(tally, claim, judge);
  }
  return decision;
}

}  // namespace proviso::pointwise
