#include "prove/linear/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <type_traits>
#include <utility>

#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// In doubles, a value this small counts as 0.
constexpr double negligible = 1e-7;
/// The violation of a fact that has no value.
constexpr double hopeless = 1e30;
/// The lemma that rounds a sum of integers goes through Algebra, which has few generators.
constexpr std::size_t max_rounded_terms = 16;

int rough_sign(double value) { return value > negligible ? 1 : value < -negligible ? -1 : 0; }
int rough_sign(const Rational& value) { return value.sign(); }
double as_double(double value) { return value; }
double as_double(const Rational& value) { return value.approximate(); }
Rational as_rational(double value) {
  return Rational::from_double(std::isfinite(value) ? value : 0);
}
const Rational& as_rational(const Rational& value) { return value; }
double round_down(double value) { return std::floor(value + negligible); }
Rational round_down(const Rational& value) { return floor(value); }

template <typename Number>
class Diagnosis {
 public:
  Diagnosis(System& system, const Assumed& assumed, const std::vector<Number>& point)
      : system_(system), assumed_(assumed), point_(point) {}

  std::optional<Flaw> flaw() {
    std::optional<Flaw> worst;
    double most = 0;
    for (const Id id : assumed_.givens) {
      const Given& given = system_[id];
      if (given.source.source != Linear::Source::fact || !given.factors.empty() ||
          (given.has_cases ? assumed_.split_givens.contains(id) : given.is_linear)) {
        continue;
      }
      double urgency = violation(id);
      if (urgency == 0) {
        continue;
      }
      std::optional<Flaw> found = given.has_cases ? Flaw{.given = id} : cause_of(id);
      // The most violated first; but a single case costs nothing to open.
      urgency *= given.has_cases && system_.cases(id).size() == 1 ? hopeless : 1;
      if (found && (!worst || std::pair(!is_nonlinear(*found), urgency) >
                                  std::pair(!is_nonlinear(*worst), most))) {
        worst = std::move(found);
        most = urgency;
      }
    }
    if (!worst || is_nonlinear(*worst) || worst->kind == Flaw::Kind::fraction) {
      std::optional<Flaw> fraction = fractional();
      return fraction ? fraction : worst;
    }
    worst->order =
        by_nearness(worst->kind == Flaw::Kind::pieces ? system_.pieces(worst->column).cases
                                                      : system_.cases(worst->given));
    return worst;
  }

 private:
  using Value = std::optional<Number>;

  static bool is_nonlinear(const Flaw& flaw) { return flaw.kind == Flaw::Kind::nonlinear; }

  [[nodiscard]] const Affine<Number>& form(Id id) const {
    if constexpr (std::is_same_v<Number, double>) {
      return system_[id].rough_form;
    } else {
      return system_[id].form;
    }
  }

  [[nodiscard]] Number relaxed_column(int column) const {
    return column < std::ssize(point_) ? point_[column] : Number{};
  }

  [[nodiscard]] Number relaxed(Id id) const {
    Number sum = form(id).constant;
    for (const auto& [column, coefficient] : form(id).entries) {
      sum += coefficient * relaxed_column(column);
    }
    return sum;
  }

  /// With each column at the value that the variables give it.
  Value actual(Id id) {
    if (system_[id].is_linear) {
      return relaxed(id);
    }
    Number sum = form(id).constant;
    for (const auto& [column, coefficient] : form(id).entries) {
      const Value& value = actual_column(column);
      if (!value) {
        return std::nullopt;
      }
      sum += coefficient * *value;
    }
    return sum;
  }

  const Value& actual_column(int column) {
    if (const auto known = values_.find(column); known != values_.end()) {
      return known->second;
    }
    Value value = compute(column);
    return values_[column] = std::move(value);
  }

  Value compute(int index) {
    const Column& column = system_.column(index);
    if (column.kind == Column::Kind::corner || column.kind == Column::Kind::choice) {
      return actual(system_.pieces(index).values[true_piece(index)]);
    }
    if (column.kind == Column::Kind::rounding) {
      const Value operand = actual(system_.term(column.atom.operand()));
      const bool down = column.atom.function().rounding == Function::Rounding::down;
      return !operand ? operand : down ? round_down(*operand) : -round_down(-*operand);
    }
    if (column.kind == Column::Kind::product) {
      Value result = Number{1};
      for (const int atom : column.monomial) {
        const Value& factor = actual_column(system_.column_of(Monomial{atom}));
        result = result && factor ? Value(*result * *factor) : std::nullopt;
      }
      return result;
    }
    return column.kind == Column::Kind::function ? evaluated(column.atom) : relaxed_column(index);
  }

