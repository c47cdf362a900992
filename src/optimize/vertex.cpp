#include "optimize/vertex.hpp"

#include <algorithm>
#include <numeric>

#include "expr/algebra.hpp"
#include "expr/claim_parts.hpp"
#include "expr/domain.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/grade.hpp"
#include "expr/logic.hpp"
#include "numeric/linear/solver.hpp"
#include "optimize/affine.hpp"
#include "support/error.hpp"

namespace proviso::optimize {
namespace {

constexpr Precision proposal_bits = 256;
// A vertex gives up 2^-bits of its violation to keep clear of facts. For the sharp cut, that is
// only the strict ones. But intervals cannot rule out the line between two sharp cuts that touch,
// so a blunt cut keeps clear of all facts, and overlaps its neighbours.
constexpr int sharp_bits = 80;
constexpr int blunt_bits = 5;
// The factors of products take turns at being held; the first pass and the last hold the same.
constexpr int passes_for_products = 3;

/// expr >= 0, expr > 0 or expr = 0, without logic or corners.
struct PlainFact {
  Expr expr;
  Signs signs = Signs::nonnegative;
  /// Whether it comes from denying the claim.
  bool denies = false;
};

Rational value_near(const Expr& expr, const Substitution& point) {
  const Expr value = substitute(expr, point);
  return value.is_number() ? value.number() : centre_of(enclose(value, proposal_bits).value);
}

/// Facts that are true at a failure, and that make every point that meets them one.
class Case {
 public:
  explicit Case(const Failure& failure) : point_(failure.unknowns) {
    const Claim& claim = failure.claim;
    for (std::size_t i = 0; i < claim.variables.size(); ++i) {
      point_.emplace_back(Expr::variable(claim.variables[i].name), failure.values[i]);
      names_.insert(claim.variables[i].name);
    }
    for (const Variable& variable : claim.variables) {
      for (const Comparison& link : range_comparisons(variable)) {
        add(fact_of(link), false);
      }
    }
    for (const Comparison& link : claim.assumptions) {
      add(fact_of(link), false);
    }
    std::vector<Expr> denials;
    denials.reserve(claim.links.size());
    for (const Comparison& link : claim.links) {
      denials.push_back(negation(truth_of(link)));
    }
    add({any_of(denials), Signs::positive}, true);
  }

  std::vector<PlainFact> facts;

 private:
  [[nodiscard]] Rational grade_there(const Expr& formula) const {
    const std::optional<Grade> grade = grade_of({formula, Signs::positive});
    const Rational value = value_near(grade ? grade->fact.expr : formula, point_);
    // At 0, only the formula itself can tell.
    return value.is_zero() && substitute(formula, point_) == 0 ? -1 : value;
  }

  void add(const Fact& fact, bool denies) {
    if (const std::optional<Expr> formula = formula_in(fact)) {
      const Expr best = std::ranges::max(alternatives_of(*formula), {},
                                         [&](const Expr& part) { return grade_there(part); });
      for (const Fact& part : conjuncts_of(best)) {
        add(part, denies);
      }
      return;
    }
    const Expr expr = on_branches(fact.expr);
    const bool upward = fact.signs == Signs::nonzero ? value_near(expr, point_).sign() > 0
                                                     : within(fact.signs, Signs::nonnegative);
    facts.push_back({upward ? expr : -expr,
                     (upward ? fact.signs : negated(fact.signs)) & Signs::nonnegative, denies});
  }

  // Each corner and `if` gives way to the branch that it takes, and to a fact that says so.
  Expr on_branches(const Expr& expr) {
    for (const Expr& node : subexpressions(expr)) {
      if (std::ranges::none_of(node.variables(),
                               [&](const auto& name) { return names_.contains(name); })) {
        continue;
      }
      if (has_corner(node)) {
        const auto [gap, above, below] = branches_of(node);
        const bool is_above = value_near(gap, point_).sign() >= 0;
        add({gap, is_above ? Signs::nonnegative : Signs::nonpositive}, false);
        return on_branches(substitute(expr, {{node, is_above ? above : below}}));
      }
      if (node.op() == Op::choice) {
        const Expr& test = node.parts().front();
        const bool is_true = grade_there(test).sign() >= 0;
        add({is_true ? test : negation(test), Signs::positive}, false);
        return on_branches(substitute(expr, {{node, node.parts()[is_true ? 1 : 2]}}));
      }
    }
    return expr;
  }

