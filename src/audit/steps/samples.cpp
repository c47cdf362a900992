#include "audit/steps/samples.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/claim_parts.hpp"
#include "expr/evaluate.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace proviso::audit::steps {
namespace {

/// How many points are wanted, and how many draws they may take. Sums are dear to evaluate.
constexpr int wanted_points = 64;
constexpr int wanted_points_with_binders = 20;
constexpr int draws_per_point = 6;
/// Once its binders have taken this much work, a survey makes do with a few points.
constexpr std::int64_t work_of_a_survey = 100'000;
constexpr int fewest_points = 4;

/// Distances from an end, the roundest first. The first few are small enough to unfold a sum.
const std::vector<Rational>& distances() {
  static const std::vector<Rational> all{2,
                                         3,
                                         1,
                                         {1, 2},
                                         0,
                                         5,
                                         {1, 4},
                                         {7, 3},
                                         10,
                                         {1, 10},
                                         {9, 10},
                                         17,
                                         100,
                                         {1, 100},
                                         1000,
                                         {1, 1000},
                                         36,
                                         {13, 10},
                                         1'000'000,
                                         4096,
                                         {37, 100},
                                         {1, 1'000'000},
                                         pow(Rational(10), 15)};
  return all;
}
constexpr std::size_t small_distances = 12;

bool has_only_finite_sums(const Expr& expr) {
  return expr.binder_depth() <= 1 &&
         std::ranges::all_of(subexpressions(expr), [](const Expr& node) {
           return node.op() != Op::binder ||
                  ((is_binder(node, binders::sum) || is_binder(node, binders::prod)) &&
                   range_of(node, "i").upper);
         });
}

/// Some expressions, to be enclosed at many points.
class PointEvaluator {
 public:
  PointEvaluator(std::vector<Expr> roots, const std::vector<std::string>& names)
      : roots_(std::move(roots)), names_(names) {
    if (std::ranges::none_of(roots_, [](const Expr& root) { return root.binder_depth() > 0; })) {
      evaluator_.emplace(roots_, names);
    }
  }

  /// `box` is `point` as intervals.
  std::vector<Enclosure> operator()(const Substitution& point,
                                    std::span<const Interval> box) const {
    if (evaluator_) {
      return (*evaluator_)(box, default_precision);
    }
    std::vector<Enclosure> values;
    values.reserve(roots_.size());
    for (const Expr& root : roots_) {
      // As a constant, a series or an integral would get seconds of work.
      const Expr there = substitute(root, point);
      values.push_back(has_only_finite_sums(there)
                           ? enclose(there, default_precision)
                           : Evaluator({&root, 1}, names_)(box, default_precision).front());
    }
    return values;
  }

 private:
  std::vector<Expr> roots_;
  std::vector<std::string> names_;
  std::optional<Evaluator> evaluator_;
};

std::vector<Expr> margins_of(const std::vector<Comparison>& links) {
  std::vector<Expr> margins;
  std::ranges::transform(links, std::back_inserter(margins), &Comparison::margin);
  return margins;
}

std::vector<std::string> names_of(std::span<const Variable> variables) {
  std::vector<std::string> names;
  std::ranges::transform(variables, std::back_inserter(names), &Variable::name);
  return names;
}

class Sampler {
 public:
  explicit Sampler(const Claim& claim)
      : claim_(claim),
        assumptions_(margins_of(claim.assumptions), names_of(claim.variables)),
        links_(margins_of(claim.links), names_of(claim.variables)),
        has_binders_(std::ranges::any_of(
            expressions_in(claim), [](const Expr& expr) { return expr.binder_depth() > 0; })) {
    for (std::size_t i = 0; i < claim.variables.size(); ++i) {
      const Variable& variable = claim.variables[i];
      const Expr lower = variable.lower.value_or(End{}).value;
      const Expr upper = variable.upper.value_or(End{}).value;
      std::optional<PointEvaluator>& ends = ends_.emplace_back();
      if (!lower.is_number() || !upper.is_number()) {
        ends.emplace(std::vector{lower, upper}, names_of(std::span(claim.variables).first(i)));
      }
    }
  }

  Survey run(Until until) {
    const MostAccuracy haste(rough_accuracy);
    const int wanted = has_binders_ ? wanted_points_with_binders : wanted_points;
    const int draws = claim_.variables.empty() ? 1 : wanted * draws_per_point;
    const std::int64_t last_work = binder_work_done() + work_of_a_survey;
    const auto has_enough = [&] {
      return survey_.points >= (binder_work_done() > last_work ? fewest_points : wanted);
    };
    for (int round = 0; round < draws && !has_enough(); ++round) {
      try {
        if (draw(round)) {
          visit();
        }
      } catch (const TooLarge&) {
        // Another point will do.
      }
      if (until == Until::first_point ? survey_.points > 0
                                      : until != Until::end && !survey_.counterexamples.empty()) {
        break;
      }
    }
    return std::move(survey_);
  }

