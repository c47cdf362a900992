#include "survey/cell_test.hpp"

#include <algorithm>
#include <limits>

#include "expr/grade.hpp"
#include "expr/logic.hpp"
#include "numeric/slopes.hpp"

namespace proviso::survey {
namespace {

// Doubles are too coarse if rounding makes up this share of an enclosure's width, or leaves a
// height with fewer bits than these.
constexpr double rounding_share = 1.0 / 16;
constexpr int height_bits = 12;

Truth truth_by(Defined defined, Signs signs, Signs wanted) {
  if (defined == Defined::nowhere || !overlap(signs, wanted)) {
    return Truth::nowhere;
  }
  return defined == Defined::everywhere && within(signs, wanted) ? Truth::everywhere
                                                                 : Truth::unsettled;
}

FastInterval middle_point(FastInterval side) {
  return FastInterval::at(side.lower_double() / 2 + side.upper_double() / 2);
}

Interval middle_point(const Interval& side) {
  return {(*side.lower() + *side.upper()) / 2, side.precision()};
}

/// An expression on the numeric engine, with one kind of interval.
template <typename Number>
class Encloser {
 public:
  Encloser(const std::shared_ptr<const Tape>& tape, std::size_t place, Precision bits)
      : place_(place), plan_(tape->plan({&place, 1})), ranges_(tape, {}, bits), slopes_(ranges_) {}

  [[nodiscard]] Precision precision() const { return ranges_.precision(); }

  const BasicEnclosure<Number>& enclose(const std::vector<Number>& sides) {
    ranges_.enclose(sides, plan_);
    return ranges_.range(place_);
  }

  /// `is_blurred` is set if more digits might tell more.
  Truth truth(const std::vector<Number>& sides, Signs wanted, bool& is_blurred) {
    const BasicEnclosure<Number>& plain = enclose(sides);
    const Truth truth = truth_by(plain.defined, plain.signs, wanted);
    is_blurred = true;
    if (truth != Truth::unsettled || plain.defined != Defined::everywhere) {
      return truth;
    }
    const std::vector centre{middle_point(sides[0]), middle_point(sides[1])};
    slopes_.linearise(ranges_, centre, plan_);
    const auto [constant, slopes] = slopes_.form(place_);
    const Number values =
        constant + slopes[0] * (sides[0] - centre[0]) + slopes[1] * (sides[1] - centre[1]);
    const auto width = [](const Number& a) { return a.upper_double() - a.lower_double(); };
    is_blurred = !(width(constant) < rounding_share * width(values));
    return truth_by(plain.defined, plain.signs & values.signs(), wanted);
  }

 private:
  std::size_t place_;
  Tape::Plan plan_;
  numeric::Contractor<Number> ranges_;
  numeric::Slopes<Number> slopes_;
};

}  // namespace

class CellTest::Margin {
 public:
  Margin(const Expr& expr, const std::vector<std::string>& axes)
      : tape_(std::make_shared<const Tape>(std::span(&expr, 1), axes)),
        place_(tape_->place_of(expr)),
        rough_(tape_, place_, FastInterval::bits) {}

  Truth truth(const Cell& cell, Signs wanted) {
    bool is_blurred = true;
    const Truth truth =
        suits_doubles(cell) ? rough_.truth(cell.rough, wanted, is_blurred) : Truth::unsettled;
    return truth == Truth::unsettled && is_blurred
               ? precise(cell).truth(sides_of(cell), wanted, is_blurred)
               : truth;
  }

  std::optional<double> height(const Cell& corner) {
    const FastEnclosure& rough = rough_.enclose(corner.rough);
    const bool is_sharp =
        rough.defined == Defined::everywhere && rough.value.is_accurate_to(height_bits);
    return is_sharp ? height_of(rough) : height_of(precise(corner).enclose(sides_of(corner)));
  }

 private:
  static bool suits_doubles(const Cell& cell) {
    return std::ranges::all_of(cell.rough, [](FastInterval side) {
      return side.is_bounded() && !side.is_accurate_to(FastInterval::bits - 8) &&
             side.upper_double() - side.lower_double() > 16 * FastInterval::tiny;
    });
  }

  static std::vector<Interval> sides_of(const Cell& cell) {
    return {Interval(*cell.lower[0], *cell.upper[0], cell.bits),
            Interval(*cell.lower[1], *cell.upper[1], cell.bits)};
  }

  template <typename Number>
  static std::optional<double> height_of(const BasicEnclosure<Number>& margin) {
    constexpr double high = std::numeric_limits<float>::max();
    if (margin.defined != Defined::everywhere) {
      return std::nullopt;
    }
    return is_known(margin.signs) ? std::clamp(margin.value.lower_double(), -high, high) : 0;
  }

  Encloser<Interval>& precise(const Cell& cell) {
    if (!precise_ || precise_->precision() != cell.bits) {
      precise_.emplace(tape_, place_, cell.bits);
    }
    return *precise_;
  }

  std::shared_ptr<const Tape> tape_;
  std::size_t place_;
  Encloser<FastInterval> rough_;
  std::optional<Encloser<Interval>> precise_;
};

CellTest::CellTest(const Comparison& comparison, const std::vector<std::string>& axes) {
  const Fact written{comparison.margin(), comparison.wanted()};
  const std::optional<Grade> grade = grade_of(written);
  const Fact& fact = grade ? grade->fact : written;
  wanted_ = fact.signs;
  margin_ = std::make_shared<Margin>(fact.expr, axes);
  if (grade && !grade->is_exact) {
    formula_ = std::make_shared<Margin>(truth_of(written), axes);
  }
}

Truth CellTest::on(const Cell& cell) const {
  const Truth truth = margin_->truth(cell, wanted_);
  if (!formula_ || truth == Truth::nowhere ||
      (truth == Truth::everywhere && margin_->truth(cell, Signs::positive) == truth)) {
    return truth;
  }
  return formula_->truth(cell, Signs::positive);
}

Truth CellTest::side(const Cell& cell) const { return margin_->truth(cell, Signs::nonnegative); }

std::optional<double> CellTest::height(const Cell& corner) const { return margin_->height(corner); }

}  // namespace proviso::survey
