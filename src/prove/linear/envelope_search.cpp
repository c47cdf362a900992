#include "prove/linear/envelope_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "prove/linear/curve.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// Tangents converge quickly, so after this many rounds a split does more.
constexpr int max_tightenings = 12;
/// Deeper than this, the boxes are closing in on a point where the claim is tight.
constexpr int max_envelope_depth = 60;
constexpr std::size_t max_product_degree = 4;
/// With at most this many atoms in products, all their pairs are wanted.
constexpr std::size_t few_atoms = 6;
/// More new rows than this at a node make its program too slow.
constexpr std::size_t max_new_products = 600;
/// A tangent is added if it cuts the solution off by this share of its size.
constexpr double worthwhile_cut = 1e-5;

double value_in(const std::vector<double>& point, int column) {
  const double value = column < std::ssize(point) ? point[column] : 0;
  return std::isfinite(value) ? value : 0;
}

}  // namespace

void EnvelopeSearch::want(const Monomial& monomial) {
  if (wanted_.insert(monomial).second && monomial.size() <= max_product_degree) {
    for (std::size_t i = 0; i < monomial.size(); ++i) {
      Monomial divisor = monomial;
      divisor.erase(divisor.begin() + static_cast<std::ptrdiff_t>(i));
      want(divisor);
    }
  }
}

void EnvelopeSearch::choose_monomials() {
  std::set<int> multiplied;
  for (const Id id : assumed_.givens) {
    for (std::size_t i = 0; system_[id].factors.empty() && i < system_[id].form.entries.size();
         ++i) {
      const Monomial& monomial = system_.column(system_[id].form.entries[i].column).monomial;
      want(monomial);
      if (monomial.size() > 1) {
        multiplied.insert(monomial.begin(), monomial.end());
      }
    }
  }
  for (const int a : multiplied.size() <= few_atoms ? multiplied : std::set<int>{}) {
    for (const int b : multiplied) {
      want({std::min(a, b), std::max(a, b)});
    }
  }
}

bool EnvelopeSearch::is_wanted(Id a, Id b) const {
  Monomial merged;
  for (const auto& x : system_[a].form.entries) {
    for (const auto& y : system_[b].form.entries) {
      merged.clear();
      std::ranges::merge(system_.column(x.column).monomial, system_.column(y.column).monomial,
                         std::back_inserter(merged));
      if (!wanted_.contains(merged)) {
        return false;
      }
    }
  }
  return true;
}

// The facts and laws, the present ends, and what is known of each atom on the present box.
Ids EnvelopeSearch::multiplicands() {
  Ids ids;
  for (const Id id : assumed_.givens) {
    const Given& given = system_[id];
    const bool is_plain =
        given.source.source == Linear::Source::fact || given.source.source == Linear::Source::law;
    if (is_plain && given.factors.empty() && !given.has_cases && restricts(given.fact) &&
        !given.form.entries.empty()) {
      ids.push_back(id);
    }
  }
  for (const Side& side : box_) {
    std::ranges::copy(system_.ends(side), std::back_inserter(ids));
  }
  for (const Monomial& monomial : wanted_) {
    if (monomial.size() != 1) {
      continue;
    }
    const Expr atom = system_.expander().atom(monomial[0]);
    const Enclosure values = search_.kernel().enclose({box_, {}, {}}, atom);
    if (values.defined != Defined::everywhere) {
      continue;
    }
    ids.push_back(system_.part({atom}, box_));
    const Range range = atom.op() == Op::variable ? Range{} : range_around(values);
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (range.end(edge)) {
        ids.push_back(system_.part(
            {distance(edge, atom, *range.end(edge)), inside(range.is_open(edge))}, box_));
      }
    }
  }
  return ids;
}

void EnvelopeSearch::assume_products() {
  choose_monomials();
  const Ids singles = multiplicands();
  std::set<Id> found;
  Ids level = singles;
  for (std::size_t degree = 1; degree < max_product_degree; ++degree) {
    Ids next;
    for (const Id a : level) {
      for (const Id b : singles) {
        const Signs signs = product_signs(system_[a].fact.signs, system_[b].fact.signs);
        if (found.size() < max_new_products && signs != Signs::any && spend(1) && is_wanted(a, b)) {
          if (const Id product = system_.product(a, b); found.insert(product).second) {
            next.push_back(product);
          }
        }
      }
    }
    level = std::move(next);
  }
  found.insert(singles.begin(), singles.end());
  for (const Id id : found) {
    assume(id);
  }
}

