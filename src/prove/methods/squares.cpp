// A claim about polynomials and roots as a sum of squares, each times some of the facts and of the
// distances to the ranges' ends, plus multiples of the equalities. numeric/squares finds the
// identity, and rule Combine checks it.

#include "numeric/squares/squares.hpp"

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// With more variables and roots, even a program of degree 4 is too large.
constexpr std::size_t max_square_atoms = 12;
// With less on offer, the methods that give shorter proofs have not had their chance yet.
constexpr std::int64_t least_early_work = 100'000;

bool is_algebraic(const Expr& expr) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::all_of(nodes.begin(), nodes.end(), [](const Expr& node) {
    if (node.op() == Op::pow) {
      return node.operand(1).is_number() && node.operand(1).number().denominator() <= 4 &&
             abs(node.operand(1).number().numerator()) <= Algebra::max_power;
    }
    return node.is_number() || node.op() == Op::variable || node.op() == Op::neg ||
           node.op() == Op::add || node.op() == Op::sub || node.op() == Op::mul ||
           node.op() == Op::div;
  });
}

// Runs a step on all the work that is left, and charges the search for it.
template <typename Step>
auto on_search_budget(Search& search, const Step& step) {
  const std::int64_t allowed = search.work_left();
  Budget budget(allowed, search.deadline());
  auto result = step(budget);
  search.spend(allowed - budget.left());
  return result;
}

/// A goal as a squares::PolynomialSystem, and the way back. A variable x becomes (x - origin)/unit,
/// which starts at about 0 and is about 1 wide, as the monomials are nearly dependent on other
/// ranges.
class SquaresReading {
 public:
  SquaresReading(Search& search, const Goal& goal) : search_(search), goal_(goal) {
    const Ratio claim = algebra_.ratio(goal.claim.expr);
    std::vector<std::pair<Fact, Ratio>> facts;
    for (const Fact& fact : goal.facts) {
      if (restricts(fact) && (needs_strictness() || fact.signs != Signs::nonzero) &&
          is_algebraic(fact.expr)) {
        facts.emplace_back(fact, algebra_.ratio(fact.expr));
      }
    }
    problem_.variables = algebra_.atoms().size();
    if (problem_.variables == 0 || problem_.variables > max_square_atoms || !add_denial(claim)) {
      return;
    }
    for (std::size_t i = 0; i < problem_.variables; ++i) {
      add_atom(i);
    }
    for (const auto& [fact, ratio] : facts) {
      add_fact(fact, ratio);
    }
    change_coordinates();
    drop_implied_facts();
    add_norm();
  }

  [[nodiscard]] bool is_readable() const { return !problem_.inequalities.empty(); }
  [[nodiscard]] const squares::PolynomialSystem& problem() const { return problem_; }

  Outcome prove(const squares::Decomposition& identity) {
    // The identity is  rest - multiplier * claim * denominator = 0.
    std::vector<Expr> multiplier;
    std::vector<Expr> rest;
    const Rational unit = unit_of(identity);
    bool needs_norm = false;
    for (const squares::Summand& summand : identity.summands) {
      (is_of_denial(summand) ? multiplier : rest).push_back(expr_of(summand, unit));
      needs_norm = needs_norm || std::ranges::count(summand.factors, problem_.inequalities.size());
    }
    // The laws of roots need no multiples: the kernel's algebra knows them.
    for (std::size_t i = 0; i < equalities_.size(); ++i) {
      if (equalities_[i] && !identity.multiples[i].is_zero()) {
        rest.push_back(expr_of((-1 / unit) * identity.multiples[i]) * *equalities_[i]);
      }
    }
    const Search::Tactic combine = [&](const Goal& goal) {
      return by_identity(goal, sum(multiplier), sum(rest));
    };
    if (!needs_norm || search_.kernel().evidently(goal_, {inequalities_.back(), Signs::positive})) {
      return combine(goal_);
    }
    return search_.apply_each(goal_, Cases{{inequalities_.back(), Signs::positive}},
                              {combine, [&](const Goal& goal) { return at_origin(goal, 0); }});
  }

