#include "prove/linear/parametric_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>

#include "expr/domain.hpp"
#include "prove/linear/case_search.hpp"
#include "prove/linear/multipliers.hpp"
#include "prove/search/points.hpp"
#include "support/random.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// Deeper than this, the boxes are closing in on a point where the claim is tight.
constexpr int max_parametric_depth = 80;
/// How many of the cancellations that served last are tried before a linear program.
constexpr std::size_t cancellations_kept = 4;
/// Points that are tried for one that meets the facts about the parameters alone.
constexpr int sample_tries = 12;
/// Stands for an infinite end when a multiplier's sign is guessed.
constexpr int far_away = 1'000'000;
/// A sum this small beside its terms is taken for 0.
constexpr double cancelled = 1e-14;
/// Functions at a sample keep this many binary digits, so that exact pivots stay cheap.
constexpr Precision sample_function_bits = 64;

/// Values of the parameters.
using Setting = std::map<std::string, Rational>;

class ParametricSearch final : public CaseSearch {
 public:
  ParametricSearch(Search& search, const Goal& goal, const Parameters& parameters,
                   std::int64_t work)
      : CaseSearch(search, goal, work),
        parameters_(parameters),
        multipliers_(system_, parameters) {}

  [[nodiscard]] bool closed_a_box() const { return closed_a_box_; }

 private:
  /// A proof by a cancellation on the present box, or the multiplier that stands in its way.
  struct Trial {
    SharedPlan plan{};
    const Multiplier* doubtful = nullptr;
    /// Whether it is a fact's multiplier that changes sign, so that other facts take over there.
    bool switches = false;
  };

  SharedPlan explore() override {
    // The budget also pays for the work that the search counts: the kernel's and polynomials'.
    const std::int64_t counted = search_had_ - search_.work_left();
    search_.spend(-counted);
    if (!spend(counted) || depth_ > max_parametric_depth) {
      return nullptr;
    }
    const Setting sample = choose_sample();
    for (const Cancellation* earlier : recent_) {
      if (SharedPlan plan = try_out(*earlier, sample, false).plan) {
        return plan;
      }
    }
    const Finding finding = examine_at(sample);
    if (!finding.refutation) {
      return finding.point.empty() ? nullptr : without_refutation(finding, sample);
    }
    const Cancellation* cancellation = generalised(finding);
    if (cancellation == nullptr) {
      cancellation = generalised(examine_at(nudged(sample)));
    }
    if (cancellation == nullptr) {
      return split_in_turn();
    }
    std::erase(recent_, cancellation);
    recent_.insert(recent_.begin(), cancellation);
    recent_.resize(std::min(recent_.size(), cancellations_kept));
    const Trial trial = try_out(*cancellation, sample, true);
    if (trial.switches) {
      SharedPlan plainer = without_one_fact(*cancellation, sample);
      return plainer ? plainer : split_on({trial.doubtful->expr, Signs::nonnegative});
    }
    return trial.plan                  ? trial.plan
           : trial.doubtful != nullptr ? split_for(*trial.doubtful, sample)
                                       : split_in_turn();
  }

  const Cancellation* generalised(const Finding& finding) {
    if (!finding.refutation) {
      return nullptr;
    }
    Ids used;
    for (const auto& weight : finding.refutation->weights) {
      used.push_back(weight.first);
    }
    return multipliers_.cancelling(used);
  }

  /// A coefficient that is 0 at the sample hides an unknown that the facts must cancel too.
  static Setting nudged(Setting sample) {
    std::int64_t step = far_away;
    for (auto& entry : sample) {
      entry.second += Rational(1, ++step);
    }
    return sample;
  }

