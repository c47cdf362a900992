#pragma once

// A goal read as a linear system: each monomial in its atoms is one unknown.

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "kernel/linear.hpp"
#include "number/equations.hpp"

namespace proviso::proof::arithmetic {

/// The number of a Given.
using Id = int;
using Ids = std::vector<Id>;

template <typename Number>
struct Affine {
  std::vector<Entry<Number>> entries{};
  Number constant{};
};

/// Something that a proof may cite.
struct Given {
  Fact fact{};
  /// How rule Linear cites it, but for the index of a fact or a part.
  Linear::Factor source{};
  /// For a part: the ends of the box on which it is true, without any fact.
  Ids rests_on{};
  /// If not empty, it is the product of these, and `fact` has only its signs.
  Ids factors{};
  /// Whether it has cases (see cases_of), and so is no row of a linear program.
  bool has_cases = false;
  /// Over the columns. A formula has none.
  Affine<Rational> form{};
  Affine<double> rough_form{};
  bool is_formula = false;
  /// Whether its columns are all variables.
  bool is_linear = true;

  /// Whether it is true in some cases only.
  [[nodiscard]] bool is_assumed() const {
    return source.source != Linear::Source::law && source.source != Linear::Source::part;
  }
};

/// Its form at a solution in doubles. The columns that the solution lacks count as 0.
double rough_value_of(const Given& given, const std::vector<double>& point);

/// An unknown of the linear program. Column 0 is the room in the strict inequalities.
struct Column {
  enum class Kind { room, variable, corner, choice, rounding, function, product };
  Kind kind = Kind::room;
  Monomial monomial{};
  /// The atom, unless it is a product.
  Expr atom{};
  bool is_integer = false;
};

/// The cases of a corner or an `if`, and its value in each.
struct PieceIds {
  std::vector<Ids> cases;
  Ids values;
};

/// Only grows, and references into it stay valid. Any member may throw TooLarge.
class System {
 public:
  explicit System(const Box& box);

  [[nodiscard]] const Given& operator[](Id id) const { return givens_[id]; }
  [[nodiscard]] const Column& column(int index) const { return columns_[index]; }
  [[nodiscard]] int size() const { return static_cast<int>(givens_.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(columns_.size()); }
  Expander& expander() { return expander_; }

  Id fact(const Fact& fact);
  /// An expression, so that it can be evaluated.
  Id term(const Expr& expr) { return fact({expr}); }
  /// The finite ends of the range.
  Ids ends(const Side& side);
  /// A fact that is expected to be true throughout `box`. It is proved only if a proof cites it.
  Id part(const Fact& fact, const Box& box);
  Id product(Id a, Id b);

  int column_of(const Monomial& monomial);
  /// Requires an atom, such as a variable.
  int column_of(const Expr& atom) { return column_of(expander_.expand(atom).begin()->first); }
  /// Without making one.
  [[nodiscard]] std::optional<int> find_column(const Monomial& monomial) const;
  Affine<Rational> form_of(const SparsePolynomial& polynomial);
  [[nodiscard]] SparsePolynomial polynomial_of(Id id) const;

  const std::vector<Ids>& cases(Id id);
  const PieceIds& pieces(int column);
  const Ids& laws(int column);

 private:
  Id add(Given given, const SparsePolynomial& polynomial);
  Id cited(const Fact& fact, const Linear::Factor& source, const Ids& rests_on = {});
  std::vector<Ids> facts(const CaseList& cases);

  Expander expander_;
  std::deque<Given> givens_;
  std::deque<Column> columns_;
  std::unordered_map<Expr, Ids> by_expr_;
  std::map<Ids, Id> products_;
  std::map<Monomial, int> by_monomial_;
  std::map<Id, std::vector<Ids>> cases_;
  std::map<int, PieceIds> pieces_;
  std::map<int, Ids> laws_;
};

}  // namespace proviso::proof::arithmetic
