#include "optimize/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "kernel/evidence.hpp"
#include "number/decimal.hpp"
#include "optimize/affine.hpp"
#include "optimize/contract.hpp"
#include "prove/finite.hpp"
#include "prove/linear/bent_minimum.hpp"
#include "prove/linear/curve_search.hpp"

namespace proviso::optimize {
namespace {

constexpr std::size_t max_tuned_unknowns = 6;
constexpr std::size_t trials_for_an_unknown = 30;
/// The first steps, as a share of each value.
constexpr double first_tuning_step = 0.1;
/// Trial points have this many digits, so the best is short as it stands.
constexpr int tuned_digits = 4;
/// A few seconds, for one worst case.
constexpr std::int64_t tuning_trial_work = 20'000'000;
/// What the bound adds to the rough worst case.
constexpr double tuning_room = 1e-6;

using Place = std::vector<double>;
struct Trial {
  double value;
  Place place;
};

// It looks for a low value; the caller keeps the best that it sees.
void nelder_mead(const Place& start, const std::function<double(const Place&)>& value_at,
                 double tolerance, const Deadline& deadline) {
  std::size_t trials = 0;
  const auto tried = [&](Place place) {
    ++trials;
    const double value = value_at(place);
    return Trial{value, std::move(place)};
  };
  const auto along = [&](Place from, const Place& to, double share) {
    std::ranges::transform(from, to, from.begin(),
                           [&](double a, double b) { return std::lerp(a, b, share); });
    return from;
  };
  std::vector simplex{tried(start)};
  for (std::size_t j = 0; j < start.size() && std::isfinite(simplex[0].value); ++j) {
    Place place = start;
    place[j] += first_tuning_step * (place[j] == 0 ? 1 : place[j]);
    simplex.push_back(tried(std::move(place)));
  }
  for (;;) {
    std::ranges::stable_sort(simplex, {}, &Trial::value);
    Trial& worst = simplex.back();
    if (trials >= trials_for_an_unknown * start.size() || deadline.passed() ||
        !(worst.value - simplex[0].value > tolerance * std::abs(simplex[0].value))) {
      return;
    }
    Place centre = simplex[0].place;
    for (std::size_t i = 1; i + 1 < simplex.size(); ++i) {
      centre = along(centre, simplex[i].place, 1.0 / static_cast<double>(i + 1));
    }
    Trial mirrored = tried(along(centre, worst.place, -1));
    if (mirrored.value < simplex[0].value) {
      Trial further = tried(along(centre, worst.place, -2));
      worst = std::move(further.value < mirrored.value ? further : mirrored);
    } else if (mirrored.value < simplex[simplex.size() - 2].value) {
      worst = std::move(mirrored);
    } else if (Trial inner = tried(along(centre, worst.place, 0.5)); inner.value < worst.value) {
      worst = std::move(inner);
    } else {
      for (std::size_t i = 1; i < simplex.size(); ++i) {
        simplex[i] = tried(along(simplex[0].place, simplex[i].place, 0.5));
      }
    }
  }
}

// Over all shapes; `ceiling` if it is no lower than that.
std::optional<double> rough_least(const proof::Goal& goal, double ceiling,
                                  const Deadline& deadline) {
  if (const proof::Side* side = shaping_side(goal)) {
    std::optional<double> least = ceiling;
    for (const Rational& value : members_of(side->range)) {
      least = least ? rough_least(shaped(goal, side->name, value), *least, deadline) : least;
    }
    return least;
  }
  proof::Search search(deadline);
  const auto least = rough_minimum(search, goal, tuning_trial_work, ceiling);
  return least ? std::optional(least->value) : std::nullopt;
}

/// The condition says that rate*bound + rest is not negative.
struct Tuner {
  const Program& program;
  Model& model;
  proof::Goal rest;
  std::size_t bound;
  Rational rate;
  int digits;
  Deadline deadline;

  /// With the least bound that suits these values of the other unknowns.
  [[nodiscard]] std::optional<Solution> solution_for(const Place& place) const {
    std::vector<Expr> values;
    for (const double value : place) {
      values.emplace_back(
          round_to_digits(Rational::from_double(value), tuned_digits, Rounding::nearest));
    }
    values.emplace(values.begin() + static_cast<std::ptrdiff_t>(bound), 0);
    const auto least = rough_least(rest.substituted(substitution_for(program.unknowns, values)),
                                   HUGE_VAL, deadline);
    if (!least) {
      return std::nullopt;
    }
    values[bound] = round_to_digits(Rational::from_double(tuning_room - *least) / rate, digits,
                                    rate.sign() > 0 ? Rounding::up : Rounding::down);
    return solution_at(model, values);
  }
};

Place first_place(const Program& program, Model& model, std::size_t bound) {
  const Sides ranges = ranges_within_bounds(model.problem());
  Place place;
  for (std::size_t j = 0; j < ranges.size(); ++j) {
    const std::optional<Rational>& usual = program.unknowns[j].usual;
    if (j != bound) {
      place.push_back(
          (usual && ranges[j].contains(*usual) ? *usual : centre_of(ranges[j])).approximate());
    }
  }
  return place;
}

}  // namespace

std::optional<Solution> tuned_solution(const Program& program, std::size_t condition, Model& model,
                                       int digits, const Deadline& deadline) {
  const Claim& claim = program.conditions[condition].claim;
  const Claim facts{claim.variables, claim.assumptions, {}};
  const proof::Goal region = proof::goals_of(claim).back();
  if (claim.links.size() != 1 || !claim.links[0].is_inequality() ||
      !program.mentions_unknown(facts) || program.unknowns.size() > max_tuned_unknowns ||
      program.has_integer_unknown() || !proof::arithmetic::is_past_boxes(region)) {
    return std::nullopt;
  }
  for (std::size_t j = 0; j < program.unknowns.size(); ++j) {
    const std::string& name = program.unknowns[j].name;
    const std::optional<Affine> form = affine_in(claim.links[0].margin(), {name});
    if (mentions(facts, name) || !form || form->coefficients.empty() ||
        !form->coefficients.at(name).is_number() || form->coefficients.at(name) == 0) {
      continue;
    }
    const Tuner tuner{program,
                      model,
                      region.claiming(form->constant, Signs::any),
                      j,
                      form->coefficients.at(name).number(),
                      digits,
                      deadline};
    std::optional<Solution> best;
    const auto value_at = [&](const Place& place) {
      const std::optional<Solution> solution = tuner.solution_for(place);
      if (solution && (!best || solution->value < best->value)) {
        best = solution;
      }
      return solution ? solution->value.approximate() : HUGE_VAL;
    };
    nelder_mead(first_place(program, model, j), value_at, std::pow(10.0, -digits), deadline);
    return best;
  }
  return std::nullopt;
}

}  // namespace proviso::optimize