  Substitution point_;
  Names names_;
};

/// The case as a linear program in the `free` variables, with the unknowns at their values. Two
/// more columns are how far the denial is met, and how far the other inequalities are.
class CaseProgram {
 public:
  CaseProgram(const std::vector<PlainFact>& facts, const std::vector<Affine>& forms,
              const Names& free, const Substitution& unknowns, bool is_blunt)
      : facts_(facts), violation_(static_cast<int>(free.size())), room_(violation_ + 1) {
    program_.columns.resize(free.size() + 2);
    for (std::size_t i = 0; i < facts.size(); ++i) {
      linear::Row<Rational>& row = program_.rows.emplace_back();
      for (const auto& [name, coefficient] : forms[i].coefficients) {
        if (Rational value = value_near(coefficient, unknowns); !value.is_zero()) {
          const auto column = static_cast<int>(std::distance(free.begin(), free.find(name)));
          row.entries.push_back({column, std::move(value)});
        }
      }
      row.bounds.lower = -value_near(forms[i].constant, unknowns);
      if (facts[i].signs == Signs::zero) {
        row.bounds.upper = row.bounds.lower;
      } else if (facts[i].denies ||
                 (!row.entries.empty() && (is_blunt || facts[i].signs == Signs::positive))) {
        row.entries.push_back({facts[i].denies ? violation_ : room_, -1});
      }
    }
  }

  /// Its worst vertex, if the inequalities keep this much room.
  std::optional<linear::Solution<Rational>> worst(const Rational& room, Budget& budget) {
    program_.columns[violation_] = {0, reach_};
    program_.columns[room_] = {room, room};
    return maximum(violation_, budget);
  }

  /// The most room that leaves 1 - 2^-bits of the violation, as a power of 2. Inequalities that can
  /// have none are let off.
  Rational room_for(const Rational& violation, int bits, Budget& budget) {
    program_.columns[violation_] = {violation * (1 - pow(Rational(2), -bits)), reach_};
    program_.columns[room_] = {0, 1};
    for (bool let_off = violation.sign() > 0; std::exchange(let_off, false);) {
      const auto widest = maximum(room_, budget);
      if (const Rational room = widest ? widest->point[room_] : 0; room.sign() > 0) {
        return pow(Rational(2), room.numerator().bits() - room.denominator().bits() - 1);
      }
      for (std::size_t i = 0; widest && i < facts_.size(); ++i) {
        if (has_room(i) && !widest->multipliers[i].is_zero()) {
          program_.rows[i].entries.pop_back();
          let_off = true;
        }
      }
    }
    return 0;
  }

  [[nodiscard]] bool has_room(std::size_t row) const {
    const auto& entries = program_.rows[row].entries;
    return !entries.empty() && entries.back().column == room_;
  }
  [[nodiscard]] const Rational& violation_at(const linear::Solution<Rational>& vertex) const {
    return vertex.point[violation_];
  }
  [[nodiscard]] bool is_tight(std::size_t row, const linear::Solution<Rational>& vertex) const {
    return linear::value_at(program_.rows[row].entries, vertex.point) ==
           program_.rows[row].bounds.lower;
  }

 private:
  std::optional<linear::Solution<Rational>> maximum(int column, Budget& budget) {
    program_.cost = {{column, -1}};
    linear::Solution<Rational> solution = linear::Solver(program_).solve(budget);
    if (solution.status == linear::Status::unbounded) {
      // Any large violation will do.
      reach_ = program_.columns[violation_].upper = 1024 * (1 + solution.point[violation_]);
      solution = linear::Solver(program_).solve(budget);
    }
    return solution.status == linear::Status::optimal ? std::optional(std::move(solution))
                                                      : std::nullopt;
  }

  const std::vector<PlainFact>& facts_;
  int violation_;
  int room_;
  std::optional<Rational> reach_;
  linear::Program<Rational> program_;
};

/// One call of vertex_cuts.
class VertexCut {
 public:
  VertexCut(const Failure& failure, const Sides& ranges, Budget& budget)
      : failure_(failure), ranges_(ranges), budget_(budget), facts_(Case(failure).facts) {
    for (std::size_t i = 0; i < failure.values.size(); ++i) {
      values_[failure.claim.variables[i].name] = failure.values[i];
    }
  }

  std::vector<Expr> result() {
    for (int pass = 1; choose_free(pass % 2 == 1) && pass < passes_for_products; ++pass) {
      if (const auto vertex = program_for(false).worst(0, budget_)) {
        move_to(*vertex);
      }
    }
    std::vector<Expr> cuts;
    for (const bool is_blunt : {false, true}) {
      if (const auto formula = !is_blunt || facts_move() ? cut(is_blunt) : std::nullopt) {
        cuts.push_back(*formula);
      }
    }
    return cuts;
  }

 private:
  /// Stands for how far the denial is met, in the equations. No name of the language has a space.
  static constexpr const char* violation_name = "the violation";

  [[nodiscard]] CaseProgram program_for(bool is_blunt) const {
    return {facts_, forms_, free_, failure_.unknowns, is_blunt};
  }

