#include "optimize/repair.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace proviso::optimize {
namespace {

/// A step aims this share of its length inside the rows, so that their curvature does not matter.
constexpr double overshoot = 1.0 / 64;
constexpr double longest_step = 1e9;
/// How far, in steps of the scale, to move off the edge of a strict inequality.
constexpr double nudge = 1e-7;

/// value + slopes . t >= 0, or = 0, where t counts steps of the scale and the largest slope is 1.
struct Tangent {
  std::vector<double> slopes;
  double value = 0;
  bool equality = false;
};

struct Tangents {
  std::vector<Tangent> rows;
  /// The farthest that any row is from being met.
  double distance = 0;
  bool hopeless = false;
};

void add_tangent(Tangents& tangents, Model& model, const Model::FactRow& row, const Guess& at,
                 const Scale& scale) {
  const bool met = model.is_met(row);
  const Signs wanted = row.fact.signs;
  if ((met && wanted != Signs::zero && !within(wanted, Signs::nonnegative)) || row.is_formula ||
      model.is_waived(row)) {
    return;
  }
  const Form form = model.form(row.place);
  Tangent tangent{std::vector<double>(at.size()), middle_of(form.constant), wanted == Signs::zero};
  double largest = 0;
  double noise = 0;
  for (std::size_t j = 0; j < at.size(); ++j) {
    const double slope = scale[j] == 0 ? 0 : middle_of(form.slopes[j]);
    tangent.slopes[j] = slope * scale[j];
    largest = std::isfinite(slope) ? std::max(largest, std::abs(tangent.slopes[j])) : HUGE_VAL;
    noise += std::abs(slope) * (std::abs(at[j].approximate()) + scale[j]);
  }
  const bool usable = largest > 1e-290 && largest < 1e290 && std::isfinite(tangent.value / largest);
  const bool at_edge = overlap(form.constant.signs(), Signs::zero) ||
                       (usable && std::abs(tangent.value) < std::ldexp(noise, 24 - model.bits()));
  const bool settled = met || (at_edge && overlap(wanted, Signs::zero));
  if (!usable) {
    tangents.hopeless = tangents.hopeless || !settled;
    return;
  }
  for (double& slope : tangent.slopes) {
    slope /= largest;
  }
  tangent.value /= largest;
  if (!settled) {
    tangents.distance = std::max(tangents.distance, at_edge ? nudge : std::abs(tangent.value));
  }
  tangents.rows.push_back(std::move(tangent));
}

/// The step with the least sum of lengths, in units of the distance, among those that overshoot as
/// far as they can. The columns are the moves up, the moves down, and the overshoot.
std::optional<std::vector<double>> shortest_step(Model& model, const Tangents& tangents) {
  const std::size_t size = model.size();
  const int last = static_cast<int>(2 * size);
  linear::Program<double> program{
      std::vector(2 * size + 1, linear::Bounds<double>{0, longest_step})};
  program.columns.back() = {overshoot, overshoot};
  for (const Tangent& tangent : tangents.rows) {
    const double needed = -tangent.value / tangents.distance;
    linear::Row<double>& row = program.rows.emplace_back();
    row.bounds = {needed, tangent.equality ? std::optional(needed) : std::nullopt};
    for (std::size_t j = 0; j < size; ++j) {
      row.entries.push_back({static_cast<int>(j), tangent.slopes[j]});
      row.entries.push_back({static_cast<int>(size + j), -tangent.slopes[j]});
    }
    row.entries.push_back({last, tangent.equality ? 0.0 : -1.0});
  }
  std::vector<Entry<double>> lengths(2 * size);
  std::generate(lengths.begin(), lengths.end(), [j = 0]() mutable {
    return Entry<double>{j++, 1};
  });
  program.cost = lengths;
  linear::Proposer proposer(std::move(program));
  linear::Estimate vertex = model.estimate(proposer);
  if (vertex.status != linear::Status::optimal) {
    proposer.set_bounds(last, {0, overshoot});
    proposer.set_cost({{last, -1}});
    vertex = model.estimate(proposer);
    if (vertex.status != linear::Status::optimal) {
      return std::nullopt;
    }
    const double room = std::max(vertex.point.back(), 0.0) / 2;
    proposer.set_bounds(last, {room, room});
    proposer.set_cost(std::move(lengths));
    vertex = model.estimate(proposer, &vertex.basis);
  }
  std::vector<double> step(size);
  for (std::size_t j = 0; j < size; ++j) {
    step[j] = vertex.point[j] - vertex.point[size + j];
  }
  return step;
}

}  // namespace