void EnvelopeSearch::assume_lines(const Expr& atom, double value,
                                  const std::vector<double>& point) {
  // The function's one operand that moves becomes the variable of a curve.
  std::vector<Expr> moving;
  std::ranges::copy_if(atom.operands(), std::back_inserter(moving),
                       [](const Expr& part) { return !part.is_constant(); });
  const Goal on_box{box_, {}, {}};
  if (moving.size() != 1 || !search_.kernel().evidently(on_box, {atom})) {
    return;
  }
  const Expr& operand = moving.front();
  const bool is_variable = operand.op() == Op::variable;
  const Side side =
      is_variable ? Side{operand.name(), *on_box.range_of(operand.name())}
                  : Side{new_name(on_box), range_around(search_.kernel().enclose(on_box, operand))};
  const Curve curve(
      search_, substitute(atom, {{operand, Expr::variable(side.name)}}),
      {side.name,
       {side.range.lower, side.range.upper, side.range.lower_open, side.range.upper_open}});
  if (curve.curvature() == 0) {
    return;
  }
  const double place = rough_value_of(system_[system_.term(operand)], point);
  const Rational at = Rational::from_double(std::isfinite(place) ? place : 0);
  const Signs inner = curve.curvature() > 0 ? Signs::nonnegative : Signs::nonpositive;
  // A case starts with all lines, as a solution may violate only a few at a time.
  const auto offer = [&](const std::optional<Curve::Line>& line, Signs signs) {
    const double height = line ? (line->first + line->second * at).approximate() : value;
    const bool cuts = (signs == Signs::nonnegative ? height - value : value - height) >
                      worthwhile_cut * (std::abs(value) + std::abs(height));
    if (cuts || (line && rounds_ == 0)) {
      assume(system_.part({atom - (line->first + line->second * operand), signs}, box_));
    }
    return cuts;
  };
  spend(600);
  offer(curve.secant(side.range), negated(inner));
  // A plain point first: a claim that is tight is likeliest to be so there.
  for (const Rational& touching :
       {plain_near(at, 4), plain_near(at, 1024), typical_value(side.range)}) {
    if (offer(curve.tangent(touching), inner)) {
      break;
    }
  }
}

void EnvelopeSearch::assume_tangents(const std::vector<double>& point) {
  for (const Monomial& monomial : wanted_) {
    const std::optional<int> column =
        monomial.empty() ? std::nullopt : system_.find_column(monomial);
    if (column && system_.column(*column).kind == Column::Kind::function) {
      assume_lines(system_.column(*column).atom, value_in(point, *column), point);
    }
    if (column && monomial.size() == 2 && monomial[0] == monomial[1]) {
      const Expr atom = system_.expander().atom(monomial[0]);
      const double base = value_in(point, system_.column_of(atom));
      const double shortfall = base * base - value_in(point, *column);
      if (shortfall > worthwhile_cut * base * base && shortfall < 1e30 &&
          has_value(search_, {box_, {}, {}}, atom)) {
        const Rational at = Rational::from_double(base);
        const Rational slack = Rational::from_double(std::sqrt(shortfall) / 4);
        assume(system_.part(
            {pow(atom - simplest_between(at - slack, at + slack), 2), Signs::nonnegative}, box_));
      }
    }
  }
}

SharedPlan EnvelopeSearch::split_within(int column, const std::vector<double>& point) {
  const Expr term = system_.expander().expr(system_.column(column).monomial);
  std::optional<std::size_t> widest;
  double most = 0;
  for (std::size_t i = 0; i < box_.size(); ++i) {
    const Range& range = box_[i].range;
    const Range& first = goal_.box[i].range;
    const double size = 1 + std::abs(value_in(point, static_cast<int>(i) + 1));
    const double width =
        !range.is_bounded()
            ? 2
            : (*range.upper - *range.lower).approximate() /
                  (first.is_bounded() ? (*first.upper - *first.lower).approximate() : size);
    if (term.mentions(box_[i].name) && !range.is_point() && width > most) {
      widest = i;
      most = width;
    }
  }
  if (!widest || depth_ >= max_envelope_depth) {
    return nullptr;
  }
  return split({box_[*widest].name, splitting_point(box_[*widest].range)});
}

SharedPlan EnvelopeSearch::refine(const Finding& finding) {
  const std::vector<double>& point = finding.rough_point;
  const std::size_t count = assumed_.givens.size();
  if (rounds_ == 0) {
    assume_products();
  }
  if (rounds_ < max_tightenings) {
    assume_tangents(point);
  }
  if (!spend(0)) {
    return nullptr;
  }
  const bool is_tighter = assumed_.givens.size() > count;
  const int rounds = std::exchange(rounds_, is_tighter ? rounds_ + 1 : 0);
  SharedPlan plan = is_tighter ? explore() : split_within(finding.flaw->column, point);
  rounds_ = rounds;
  return plan;
}

}  // namespace proviso::proof::arithmetic
