#include "optimize/contract.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/growth.hpp"

namespace proviso::optimize {
namespace {

constexpr int max_sweeps = 6;
/// How far along an unbounded side, in units of its finite end, a linear program looks.
constexpr double horizon = 1e5;

/// The rows that are in force on a box, with the tape's enclosures left valid for them.
struct Sweep {
  Model::Rows rows;
  Tape::Plan plan;
};

std::optional<Sweep> sweep_once(Model& model, Sides& box, Model::Rows& open) {
  model.enclose(box, model.plan(open));
  std::erase_if(open, [&](std::size_t row) { return model.is_met(model.rows()[row]); });
  Sweep sweep;
  std::vector<std::size_t> places;
  for (const std::size_t index : open) {
    if (model.is_in_force(model.rows()[index])) {
      sweep.rows.push_back(index);
      places.push_back(model.rows()[index].place);
    }
  }
  for (const std::size_t index : sweep.rows) {
    if (const Model::FactRow& row = model.rows()[index];
        !model.contractor().require(row.place, row.fact.signs)) {
      return std::nullopt;
    }
  }
  sweep.plan = model.tape().plan(places);
  return model.contractor().propagate(sweep.plan, box) ? std::optional(std::move(sweep))
                                                       : std::nullopt;
}

bool has_shrunk(const Interval& before, const Interval& after) {
  return width_of(after) < 0.6 * width_of(before) || after.signs() != before.signs() ||
         (!before.is_bounded() && !after.contains(before));
}

std::optional<Sweep> sweep_until_still(Model& model, Sides& box, Model::Rows& open) {
  for (int count = 1;; ++count) {
    const Sides before = box;
    std::optional<Sweep> sweep = sweep_once(model, box, open);
    bool again = false;
    for (std::size_t j = 0; sweep && j < model.size(); ++j) {
      again = again || has_shrunk(before[j], box[j]);
    }
    if (!again || count == max_sweeps) {
      std::int64_t work = 0;
      const bool has_points = sweep && numeric::narrow_by_growth(model.contractor(), sweep->plan,
                                                                 box, model.size(), work);
      model.add_work(work);
      return has_points ? sweep : std::nullopt;
    }
  }
}

/// Linear forms that are not negative at any point that counts, and their image in floating point,
/// where side j is centre + unit * t.
class Relaxation {
 public:
  Relaxation(Model& model, Sides& box, const Sweep& sweep) : model_(model), box_(box) {
    for (const Interval& side : box) {
      centre_.emplace_back(centre_of(side), model.bits());
    }
    model.linearise(centre_, sweep.plan);
    for (const std::size_t index : sweep.rows) {
      const Model::FactRow& row = model.rows()[index];
      if (!row.is_formula && within(row.fact.signs, Signs::nonnegative)) {
        forms_.push_back(model.form(row.place));
      }
      if (row.fact.signs == Signs::zero) {
        Form opposite{-forms_.back().constant, {}};
        for (const Interval& slope : forms_.back().slopes) {
          opposite.slopes.push_back(-slope);
        }
        forms_.push_back(std::move(opposite));
      }
    }
  }

  /// False if no point is left.
  bool tighten(Advice& advice) {
    const std::size_t level = model_.size();
    for (const Form& form : forms_) {
      if (!narrow_side(form, level)) {
        return false;
      }
    }
    centre_[level] = Interval(recentre_level(), model_.bits());
    scale();
    if (sources_.empty()) {
      advise(advice, {});
      return true;
    }
    const std::optional<linear::Estimate> lowest = push_side(level, 1);
    if (!lowest) {
      return false;
    }
    advise(advice, lowest->multipliers);
    advice.lowest.emplace();
    for (std::size_t j = 0; j < level; ++j) {
      advice.lowest->push_back(centre_of(centre_[j]) +
                               Rational::from_double(units_[j] * lowest->point[j]));
    }
    for (std::size_t j = 0; j < level; ++j) {
      if ((!seen_at_lower_[j] && !push_side(j, 1)) || (!seen_at_upper_[j] && !push_side(j, -1))) {
        return false;
      }
    }
    return true;
  }