 private:
  /// origin + unit * t.
  struct Coordinate {
    Rational origin = 0;
    Rational unit = 1;
  };

  // Whether the denial will not be the term that is positive.
  [[nodiscard]] bool needs_strictness() const {
    return goal_.claim.signs == Signs::positive || goal_.claim.expr.is_number();
  }

  void add_inequality(const Expr& expr, const Polynomial& value, bool strict) {
    inequalities_.push_back(expr);
    problem_.inequalities.push_back({value, strict});
  }

  // The denominator or its negative, if that is evidently positive.
  std::optional<Polynomial> positive_denominator(const Ratio& ratio) {
    const Signs signs = evident_signs(search_, goal_, algebra_.expr(ratio.below));
    if (signs != Signs::positive && signs != Signs::negative) {
      return std::nullopt;
    }
    Polynomial positive = signs == Signs::positive ? ratio.below : -ratio.below;
    need({algebra_.expr(positive), Signs::positive});
    return positive;
  }

  void need(const Fact& fact) {
    if (!search_.kernel().evidently(goal_, fact)) {
      parts_.push_back(fact);
    }
  }

  // A false number is denied by 1 > 0: the facts are then to contradict each other.
  bool add_denial(const Ratio& claim) {
    if (goal_.claim.expr.is_number()) {
      add_inequality(1, Polynomial(1), true);
      return true;
    }
    const auto below = positive_denominator(claim);
    if (below) {
      denominator_ = algebra_.expr(*below);
      add_inequality(-goal_.claim.expr * denominator_,
                     *below == claim.below ? -claim.above : claim.above,
                     goal_.claim.signs == Signs::nonnegative);
    }
    return below.has_value();
  }

