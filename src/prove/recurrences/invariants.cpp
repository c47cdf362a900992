// Chooses what to prove by induction, and from where on, by trying the step at numbers.

#include <algorithm>
#include <array>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "prove/quantifiers/looks.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

/// The step is tried at this many values in a row, and then at ever more distant ones.
constexpr int dense_steps = 64;
constexpr std::int64_t farthest_step_bits = 80;
/// A body with a sum takes as many operations as its argument is large.
constexpr std::int64_t farthest_summed_step = 600;
constexpr std::int64_t largest_threshold = 20'000;
/// The slack of a claim is measured at this many values.
constexpr int slack_values = 32;
constexpr std::size_t max_parameter_samples = 6;

struct KnownInvariants {
  std::unordered_map<Goal, std::unordered_map<std::string, std::vector<Invariant>>, GoalHash> of;
};

class InvariantSearch {
 public:
  InvariantSearch(Search& search, const Goal& goal, const std::string& variable)
      : search_(search),
        goal_(goal),
        n_(Expr::variable(variable)),
        first_(*goal.range_of(variable)->lower),
        calls_(calls_in({&goal.claim.expr, 1})) {
    Goal others = goal.with(variable, {first_, first_, false, false, true});
    std::erase_if(others.facts, [&](const Fact& fact) { return fact.expr.mentions(variable); });
    samples_ = plausible_samples(search, others);
    samples_.resize(std::min(samples_.size(), max_parameter_samples));
  }

  std::vector<Invariant> likely() {
    const std::optional<LinearIn> line = bounded_call();
    if (!line) {
      offer_unscreened({goal_.claim});
      offer_with_extremes();
      return found_;
    }
    offer(goal_.claim, first_);
    if (found_.empty() && goal_.box.size() == 1 && goal_.claim.signs != Signs::zero) {
      offer_stronger(*line);
    }
    offer_with_extremes();
    return found_;
  }

 private:
  [[nodiscard]] Box at(const Sample& sample, const Rational& value) const {
    return Goal{sample.box, {}, {}}.with(n_.name(), {value, value}).box;
  }

  // The claim as a line in its one call, whose argument is the variable plus a number.
  std::optional<LinearIn> bounded_call() {
    if (calls_.size() != 1 || call_in(calls_[0]).arguments.size() != 1 || samples_.empty()) {
      return std::nullopt;
    }
    shift_ = normal_form(call_in(calls_[0]).arguments[0] - n_);
    return shift_.is_number() ? linear_in(goal_.claim.expr, calls_[0]) : std::nullopt;
  }

  // The claim for n, with its call unfolded, and each call in that at the bound that the claim
  // gives it. It has no value if such a call is not covered by the hypothesis.
  [[nodiscard]] Expr step_of(const Fact& claim, const Rational& start) const {
    const Expr bound = linear_in(claim.expr, calls_[0]).value().root();
    const Expr hypothesis =
        recursive_function("bound", 1, [&](const Expr& /*self*/, std::span<const Expr> arguments) {
          const Expr m = arguments[0] - shift_;
          return choice(within_ends(m, {"", true, End{start}, End{n_ - 1}, {}}),
                        substitute(bound, {{n_, m}}), Expr(1) / 0);
        });
    const Expr body = unfolded_call(calls_[0], hypothesis).value();
    return substitute(claim.expr, {{calls_[0], body}});
  }

  bool holds_at(const Fact& fact, const Rational& value) {
    return std::ranges::all_of(samples_, [&](const Sample& sample) {
      const Enclosure there = value_at(search_, fact.expr, {{}, at(sample, value)});
      return there.defined == Defined::everywhere && overlap(there.signs, fact.signs);
    });
  }

