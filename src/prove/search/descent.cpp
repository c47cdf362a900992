#include <algorithm>

#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// Enough for a step to shrink to its finest several times over.
constexpr int max_sweeps = 120;
// Fine enough to recognise a fraction with a five-digit denominator.
constexpr int finest_halving = 36;

/// The lowest point so far.
struct Walker {
  Search& search;
  const Goal& goal;
  const Expr& expr;
  Sample here;
  Interval height;

  bool move_to(const Assignment& point, Signs acceptable = Signs::negative) {
    Sample there = sample_at(point);
    search.spend(static_cast<std::int64_t>(12 * point.size()));
    Enclosure value = value_at(search, expr, there);
    const Signs change = compare(value.value, height);
    if (value.defined != Defined::everywhere || !value.value.is_bounded() ||
        !(acceptable == Signs::negative ? change == acceptable : overlap(change, acceptable)) ||
        !is_in_region(search, goal, there)) {
      return false;
    }
    here = std::move(there);
    height = std::move(value.value);
    return true;
  }

  bool step(const Side& side, const Rational& by) {
    const Edge ahead = by.sign() > 0 ? Edge::upper : Edge::lower;
    const Expr& now = here.point.at(side.name);
    if (!now.is_number()) {
      return false;
    }
    const auto part = side.range.cut(ahead, now.number() + by);
    if (!part || part->end(ahead) == now.number()) {
      return false;
    }
    Assignment point = here.point;
    point[side.name] = *part->end(ahead);
    return move_to(point);
  }
};

}  // namespace

Sample descend(Search& search, const Goal& goal, const Expr& expr, Sample start) {
  Interval height = value_at(search, expr, start).value;
  Walker walker{search, goal, expr, std::move(start), std::move(height)};
  std::vector<Rational> steps;
  std::vector<Rational> finest;
  for (const auto& [name, range] : goal.box) {
    const Expr& value = walker.here.point.at(name);
    Rational scale = (value.is_number() ? abs(value.number()) : 0) + 1;
    if (range.is_bounded()) {
      scale = std::min(scale, *range.upper - *range.lower);
    }
    steps.push_back(range.integer ? ceil(scale / 4) : scale / 4);
    finest.push_back(range.integer ? Rational(1) : scale * pow(Rational(2), -finest_halving));
  }

  bool active = true;
  for (int sweep = 0; sweep < max_sweeps && active && !search.exhausted(); ++sweep) {
    active = false;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const Side& side = goal.box[i];
      Rational& step = steps[i];
      if (walker.step(side, step) || walker.step(side, step = -step)) {
        step *= 2;
        active = true;
      } else if (abs(step) > finest[i]) {
        step = side.range.integer ? ceil(abs(step) / 4) : step / 4;
        active = true;
      }
    }
  }

  // A minimum at a plain fraction is only ever approached, so try the plainest ones nearby.
  for (const int coarser : {finest_halving - 4, finest_halving - 12, 12}) {
    Assignment plain = walker.here.point;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      Expr& value = plain.at(goal.box[i].name);
      const Rational slack = finest[i] * pow(Rational(2), coarser);
      if (value.is_number() && !goal.box[i].range.integer) {
        value = simplest_between(value.number() - slack, value.number() + slack);
      }
    }
    if (walker.move_to(plain, Signs::nonpositive)) {
      break;
    }
  }
  return walker.here;
}

std::optional<Sample> lowest_sample(Search& search, const Goal& goal, const Expr& expr) {
  const Sample* lowest = nullptr;
  Interval height;
  for (const Sample& sample : search.samples(goal)) {
    Enclosure value = value_at(search, expr, sample);
    if (value.defined == Defined::everywhere && value.value.is_bounded() &&
        (lowest == nullptr || compare(value.value, height) == Signs::negative)) {
      lowest = &sample;
      height = std::move(value.value);
    }
  }
  return lowest != nullptr ? std::optional(*lowest) : std::nullopt;
}

}  // namespace proviso::proof
