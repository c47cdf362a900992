// Next to an end, a claim is a sum of terms of different orders of magnitude: x^2, x log x, 2^x.
// If the largest is positive, each negative one is paid for with a share of it. Comparing two
// products is then a claim about their logarithms, in which the functions are nested less deeply.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "expr/function.hpp"
#include "number/decimal.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Probes lie these many doublings towards the end. The last shows what a logarithm does.
constexpr std::array probe_doublings{0, 1, 2, 4, 8, 16, 32, 120};
constexpr Precision probe_precision = 320;
// A logarithm that moves less than this over the last probes belongs to an atom that has a limit;
// that of a sine may move more by chance.
constexpr double settled_drift = 0.05;
constexpr double wave_drift = 20;
// Each negative term is a premise, and each pair of terms is compared.
constexpr std::size_t max_magnitudes = 80;

/// coefficient * size, where the size is a product that seems positive and the coefficient is at
/// least `least`.
struct Magnitude {
  Expr size = 1;
  Expr coefficient;
  Rational least;
  /// The natural logarithm of the size at each probe.
  std::vector<double> logarithms;
};

// Points ever closer to the end, from the far side of the range on.
std::vector<Sample> probes_towards(const Goal& goal, const std::string& variable, Edge edge) {
  const Range& range = *goal.range_of(variable);
  const Rational far = *range.end(edge == Edge::lower ? Edge::upper : Edge::lower);
  const Assignment base = completed(goal.box, {});
  std::vector<Sample> probes;
  for (const int doublings : probe_doublings) {
    const Rational factor = pow(Rational(2), doublings);
    const auto& end = range.end(edge);
    Assignment point = base;
    point[variable] = end ? *end + (far - *end) / factor : far + (abs(far) + 1) * (factor - 1);
    probes.push_back(sample_at(point));
  }
  return probes;
}

class Weighing {
 public:
  Weighing(Search& search, const Goal& goal, const std::string& variable, Edge edge)
      : search_(search),
        goal_(goal),
        variable_(variable),
        edge_(edge),
        probes_(probes_towards(goal, variable, edge)) {}

  /// Empty if the polynomial is no such sum.
  std::vector<Magnitude> magnitudes(const Algebra& algebra, Polynomial polynomial) {
    std::map<std::size_t, Scale> scales;
    for (const std::size_t i : generators_mentioning(algebra, polynomial, variable_)) {
      Expr atom = algebra.atoms()[i];
      if (const auto& end = goal_.range_of(variable_)->end(edge_);
          end && atom.op() == Op::variable) {
        const Polynomial t = Polynomial::generator(i);
        polynomial = compose(polynomial, i, edge_ == Edge::lower ? *end + t : *end - t, {1});
        atom = distance(edge_, atom, *end);
      }
      if (auto scale = scale_of(atom)) {
        scales.emplace(i, *std::move(scale));
      }
    }
    std::map<std::vector<std::int64_t>, std::vector<Expr>> groups;
    for (Polynomial::Term term : polynomial.terms()) {
      std::vector<std::int64_t> powers;
      for (const auto& [i, scale] : scales) {
        powers.push_back(std::exchange(term.exponents.at(i), 0));
        term.coefficient *= scale.flipped && powers.back() % 2 != 0 ? -1 : 1;
      }
      groups[powers].push_back(algebra.expr(term));
    }
    std::vector<Magnitude> all;
    for (const auto& [powers, summands] : groups) {
      Magnitude& next =
          all.emplace_back(Magnitude{1, sum(summands), 0, std::vector(probes_.size(), 0.0)});
      auto power = powers.begin();
      for (const auto& entry : scales) {
        grow(next, entry.second, *power++);
      }
      const auto least =
          next.coefficient.is_number()
              ? next.coefficient.number()
              : plain_bound(search_.kernel().enclose(goal_, next.coefficient).value, Edge::lower);
      if (!least || all.size() > max_magnitudes) {
        return {};
      }
      next.least = *least;
    }
    return all;
  }

 private:
  /// An atom that tends to 0 or to infinity, turned positive.
  struct Scale {
    Expr size;
    bool flipped;
    std::vector<double> logarithms;
  };

  static void grow(Magnitude& magnitude, const Scale& scale, std::int64_t power) {
    for (std::size_t k = 0; k < scale.logarithms.size() && power > 0; ++k) {
      magnitude.logarithms[k] += static_cast<double>(power) * scale.logarithms[k];
    }
    magnitude.size = power > 0 ? magnitude.size * pow(scale.size, power) : magnitude.size;
  }

  // Nothing for an atom that changes sign or settles down: it belongs in a coefficient.
  std::optional<Scale> scale_of(const Expr& atom) {
    const bool flipped = value_at(search_, atom, probes_[3]).signs == Signs::negative;
    Scale scale{flipped ? -atom : atom, flipped, {}};
    std::vector<Expr> bases;
    const Expr logarithm = logarithm_of(scale.size, bases);
    for (const Sample& probe : probes_) {
      const Enclosure value = value_at(search_, logarithm, probe, probe_precision);
      if (value.defined != Defined::everywhere || !value.value.is_bounded()) {
        return std::nullopt;
      }
      scale.logarithms.push_back(std::clamp(value.value.upper_double(), -1e200, 1e200));
    }
    const double drift = std::abs(scale.logarithms.back() - scale.logarithms[probes_.size() - 3]);
    const bool settles = drift < settled_drift ||
                         ((atom.calls(fn::sin) || atom.calls(fn::cos)) && drift < wave_drift);
    return settles && atom.op() != Op::variable &&
                   search_.kernel().enclose(goal_, atom).value.is_bounded()
               ? std::nullopt
               : std::optional(scale);
  }