  /// The best bound at the sample may use a fact that helps only there. A weaker one may serve on
  /// the whole box.
  SharedPlan without_one_fact(const Cancellation& cancellation, const Setting& sample) {
    for (const Cancellation::Term& term : cancellation.terms) {
      if (!term.given || system_[*term.given].is_linear) {
        continue;
      }
      left_out_ = *term.given;
      const Cancellation* weaker = generalised(examine_at(sample));
      left_out_ = -1;
      if (SharedPlan plan = weaker != nullptr ? try_out(*weaker, sample, false).plan : nullptr) {
        return plan;
      }
    }
    return nullptr;
  }

  SharedPlan without_refutation(const Finding& finding, const Setting& sample) {
    if (finding.flaw && finding.flaw->kind != Flaw::Kind::nonlinear) {
      return repair(*finding.flaw);
    }
    // Plain values read better, and only at those can a tie between irrational numbers be told.
    for (const Rational& reach : {Rational(1), Rational(1, 4), Rational(1, 32), Rational(0)}) {
      const Setting plain = with_integers(plainer(sample, reach));
      for (const bool with_room : {false, true}) {
        const Finding there = examine_at(plain, with_room);
        if (there.point.empty()) {
          break;
        }
        witness_ = counterexample_near(search_, goal_, assignment_at(there.point));
        if (witness_) {
          return nullptr;
        }
      }
    }
    return split_in_turn();
  }

  /// The simplest values within `reach` times the sample's distance from the nearer end.
  [[nodiscard]] Setting plainer(Setting sample, const Rational& reach) const {
    for (const auto& [name, range] : parameter_sides()) {
      Rational& value = sample.at(name);
      const Rational below = range.lower ? value - *range.lower : abs(value);
      const Rational above = range.upper ? *range.upper - value : below;
      const Rational slack = reach * std::min(below, above);
      const Rational plain = simplest_between(value - slack, value + slack);
      value = range.contains(plain) ? plain : value;
    }
    return sample;
  }

  [[nodiscard]] std::vector<Side> parameter_sides() const {
    std::vector<Side> sides;
    std::ranges::copy_if(box_, std::back_inserter(sides),
                         [&](const Side& side) { return parameters_.names.contains(side.name); });
    return sides;
  }

  /// Near the middle, or else often near an end. A real is never a plain number.
  static Rational member_of(const Range& range, Random& random, bool is_central) {
    constexpr std::int64_t steps = 1009;
    const std::int64_t near_end = random.one_in(2) ? 1 : steps - 1;
    const Rational share(is_central         ? random.integer(steps * 9 / 20, steps * 11 / 20)
                         : random.one_in(3) ? random.integer(1, steps - 1)
                                            : near_end,
                         steps);
    Rational value = range.lower ? *range.lower : range.upper.value_or(0);
    const Rational reach = std::min(share / (1 - share), Rational(8)) * (abs(value) + 1);
    const bool goes_down = range.upper || (!range.lower && random.one_in(2));
    value += range.is_bounded() ? share * (*range.upper - value) : goes_down ? -reach : reach;
    const auto whole = range.cut(Edge::lower, floor(value + Rational(1, 2)));
    return range.integer ? *whole.value().lower : value;
  }

  Setting choose_sample() {
    Random random(depth_);
    Setting first;
    for (int turn = 0; turn < sample_tries; ++turn) {
      Setting sample;
      for (const Side& side : parameter_sides()) {
        sample[side.name] = member_of(side.range, random, turn == 0);
      }
      const auto is_met = [&](Id id) {
        const Given& given = system_[id];
        if (given.has_cases || given.source.source != Linear::Source::fact ||
            !parameters_.fix(given.fact.expr)) {
          return true;
        }
        return within(signs_of(form_at(id, sample).constant.sign()), given.fact.signs);
      };
      if (std::ranges::all_of(assumed_.givens, is_met)) {
        return sample;
      }
      first = turn == 0 ? sample : first;
    }
    return first;
  }

