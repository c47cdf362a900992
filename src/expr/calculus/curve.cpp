// Taylor arithmetic on intervals (Moore, 1966). The series of a call is the integral of its
// derivative's, which its record gives, so no function needs a series of its own.

#include "expr/calculus/curve.hpp"

#include <algorithm>
#include <array>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::calculus {

class Curve::Arithmetic {
 public:
  virtual ~Arithmetic() = default;
  [[nodiscard]] virtual std::unique_ptr<Arithmetic> copy() const = 0;
  virtual Enclosure move_to(const Enclosure& piece, const Rational& step) = 0;
  virtual std::optional<Interval> coefficient(std::size_t k) = 0;
};

namespace {

// Each derivative of a binder is another binder, to be enclosed on each piece.
constexpr int max_binder_order = 7;

/// How the series of a node follows from those of some others.
struct Recipe {
  enum class Kind { none, product, chain, corner, integral };
  Kind kind = Kind::none;
  /// Two factors; the derivatives in the first and the last operand; a gap and two branches; or a
  /// derivative.
  std::vector<Expr> sources{};
};

Recipe recipe_of_power(const Expr& node) {
  const Expr& a = node.operand(0);
  const Expr& b = node.operand(1);
  if (b.is_number() && b.number().is_integer() && b.number() > 1 && b.number().bits() < 32) {
    const Rational half = floor(b.number() / 2);
    return {Recipe::Kind::product, {pow(a, half), pow(a, b.number() - half)}};
  }
  return {Recipe::Kind::chain, {b * node / a, node * log(a)}};
}

Recipe recipe_of(const Expr& node, const std::string& variable, int order) {
  if (node.op() == Op::mul) {
    return {Recipe::Kind::product, {node.operand(0), node.operand(1)}};
  }
  if (node.op() == Op::binder) {
    const auto slope = order < max_binder_order ? formal_derivative(node, variable) : std::nullopt;
    return slope ? Recipe{Recipe::Kind::integral, {*slope}} : Recipe{};
  }
  if (has_corner(node)) {
    const Branches corner = branches_of(node);
    return {Recipe::Kind::corner, {corner.gap, corner.above, corner.below}};
  }
  Recipe recipe;
  if (node.op() == Op::pow) {
    recipe = recipe_of_power(node);
  } else if (node.op() == Op::call && node.function().derivative != nullptr) {
    const Expr& a = node.operands().front();
    const Expr& b = node.operands().back();
    const auto slope = node.function().derivative;
    recipe = {Recipe::Kind::chain,
              {slope({node, a, b, Slope(1), Slope()}),
               node.operands().size() == 1 ? 0 : slope({node, a, b, Slope(), Slope(1)})}};
  }
  for (std::size_t i = 0; recipe.kind == Recipe::Kind::chain && i < node.operands().size(); ++i) {
    recipe.sources[i] = node.operand(i).mentions(variable) ? recipe.sources[i] : 0;
  }
  return recipe;
}

/// A function and all that its series needs, on a tape whose last variable moves.
struct SeriesLayout {
  Tape tape;
  std::size_t root = 0;
  std::vector<bool> moves;
  std::vector<Recipe::Kind> kinds;
  std::vector<std::vector<std::size_t>> sources;
};

std::shared_ptr<const SeriesLayout> laid_out_series(const Expr& function,
                                                    const std::vector<std::string>& names) {
  std::unordered_map<Expr, Recipe> recipes;
  std::vector<Expr> roots{function};
  std::vector orders{0};
  for (std::size_t i = 0; i < roots.size(); ++i) {
    for (const Expr& node : all_parts(Expr(roots[i]))) {
      if (node.mentions(names.back()) && !recipes.contains(node)) {
        const Recipe& recipe = recipes[node] = recipe_of(node, names.back(), orders[i]);
        roots.insert(roots.end(), recipe.sources.begin(), recipe.sources.end());
        orders.resize(roots.size(), orders[i] + (node.op() == Op::binder ? 1 : 0));
      }
    }
  }
  SeriesLayout layout{Tape(roots, names), 0, {}, {}, {}};
  layout.root = layout.tape.place_of(function);
  for (std::size_t place = 0; place < layout.tape.size(); ++place) {
    const Recipe& recipe = recipes[layout.tape[place].node];
    layout.moves.push_back(layout.tape[place].node.mentions(names.back()));
    layout.kinds.push_back(recipe.kind);
    std::vector<std::size_t>& places = layout.sources.emplace_back();
    for (const Expr& source : recipe.sources) {
      places.push_back(layout.tape.place_of(source));
    }
  }
  spend_on_binder(20 * static_cast<std::int64_t>(layout.tape.size()));
  return std::make_shared<const SeriesLayout>(std::move(layout));
}

template <typename Number>
class SeriesArithmetic final : public Curve::Arithmetic {
 public:
  SeriesArithmetic(const Expr& function, const std::string& variable, const Setting& setting)
      : setting_(setting),
        x_(setting.names.size()),
        layout_(laid_out_series(function, setting.with(variable, setting.unknown()).names)),
        values_(layout_->tape.size(), {Number(setting.bits)}),
        series_(values_.size()),
        has_ended_(values_.size()),
        step_(setting.bits) {
    // Not more finely than the checker would, as a constant may be a binder.
    const auto constants = enclosure_registers<Interval>(layout_->tape, setting.bits);
    for (std::size_t place = 0; place < layout_->tape.first_operation(); ++place) {
      values_[place] = converted<Number>(place < x_ ? setting.values[place] : constants[place]);
      series_[place] = {values_[place].value};
    }
  }

