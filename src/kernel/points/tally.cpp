#include "kernel/points/tally.hpp"

namespace proviso::pointwise {
namespace {

constexpr std::size_t max_runs = 1000;

}  // namespace

void Tally::note_stuck(const Values& point, Lack limit) {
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
  if (!holds_on->empty() && holds_on->back().second + 1 == first) {
    holds_on->back().second = last;
  } else if (holds_on->size() < max_runs) {
    holds_on->emplace_back(first, last);
  } else {
    holds_on.reset();
  }
}

void Tally::append(const Tally& later) {
  points += later.points;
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
  for (const auto& [first, last] : *later.holds_on) {
    note_run(first, last);
  }
}

}  // namespace proviso::pointwise