  /// Moves each fraction that stands for an integer to where it gives one.
  [[nodiscard]] Setting with_integers(Setting sample) const {
    for (const Between& rule : parameters_.integers) {
      const Expr lower = substitute(rule.lower, substitution_at(sample, rule.lower));
      const Expr upper = substitute(rule.upper, substitution_at(sample, rule.upper));
      if (lower.is_number() && upper.is_number() && lower != upper) {
        const Rational width = upper.number() - lower.number();
        Rational& fraction = sample[rule.fraction];
        const Rational nearest = floor(lower.number() + fraction * width + Rational(1, 2));
        fraction = (std::max(std::min(nearest, floor(upper.number())), ceil(lower.number())) -
                    lower.number()) /
                   width;
      }
    }
    return sample;
  }

  static Substitution substitution_at(const Setting& setting, const Expr& expr) {
    Substitution values;
    for (const std::string& name : expr.variables()) {
      values.emplace_back(Expr::variable(name), setting.at(name));
    }
    return values;
  }

  /// Exact, unless the atom is irrational there; 0 if it has no value.
  Rational value_of(const Expr& atom, const Setting& setting) {
    if (atom.op() == Op::variable) {
      return setting.at(atom.name());
    }
    spend(40);
    const Expr there = substitute(atom, substitution_at(setting, atom));
    if (there.is_number()) {
      return there.number();
    }
    is_inexact_ = true;
    const auto [entry, is_new] = constants_.try_emplace(there);
    if (is_new) {
      spend(200);
      entry->second = enclose(there, sample_function_bits).value.lower().value_or(0);
    }
    return entry->second;
  }

  Affine<Rational> form_at(Id id, const Setting& setting) {
    SparsePolynomial polynomial;
    for (auto [monomial, coefficient] : system_.polynomial_of(id)) {
      Monomial unknown;
      for (const int number : monomial) {
        if (const Expr& atom = system_.expander().atom(number); parameters_.fix(atom)) {
          coefficient *= value_of(atom, setting);
        } else {
          unknown.push_back(number);
        }
      }
      add_multiple(polynomial, coefficient, {{unknown, 1}});
      spend(8);
    }
    return system_.form_of(polynomial);
  }

  /// `with_room`, an inequality with an approximated number must hold strictly, as a witness needs.
  Finding examine_at(const Setting& setting, bool with_room = false) {
    Relaxation relaxation(!with_room);
    for (const Id id : assumed_.givens) {
      const Given& given = system_[id];
      if (!given.has_cases && restricts(given.fact) && id != left_out_) {
        is_inexact_ = false;
        const Affine<Rational> form = form_at(id, setting);
        const bool needs_room =
            with_room && is_inexact_ && !form.entries.empty() && given.fact.signs != Signs::zero;
        relaxation.require(form, needs_room ? given.fact.signs & Signs::nonzero : given.fact.signs,
                           id);
      }
    }
    relaxation.add_columns(system_.columns());
    basis_ = {};
    return examine(relaxation, [&](std::vector<Rational>& point) {
      for (int index = 1; index < std::ssize(point); ++index) {
        const Column& column = system_.column(index);
        if (column.kind == Column::Kind::product) {
          point[index] = 1;
          for (const int atom : column.monomial) {
            point[index] *= point[system_.column_of(Monomial{atom})];
          }
        } else if (parameters_.fix(column.atom)) {
          point[index] = value_of(column.atom, setting);
        }
      }
    });
  }

  /// The value as a share of the sizes of its terms, so that far points compare with near ones.
  double relative_value(const Multiplier& multiplier, const Setting& setting) {
    const std::vector<Expr>& atoms = multipliers_.atoms();
    std::vector<std::optional<double>> values(atoms.size());
    double total = 0;
    double size = 0;
    for (const Polynomial::Term& term : multiplier.terms) {
      double product = term.coefficient.approximate();
      for (std::size_t i = 0; i < atoms.size(); ++i) {
        if (term.exponents.at(i) > 0) {
          values[i] = values[i] ? *values[i] : value_of(atoms[i], setting).approximate();
          product *= std::pow(*values[i], static_cast<double>(term.exponents.at(i)));
        }
      }
      total += product;
      size += std::abs(product);
    }
    spend(2 + std::ssize(multiplier.terms));
    return std::abs(total) > cancelled * size ? total / size : 0;
  }