  [[nodiscard]] std::unique_ptr<Arithmetic> copy() const override {
    return std::make_unique<SeriesArithmetic>(*this);
  }

  Enclosure move_to(const Enclosure& piece, const Rational& step) override {
    for (std::size_t place = 0; place < values_.size(); ++place) {
      if (layout_->moves[place]) {
        series_[place].clear();
        has_ended_[place] = false;
      }
    }
    step_ = Number(step, setting_.bits);
    values_[x_] = converted<Number>(piece);
    series_[x_] = {values_[x_].value};
    const BasicEnclosure<Number>& found = value(layout_->root);
    settle_work();
    return converted<Interval>(found);
  }

  std::optional<Interval> coefficient(std::size_t k) override {
    const bool is_found = extend(layout_->root, k);
    settle_work();
    return is_found ? std::optional(as_interval(term(layout_->root, k))) : std::nullopt;
  }

 private:
  using Found = std::optional<Number>;

  void settle_work() {
    const std::int64_t size = setting_.bits / 256;
    spend_on_binder(8 + (std::is_same_v<Number, FastInterval>
                             ? operations_ / 8
                             : operations_ * (1 + size + size * size / 16)));
    operations_ = 0;
  }

  [[nodiscard]] Number number(std::size_t n) const {
    if constexpr (std::is_same_v<Number, FastInterval>) {
      return FastInterval::at(static_cast<double>(n));
    } else {
      return {n, setting_.bits};
    }
  }

  const BasicEnclosure<Number>& value(std::size_t place) {
    if (series_[place].empty()) {
      const Tape::Step& step = layout_->tape[place];
      for (const std::size_t part : {step.first, step.middle, step.last}) {
        if (part != place) {
          value(part);
        }
      }
      values_[place] = enclose_step(step, values_);
      series_[place].push_back(values_[place].value);
      operations_ += 2 * enclosure_cost(step.node);
    }
    return values_[place];
  }

  [[nodiscard]] const Number& term(std::size_t place, std::size_t k) const {
    return series_[place][k];
  }

  // Whether the place has a series up to the order k.
  bool extend(std::size_t place, std::size_t k) {
    if (value(place).defined != Defined::everywhere) {
      return false;
    }
    while (series_[place].size() <= k && !has_ended_[place]) {
      if (Found next = next_term(place, series_[place].size())) {
        series_[place].push_back(*std::move(next));
      } else {
        has_ended_[place] = true;
      }
    }
    return k < series_[place].size();
  }

  Found term_if_any(std::size_t place, std::size_t k) {
    return extend(place, k) ? Found(term(place, k)) : std::nullopt;
  }

  // The sum of a_j b_(k - j) from j = `from`, or of j a_j b_(k - j).
  Number convolution(std::size_t a, std::size_t b, std::size_t from, std::size_t k, bool weighted) {
    Number total = number(0);
    for (std::size_t j = from; j <= k; ++j) {
      if (term(a, j).signs() != Signs::zero && term(b, k - j).signs() != Signs::zero) {
        const Number product = term(a, j) * term(b, k - j);
        total = total + (weighted ? number(j) * product : product);
        operations_ += 2;
      }
    }
    return total;
  }

