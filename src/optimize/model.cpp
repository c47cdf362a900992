#include "optimize/model.hpp"

#include <algorithm>
#include <numeric>

#include "expr/function.hpp"
#include "expr/grade.hpp"
#include "expr/logic.hpp"

namespace proviso::optimize {
namespace {

constexpr std::size_t max_pieces = 64;
constexpr int max_piece_steps = 2000;
/// Far more than a program with a row for each constraint needs, unless it cycles.
constexpr std::int64_t max_linear_work = 1'000'000;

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

void add_rows(std::vector<Model::FactRow>& rows, const Fact& fact,
              std::optional<std::size_t> index) {
  if (const std::optional<Expr> formula = formula_in(fact)) {
    for (const Fact& part : conjuncts_of(*formula)) {
      const std::optional<Grade> grade = grade_of(part);
      if (grade || !formula_in(part)) {
        add_rows(rows, grade ? grade->fact : part, index);
      }
      if (formula_in(part) && !(grade && grade->is_exact)) {
        rows.push_back({part, 0, {}, index, true});
      }
    }
    return;
  }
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

std::vector<Model::FactRow> rows_of(const Problem& problem) {
  std::vector<Model::FactRow> rows;
  for (std::size_t i = 0; i < problem.constraints.size(); ++i) {
    add_rows(rows, problem.constraints[i].fact, i);
  }
  add_rows(rows, {Expr::variable(level_name) - problem.objective, Signs::nonnegative}, {});
  return rows;
}

numeric::Contractor<Interval> contractor_for(const Problem& problem,
                                             const std::vector<Model::FactRow>& rows) {
  std::vector<Expr> roots{problem.objective};
  for (const Model::FactRow& row : rows) {
    roots.push_back(row.fact.expr);
  }
  for (const Constraint& constraint : problem.constraints) {
    for (const Fact& guard : constraint.guards) {
      roots.push_back(guard.expr);
    }
  }
  std::vector<std::string> names;
  std::vector<bool> integers;
  for (const Unknown& unknown : problem.unknowns) {
    names.push_back(unknown.name);
    integers.push_back(unknown.integer);
  }
  names.emplace_back(level_name);
  return {std::make_shared<const Tape>(roots, names), std::move(integers), problem.bits};
}

}  // namespace

Fact fact_of(const Comparison& comparison) { return {comparison.margin(), comparison.wanted()}; }

Model::Model(Problem problem)
    : problem_(std::move(problem)),
      rows_(rows_of(problem_)),
      ranges_(contractor_for(problem_, rows_)),
      slopes_(ranges_) {
  for (FactRow& row : rows_) {
    row.place = tape().place_of(row.fact.expr);
    if (row.constraint) {
      for (const Fact& guard : problem_.constraints[*row.constraint].guards) {
        row.guards.emplace_back(tape().place_of(guard.expr), guard.signs);
      }
    }
  }
  const std::size_t objective = tape().place_of(problem_.objective);
  objective_plan_ = tape().plan({&objective, 1});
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
  return tape().plan(places);
}

void Model::differentiate_at(const Guess& point, const Tape::Plan& plan) {
  Sides box = box_at(point, bits());
  box.resize(size() + 1, Interval(bits()));
  enclose(box, plan);
  differentiate(plan);
}

linear::Estimate Model::estimate(linear::Proposer& program, const linear::Basis* start) {
  Budget budget(max_linear_work);
  linear::Estimate estimate = program.estimate(budget, start);
  add_work(max_linear_work - budget.left());
  return estimate;
}

std::int64_t Model::work() const {
  return (own_work_ + ranges_.work() + slopes_.work()) * (1 + bits() / 400);
}

bool Model::is_true(std::size_t place, Signs signs) const {
  const Enclosure& range = ranges_.range(place);
  return range.defined == Defined::everywhere && within(range.signs, signs);
}

bool Model::is_in_force(const FactRow& row) const {
  return std::all_of(row.guards.begin(), row.guards.end(),
                     [&](const auto& guard) { return is_true(guard.first, guard.second); });
}

bool Model::is_waived(const FactRow& row) const {
  return std::any_of(row.guards.begin(), row.guards.end(), [&](const auto& guard) {
    const Enclosure& range = ranges_.range(guard.first);
    return range.defined == Defined::nowhere || !overlap(range.signs, guard.second);
  });
}

bool Model::is_met(const FactRow& row) const {
  return is_true(row.place, row.fact.signs) || is_waived(row);
}

Enclosure Model::objective_on(Sides box) {
  box.resize(size() + 1, Interval(bits()));
  enclose(box, objective_plan_);
  return ranges_.range(tape().place_of(problem_.objective));
}

std::vector<double> Model::objective_gradient(const Guess& at) {
  differentiate_at(at, objective_plan_);
  const Form form = slopes_.form(tape().place_of(problem_.objective));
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