  /// The corner at which it is furthest towards the other sign than at the sample, and its value
  /// there, negative if the sign has changed.
  std::pair<Setting, double> worst_corner(const Multiplier& multiplier, const Setting& sample) {
    std::vector<Side> sides = parameter_sides();
    std::erase_if(sides, [&](const Side& side) { return !multiplier.expr.mentions(side.name); });
    const double orientation = relative_value(multiplier, sample) < 0 ? -1 : 1;
    std::pair<Setting, double> worst{sample, 2};
    Setting corner = sample;
    for (unsigned bits = 0; bits < 1U << sides.size(); ++bits) {
      for (std::size_t i = 0; i < sides.size(); ++i) {
        const Edge edge = (bits >> i & 1U) != 0 ? Edge::upper : Edge::lower;
        const Rational& centre = sample.at(sides[i].name);
        const int reach = is_in_exponent(sides[i].name) ? 4 : far_away;
        corner[sides[i].name] = sides[i].range.end(edge).value_or(
            (abs(centre) + 1) * (edge == Edge::upper ? reach : -reach));
      }
      if (const double value = orientation * relative_value(multiplier, corner);
          value < worst.second) {
        worst = {corner, value};
      }
    }
    return worst;
  }

  [[nodiscard]] bool is_in_exponent(const std::string& name) const {
    return std::ranges::any_of(multipliers_.atoms(), [&](const Expr& atom) {
      return atom.op() != Op::variable && atom.mentions(name);
    });
  }

  /// The given that says most about the multiplier's sign on the box.
  Id sign_of(const Multiplier& multiplier, const Setting& sample) {
    const Expr& expr = multiplier.expr;
    const Id weakly = system_.fact({expr, Signs::nonnegative});
    const Id below = system_.fact({expr, Signs::negative});
    if (is_assumed(below)) {
      return below;
    }
    const Id unknown = system_.part({expr}, box_);
    auto [entry, is_new] = signs_.try_emplace(unknown, Signs::any);
    if (is_new && worst_corner(multiplier, sample).second >= 0) {
      const Goal goal{parameter_sides(), {}, {expr}};
      entry->second = search_.kernel().enclose(goal, expr).signs;
      if (!is_known(entry->second)) {
        entry->second =
            entry->second & search_.kernel().coefficient_signs(goal, coefficient_precision);
      }
    }
    return entry->second == Signs::any && is_assumed(weakly)
               ? weakly
               : system_.part({expr, entry->second}, box_);
  }

  /// Without `explain`, it stops at the first doubt.
  Trial try_out(const Cancellation& cancellation, const Setting& sample, bool explain) {
    std::vector<WeightedProduct> terms;
    Signs total = Signs::zero;
    Trial trial;
    const Multiplier* vanishing = nullptr;
    const Multiplier* by_case = nullptr;
    if (!std::ranges::all_of(cancellation.terms, [&](const Cancellation::Term& term) {
          return !term.given || is_assumed(*term.given);
        })) {
      return trial;
    }
    // The constant term comes last, and is the likeliest to fail.
    for (auto term = cancellation.terms.rbegin(); term != cancellation.terms.rend(); ++term) {
      WeightedProduct product{term->weight, term->given ? Ids{*term->given} : Ids{}};
      const Signs own = term->given ? system_[*term->given].fact.signs : Signs::positive;
      Signs signs = product_signs(signs_of(term->weight.sign()), own);
      for (const Multiplier* multiplier : term->multipliers) {
        const Id id = own == Signs::zero ? system_.part({multiplier->expr}, box_)
                                         : sign_of(*multiplier, sample);
        const Signs known = system_[id].fact.signs;
        product.factors.push_back(id);
        by_case = by_case == nullptr && system_[id].is_assumed() ? multiplier : by_case;
        signs = product_signs(signs, known);
        if (own != Signs::zero && within(Signs::nonzero, known)) {
          trial.doubtful = multiplier;
          trial.switches = explain && term->given && is_total(multiplier->expr) &&
                           worst_corner(*multiplier, sample).second < 0;
          return trial;
        }
        if (!overlap(own, Signs::zero) && overlap(known, Signs::zero) && vanishing == nullptr) {
          vanishing = multiplier;
        }
      }
      total = sum_signs(total, signs);
      terms.push_back(std::move(product));
    }
    if (overlap(total, Signs::zero)) {
      return {.doubtful = total == Signs::any ? by_case : vanishing};
    }
    std::ranges::reverse(terms);
    for (WeightedProduct& term : terms) {
      term.weight *= total == Signs::negative ? -1 : 1;
    }
    closed_a_box_ = true;
    return {leaf_plan(system_, terms)};
  }