  Found by_chain_rule(std::size_t place, std::size_t k) {
    const Tape::Step& step = layout_->tape[place];
    const bool is_continuous = step.node.op() == Op::pow ? !layout_->moves[step.last]
                                                         : step.node.function().continuity !=
                                                               Function::Continuity::unknown;
    Number total = number(0);
    for (std::size_t i = 0; i < step.node.operands().size(); ++i) {
      const std::size_t operand = i == 0 ? step.first : step.last;
      const std::size_t partial = layout_->sources[place][i];
      if (!extend(partial, k - 1)) {
        return k == 1 && is_continuous ? Found(Number::whole(setting_.bits)) : std::nullopt;
      }
      total = total + convolution(operand, partial, 1, k, true);
    }
    return total / number(k);
  }

  Found by_branches(std::size_t place, std::size_t k) {
    const std::vector<std::size_t>& sources = layout_->sources[place];
    const bool is_point = values_[x_].value.is_point();
    const Signs side = value(sources[0]).signs & (is_point ? Signs::any : Signs::nonzero);
    if (within(side, Signs::positive) || side == Signs::negative) {
      return term_if_any(sources[side == Signs::negative ? 2 : 1], k);
    }
    return (k == 1 || is_point) && extend(sources[1], k) && extend(sources[2], k)
               ? Found(hull(term(sources[1], k), term(sources[2], k)))
               : std::nullopt;
  }

  Found of_binder(std::size_t place, std::size_t k) {
    if (layout_->kinds[place] == Recipe::Kind::integral) {
      const Found slope = term_if_any(layout_->sources[place][0], k - 1);
      return slope ? Found(*slope * step_ / number(k)) : slope;
    }
    const std::string& name = layout_->tape[x_].node.name();
    const std::optional<Interval> slope =
        k == 1 ? slope_of_extremum(layout_->tape[place].node, name, setting_,
                                   converted<Interval>(values_[x_]))
               : std::nullopt;
    return slope ? Found(Number(*slope) * step_) : std::nullopt;
  }

  Found next_term(std::size_t place, std::size_t k) {
    ++operations_;
    const Tape::Step& step = layout_->tape[place];
    const Op op = step.node.op();
    if (place == x_ || !layout_->moves[place]) {
      return place == x_ && k == 1 ? step_ : number(0);
    }
    if (op == Op::binder) {
      return of_binder(place, k);
    }
    if (op == Op::choice) {
      const Signs test = value(step.first).signs;
      return is_known(test) ? term_if_any(test == Signs::zero ? step.last : step.middle, k)
                            : std::nullopt;
    }
    const Recipe::Kind kind = layout_->kinds[place];
    if (kind == Recipe::Kind::none && !is_field_operation(op)) {
      return values_[place].value.is_point() ? Found(number(0)) : std::nullopt;
    }
    if (kind == Recipe::Kind::corner) {
      return by_branches(place, k);
    }
    const std::size_t a = kind == Recipe::Kind::product ? layout_->sources[place][0] : step.first;
    const std::size_t b = kind == Recipe::Kind::product ? layout_->sources[place][1] : step.last;
    if (!extend(a, k) || !extend(b, k)) {
      return std::nullopt;
    }
    switch (op) {
      case Op::neg: return -term(a, k);
      case Op::add: return term(a, k) + term(b, k);
      case Op::sub: return term(a, k) - term(b, k);
      case Op::div: return (term(a, k) - convolution(b, place, 1, k, false)) / term(b, 0);
      default:
        return kind == Recipe::Kind::product ? convolution(a, b, 0, k, false)
                                             : by_chain_rule(place, k);
    }
  }

  Setting setting_;
  std::size_t x_;
  std::shared_ptr<const SeriesLayout> layout_;
  std::vector<BasicEnclosure<Number>> values_;
  /// For each place, the terms found so far; none until it is enclosed.
  std::vector<std::vector<Number>> series_;
  std::vector<bool> has_ended_;
  Number step_;
  std::int64_t operations_ = 0;
};

}  // namespace

Curve::Curve(const Expr& function, const std::string& variable, const Setting& setting,
             Precision doubles_up_to) {
  if (setting.bits <= doubles_up_to) {
    arithmetic_ = std::make_unique<SeriesArithmetic<FastInterval>>(function, variable, setting);
  } else {
    arithmetic_ = std::make_unique<SeriesArithmetic<Interval>>(function, variable, setting);
  }
}

Curve::Curve(const Curve& other) : arithmetic_(other.arithmetic_->copy()) {}
Curve::~Curve() = default;

Enclosure Curve::move_to(const Enclosure& piece, const Rational& step) {
  return arithmetic_->move_to(piece, step);
}

std::optional<Interval> Curve::coefficient(std::size_t k) { return arithmetic_->coefficient(k); }

}  // namespace proviso::calculus