  // The last value at which the step seems to fail; nothing if it goes on failing.
  std::optional<Rational> threshold_of(const Fact& claim, const Rational& start) {
    const Fact step{step_of(claim, start), claim.signs};
    const bool has_sum = std::ranges::any_of(all_parts(step.expr), [](const Expr& node) {
      return node.op() == Op::binder && !is_function_call(node);
    });
    std::vector<Rational> values;
    for (Rational gap = 0;
         has_sum ? gap < farthest_summed_step : gap.bits() < farthest_step_bits;) {
      values.push_back(start + gap);
      gap = gap < dense_steps         ? gap + 1
            : gap < largest_threshold ? floor(gap * Rational(5, 4)) + 1
                                      : gap * 1000 + 1;
    }
    bool has_room = false;
    for (std::size_t i = values.size(); i-- > 0;) {
      // Floors depend on the residue.
      const bool has_neighbours = i > dense_steps && !has_sum;
      if (!holds_at(step, values[i]) ||
          (has_neighbours && !(holds_at(step, values[i] + 1) && holds_at(step, values[i] + 2)))) {
        // Far out, what looks like a tie may be a failure that rounding hides.
        const bool is_early = i + 2 < values.size() && values[i] < largest_threshold &&
                              (has_room || i < dense_steps / 2);
        return is_early ? std::optional(values[i + 1] - 1) : std::nullopt;
      }
      has_room = has_room || look_at(search_, truth_of(Fact{step.expr, Signs::nonzero}),
                                     at(samples_[0], values[i])) == Look::yes;
    }
    return start - 1;
  }

  void offer(const Fact& claim, const Rational& start) {
    const std::optional<Rational> threshold = threshold_of(claim, start);
    if (!threshold) {
      return;
    }
    // Between the values that were tried, a floor may still break the step.
    for (const Rational& last : {*threshold, 2 * (*threshold - start) + start + 8}) {
      for (Rational value = start; claim != goal_.claim && value <= last; value += 1) {
        if (!holds_at(claim, value)) {
          return;
        }
      }
      found_.push_back({n_.name(), start, last, {claim}});
    }
  }

  // A plain number at or below the least of margin/unit over the first values from `start`.
  std::optional<Rational> slack_of(const Expr& margin, const Expr& unit, const Rational& start) {
    std::optional<Interval> least;
    for (int i = 0; i < slack_values; ++i) {
      const Rational value = start + std::max(Rational(i), floor(start * i / 8));
      const Enclosure there = value_at(search_, margin / unit, {{}, at(samples_[0], value)});
      if (there.defined != Defined::everywhere || !there.value.lower() || !there.value.upper()) {
        return std::nullopt;
      }
      least = least ? min(*least, there.value) : there.value;
    }
    const Rational low = least.value().lower().value();
    const Rational tie = simplest_between(low, least.value().upper().value());
    return tie.bits() <= 12 || low <= 0 ? tie : simplest_between(low * Rational(15, 16), low);
  }

  // The bound g(n) becomes g(n - b) - d h(n), or the like for a lower bound, with as large a d as
  // the first values allow.
  void offer_stronger(const LinearIn& line) {
    const Signs direction = signs_seen(search_, goal_, line.slope);
    const Expr bound = line.root();
    const int sign = direction == Signs::negative ? 1 : -1;
    // The plainer the correction, the easier the step. The unit 0 stands for the bound itself.
    for (const Expr& kind : {Expr(1), n_, Expr(0), log(n_), sqrt(n_), pow(n_, 2)}) {
      for (const Rational& start : {first_, first_ + 1, first_ + 4, first_ + 16, first_ + 128}) {
        for (const int shift : {0, 1, 2, 8, 64}) {
          if (found_.empty() && !search_.out_of_time() && (kind == 1 || shift <= 1)) {
            const Expr moved = substitute(bound, {{n_, n_ - sign * shift}});
            offer_tightened(moved, sign, kind == 0 ? moved : kind, start);
          }
        }
      }
    }
  }