  /// Splits the parameter that does most to spoil the multiplier's worst corner.
  SharedPlan split_for(const Multiplier& multiplier, const Setting& sample) {
    const auto [corner, value] = worst_corner(multiplier, sample);
    const double there = relative_value(multiplier, corner);
    std::optional<Side> best;
    double most = 0;
    for (const Side& side : parameter_sides()) {
      Setting moved = corner;
      moved[side.name] = sample.at(side.name);
      const double change = std::abs(relative_value(multiplier, moved) - there);
      if (!side.range.is_point() && change > most) {
        best = side;
        most = change;
      }
    }
    if (!best) {
      return split_in_turn();
    }
    const Rational& end = corner.at(best->name);
    const bool is_end = end == best->range.lower || end == best->range.upper;
    return value == 0 && is_end && best->range.contains(end)
               ? split({best->name, end, true})
               : split({best->name, splitting_point(best->range)});
  }

  SharedPlan split_in_turn() {
    std::vector<Side> sides = parameter_sides();
    std::erase_if(sides, [](const Side& side) { return side.range.is_point(); });
    if (sides.empty()) {
      return nullptr;
    }
    const Side& side = sides[static_cast<std::size_t>(depth_) % sides.size()];
    return split({side.name, splitting_point(side.range)});
  }

  const Parameters& parameters_;
  const std::int64_t search_had_ = search_.work_left();
  Id left_out_ = -1;
  bool closed_a_box_ = false;
  Multipliers multipliers_;
  std::vector<const Cancellation*> recent_;
  /// By the part that says only that the multiplier has a value on a box.
  std::map<Id, Signs> signs_;
  std::unordered_map<Expr, Rational> constants_;
  bool is_inexact_ = false;
};

struct ParametricTries {
  struct Try {
    /// The allowance that was not enough.
    std::int64_t work = 0;
    bool is_promising = false;
  };
  std::unordered_map<Goal, Try, GoalHash> tries;
};

}  // namespace

Outcome by_parametric_search(Search& search, const Goal& goal, const Parameters& parameters,
                             std::int64_t ample_work) {
  const auto on_box = [&](const Goal& boxed, const Parameters& own) {
    ParametricTries::Try& earlier = search.memory<ParametricTries>().tries[boxed];
    const std::int64_t work = std::max(search.work_left(), earlier.is_promising ? ample_work : 0);
    Outcome outcome;
    if (work * retry_share > earlier.work) {
      ParametricSearch cases(search, boxed, own, work);
      outcome = cases.settle();
      earlier = {cases.ran_out() ? work : std::numeric_limits<std::int64_t>::max(),
                 cases.closed_a_box()};
    }
    if (!outcome.settled() && earlier.work != std::numeric_limits<std::int64_t>::max()) {
      search.ask_for_more_work();
    }
    return outcome;
  };
  return on_box_of_parameters(search, goal, parameters, on_box);
}

}  // namespace proviso::proof::arithmetic
