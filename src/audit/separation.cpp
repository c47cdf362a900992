#include "audit/separation.hpp"

#include <array>
#include <set>

#include "expr/constant.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace proviso::audit {
namespace {

constexpr Precision sign_precision = 1024;
constexpr int sample_count = 200;
constexpr std::size_t walk_count = 12;
constexpr int halving_count = 150;

/// A value for each variable of the pair.
using Sample = std::vector<Rational>;

class SeparationSearch {
 public:
  SeparationSearch(const Pair& pair, const Deadline& deadline)
      : pair_(pair), deadline_(deadline), limits_(pair.assumptions) {
    for (const Variable& variable : pair.variables) {
      const Expr name = Expr::variable(variable.name);
      for (const bool is_lower : {true, false}) {
        if (const std::optional<End>& end = is_lower ? variable.lower : variable.upper) {
          const Relation relation = end->open ? Relation::less : Relation::less_equal;
          limits_.push_back(is_lower ? Comparison{end->value, relation, name}
                                     : Comparison{name, relation, end->value});
        }
      }
    }
  }

  std::optional<Separation> run() {
    std::vector<Sample> both_true;
    std::vector<Sample> both_false;
    std::set<Sample> seen;
    for (int round = 0; round < sample_count && !is_over(); ++round) {
      const Sample sample = draw(round);
      if (const auto truth = seen.insert(sample).second ? visit(sample) : std::nullopt) {
        (*truth ? both_true : both_false).push_back(sample);
      }
    }
    const std::size_t walks = std::min(walk_count, both_true.size() * both_false.size());
    for (std::size_t i = 0; i < walks && !is_over(); ++i) {
      walk(both_true[i % both_true.size()], both_false[i % both_false.size()], i);
    }
    return found_;
  }

 private:
  [[nodiscard]] bool is_over() const { return found_ || deadline_.passed(); }

  [[nodiscard]] Substitution substitution_of(const Sample& sample) const {
    Substitution substitution;
    for (std::size_t i = 0; i < sample.size(); ++i) {
      substitution.emplace_back(Expr::variable(pair_.variables[i].name), sample[i]);
    }
    return substitution;
  }

  /// Nothing if a link has no value, or if its sign was not settled.
  static std::optional<bool> truth_of(const std::vector<Comparison>& links,
                                      const Substitution& at) {
    bool all = true;
    for (const Comparison& link : links) {
      const Signs signs = sign_of(substitute(link.margin(), at), sign_precision);
      if (!is_known(signs)) {
        return std::nullopt;
      }
      all = all && within(signs, link.wanted());
    }
    return all;
  }

  /// What both statements are at `sample`, if it is in the range and they agree there.
  std::optional<bool> visit(const Sample& sample) {
    try {
      const Substitution at = substitution_of(sample);
      if (truth_of(limits_, at) != true) {
        return std::nullopt;
      }
      const std::optional<bool> first = truth_of(pair_.first, at);
      const std::optional<bool> second = truth_of(pair_.second, at);
      if (first && second && first != second) {
        found_ = Separation{{}, *first};
        for (const auto& [name, value] : at) {
          found_->point.push_back({name.name(), value, enclose(value, sign_precision).value});
        }
      }
      return first == second ? first : std::nullopt;
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  }

  /// A fraction at or near an end; visit() checks the range exactly.
  [[nodiscard]] std::optional<Rational> near(const std::optional<End>& end,
                                             const Sample& earlier) const {
    if (!end) {
      return std::nullopt;
    }
    const Expr value = substitute(end->value, substitution_of(earlier));
    if (value.is_number() || !value.is_constant()) {
      return value.is_number() ? std::optional(value.number()) : std::nullopt;
    }
    constexpr Precision rough = 24;
    return enclose(value, rough).value.lower();
  }

  std::size_t index_below(std::size_t count) { return random_.next() % count; }

  /// Early rounds use the roundest numbers, so that a witness is easy to check by hand.
  Sample draw(int round) {
    static const std::array<Rational, 15> steps{{1,
                                                 2,
                                                 {1, 2},
                                                 {1, 10},
                                                 3,
                                                 {1, 4},
                                                 10,
                                                 {1, 100},
                                                 5,
                                                 {3, 4},
                                                 100,
                                                 {1, 1000},
                                                 1000,
                                                 {1, 1'000'000},
                                                 1'000'000}};
    const std::size_t choices = std::min(steps.size(), static_cast<std::size_t>(1 + round / 4));
    Sample sample;
    for (const Variable& variable : pair_.variables) {
      const Rational& step = steps[index_below(choices)];
      const std::optional<Rational> lower = near(variable.lower, sample);
      const std::optional<Rational> upper = near(variable.upper, sample);
      Rational value = lower && upper ? *lower + (*upper - *lower) * step / (step + 1)
                       : lower        ? *lower + step
                       : upper        ? *upper - step
                                      : (random_.one_in(2) ? step : -step);
      // A reader takes m and n for counts, and would frown at m = 0.1.
      if (round < sample_count / 2 && lower == 0 && !upper && variable.name.size() == 1 &&
          std::string_view("ijkmnN").find(variable.name[0]) != std::string_view::npos) {
        value = ceil(step) + 2;
      }
      if (!variable.values.empty()) {
        value = variable.values[index_below(variable.values.size())];
      } else if (variable.integer) {
        value = lower && !upper && !variable.lower.value_or(End{}).open ? ceil(value) - 1
                                                                        : floor(value);
      }
      sample.push_back(std::move(value));
    }
    return sample;
  }

  /// Changes one coordinate at a time, from `turn` on, until the statements become false.
  void walk(Sample from, const Sample& to, std::size_t turn) {
    for (std::size_t step = 0; step < from.size() && !is_over(); ++step) {
      const std::size_t axis = (turn + step) % from.size();
      Sample next = from;
      next[axis] = to[axis];
      if (visit(next) == false && pair_.variables[axis].values.empty()) {
        return close_in(std::move(from), axis, to[axis]);
      }
      from = std::move(next);
    }
  }

  // Unless both turn false at one place, a point between the two places comes up. Taking the
  // simplest fraction also meets a rational boundary, which tells < from <=.
  void close_in(Sample sample, std::size_t axis, Rational outside) {
    Rational inside = sample[axis];
    for (int i = 0; i < halving_count && !is_over(); ++i) {
      const Rational quarter = abs(outside - inside) / 4;
      sample[axis] = simplest_between(std::min(inside, outside) + quarter,
                                      std::max(inside, outside) - quarter);
      if (pair_.variables[axis].integer && !sample[axis].is_integer()) {
        return;
      }
      (visit(sample) == true ? inside : outside) = sample[axis];
    }
  }

  const Pair& pair_;
  const Deadline& deadline_;
  /// The ends of the ranges, and the assumptions.
  std::vector<Comparison> limits_;
  Random random_{1};
  std::optional<Separation> found_;
};

}  // namespace

std::optional<Separation> find_separation(const Pair& pair, const Deadline& deadline) {
  return SeparationSearch(pair, deadline).run();
}

}  // namespace proviso::audit