 private:
  /// Moves the forms' centre to the middle of what is left of the level.
  Rational recentre_level() {
    const std::size_t level = model_.size();
    Rational centre = centre_of(box_[level]);
    const Interval shift = Interval(centre, model_.bits()) - centre_[level];
    for (Form& form : forms_) {
      form.constant = form.constant + form.slopes[level] * shift;
    }
    return centre;
  }

  bool narrow_side(const Form& form, std::size_t side) {
    Interval rest = form.constant;
    for (std::size_t j = 0; j < box_.size(); ++j) {
      if (j != side) {
        rest = rest + form.slopes[j] * (box_[j] - centre_[j]);
      }
    }
    model_.add_work(4 * std::ssize(box_) + 8);
    const Interval& slope = form.slopes[side];
    if (overlap(slope.signs(), Signs::zero)) {
      return (rest + slope * (box_[side] - centre_[side])).signs() != Signs::negative;
    }
    auto left = intersect(box_[side], centre_[side] + upwards_of(-rest) / slope);
    if (left && side < model_.size() && model_.problem().unknowns[side].integer) {
      left = integers_in(*left);
    }
    if (left) {
      box_[side] = std::move(*left);
    }
    return left.has_value();
  }

  void scale() {
    for (std::size_t j = 0; j < box_.size(); ++j) {
      const Interval offsets = box_[j] - centre_[j];
      const bool bounded = offsets.is_bounded();
      const double unit = bounded ? magnitude_of(offsets) : std::max(1.0, magnitude_of(centre_[j]));
      units_.push_back(unit < 1e290 ? unit : 0);
      lower_.push_back(bounded ? -1 : offsets.lower_double() < -unit ? -horizon : 0);
      upper_.push_back(bounded ? 1 : offsets.upper_double() > unit ? horizon : 0);
      program_.add_column({lower_[j], upper_[j]});
      seen_at_lower_.push_back(units_[j] == 0);
    }
    seen_at_upper_ = seen_at_lower_;
    for (std::size_t i = 0; i < forms_.size(); ++i) {
      add_row(i);
    }
  }

  void add_row(std::size_t index) {
    const Form& form = forms_[index];
    std::vector<Entry<double>> entries;
    double constant = form.constant.upper_double();
    double largest = 0;
    bool finite = true;
    for (std::size_t j = 0; j < box_.size(); ++j) {
      const double low = units_[j] == 0 ? 0 : form.slopes[j].lower_double() * units_[j];
      const double high = units_[j] == 0 ? 0 : form.slopes[j].upper_double() * units_[j];
      // Along a half-line the sum's slope must come out on the right side of 0, not near it.
      double coefficient = low / 2 + high / 2;
      if (lower_[j] == 0) {
        coefficient = high + 1e-9 * std::abs(high);
      } else if (upper_[j] == 0) {
        coefficient = low - 1e-9 * std::abs(low);
      } else {
        constant += (high - low) / 2 * upper_[j];
      }
      entries.push_back({static_cast<int>(j), coefficient});
      largest = std::max(largest, std::abs(coefficient));
      finite = finite && std::isfinite(coefficient);
    }
    model_.add_work(std::ssize(box_));
    if (!finite || largest < 1e-290 || !(std::abs(constant / largest) < 1e100)) {
      return;
    }
    for (Entry<double>& entry : entries) {
      entry.value /= largest;
    }
    program_.add_row({std::move(entries), {-constant / largest}});
    sources_.emplace_back(index, largest);
  }