 private:
  /// Whether the point is new, and between the ends.
  bool draw(int round) {
    point_.clear();
    box_.clear();
    std::size_t key = 0;
    for (std::size_t i = 0; i < claim_.variables.size(); ++i) {
      const Variable& variable = claim_.variables[i];
      std::array<std::optional<Rational>, 2> ends;
      const std::vector<Enclosure> found =
          ends_[i] ? (*ends_[i])(point_, box_) : std::vector<Enclosure>();
      for (const std::size_t k : {0U, 1U}) {
        if (const std::optional<End>& end = k == 0 ? variable.lower : variable.upper) {
          ends.at(k) = end->value.is_number() ? end->value.number() : fraction_in(found[k]);
          if (!ends.at(k)) {
            return false;
          }
        }
      }
      const Rational value = value_for(variable, ends[0], ends[1], round);
      if (!is_inside(value, variable.lower, ends[0], 1) ||
          !is_inside(value, variable.upper, ends[1], -1)) {
        return false;
      }
      key = key * 1'000'003 + value.hash();
      point_.emplace_back(Expr::variable(variable.name), value);
      box_.emplace_back(value, default_precision);
    }
    return seen_.insert(key).second;
  }

  static std::optional<Rational> fraction_in(const Enclosure& end) {
    constexpr double largest = 1e100;
    const std::optional<Rational> low = end.value.lower();
    const std::optional<Rational> high = end.value.upper();
    if (end.defined != Defined::everywhere || !low || !high ||
        std::max(-end.value.lower_double(), end.value.upper_double()) > largest ||
        low->bits() > 1000) {
      return std::nullopt;
    }
    return simplest_between(*low, *high);
  }

  static bool is_inside(const Rational& value, const std::optional<End>& end,
                        const std::optional<Rational>& limit, int direction) {
    return !end || !limit || (value - *limit).sign() * direction >= (end->open ? 1 : 0);
  }

  Rational value_for(const Variable& variable, const std::optional<Rational>& lower,
                     const std::optional<Rational>& upper, int round) {
    if (!variable.values.empty()) {
      return variable.values[random_.next() % variable.values.size()];
    }
    const std::size_t choices = std::min(has_binders_ ? small_distances : distances().size(),
                                         static_cast<std::size_t>(2 + round / 2));
    const Rational& distance = distances()[random_.next() % choices];
    const bool is_mirrored = round >= 8 && random_.one_in(3);
    Rational value = lower         ? *lower + distance
                     : upper       ? *upper - distance
                     : is_mirrored ? -distance
                                   : distance;
    if (lower && upper) {
      const Rational part = (*upper - *lower) * (distance <= 1 ? distance : 1 / distance);
      value = is_mirrored ? *upper - part : *lower + part;
    }
    return variable.integer ? (upper ? floor(value) : ceil(value)) : value;
  }

  void visit() {
    const std::vector<Enclosure> assumed = assumptions_(point_, box_);
    for (std::size_t i = 0; i < assumed.size(); ++i) {
      if (assumed[i].defined != Defined::everywhere ||
          !overlap(assumed[i].signs, claim_.assumptions[i].wanted())) {
        return;
      }
    }
    ++survey_.points;
    const std::vector<Enclosure> values = links_(point_, box_);
    bool is_true = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i].defined != Defined::everywhere) {
        survey_.gaps += values[i].defined == Defined::nowhere ? 1 : 0;
        return;
      }
      if (!overlap(values[i].signs, claim_.links[i].wanted())) {
        survey_.counterexamples.push_back(point_);
        return;
      }
      is_true = is_true && values[i].value.is_bounded();
    }
    survey_.trues += is_true ? 1 : 0;
  }

  const Claim& claim_;
  PointEvaluator assumptions_;
  PointEvaluator links_;
  bool has_binders_;
  /// For each variable, unless its ends are numbers.
  std::vector<std::optional<PointEvaluator>> ends_;
  Random random_{1};
  Substitution point_;
  std::vector<Interval> box_;
  std::set<std::size_t> seen_;
  Survey survey_;
};

}  // namespace

Survey survey_of(const Claim& claim, Until until) { return Sampler(claim).run(until); }

}  // namespace proviso::audit::steps