  void add_atom(std::size_t index) {
    const Expr atom = algebra_.atoms()[index];
    const Polynomial generator = Polynomial::generator(index);
    Coordinate& coordinate = coordinates_.emplace_back();
    if (atom.op() != Op::variable) {
      const Ratio base = algebra_.ratio(atom.operand(0));
      const std::int64_t degree = atom.operand(1).number().denominator().to_int64().value_or(1);
      equalities_.emplace_back();
      problem_.equalities.push_back(pow(generator, degree) * base.below - base.above);
      add_inequality(atom, generator, search_.kernel().evidently(goal_, {atom, Signs::positive}));
      return;
    }
    const Range& range = *goal_.range_of(atom.name());
    if (range.is_bounded()) {
      const Rational width = *range.upper - *range.lower;
      coordinate.origin = simplest_between(*range.lower - width / 8, *range.lower);
      if (width > 4 || width < Rational(1, 4)) {
        coordinate.unit = pow(Rational(2), width.numerator().bits() - width.denominator().bits());
      }
    } else if (range.lower || range.upper) {
      coordinate = {range.lower ? *range.lower : *range.upper, range.lower ? 1 : -1};
    }
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (const auto& end = range.end(edge)) {
        const Expr gap = distance(edge, atom, *end);
        const Rational size = abs(coordinate.unit);
        need({gap, inside(range.is_open(edge))});
        add_inequality(gap / size, (1 / size) * algebra_.ratio(gap).above, range.is_open(edge));
      }
    }
  }

  // A fact counts times its denominator, or times the square of one whose sign is not evident.
  void add_fact(const Fact& fact, const Ratio& ratio) {
    if (fact.signs == Signs::zero) {
      equalities_.emplace_back(fact.expr * algebra_.expr(ratio.below));
      problem_.equalities.push_back(ratio.above);
      return;
    }
    if (fact.signs == Signs::nonzero) {
      if (const auto below = positive_denominator(ratio)) {
        add_inequality(pow(fact.expr * algebra_.expr(*below), 2), pow(ratio.above, 2), true);
      }
      return;
    }
    const bool upward = within(fact.signs, Signs::nonnegative);
    const Expr expr = upward ? fact.expr : -fact.expr;
    const Polynomial above = upward ? ratio.above : -ratio.above;
    if (const auto below = positive_denominator(ratio)) {
      add_inequality(expr * algebra_.expr(*below), *below == ratio.below ? above : -above,
                     !overlap(fact.signs, Signs::zero));
    } else {
      add_inequality(expr * pow(algebra_.expr(ratio.below), 2), above * ratio.below, false);
    }
  }

  void change_coordinates() {
    for (std::size_t i = 0; i < coordinates_.size(); ++i) {
      const auto& [origin, unit] = coordinates_[i];
      const Expr& atom = algebra_.atoms()[i];
      back_.emplace_back(atom, (atom - origin) / unit);
      if (origin.is_zero() && unit == 1) {
        continue;
      }
      const Polynomial value = origin + unit * Polynomial::generator(i);
      for (squares::Inequality& inequality : problem_.inequalities) {
        inequality.value = compose(inequality.value, i, value, Polynomial(1));
      }
      for (Polynomial& equality : problem_.equalities) {
        equality = compose(equality, i, value, Polynomial(1));
      }
    }
  }

  void drop_implied_facts() {
    for (std::size_t i = inequalities_.size(); i-- > 1;) {
      if (!(needs_strictness() && problem_.inequalities[i].strict) &&
          on_search_budget(search_,
                           [&](Budget& work) { return seems_implied(problem_, i, work); })) {
        inequalities_.erase(inequalities_.begin() + static_cast<std::ptrdiff_t>(i));
        problem_.inequalities.erase(problem_.inequalities.begin() + static_cast<std::ptrdiff_t>(i));
      }
    }
  }

  void add_norm() {
    if (!std::ranges::all_of(problem_.equalities, squares::is_homogeneous) ||
        !std::ranges::all_of(problem_.inequalities, squares::is_homogeneous,
                             &squares::Inequality::value)) {
      return;
    }
    Polynomial length;
    Polynomial square;
    bool is_orthant = true;
    for (std::size_t i = 0; i < problem_.variables; ++i) {
      length = length + Polynomial::generator(i);
      square = square + pow(Polynomial::generator(i), 2);
      is_orthant = is_orthant && is_nonnegative(problem_, i);
    }
    problem_.norm = is_orthant ? length : square;
    inequalities_.push_back(expr_of(*problem_.norm));
  }

  static bool is_of_denial(const squares::Summand& summand) {
    return !summand.factors.empty() && summand.factors.front() == 0;
  }

  // The identity is divided by this, so that the claim's multiplier is 1 where it is a number.
  static Rational unit_of(const squares::Decomposition& identity) {
    const auto found = std::ranges::find_if(identity.summands, is_of_denial);
    return found == identity.summands.end() ? 1 : found->squares.front().coefficient;
  }

  [[nodiscard]] Expr expr_of(const Polynomial& polynomial) const {
    return substitute(algebra_.expr(polynomial), back_);
  }

  // Without the denial, if that is a factor.
  [[nodiscard]] Expr expr_of(const squares::Summand& summand, const Rational& unit) const {
    std::vector<Expr> terms;
    terms.reserve(summand.squares.size());
    for (const squares::Square& square : summand.squares) {
      terms.push_back(square.coefficient / unit * pow(expr_of(square.root), 2));
    }
    Expr weight = 1;
    for (const std::size_t factor : summand.factors) {
      weight = factor == 0 ? weight : weight * inequalities_[factor];
    }
    return weight * sum(terms);
  }

  // If the multiplier may be 0, the identity still contradicts the denial.
  Outcome by_identity(const Goal& goal, const Expr& multiplier, const Expr& rest) {
    const Search::Tactic absurd = [&](const Goal& denied) {
      const Combine rule{rest + multiplier * inequalities_.front(), parts_};
      return search_.apply_each(
          denied, Lemma{{0, Signs::positive}},
          {[&](const Goal& lemma) { return search_.apply(lemma, rule); }, by_bound(search_)});
    };
    if (goal.claim.expr.is_number()) {
      return absurd(goal);
    }
    const Outcome direct = search_.apply(goal, Combine{rest / (multiplier * denominator_), parts_});
    return direct.settled()
               ? direct
               : search_.apply_each(goal, Cases{goal.claim}, {by_bound(search_), absurd});
  }

  // The norm is not positive, so each coordinate is 0.
  Outcome at_origin(const Goal& goal, std::size_t first) {
    if (first == back_.size()) {
      return search_.solve(goal);
    }
    return search_.apply_each(
        goal, Cases{{back_[first].second, Signs::nonzero}},
        {Search::Tactic{}, [&](const Goal& rest) { return at_origin(rest, first + 1); }});
  }

  Search& search_;
  const Goal& goal_;
  Algebra algebra_;
  squares::PolynomialSystem problem_;
  /// What the problem's inequalities and then its norm stand for, and its equalities but the laws.
  std::vector<Expr> inequalities_;
  std::vector<std::optional<Expr>> equalities_;
  Expr denominator_ = 1;
  /// The signs that the identity relies on, and that are not evident.
  std::vector<Fact> parts_;
  std::vector<Coordinate> coordinates_;
  Substitution back_;
};