  /// Raises the lower end of a side, or for `direction` -1 lowers the upper one. Nothing if no
  /// point is left.
  std::optional<linear::Estimate> push_side(std::size_t side, double direction) {
    program_.set_cost({{static_cast<int>(side), direction}});
    linear::Estimate vertex = model_.estimate(program_);
    for (std::size_t j = 0; j < box_.size(); ++j) {
      vertex.point[j] =
          std::isnan(vertex.point[j]) ? 0 : std::clamp(vertex.point[j], lower_[j], upper_[j]);
    }
    for (std::size_t j = 0; j < box_.size() && vertex.status == linear::Status::optimal; ++j) {
      seen_at_lower_[j] = seen_at_lower_[j] || vertex.point[j] < lower_[j] + 0.01;
      seen_at_upper_[j] = seen_at_upper_[j] || vertex.point[j] > upper_[j] - 0.01;
    }
    const Interval zero(model_.bits());
    Form total{zero, std::vector(box_.size(), zero)};
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const double multiplier = vertex.multipliers[i] / sources_[i].second;
      if (multiplier > 0 && std::isfinite(multiplier)) {
        const Interval weight(Rational::from_double(multiplier), model_.bits());
        const Form& form = forms_[sources_[i].first];
        total.constant = total.constant + weight * form.constant;
        for (std::size_t j = 0; j < box_.size(); ++j) {
          total.slopes[j] = total.slopes[j] + weight * form.slopes[j];
        }
        model_.add_work(3 * std::ssize(box_) + 6);
      }
    }
    return narrow_side(total, side) ? std::optional(std::move(vertex)) : std::nullopt;
  }

  /// A row counts by how far from linear it is, and more if the bound rests on it. It shares that
  /// among the sides by how much they move it, and by how much they bend it.
  void advise(Advice& advice, const std::vector<double>& multipliers) const {
    std::vector<double> weights(forms_.size(), 1);
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      weights[sources_[i].first] = multipliers[i] > 0 ? 8 : 1;
    }
    const std::size_t size = model_.size();
    for (std::size_t i = 0; i < forms_.size(); ++i) {
      std::vector<double> moves(size);
      std::vector<double> bends(size);
      double moved = 1e-300;
      double bent = 1e-300;
      for (std::size_t j = 0; j < size; ++j) {
        const double width = std::min(width_of(box_[j]), 1e140);
        moved += moves[j] = width * std::min(magnitude_of(forms_[i].slopes[j]), 1e140);
        bent += bends[j] = width * std::min(width_of(forms_[i].slopes[j]), 1e140);
      }
      const double weight = weights[i] * (std::min(bent / moved, 1.0) + 1e-20);
      for (std::size_t j = 0; j < size; ++j) {
        advice.urgency[j] += weight * (moves[j] / moved + bends[j] / bent);
      }
    }
    model_.add_work(4 * std::ssize(forms_) * std::ssize(box_));
  }

  Model& model_;
  Sides& box_;
  Sides centre_;
  std::vector<Form> forms_;
  std::vector<double> units_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  linear::Proposer program_;
  /// For each row of the program, its form and what that was divided by.
  std::vector<std::pair<std::size_t, double>> sources_;
  /// Whether some vertex lay at that end, so that no linear program will move it.
  std::vector<bool> seen_at_lower_;
  std::vector<bool> seen_at_upper_;
};

}  // namespace

std::optional<Advice> contract(Model& model, Sides& box, Model::Rows& open) {
  const std::optional<Sweep> sweep = sweep_until_still(model, box, open);
  if (!sweep) {
    return std::nullopt;
  }
  Advice advice{{}, std::vector<double>(model.size())};
  const auto mention = [&](std::size_t place) {
    for (const std::size_t j : model.unknowns_at(place)) {
      if (j < model.size()) {
        advice.urgency[j] = std::numeric_limits<double>::min();
      }
    }
  };
  for (const std::size_t index : open) {
    mention(model.rows()[index].place);
    for (const auto& guard : model.rows()[index].guards) {
      mention(guard.first);
    }
  }
  return Relaxation(model, box, *sweep).tighten(advice) ? std::optional(std::move(advice))
                                                        : std::nullopt;
}

Sides ranges_within_bounds(Problem problem) {
  std::erase_if(problem.constraints,
                [](const Constraint& each) { return each.condition.has_value(); });
  problem.objective = 0;
  Model model(std::move(problem));
  Sides box(model.size() + 1, Interval::whole(model.bits()));
  Model::Rows open = model.all_rows();
  contract(model, box, open);
  box.pop_back();
  return box;
}

}  // namespace proviso::optimize