  /// Exact only if the value is a plain rational.
  Value evaluated(const Expr& atom) {
    Substitution values;
    for (const std::string& name : atom.variables()) {
      const Expr variable = Expr::variable(name);
      values.emplace_back(variable, as_rational(relaxed_column(system_.column_of(variable))));
    }
    const Expr there = substitute(atom, values);
    std::optional<Rational> value =
        there.is_number() ? std::optional(there.number()) : std::nullopt;
    if (!value) {
      const Enclosure around = enclose(there, 2 * default_precision);
      value = around.defined == Defined::everywhere ? around.value.lower() : std::nullopt;
    }
    if constexpr (std::is_same_v<Number, double>) {
      return value ? Value(value->approximate()) : std::nullopt;
    } else {
      return value;
    }
  }

  std::size_t true_piece(int column) {
    const Ids& first = system_.pieces(column).cases[0];
    const auto is_true = [&](Id id) { return violation(id) == 0; };
    return std::all_of(first.begin(), first.end() - 1, is_true) ? 0 : 1;
  }

  /// 0 if it is true, and otherwise about how far it is from that.
  double violation(Id id) {
    if (id < std::ssize(violations_) && violations_[id] >= 0) {
      return violations_[id];
    }
    double amount = hopeless;
    if (system_[id].is_formula) {
      for (const Ids& one : system_.cases(id)) {
        amount = amount == 0 ? 0 : std::min(amount, violation(one));
      }
    } else if (const Value value = actual(id)) {
      const bool is_true = within(signs_of(rough_sign(*value)), system_[id].fact.signs);
      amount = is_true ? 0 : std::clamp(std::abs(as_double(*value)), 1 / hopeless, hopeless);
    }
    violations_.resize(system_.size(), -1);
    return violations_[id] = amount;
  }

  double violation(const Ids& ids) {
    double total = 0;
    for (const Id id : ids) {
      total += violation(id);
    }
    return total;
  }