Scale absolute_scale(const Model& model, const Guess& at) {
  Scale scale;
  for (std::size_t j = 0; j < at.size(); ++j) {
    const double size = std::clamp(std::abs(at[j].approximate()), 1.0, 1e290);
    scale.push_back(model.problem().unknowns[j].integer ? 0 : size);
  }
  return scale;
}

Scale relative_scale(Model& model, const Guess& at) {
  Scale scale = absolute_scale(model, at);
  const double value = magnitude_of(model.objective_on(box_at(at, model.bits())).value);
  const std::vector<double> gradient = model.objective_gradient(at);
  for (std::size_t j = 0; j < at.size(); ++j) {
    for (const double size : {std::abs(at[j].approximate()), value / std::abs(gradient[j])}) {
      scale[j] = size > 0 ? std::min(scale[j], size) : scale[j];
    }
  }
  return scale;
}

double reach_of(const std::vector<Interval>& slopes, const Scale& scale) {
  double reach = 0;
  for (std::size_t j = 0; j < scale.size(); ++j) {
    reach += scale[j] == 0 ? 0 : magnitude_of(slopes[j]) * scale[j];
  }
  return reach;
}

std::optional<Guess> repair(Model& model, Guess start, const RepairTask& task) {
  const Tape::Plan plan = model.plan(task.rows);
  std::optional<Guess> refuge = task.refuge;
  double last_distance = std::numeric_limits<double>::infinity();
  int setbacks = 0;
  for (int count = 0; count < 10 + model.bits() / 40 && setbacks < 3; ++count) {
    Sides box = box_at(start, model.bits());
    box.emplace_back(task.level, model.bits());
    model.enclose(box, plan);
    bool met = true;
    bool defined = true;
    for (const std::size_t index : task.rows) {
      const Model::FactRow& row = model.rows()[index];
      met = met && model.is_met(row);
      defined = defined &&
                (model.range(row.place).defined == Defined::everywhere || model.is_waived(row));
    }
    if (met || (!defined && !refuge)) {
      return met ? std::optional(std::move(start)) : std::nullopt;
    }
    if (!defined) {
      for (std::size_t j = 0; j < start.size(); ++j) {
        start[j] += task.scale[j] == 0 ? 0 : ((*refuge)[j] - start[j]) / (count == 0 ? 1024 : 2);
      }
      ++setbacks;
      continue;
    }
    model.differentiate(plan);
    Tangents tangents;
    for (const std::size_t index : task.rows) {
      add_tangent(tangents, model, model.rows()[index], start, task.scale);
    }
    if (tangents.hopeless || tangents.distance == 0) {
      return tangents.hopeless ? std::nullopt : std::optional(std::move(start));
    }
    setbacks += tangents.distance > 0.4 * last_distance ? 1 : 0;
    last_distance = tangents.distance;
    const auto step = shortest_step(model, tangents);
    if (!step) {
      return std::nullopt;
    }
    refuge = start;
    for (std::size_t j = 0; j < start.size(); ++j) {
      const double move = (*step)[j] * tangents.distance * task.scale[j];
      if (move != 0 && std::isfinite(move)) {
        start[j] = centre_of(Interval(start[j] + Rational::from_double(move), model.bits() - 2));
      }
    }
  }
  return std::nullopt;
}

std::optional<Guess> repair_within(Model& model, const Guess& start, const Rational& level,
                                   const std::vector<bool>& held) {
  Scale tried;
  for (Scale scale : {relative_scale(model, start), absolute_scale(model, start)}) {
    for (std::size_t j = 0; j < held.size(); ++j) {
      scale[j] = held[j] ? 0 : scale[j];
    }
    if (auto found = scale == tried ? std::nullopt
                                    : repair(model, start, {model.all_rows(), scale, level})) {
      return found;
    }
    tried = std::move(scale);
  }
  return std::nullopt;
}

}  // namespace proviso::optimize