  void move_to(const linear::Solution<Rational>& vertex) {
    auto coordinate = vertex.point.begin();
    for (const std::string& name : free_) {
      values_[name] = *coordinate++;
    }
  }

  std::optional<Expr> cut(bool is_blunt) {
    CaseProgram program = program_for(is_blunt);
    std::optional<linear::Solution<Rational>> vertex = program.worst(0, budget_);
    if (!vertex) {
      return std::nullopt;
    }
    const Rational room = program.room_for(program.violation_at(*vertex),
                                           is_blunt ? blunt_bits : sharp_bits, budget_);
    vertex = program.worst(room, budget_);
    if (!vertex) {
      return std::nullopt;
    }
    move_to(*vertex);
    solve(equations_at(program, *vertex, room));
    return escape();
  }

  // Holds the integers, and enough reals to make the facts affine. Tells whether any real is held.
  bool choose_free(bool first_factors) {
    free_.clear();
    for (const Variable& variable : failure_.claim.variables) {
      if (!variable.integer) {
        free_.insert(variable.name);
      }
    }
    const Names reals = free_;
    for (const PlainFact& fact : facts_) {
      keep_affine(fact.expr, free_, first_factors);
    }
    Substitution held;
    for (const auto& [name, value] : values_) {
      if (!free_.contains(name)) {
        held.emplace_back(Expr::variable(name), reals.contains(name) ? held_value(name) : value);
      }
    }
    forms_.clear();
    gaps_.clear();
    for (const PlainFact& fact : facts_) {
      const Expr expr = substitute(fact.expr, held);
      forms_.push_back(affine_in(expr, free_).value());
      gaps_.push_back(lacks_value(expr));
    }
    return free_ != reals;
  }

  // A real that rests on a bound in terms of the unknowns moves with that bound.
  [[nodiscard]] Expr held_value(const std::string& name) const {
    for (const PlainFact& fact : facts_) {
      const auto is_other = [&](const std::string& used) {
        return used != name && values_.contains(used);
      };
      const auto form =
          fact.expr.mentions(name) && std::ranges::none_of(fact.expr.variables(), is_other)
              ? affine_in(fact.expr, {name})
              : std::nullopt;
      if (form && form->coefficients.at(name).is_number() && form->coefficients.at(name) != 0) {
        Expr bound = -form->constant / form->coefficients.at(name);
        if (!fact.denies && overlap(fact.signs, Signs::zero) &&
            value_near(bound, failure_.unknowns) == values_.at(name)) {
          return bound;
        }
      }
    }
    return values_.at(name);
  }

  [[nodiscard]] bool facts_move() const {
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      const auto moves = [](const auto& term) { return !term.second.is_constant(); };
      if (std::ranges::any_of(forms_[i].coefficients, moves) ||
          (!facts_[i].denies && !forms_[i].constant.is_constant())) {
        return true;
      }
    }
    return false;
  }

