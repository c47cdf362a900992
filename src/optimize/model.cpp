#include "optimize/model.hpp"

#include <algorithm>
#include <numeric>

#include "expr/function.hpp"

namespace proviso::optimize {
namespace {

constexpr std::size_t max_pieces = 64;
constexpr int max_piece_steps = 2000;

/// No name of the language has a space.
const char* const level_name = "the level";

/// Expressions whose least is `expr`, or its negative if `negate` is set. Together they have a
/// value exactly where `expr` has one.
std::vector<Expr> pieces_of(const Expr& expr, bool negate, int& steps_left) {
  std::vector<Expr> whole{negate ? -expr : expr};
  if (expr.is_constant() || expr.operands().empty() || --steps_left < 0) {
    return whole;
  }
  const Op op = expr.op();
  const Expr& a = expr.operands().front();
  const Expr& b = expr.operands().back();
  std::vector<Expr> pieces;
  if (op == Op::neg) {
    pieces = pieces_of(a, !negate, steps_left);
  } else if (expr.calls(negate ? fn::max : fn::min) || (expr.calls(fn::abs) && negate)) {
    pieces = pieces_of(a, negate, steps_left);
    const std::vector<Expr> more = pieces_of(b, negate && !expr.calls(fn::abs), steps_left);
    pieces.insert(pieces.end(), more.begin(), more.end());
  } else if (op == Op::add || op == Op::sub) {
    const std::vector<Expr> firsts = pieces_of(a, negate, steps_left);
    const std::vector<Expr> lasts = pieces_of(b, negate != (op == Op::sub), steps_left);
    const std::size_t count = firsts.size() * lasts.size();
    for (std::size_t i = 0; i < count && count > 1 && count <= max_pieces; ++i) {
      pieces.push_back(firsts[i / lasts.size()] + lasts[i % lasts.size()]);
    }
  } else if ((op == Op::mul && a.is_number()) ||
             ((op == Op::mul || op == Op::div) && b.is_number() && !b.number().is_zero())) {
    const Rational factor = a.is_number()   ? a.number()
                            : op == Op::mul ? b.number()
                                            : 1 / b.number();
    pieces = pieces_of(a.is_number() ? b : a, negate != (factor.sign() < 0), steps_left);
    for (Expr& piece : pieces) {
      piece = Expr(abs(factor)) * piece;
    }
  }
  return pieces.size() > 1 && pieces.size() <= max_pieces ? pieces : whole;
}

void add_rows(std::vector<Model::Row>& rows, const Fact& fact, std::optional<std::size_t> index) {
  const bool below = within(fact.signs, Signs::nonpositive);
  if (below == within(fact.signs, Signs::nonnegative)) {
    rows.push_back({fact, 0, {}, index});
    return;
  }
  int steps_left = max_piece_steps;
  for (const Expr& piece : pieces_of(fact.expr, below, steps_left)) {
    rows.push_back({{piece, below ? negated(fact.signs) : fact.signs}, 0, {}, index});
  }
}

std::vector<Model::Row> rows_of(const Problem& problem) {
  std::vector<Model::Row> rows;
  for (std::size_t i = 0; i < problem.constraints.size(); ++i) {
    add_rows(rows, problem.constraints[i].fact, i);
  }
  add_rows(rows, {Expr::variable(level_name) - problem.objective, Signs::nonnegative}, {});
  return rows;
}

Tape tape_for(const Problem& problem, const std::vector<Model::Row>& rows) {
  std::vector<Expr> roots{problem.objective};
  for (const Model::Row& row : rows) {
    roots.push_back(row.fact.expr);
  }
  for (const Constraint& constraint : problem.constraints) {
    for (const Fact& guard : constraint.guards) {
      roots.push_back(guard.expr);
    }
  }
  std::vector<Unknown> sides = problem.unknowns;
  sides.push_back({level_name});
  return {roots, sides, problem.bits};
}

}  // namespace

Fact fact_of(const Comparison& comparison) { return {comparison.margin(), comparison.wanted()}; }

Model::Model(Problem problem)
    : problem_(std::move(problem)), rows_(rows_of(problem_)), tape_(tape_for(problem_, rows_)) {
  for (Row& row : rows_) {
    row.place = tape_.place_of(row.fact.expr);
    if (row.constraint) {
      for (const Fact& guard : problem_.constraints[*row.constraint].guards) {
        row.guards.emplace_back(tape_.place_of(guard.expr), guard.signs);
      }
    }
  }
  const std::size_t objective = tape_.place_of(problem_.objective);
  objective_plan_ = tape_.plan({&objective, 1});
}

Model::Rows Model::all_rows() const {
  Rows rows(rows_.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

Model::Rows Model::constraint_rows() const {
  Rows rows = all_rows();
  std::erase_if(rows, [&](std::size_t row) { return !rows_[row].constraint; });
  return rows;
}

Tape::Plan Model::plan(const Rows& rows) const {
  std::vector<std::size_t> places;
  for (const std::size_t row : rows) {
    places.push_back(rows_[row].place);
    for (const auto& guard : rows_[row].guards) {
      places.push_back(guard.first);
    }
  }
  return tape_.plan(places);
}

bool Model::is_true(std::size_t place, Signs signs) const {
  const Enclosure& range = tape_.range(place);
  return range.defined == Defined::everywhere && within(range.signs, signs);
}

bool Model::is_in_force(const Row& row) const {
  return std::all_of(row.guards.begin(), row.guards.end(),
                     [&](const auto& guard) { return is_true(guard.first, guard.second); });
}

bool Model::is_waived(const Row& row) const {
  return std::any_of(row.guards.begin(), row.guards.end(), [&](const auto& guard) {
    const Enclosure& range = tape_.range(guard.first);
    return range.defined == Defined::nowhere || !overlap(range.signs, guard.second);
  });
}

bool Model::is_met(const Row& row) const {
  return is_true(row.place, row.fact.signs) || is_waived(row);
}

Enclosure Model::objective_on(Box box) {
  box.resize(size() + 1, Interval(bits()));
  tape_.enclose(box, objective_plan_);
  return tape_.range(tape_.place_of(problem_.objective));
}

std::vector<double> Model::objective_gradient(const Guess& at) {
  objective_on(box_at(at, bits()));
  tape_.differentiate(objective_plan_);
  const LinearForm form = tape_.form(tape_.place_of(problem_.objective));
  std::vector<double> gradient(size());
  std::transform(form.slopes.begin(), form.slopes.end() - 1, gradient.begin(), middle_of);
  return gradient;
}

Substitution substitution_for(const std::vector<Unknown>& unknowns, std::span<const Expr> values) {
  Substitution substitution;
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    substitution.emplace_back(Expr::variable(unknowns[j].name), values[j]);
  }
  return substitution;
}

}  // namespace proviso::optimize