  Search& search_;
  const Goal& goal_;
  const std::string& variable_;
  Edge edge_;
  std::vector<Sample> probes_;
};

// The most of `leader` that a negative term is seen to take.
double share_taken(const Magnitude& term, const Magnitude& leader) {
  double most = -600;
  for (std::size_t k = 0; k < term.logarithms.size(); ++k) {
    most = std::max(most, term.logarithms[k] - leader.logarithms[k]);
  }
  return std::exp(std::min(most, 600.0)) * (-term.least / leader.least).approximate();
}

double shares_taken(const std::vector<Magnitude>& terms, const Magnitude& leader) {
  double total = 0;
  for (const Magnitude& term : terms) {
    total += term.least.sign() < 0 ? share_taken(term, leader) : 0;
  }
  return total;
}

Outcome by_shares(Search& search, const Goal& goal, const std::vector<Magnitude>& terms,
                  const Magnitude& leader) {
  const auto debts = std::count_if(terms.begin(), terms.end(),
                                   [](const Magnitude& term) { return term.least.sign() < 0; });
  const double spare = (1 - shares_taken(terms, leader)) / static_cast<double>(debts + 1);
  const Signs wanted = goal.claim.signs;
  Combine rule{0, {{leader.size, wanted}}};
  std::vector<Search::Tactic> tactics(1);
  std::vector<Expr> summands;
  Rational left = leader.least;
  for (const Magnitude& term : terms) {
    const bool is_compared = term.least.sign() < 0 || &term == &leader;
    if (const Expr rest = is_compared ? term.coefficient - term.least : term.coefficient;
        rest != 0) {
      summands.push_back(rest * term.size);
      if (&term != &leader) {
        rule.parts.push_back({term.size, Signs::nonnegative});
        tactics.emplace_back();
      }
    }
    if (term.least.sign() < 0) {
      const Rational share = Rational::from_double(share_taken(term, leader) + spare);
      const Rational paid =
          round_to_digits(share * leader.least, spare < 1e-3 ? 16 : 5, Rounding::down);
      const Logarithm comparison{paid * leader.size, -term.least * term.size};
      left -= paid;
      summands.push_back(comparison.larger - comparison.smaller);
      rule.parts.push_back({summands.back(), Signs::nonnegative});
      tactics.emplace_back([&search, comparison](const Goal& part) {
        const Outcome seen = search.glance(part);
        return seen.settled() ? seen : search.apply(part, comparison);
      });
    }
  }
  rule.form = sum(summands) + left * leader.size;
  return search.apply_each(goal, rule, tactics);
}

}  // namespace

Outcome by_dominance(Search& search, const Goal& goal, const std::string& variable, Edge edge) {
  const Range& range = *goal.range_of(variable);
  if ((goal.claim.signs != Signs::positive && goal.claim.signs != Signs::nonnegative) ||
      !range.lower || (edge == Edge::lower && !range.upper)) {
    return {};
  }
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  if (!ratio.below.constant()) {
    const Signs sign = signs_seen(search, goal, algebra.expr(ratio.below)) & Signs::nonzero;
    const Polynomial flip(sign == Signs::negative ? -1 : 1);
    const Expr above = algebra.expr(ratio.above * flip);
    const Expr below = algebra.expr(ratio.below * flip);
    const Search::Tactic cleared = [&](const Goal& part) {
      return by_dominance(search, part, variable, edge);
    };
    // The numerator is tried first, as it seldom works.
    Outcome outcome = is_known(sign) ? cleared(goal.claiming(above, goal.claim.signs)) : Outcome{};
    return outcome.proof
               ? search.apply(
                     goal,
                     Combine{above / below, {{below, Signs::positive}, {above, goal.claim.signs}}},
                     [&](const Goal&) { return outcome; })
               : Outcome{};
  }
  const std::vector<Magnitude> terms =
      Weighing(search, goal, variable, edge).magnitudes(algebra, ratio.above);
  const Magnitude* leader = nullptr;
  double least_taken = 1 - 1e-12;
  for (const Magnitude& term : terms) {
    if (const double taken = term.least.sign() > 0 ? shares_taken(terms, term) : 1;
        taken < least_taken) {
      least_taken = taken;
      leader = &term;
    }
  }
  if (leader == nullptr) {
    return {};
  }
  const Outcome outcome = by_shares(search, goal, terms, *leader);
  return outcome.settled() ? outcome : Outcome{};
}

Method dominance_method() {
  return {.name = "dominance",
          .meaning = "Next to an end, one term outweighs all the negative ones."};
}

}  // namespace proviso::proof