  // Equalities come first, and then the tight facts that the optimum rests on. Last, whatever those
  // leave open keeps its value.
  [[nodiscard]] std::vector<Affine> equations_at(const CaseProgram& program,
                                                 const linear::Solution<Rational>& vertex,
                                                 const Rational& room) const {
    std::vector<std::size_t> order(facts_.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t i) { return !program.is_tight(i, vertex); });
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      return facts_[i].signs == Signs::zero ? 0 : !vertex.multipliers[i].is_zero() ? 1 : 2;
    });
    std::vector<Affine> equations;
    for (const std::size_t i : order) {
      Affine& equation = equations.emplace_back(forms_[i]);
      if (program.has_room(i)) {
        equation.constant = equation.constant - room;
      } else if (facts_[i].denies && facts_[i].signs != Signs::zero) {
        equation.coefficients[violation_name] = -1;
      }
    }
    for (const std::string& name : free_) {
      equations.push_back({-values_.at(name), {{name, 1}}});
    }
    equations.push_back({-program.violation_at(vertex), {{violation_name, 1}}});
    return equations;
  }

  // The form with the variables solved so far put in, and its coefficients in lowest terms.
  Affine reduced(const Affine& form) {
    Affine result{form.constant};
    for (const auto& [name, coefficient] : form.coefficients) {
      const auto known = solved_.find(name);
      result.add(coefficient, known == solved_.end() ? Affine{0, {{name, 1}}} : known->second);
    }
    const auto tidy = [&](Expr& expr) {
      expr = expr.is_number() ? expr : algebra_.expr(algebra_.ratio(expr));
      budget_.spend(expr.is_number() ? 10 : 200);
    };
    tidy(result.constant);
    for (auto& term : result.coefficients) {
      tidy(term.second);
    }
    std::erase_if(result.coefficients, [](const auto& term) { return term.second == 0; });
    return result;
  }

  // Gauss-Jordan elimination over the functions of the unknowns. Numbers make the best pivots.
  void solve(const std::vector<Affine>& equations) {
    solved_.clear();
    for (const Affine& written : equations) {
      Affine equation = reduced(written);
      const auto merit = [&](const auto& term) {
        return term.second.is_number()                                ? 2
               : value_near(term.second, failure_.unknowns).is_zero() ? 0
                                                                      : 1;
      };
      const auto pivot = std::ranges::max_element(equation.coefficients, {}, merit);
      if (pivot == equation.coefficients.end() || merit(*pivot) == 0 || budget_.exhausted()) {
        continue;
      }
      const auto [name, coefficient] = *pivot;
      equation.coefficients.erase(pivot);
      solved_[name].add(-1 / coefficient, equation);
      for (auto& [other, form] : solved_) {
        if (other == name || form.coefficients.contains(name)) {
          form = reduced(form);
        }
      }
    }
  }

  // Notes that the point is a counterexample only where `polynomial` keeps the sign that it has
  // now, and returns that sign.
  int keep_sign(const Polynomial& polynomial) {
    const int sign = value_near(algebra_.expr(polynomial), failure_.unknowns).sign() < 0 ? -1 : 1;
    demand(Polynomial(sign) * polynomial, Signs::positive);
    return sign;
  }

  // The same where it is positive, or not negative. Factors that are so throughout are left out.
  void demand(const Polynomial& polynomial, Signs wanted) {
    std::vector<std::string> names;
    names.reserve(failure_.unknowns.size());
    for (const auto& unknown : failure_.unknowns) {
      names.push_back(unknown.first.name());
    }
    const Factorization product = factorize(polynomial);
    Polynomial rest(product.constant.sign());
    for (const auto& [factor, exponent] : product.factors) {
      const Expr expr = algebra_.expr(factor);
      const Signs signs = Evaluator({&expr, 1}, names)(ranges_, proposal_bits).front().signs;
      rest = rest * pow(within(signs, wanted)            ? Polynomial(1)
                        : within(negated(signs), wanted) ? Polynomial(-1)
                                                         : factor,
                        exponent);
    }
    // Of two demands that differ by a number, the stronger is enough.
    rest = (1 / abs(rest.terms().front().coefficient)) * rest;
    for (auto& [known, signs] : demands_) {
      if (const std::optional<Rational> excess = (rest - known).constant()) {
        signs = excess->is_zero() ? signs & wanted : excess->sign() < 0 ? wanted : signs;
        known = excess->sign() < 0 ? rest : known;
        return;
      }
    }
    demands_.emplace_back(rest, wanted);
  }

  // The point is a counterexample wherever it has a value and meets every fact. None of the
  // proposals before this needs to be right for that.
  std::optional<Expr> escape() {
    demands_.clear();
    for (const std::string& name : free_) {
      const auto form = solved_.find(name);
      if (form == solved_.end() || !form->second.coefficients.empty()) {
        return std::nullopt;
      }
      keep_sign(algebra_.ratio(form->second.constant).below);
    }
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      const Ratio value = algebra_.ratio(reduced(forms_[i]).constant);
      if (!overlap(facts_[i].signs, value.above.is_zero() ? Signs::zero : Signs::positive)) {
        return std::nullopt;
      }
      if (!value.above.is_zero()) {
        demand(Polynomial(keep_sign(value.below)) * value.above, facts_[i].signs);
      }
    }
    std::vector<Expr> escapes = gaps_;
    for (const auto& [polynomial, signs] : demands_) {
      escapes.push_back(truth_of(denied({algebra_.expr(polynomial), signs})));
    }
    std::erase(escapes, Expr(0));
    return any_of(escapes);
  }

  const Failure& failure_;
  const Sides& ranges_;
  Budget& budget_;
  std::vector<PlainFact> facts_;
  std::map<std::string, Rational> values_;
  Names free_;
  /// For each fact, with the other variables held: its form, and where it has no value.
  std::vector<Affine> forms_;
  std::vector<Expr> gaps_;
  Algebra algebra_;
  std::map<std::string, Affine> solved_;
  /// The signs that polynomials in the unknowns must have for the point to be a counterexample.
  std::vector<std::pair<Polynomial, Signs>> demands_;
};

}  // namespace

std::vector<Expr> vertex_cuts(const Failure& failure, const Sides& ranges, Budget& budget) try {
  const std::vector<Expr> parts = expressions_in(failure.claim);
  if (std::ranges::any_of(parts, [](const Expr& part) { return part.binder_depth() > 0; })) {
    return {};
  }
  return VertexCut(failure, ranges, budget).result();
} catch (const TooLarge&) {
  return {};
}

}  // namespace proviso::optimize
