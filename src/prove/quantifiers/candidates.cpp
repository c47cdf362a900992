// Guesses a witness, as a formula in the outer variables.

#include <algorithm>
#include <array>
#include <unordered_set>

#include "expr/logic.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t max_likely_witnesses = 3;
constexpr std::int64_t guessing_work = 600'000;
/// The first terms that are right somewhere are also tried in pairs, one for each case.
constexpr std::size_t max_paired_witnesses = 8;
/// Samples come no closer to an end than 10^-6, so a constant beyond this could fool them.
constexpr std::int64_t largest_plain_constant = 10'000;

class WitnessGuesses {
 public:
  WitnessGuesses(Search& search, const Goal& goal)
      : search_(search),
        goal_(goal),
        range_(range_of(goal.claim.expr, "")),
        samples_(plausible_samples(search, goal)),
        work_at_start_(search.work_left()) {}

  std::vector<Expr> likely() {
    const std::vector<Expr> marks = telling_terms(search_, goal_.claim.expr);
    offer_constants();
    std::ranges::for_each(marks, [&](const Expr& mark) { offer(mark); });
    for (const Expr& mark : marks) {
      offer_beside(mark, marks);
    }
    for (const std::string& name : goal_.claim.expr.variables()) {
      const Expr v = Expr::variable(name);
      for (const Expr& term : {v, v + 1, v - 1, 2 * v, 2 * v + 1, v / 2, -v, 1 / v, abs(v) + 1}) {
        offer(term);
      }
    }
    offer_extremes();
    // A short formula is easier to prove, and to read.
    std::ranges::stable_sort(offered_, {}, &std::pair<std::size_t, Expr>::first);
    std::ranges::for_each(offered_, [&](const auto& sized) { try_rounded(sized.second); });
    if (found_.empty()) {
      offer_pairs();
    }
    return found_;
  }

 private:
  [[nodiscard]] Expr serves(const Expr& term) const {
    return all_of(std::array{within_ends(term, range_), body_at(goal_.claim.expr, term)});
  }

  [[nodiscard]] bool is_done() const {
    const std::int64_t allowed = found_.empty() ? guessing_work : guessing_work / 4;
    return found_.size() >= max_likely_witnesses || work_at_start_ - search_.work_left() > allowed;
  }

  void try_term(const Expr& term) {
    if (is_done() || !tried_.insert(term).second) {
      return;
    }
    const Expr formula = serves(term);
    // Most wrong guesses are wrong at the extremes, which are the last samples.
    if (look_on(search_, formula, std::span(samples_).last(samples_.size() / 4)) != Look::no &&
        look_on(search_, formula, samples_) == Look::yes) {
      found_.push_back(term);
    } else if (!has_quantifier(formula) && partial_.size() < max_paired_witnesses &&
               (!term.is_constant() || partial_.size() < max_paired_witnesses / 2) &&
               std::ranges::any_of(samples_, [&](const Sample& sample) {
                 return look_at(search_, formula, sample.box) == Look::yes;
               })) {
      partial_.push_back(term);
    }
  }

  void offer(const Expr& term) { offered_.emplace_back(subexpressions(term).size(), term); }

  void try_rounded(const Expr& term) {
    if (is_done()) {
      return;
    }
    if (!range_.integer || search_.kernel().enclose(goal_, term).integer) {
      return try_term(term);
    }
    for (const Expr& whole : {ceil(term), floor(term), floor(term) + 1}) {
      try_term(whole);
    }
  }

  // One constant is enough: if it cannot be proved, a larger one is the next to try.
  void offer_constants() {
    const bool is_closed = goal_.claim.expr.is_constant();
    std::vector<Rational> constants{1, 0, 2, Rational(1, 2), 4, Rational(1, 4), -1, 10};
    constants.insert(constants.end(), {Rational(1, 10), 100, Rational(1, 100), -10});
    if (!samples_.empty()) {
      std::ranges::copy(telling_points(search_, goal_.claim.expr, samples_.front().box),
                        std::back_inserter(constants));
    }
    for (const Rational& constant : constants) {
      const Rational size = std::max(abs(constant.numerator()), constant.denominator());
      if ((is_closed || (size <= largest_plain_constant && found_.empty())) &&
          (!range_.integer || constant.is_integer())) {
        try_term(constant);
      }
    }
  }