  std::vector<std::size_t> by_nearness(const std::vector<Ids>& cases) {
    std::vector<std::size_t> order(cases.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return violation(cases[i]); });
    return order;
  }

  std::optional<Flaw> cause_of(Id id) {
    const Value value = actual(id);
    std::optional<Flaw> found = Flaw{Flaw::Kind::nonlinear};
    if (value) {
      found = excess_in(id, rough_sign(relaxed(id) - *value));
    }
    if (found) {
      found->given = id;
    }
    return found;
  }

  /// Why the linear program has the term above its value, or for a negative `direction` below.
  std::optional<Flaw> excess_in(Id id, int direction) {
    std::vector<std::pair<double, Entry<int>>> suspects;
    for (const auto& [column, coefficient] : form(id).entries) {
      const Value& value = actual_column(column);
      const Number excess = value ? relaxed_column(column) - *value : Number{};
      if (direction != 0 && rough_sign(coefficient * excess) == direction) {
        suspects.push_back(
            {-std::abs(as_double(coefficient * excess)), {column, excess > Number{} ? 1 : -1}});
      }
    }
    std::ranges::stable_sort(suspects, {}, [](const auto& suspect) { return suspect.first; });
    std::optional<Flaw> last_resort;
    for (const auto& suspect : suspects) {
      std::optional<Flaw> found = excess_at(suspect.second.column, suspect.second.value);
      if (found && !is_nonlinear(*found)) {
        return found;
      }
      last_resort = last_resort ? last_resort : found;
    }
    return last_resort;
  }

  std::optional<Flaw> excess_at(int index, int direction) {
    const Column& column = system_.column(index);
    if (column.kind == Column::Kind::rounding) {
      std::optional<Flaw> own = fraction_of(column.atom, relaxed_column(index));
      return own ? own : excess_in(system_.term(column.atom.operand()), direction);
    }
    if (column.kind != Column::Kind::corner && column.kind != Column::Kind::choice) {
      for (const int atom : column.kind == Column::Kind::product ? column.monomial : Monomial{}) {
        const int factor = system_.column_of(Monomial{atom});
        const Value& value = actual_column(factor);
        const int excess = value ? rough_sign(relaxed_column(factor) - *value) : 0;
        std::optional<Flaw> inner = excess != 0 ? excess_at(factor, excess) : std::nullopt;
        if (inner && !is_nonlinear(*inner)) {
          return inner;
        }
      }
      return Flaw{.kind = Flaw::Kind::nonlinear, .column = index};
    }
    const PieceIds& pieces = system_.pieces(index);
    const bool is_corner = column.kind == Column::Kind::corner;
    const std::size_t piece =
        is_corner ? (rough_sign(relaxed(pieces.cases[0][0])) >= 0 ? 0 : 1) : true_piece(index);
    if (!assumed_.split_columns.contains(index) &&
        (!is_corner ||
         rough_sign(relaxed_column(index) - relaxed(pieces.values[piece])) == direction)) {
      return Flaw{.kind = Flaw::Kind::pieces, .column = index};
    }
    std::optional<Flaw> inner = excess_in(pieces.values[piece], direction);
    return inner || !is_corner ? inner : excess_in(pieces.values[1 - piece], direction);
  }

  static std::optional<Flaw> fraction_of(const Expr& whole, const Number& value) {
    const Number below = round_down(value);
    if (rough_sign(value - below) <= 0) {
      return std::nullopt;
    }
    return Flaw{.kind = Flaw::Kind::fraction, .whole = whole, .below = as_rational(below)};
  }

  /// The inequality as a sum of integers without a common factor, if one step rounds it past the
  /// solution (Chvátal, 1973). Branching on single variables might never end there.
  std::optional<Flaw> rounded(Id id) {
    const Given& given = system_[id];
    const auto& entries = given.form.entries;
    const auto is_whole = [&](const auto& entry) {
      return system_.column(entry.column).is_integer;
    };
    if (given.has_cases || given.fact.signs == Signs::any || entries.size() < 2 ||
        entries.size() > max_rounded_terms || !std::ranges::all_of(entries, is_whole)) {
      return std::nullopt;
    }
    Rational unit;
    for (const auto& entry : entries) {
      unit = gcd(unit, entry.value);
    }
    Rational value;
    std::vector<Expr> terms;
    for (const auto& [column, coefficient] : entries) {
      value += coefficient / unit * as_rational(relaxed_column(column));
      terms.push_back(coefficient / unit * system_.column(column).atom);
    }
    const Rational below =
        floor(value + as_rational(std::is_same_v<Number, double> ? negligible : 0));
    const auto is_allowed = [&](const Rational& whole) {
      return within(signs_of((whole * unit + given.form.constant).sign()), given.fact.signs);
    };
    const bool is_between = std::is_same_v<Number, double>
                                ? rough_sign((value - below).approximate()) > 0
                                : value != below;
    if (!is_between || (is_allowed(below) && is_allowed(below + 1))) {
      return std::nullopt;
    }
    return Flaw{.kind = Flaw::Kind::fraction, .given = id, .whole = sum(terms), .below = below};
  }

  std::optional<Flaw> fractional() {
    std::optional<Flaw> found;
    double most = -1;
    bool any_fraction = false;
    for (int index = 0; index < std::ssize(point_); ++index) {
      const Column& column = system_.column(index);
      std::optional<Flaw> own =
          column.is_integer ? fraction_of(column.atom, point_[index]) : std::nullopt;
      if (!own) {
        continue;
      }
      any_fraction = true;
      const double part = as_double(point_[index] - round_down(point_[index]));
      if (column.kind == Column::Kind::variable && std::min(part, 1 - part) > most) {
        most = std::min(part, 1 - part);
        found = std::move(own);
      }
    }
    for (const Id id : any_fraction ? assumed_.givens : Ids{}) {
      if (std::optional<Flaw> cut = rounded(id)) {
        return cut;
      }
    }
    return found;
  }

  System& system_;
  const Assumed& assumed_;
  const std::vector<Number>& point_;
  std::map<int, Value> values_;
  /// Negative where not yet known.
  std::vector<double> violations_;
};

}  // namespace

template <typename Number>
std::optional<Flaw> flaw_at(System& system, const Assumed& assumed,
                            const std::vector<Number>& point) {
  return Diagnosis<Number>(system, assumed, point).flaw();
}

template std::optional<Flaw> flaw_at(System&, const Assumed&, const std::vector<double>&);
template std::optional<Flaw> flaw_at(System&, const Assumed&, const std::vector<Rational>&);

}  // namespace proviso::proof::arithmetic
