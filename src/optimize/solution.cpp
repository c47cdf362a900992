#include "optimize/solution.hpp"

#include <algorithm>

#include "expr/algebra.hpp"
#include "expr/constant.hpp"
#include "optimize/existence.hpp"
#include "prove/search/symbolic.hpp"
#include "support/error.hpp"

namespace proviso::optimize {
namespace {

/// The work that a symbolic step is charged for each operation in its expression.
constexpr std::int64_t symbolic_cost = 200;

void charge_for(Model& model, const Expr& expr) {
  model.add_work(symbolic_cost * std::ssize(subexpressions(expr)));
}

/// The rows that intervals do not show to be met on all of `box`.
Model::Rows rows_in_doubt(Model& model, Sides box) {
  box.emplace_back(model.bits());
  Model::Rows rows = model.constraint_rows();
  model.enclose(box, model.plan(rows));
  std::erase_if(rows, [&](std::size_t row) { return model.is_met(model.rows()[row]); });
  return rows;
}

bool holds_exactly(Model& model, const Fact& fact, const Substitution& point) {
  const Expr value = substitute(fact.expr, point);
  const Signs signs = sign_of(value, 8 * model.bits());
  if (!value.is_number()) {
    charge_for(model, value);
  }
  if (is_known(signs) || signs == Signs::none) {
    return signs != Signs::none && within(signs, fact.signs);
  }
  return overlap(fact.signs, Signs::zero) &&
         enclose(value, model.bits()).defined == Defined::everywhere && Algebra().equal(value, 0);
}

std::optional<Solution> solution_of(Model& model, Point point) {
  Sides box;
  Guess near;
  for (const Coordinate& coordinate : point) {
    box.push_back(coordinate.enclosure);
    const bool is_rational = coordinate.exact && coordinate.exact->is_number();
    near.push_back(is_rational ? coordinate.exact->number() : centre_of(coordinate.enclosure));
  }
  const Enclosure objective = model.objective_on(box);
  const auto value = handy_upper(objective.value);
  if (objective.defined != Defined::everywhere || !value) {
    return std::nullopt;
  }
  return Solution{std::move(point), std::move(near), *value};
}

/// The root of `expr` in one unknown that agrees with `at`, to half the precision.
std::optional<Expr> matching_root(Model& model, const Expr& expr, const std::string& name,
                                  const Substitution& at) {
  charge_for(model, expr);
  const Expr wanted = substitute(Expr::variable(name), at);
  const Rational allowed = (abs(wanted.number()) + 1) * pow(Rational(2), -model.bits() / 4);
  for (const Expr& root : proof::closed_roots(expr, name)) {
    const Enclosure gap = enclose(substitute(root, at) - wanted, model.bits());
    if (gap.defined == Defined::everywhere &&
        Interval(-allowed, allowed, model.bits()).contains(gap.value)) {
      return root;
    }
  }
  return std::nullopt;
}

/// Solves the rows, as equations, for one free unknown after another.
std::vector<Expr> closed_forms(Model& model, const Model::Rows& rows, const Guess& near,
                               const std::vector<bool>& held) {
  const std::vector<Unknown>& unknowns = model.problem().unknowns;
  std::vector<Expr> forms(near.begin(), near.end());
  const Substitution at = substitution_for(unknowns, forms);
  for (std::size_t j = 0; j < forms.size(); ++j) {
    forms[j] = held[j] ? forms[j] : at[j].first;
  }
  for (const std::size_t row : rows) {
    const Expr equation =
        substitute(model.rows()[row].fact.expr, substitution_for(unknowns, forms));
    for (const std::string& name : equation.variables()) {
      if (const auto root = matching_root(model, equation, name, at)) {
        for (Expr& form : forms) {
          form = substitute(form, {{Expr::variable(name), *root}});
        }
        break;
      }
    }
  }
  for (Expr& form : forms) {
    form = substitute(form, at);
    const auto exact = form.is_number() ? std::nullopt : value_of(form, 17, 1024).exact;
    form = exact ? Expr(*exact) : form;
  }
  return forms;
}

std::optional<Solution> enclosed_solution(Model& model, const Guess& near,
                                          const std::vector<bool>& held) {
  const std::optional<Root> root = enclose_root(model, near, held);
  if (!root) {
    return std::nullopt;
  }
  const std::vector<Unknown>& unknowns = model.problem().unknowns;
  const Substitution at = substitution_for(unknowns, std::vector<Expr>(near.begin(), near.end()));
  for (const std::size_t index : rows_in_doubt(model, root->box)) {
    const Model::FactRow& row = model.rows()[index];
    const bool is_moved = std::ranges::any_of(model.unknowns_at(row.place),
                                              [&](std::size_t j) { return root->moved[j]; });
    if (is_moved ? !std::binary_search(root->rows.begin(), root->rows.end(), index)
                 : !holds_exactly(model, row.fact, at)) {
      return std::nullopt;
    }
  }
  Point point;
  for (std::size_t j = 0; j < near.size(); ++j) {
    const bool is_moved = root->moved[j];
    point.push_back(
        {unknowns[j].name, is_moved ? std::nullopt : std::optional<Expr>(near[j]), root->box[j]});
  }
  return solution_of(model, std::move(point));
}

std::optional<Solution> solution_beside(Model& model, const Guess& near, std::vector<bool> held,
                                        bool closed_first) try {
  if (auto solution = solution_at(model, {near.begin(), near.end()})) {
    return solution;
  }
  held.resize(near.size());
  for (std::size_t j = 0; j < near.size(); ++j) {
    held[j] = held[j] || model.problem().unknowns[j].integer;
  }
  std::optional<Solution> enclosed = enclosed_solution(model, near, held);
  if (enclosed && !closed_first) {
    return enclosed;
  }
  // A row may be met by a hair, and then missed once another is solved.
  Sides around = box_at(near, model.bits());
  const Rational hair = pow(Rational(2), -model.bits() / 2);
  for (std::size_t j = 0; j < near.size(); ++j) {
    const Rational radius = held[j] ? 0 : hair * abs(near[j]);
    around[j] = Interval(near[j] - radius, near[j] + radius, model.bits());
  }
  auto closed = solution_at(model, closed_forms(model, rows_in_doubt(model, around), near, held));
  return closed ? closed : enclosed;
} catch (const TooLarge&) {
  return std::nullopt;
}

}  // namespace

std::optional<Solution> solution_at(Model& model, const std::vector<Expr>& values) try {
  const std::vector<Unknown>& unknowns = model.problem().unknowns;
  Point point;
  Sides box;
  for (std::size_t j = 0; j < values.size(); ++j) {
    const Enclosure value = enclose(values[j], model.bits());
    if (value.defined != Defined::everywhere || (unknowns[j].integer && !value.integer)) {
      return std::nullopt;
    }
    box.push_back(value.value);
    point.push_back({unknowns[j].name, values[j], value.value});
  }
  const Model::Rows doubtful = rows_in_doubt(model, box);
  for (const std::size_t index : doubtful) {
    if (const Model::FactRow& row = model.rows()[index];
        !overlap(model.range(row.place).signs, row.fact.signs)) {
      return std::nullopt;
    }
  }
  const Substitution at = substitution_for(unknowns, values);
  for (const std::size_t index : doubtful) {
    if (!holds_exactly(model, model.rows()[index].fact, at)) {
      return std::nullopt;
    }
  }
  std::optional<Solution> solution = solution_of(model, std::move(point));
  const bool is_short = std::all_of(values.begin(), values.end(), [](const Expr& value) {
    return value.is_number() && value.number().bits() < 64;
  });
  if (const Expr value = is_short ? substitute(model.problem().objective, at) : Expr::pi();
      solution && value.is_number() && value.number().bits() <= model.bits()) {
    solution->value = value.number();
  }
  return solution;
} catch (const TooLarge&) {
  return std::nullopt;
}

std::optional<Solution> solution_near(Model& model, const Guess& near,
                                      const std::vector<bool>& held) {
  return solution_beside(model, near, held, true);
}

std::optional<Solution> any_solution_near(Model& model, const Guess& near) {
  return solution_beside(model, near, {}, false);
}

}  // namespace proviso::optimize