  // The middle of the range, or a point just inside its one end.
  [[nodiscard]] std::optional<Expr> inner_point() const {
    if (range_.lower && range_.upper) {
      return (range_.lower->value + range_.upper->value) / 2;
    }
    if (range_.lower || range_.upper) {
      const End& end = range_.lower ? *range_.lower : *range_.upper;
      return end.value + (!end.open ? 0 : range_.lower ? 1 : -1);
    }
    return std::nullopt;
  }

  void offer_beside(const Expr& mark, const std::vector<Expr>& marks) {
    for (const Expr& term : {mark + 1, mark - 1, mark / 2, 2 * mark}) {
      offer(term);
    }
    for (const Expr& other : marks) {
      if (other == mark) {
        break;
      }
      offer((other + mark) / 2);
    }
    if (const std::optional<Expr> inner = inner_point(); inner && !mark.is_constant()) {
      const Expr above = range_.integer ? floor(mark) + 1 : mark + 1;
      for (const Expr& term : {max(*inner, range_.integer ? ceil(mark) : mark), max(*inner, above),
                               min(*inner, mark), min(*inner, mark / 2)}) {
        offer(term);
      }
    }
  }

  // Terms that grow as the outer variables approach the open and infinite ends of their ranges.
  [[nodiscard]] std::vector<Expr> gauges() const {
    std::vector<Expr> each;
    for (const std::string& name : goal_.claim.expr.variables()) {
      const Range& side = *goal_.range_of(name);
      const Expr v = Expr::variable(name);
      for (const Edge edge : {Edge::lower, Edge::upper}) {
        if (side.end(edge) && side.is_open(edge)) {
          each.push_back(1 / distance(edge, v, *side.end(edge)));
        }
      }
      if (!side.is_bounded()) {
        each.push_back(side.lower && *side.lower >= 0 ? v : abs(v));
      }
    }
    std::vector<Expr> all = each;
    Expr product = 1;
    for (const Expr& gauge : each) {
      all.push_back(1 + gauge);
      product = product * (1 + gauge);
    }
    if (each.size() > 1) {
      all.insert(all.end(), {1 + sum(each), product});
    }
    return all;
  }

  // The point that is `far` towards an infinite end, or its reciprocal away from a finite one.
  void offer_towards_ends(const Expr& far, const Expr& near) {
    if (!range_.upper) {
      offer(far);
      offer(range_.lower ? range_.lower->value + far : -far);
    } else if (range_.upper->open) {
      offer(range_.upper->value - near);
    }
    if (range_.lower && range_.lower->open) {
      offer(range_.lower->value + near);
    }
  }

  void offer_extremes() {
    const std::vector<Expr> sizes = gauges();
    for (int form = 0; form < 3; ++form) {
      for (const int k : {1, 2, 4, 16, 100}) {
        for (const Expr& size : sizes) {
          const Expr far = form == 0 ? k * size : form == 1 ? k * pow(size, 2) : pow(k, size);
          const Expr small = size.op() == Op::div ? size.operand(1) : 1 / size;
          offer_towards_ends(far, form == 0   ? small / k
                                  : form == 1 ? pow(small, 2) / k
                                              : pow(k, -size));
        }
      }
    }
  }

  void offer_pairs() {
    const std::vector<Expr> terms = partial_;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t j = i + 1; j < terms.size() && found_.empty(); ++j) {
        try_term(choice(serves(terms[i]), terms[i], terms[j]));
      }
    }
  }

  Search& search_;
  const Goal& goal_;
  Variable range_;
  std::vector<Sample> samples_;
  std::int64_t work_at_start_;
  std::vector<std::pair<std::size_t, Expr>> offered_;
  std::unordered_set<Expr> tried_;
  std::vector<Expr> found_;
  std::vector<Expr> partial_;
};

}  // namespace

std::vector<Expr> likely_witnesses(Search& search, const Goal& goal) {
  return WitnessGuesses(search, goal).likely();
}

}  // namespace proviso::proof
