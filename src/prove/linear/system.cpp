#include "prove/linear/system.hpp"

#include <algorithm>
#include <utility>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "kernel/kernel.hpp"
#include "numeric/linear/solver.hpp"

namespace proviso::proof::arithmetic {
namespace {

Column::Kind kind_of_atom(const Expr& atom) {
  using Kind = Column::Kind;
  return atom.op() == Op::variable ? Kind::variable
         : atom.op() == Op::choice ? Kind::choice
         : has_corner(atom)        ? Kind::corner
         : is_rounding(atom)       ? Kind::rounding
                                   : Kind::function;
}

}  // namespace

double rough_value_of(const Given& given, const std::vector<double>& point) {
  double value = given.rough_form.constant;
  for (const auto& [column, coefficient] : given.rough_form.entries) {
    value += column < std::ssize(point) ? coefficient * point[column] : 0;
  }
  return value;
}

System::System(const Box& box) : columns_(1) {
  for (const Side& side : box) {
    columns_[column_of(Expr::variable(side.name))].is_integer = side.range.integer;
  }
}

int System::column_of(const Monomial& monomial) {
  if (const std::optional<int> known = find_column(monomial)) {
    return *known;
  }
  Column column{Column::Kind::product, monomial};
  if (monomial.size() == 1) {
    column.atom = expander_.atom(monomial[0]);
    column.kind = kind_of_atom(column.atom);
    column.is_integer = column.kind == Column::Kind::rounding;
  } else {
    for (const int atom : monomial) {
      column_of(Monomial{atom});
    }
  }
  columns_.push_back(std::move(column));
  return by_monomial_[monomial] = columns() - 1;
}

std::optional<int> System::find_column(const Monomial& monomial) const {
  const auto known = by_monomial_.find(monomial);
  return known == by_monomial_.end() ? std::nullopt : std::optional(known->second);
}

Affine<Rational> System::form_of(const SparsePolynomial& polynomial) {
  Affine<Rational> form;
  for (const auto& [monomial, coefficient] : polynomial) {
    if (monomial.empty()) {
      form.constant = coefficient;
    } else {
      form.entries.push_back({column_of(monomial), coefficient});
    }
  }
  return form;
}

SparsePolynomial System::polynomial_of(Id id) const {
  const Affine<Rational>& form = givens_[id].form;
  SparsePolynomial polynomial;
  add_multiple(polynomial, form.constant, {{Monomial{}, 1}});
  for (const auto& [column, value] : form.entries) {
    polynomial.emplace(columns_[column].monomial, value);
  }
  return polynomial;
}

Id System::add(Given given, const SparsePolynomial& polynomial) {
  given.form = form_of(polynomial);
  given.rough_form = {linear::approximate(given.form.entries), given.form.constant.approximate()};
  given.is_linear = std::ranges::all_of(given.form.entries, [&](const auto& entry) {
    return columns_[entry.column].kind == Column::Kind::variable;
  });
  givens_.push_back(std::move(given));
  return size() - 1;
}

Id System::cited(const Fact& fact, const Linear::Factor& source, const Ids& rests_on) {
  for (const Id id : by_expr_[fact.expr]) {
    if (givens_[id].fact == fact && givens_[id].source == source &&
        givens_[id].rests_on == rests_on) {
      return id;
    }
  }
  Given given{fact, source, rests_on};
  // A quantifier would be its own only case, so it counts as an unknown.
  const std::optional<Expr> formula = formula_in(fact);
  given.is_formula = formula && !(formula->op() == Op::binder && *formula == fact.expr);
  given.has_cases = given.is_formula || fact.signs == Signs::nonzero;
  const Id id = given.is_formula ? add(given, {}) : add(given, expander_.expand(fact.expr));
  by_expr_[fact.expr].push_back(id);
  return id;
}

Id System::fact(const Fact& fact) { return cited(fact, {}); }

Ids System::ends(const Side& side) {
  const Expr variable = Expr::variable(side.name);
  Ids ids;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const std::optional<Rational>& end = side.range.end(edge)) {
      const auto source =
          edge == Edge::lower ? Linear::Source::lower_end : Linear::Source::upper_end;
      ids.push_back(cited({distance(edge, variable, *end), inside(side.range.is_open(edge))},
                          {source, 0, variable}));
    }
  }
  return ids;
}

Id System::part(const Fact& fact, const Box& box) {
  Ids rests_on;
  for (const Side& side : box) {
    for (const Id end : fact.expr.mentions(side.name) ? ends(side) : Ids{}) {
      rests_on.push_back(end);
    }
  }
  return cited(fact, {Linear::Source::part}, rests_on);
}

Id System::product(Id a, Id b) {
  Ids factors;
  for (const Id id : {a, b}) {
    const Ids& own = givens_[id].factors.empty() ? Ids{id} : givens_[id].factors;
    factors.insert(factors.end(), own.begin(), own.end());
  }
  std::ranges::sort(factors);
  if (const auto known = products_.find(factors); known != products_.end()) {
    return known->second;
  }
  const Signs signs = product_signs(givens_[a].fact.signs, givens_[b].fact.signs);
  const Id id = add({.fact = {0, signs}, .factors = factors},
                    expander_.times(polynomial_of(a), polynomial_of(b)));
  return products_[factors] = id;
}

std::vector<Ids> System::facts(const CaseList& cases) {
  std::vector<Ids> all(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    for (const Fact& one : cases[i]) {
      all[i].push_back(fact(one));
    }
  }
  return all;
}

const std::vector<Ids>& System::cases(Id id) {
  if (const auto known = cases_.find(id); known != cases_.end()) {
    return known->second;
  }
  return cases_.emplace(id, facts(cases_of(givens_[id].fact))).first->second;
}

const PieceIds& System::pieces(int column) {
  if (const auto known = pieces_.find(column); known != pieces_.end()) {
    return known->second;
  }
  const Expr& atom = columns_[column].atom;
  const Branches branches =
      has_corner(atom) ? branches_of(atom) : Branches{{}, atom.parts()[1], atom.parts()[2]};
  PieceIds pieces{facts(pieces_of(atom)), {term(branches.above), term(branches.below)}};
  return pieces_.emplace(column, std::move(pieces)).first->second;
}

const Ids& System::laws(int column) {
  if (const auto known = laws_.find(column); known != laws_.end()) {
    return known->second;
  }
  const Expr& atom = columns_[column].atom;
  Ids laws;
  for (const Fact& law : inequalities_of(atom)) {
    laws.push_back(cited(law, {Linear::Source::law, laws.size(), atom}));
  }
  return laws_.emplace(column, std::move(laws)).first->second;
}

}  // namespace proviso::proof::arithmetic