  void offer_tightened(const Expr& bound, int sign, const Expr& unit, const Rational& start) {
    const auto margin = [&](const Expr& other) {
      return sign > 0 ? other - calls_[0] : calls_[0] - other;
    };
    const std::optional<Rational> slack = slack_of(margin(bound), unit, start);
    if (unit == 1 && slack >= 0) {
      offer({margin(bound), goal_.claim.signs}, start);
    }
    if (slack > 0 && found_.empty()) {
      offer({margin(bound - sign * slack.value() * unit), Signs::nonnegative}, start);
    }
  }

  void offer_unscreened(const std::vector<Fact>& facts) {
    const bool moves_others = std::ranges::any_of(calls_, [&](const Expr& call) {
      return std::ranges::any_of(call_in(call).arguments, [&](const Expr& argument) {
        return !argument.mentions(n_.name()) && search_.kernel().enclose(goal_, argument).integer;
      });
    });
    for (const int base : moves_others ? std::array{0, 2} : std::array{4, 24}) {
      found_.push_back({n_.name(), first_, first_ + base - 1, facts});
    }
  }

  // A step that is not monotone in its calls may need to know where their values lie.
  void offer_with_extremes() {
    if (calls_.size() != 1 || goal_.claim.signs == Signs::zero ||
        (!found_.empty() && is_linear())) {
      return;
    }
    const Expr& call = calls_[0];
    std::vector<Fact> facts{goal_.claim};
    for (const int sign : {1, -1}) {
      std::vector<Rational> ends{1, Rational(1, 2), 0};
      if (const auto first = samples_.empty() ? std::nullopt : first_value(call)) {
        ends.push_back(*first);
      }
      std::ranges::sort(ends,
                        [&](const Rational& a, const Rational& b) { return sign * a > sign * b; });
      for (const Rational& end : ends) {
        const Fact side = sign > 0 && end == 0 && always({call, Signs::positive})
                              ? Fact{call, Signs::positive}
                              : Fact{sign > 0 ? call - end : end - call, Signs::nonnegative};
        if (always(side)) {
          facts.push_back(side);
          break;
        }
      }
    }
    if (facts.size() > 1) {
      const Rational last = found_.empty() ? first_ + 3 : found_.front().threshold;
      found_.insert(found_.begin() + (found_.empty() ? 0 : 1), {n_.name(), first_, last, facts});
    }
  }

  // Whether the claim and the body are sums and maxima of multiples of their calls.
  [[nodiscard]] bool is_linear() const {
    const Expr body = substitute(goal_.claim.expr, {{calls_[0], unfolded_call(calls_[0]).value()}});
    return std::ranges::none_of(all_parts(body), [](const Expr& node) {
      const auto calling = std::ranges::count_if(node.operands(), has_recursion);
      return node.op() == Op::mul ? calling == 2
             : node.op() == Op::div
                 ? has_recursion(node.operand(1))
                 : calling > 0 && !is_field_operation(node.op()) && !has_corner(node);
    });
  }

  std::optional<Rational> first_value(const Expr& call) {
    return exact_value_of_call(substitute(call, {{n_, first_}}));
  }

  bool always(const Fact& fact) {
    for (Rational value = first_; value < first_ + slack_values; value += 1) {
      const Expr formula = truth_of(fact);
      if (std::ranges::any_of(samples_, [&](const Sample& sample) {
            return look_at(search_, formula, at(sample, value)) == Look::no;
          })) {
        return false;
      }
    }
    return true;
  }

  Search& search_;
  const Goal& goal_;
  Expr n_;
  Rational first_;
  std::vector<Expr> calls_;
  /// Values of the other variables.
  std::vector<Sample> samples_;
  /// The argument of the one call, less the variable.
  Expr shift_;
  std::vector<Invariant> found_;
};

}  // namespace

const std::vector<Invariant>& likely_invariants(Search& search, const Goal& goal,
                                                const std::string& variable) {
  auto& known = search.memory<KnownInvariants>().of[goal];
  if (!known.contains(variable)) {
    std::vector<Invariant> found = InvariantSearch(search, goal, variable).likely();
    known.emplace(variable, std::move(found));
  }
  return known.at(variable);
}

}  // namespace proviso::proof