/// How far the search for a goal's identity has come.
struct SquaresProgress {
  std::size_t degrees_failed = 0;
  /// The last proposal, for the next degree.
  squares::Proposal proposal{};
  bool is_hopeless = false;
};
using SquaresMemory = std::unordered_map<Goal, SquaresProgress, GoalHash>;

// Tries the degrees in turn, until one gives an identity or needs more work than there is.
void advance(Search& search, const squares::PolynomialSystem& problem, SquaresProgress& progress) {
  const std::vector<std::int64_t> degrees = squares::degrees_for(problem);
  while (!progress.proposal.identity && progress.proposal.needed <= search.work_left() &&
         !search.exhausted() && progress.degrees_failed < degrees.size()) {
    const std::int64_t degree = degrees[progress.degrees_failed];
    progress.proposal = on_search_budget(
        search, [&](Budget& work) { return find_identity(problem, degree, work); });
    progress.degrees_failed += !progress.proposal.identity && progress.proposal.needed == 0 ? 1 : 0;
  }
  progress.is_hopeless = progress.degrees_failed == degrees.size();
}

Outcome by_squares(Search& search, const Goal& goal) {
  SquaresProgress& progress = search.memory<SquaresMemory>()[goal];
  if (!progress.is_hopeless && progress.proposal.needed <= search.work_left()) {
    // It stays so if reading the goal passes a size limit.
    progress.is_hopeless = true;
    if (SquaresReading reading(search, goal); reading.is_readable()) {
      advance(search, reading.problem(), progress);
      if (progress.proposal.identity) {
        return reading.prove(*progress.proposal.identity);
      }
    }
  }
  if (!progress.is_hopeless) {
    search.ask_for_more_work();
  }
  return {};
}

// Root isolation settles one variable, and rounding to integers is beyond an identity.
bool suits_squares(Search& /*search*/, const Goal& goal) {
  const Box sides = moving_sides(goal);
  const bool is_order =
      goal.claim.signs == Signs::nonnegative || goal.claim.signs == Signs::positive;
  return sides.size() > 1 && sides.size() <= max_square_atoms &&
         std::ranges::any_of(sides, [](const Side& side) { return !side.range.integer; }) &&
         (goal.claim.expr.is_number() ? is_constrained(goal) : is_order) &&
         is_algebraic(goal.claim.expr);
}

bool suits_squares_early(Search& search, const Goal& goal) {
  return search.work_left() >= least_early_work && search.shape(goal.claim.expr).rational &&
         suits_squares(search, goal);
}

}  // namespace

Method squares_method() {
  return {
      .name = "squares",
      .meaning = "The claim is a sum of squares, each times some of the assumptions.",
      .turns = {
          {.stage = Stage::competing,
           .place = 35,
           .run = by_squares,
           .applies = suits_squares_early},
          {.stage = Stage::structural, .place = 105, .run = by_squares, .applies = suits_squares}}};
}

}  // namespace proviso::proof
