// Depth first and worst first: a proof needs every box in any order, and this way a counterexample
// or a tie ends the search early.

#include "numeric/models/cover_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace proviso::numeric {
namespace {

// The checker rounds differently, so a box must be covered with this many errors to spare.
constexpr double search_caution = 1.1;
// After this many boxes of the cube, a new model is cheaper than more of them.
constexpr std::int64_t most_boxes_in_piece = 500;
// A side that is this share of its first width, or less, is not cut again.
constexpr double least_share_of_side = 0x1p-36;
// A value and an error that are both below this share of a model's size are a tie.
constexpr double tie_share = 0x1p-36;
// What the curvature of a polynomial counts for beside its model's error, in choosing a cut.
constexpr double curvature_weight = 1.0 / 256;
// A wave of boxes keeps the threads busy. It grows with the tree, so that little is wasted.
constexpr std::size_t nodes_for_each_box_of_wave = 8;
constexpr std::size_t largest_wave = 256;
// Cuts that are made at once, without a test in between, while the error is far above the value.
constexpr std::size_t most_blind_cuts = 3;
constexpr double error_for_blind_cut = 4;

double width_of(FastInterval a) { return a.upper_double() - a.lower_double(); }

// Adds `weight`, shared among the variables by how much the polynomial changes with each.
void share_among_variables(const Monomials& monomials, const TaylorModel& model, double weight,
                           std::vector<double>& blame) {
  if (model.is_constant()) {
    return;
  }
  std::vector<double> changes(blame.size());
  for (std::size_t i = 0; i < blame.size(); ++i) {
    changes[i] = std::abs(model.polynomial()[1 + i]) + monomials.bend(model.polynomial(), i);
  }
  const double total = std::accumulate(changes.begin(), changes.end(), underflow_loss);
  for (std::size_t i = 0; i < blame.size(); ++i) {
    blame[i] += weight * changes[i] / total;
  }
}

// The share of a place's error that it inherits from its operand `own`.
double inherited_share(Op op, const ClauseTester::Known& result, const ClauseTester::Known& own,
                       const ClauseTester::Known& other) {
  const double error = own.model.error();
  if (own.range.defined != Defined::everywhere || std::isinf(error)) {
    return 1;
  }
  if (other.range.defined != Defined::everywhere || std::isinf(other.model.error())) {
    return 0;
  }
  const double share = error / (own.model.radius() + underflow_loss);
  const double total = result.model.error() + underflow_loss;
  if (result.model.is_constant() && !(own.model.is_constant() && other.model.is_constant())) {
    return own.model.radius() / (own.model.radius() + other.model.radius() + underflow_loss) *
           share * (&own == &other ? 2 : 1);
  }
  if (op == Op::mul) {
    return error * abs(other.range.value).upper_double() / total;
  }
  const bool is_sum = op == Op::add || op == Op::sub || op == Op::neg;
  return is_sum ? error / total : std::isinf(total) ? share : share * result.model.radius() / total;
}

// Traces the errors, which `weights` has for some places, back to the variables that cause them.
std::vector<double> blame_for(const Clause& clause, const ClauseTester& tester,
                              std::vector<double> weights) {
  std::vector<double> blame(clause.monomials.variables());
  for (auto place = tester.order().rbegin(); place != tester.order().rend(); ++place) {
    const ClauseTester::Known& known = tester.at(*place);
    const double weight = weights[*place];
    if (known.source != *place) {
      weights[known.source] += weight;
    } else if (weight > 1e-4 && !clause.tape.is_constant(*place)) {
      const Tape::Step& step = clause.tape[*place];
      const ClauseTester::Known& a = tester.at(step.first);
      const ClauseTester::Known& b = tester.at(step.last);
      const Op op = step.node.op();
      const double from_a = std::min(inherited_share(op, known, a, b), 1.0);
      const double from_b = &a == &b ? 0 : std::min(inherited_share(op, known, b, a), 1.0);
      const double total = std::max(from_a + from_b, 1.0);
      weights[step.first] += weight * from_a / total;
      weights[step.last] += weight * from_b / total;
      const double own = weight * (total - from_a - from_b) / total;
      const bool both = !a.model.is_constant() && !b.model.is_constant();
      share_among_variables(clause.monomials, a.model, both ? own / 2 : own, blame);
      share_among_variables(clause.monomials, b.model, both ? own / 2 : own, blame);
    }
  }
  return blame;
}

}  // namespace

struct CoverSearch::Finding {
  State state = State::covered;
  /// Where the doubt is, and the sides to cut, one after the other.
  std::vector<double> spot{};
  std::vector<std::size_t> sides{};
};

CoverSearch::CoverSearch(const Clause& clause, const FastBox& box, int threads)
    : clause_(clause), whole_(box), testers_(clause, threads), tree_(1), open_{{box, 0}} {}

CoverSearch::Finding CoverSearch::examine(ClauseTester& tester, const FastBox& box) const {
  const std::optional<CubePoint> point = tester.doubt(box, search_caution, most_boxes_in_piece);
  if (!point) {
    return {};
  }
  const Monomials& monomials = clause_.monomials;
  Finding finding{State::refuted, *point};
  for (std::size_t i = 0; i < point->size(); ++i) {
    finding.spot[i] = box[i].lower_double() + ((*point)[i] + 1) / 2 * width_of(box[i]);
  }
  std::vector<double> weights(clause_.tape.size());
  std::vector<double> curvature(point->size());
  double excess = HUGE_VAL;
  for (const auto& [place, sign] : clause_.terms) {
    const ClauseTester::Known& known = tester.at(place);
    const TaylorModel& model = known.model;
    const double value = sign * value_near(monomials, model.polynomial(), *point);
    const bool defined = known.range.defined == Defined::everywhere;
    if (known.range.defined == Defined::nowhere ||
        (defined && sign * model.polynomial()[0] < -model.radius())) {
      continue;
    }
    if (!defined || value + model.error() >= 0) {
      const double size = model.radius() + std::abs(model.polynomial()[0]);
      const bool tie = defined &&
                       std::abs(value) + model.error() < tie_share * std::max(size, 1.0) &&
                       model.error() < 8 * rounding_share * std::max(size, 1.0);
      finding.state = tie && finding.state != State::open ? State::stuck : State::open;
    }
    const bool known_at_all = defined && std::isfinite(model.error());
    weights[place] += known_at_all ? model.error() / (model.radius() + underflow_loss) : 1;
    for (std::size_t i = 0; i < curvature.size() && known_at_all; ++i) {
      curvature[i] += monomials.bend(model.polynomial(), i) / (model.radius() + underflow_loss);
    }
    const double typical = std::max(std::abs(value), sign * model.polynomial()[0]);
    excess = std::min(excess, known_at_all && !model.is_constant() ? model.error() / typical : 0);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), underflow_loss);
  std::ranges::transform(weights, weights.begin(), [&](double weight) { return weight / total; });
  std::vector<double> blame = blame_for(clause_, tester, std::move(weights));
  for (std::size_t i = 0; i < blame.size(); ++i) {
    // The last term decides where nothing else does.
    blame[i] +=
        curvature_weight * curvature[i] / total + 1e-6 * width_of(box[i]) / width_of(whole_[i]);
  }
  do {
    const auto most = std::ranges::max_element(blame);
    finding.sides.push_back(static_cast<std::size_t>(most - blame.begin()));
    *most /= 2;
    excess /= error_for_blind_cut;
  } while (excess > 1 && finding.sides.size() <= most_blind_cuts);
  const std::size_t side = finding.sides.front();
  if (finding.state == State::open &&
      width_of(box[side]) <= least_share_of_side * width_of(whole_[side])) {
    finding.state = State::stuck;
  }
  return finding;
}

void CoverSearch::cut(const Piece& piece, const Finding& finding, std::size_t done) {
  if (done == finding.sides.size()) {
    open_.push_back(piece);
    return;
  }
  const std::size_t side = finding.sides[done];
  const std::size_t halves = tree_.size();
  tree_[piece.node] = {static_cast<char>(first_side + side), halves};
  tree_.resize(halves + 2);
  auto [lower, upper] = halves_of(piece.box, side);
  const bool lower_is_worse = finding.spot[side] <= lower[side].upper_double();
  const std::array pieces{Piece{std::move(lower), halves}, Piece{std::move(upper), halves + 1}};
  cut(pieces[lower_is_worse ? 1 : 0], finding, done + 1);
  cut(pieces[lower_is_worse ? 0 : 1], finding, done + 1);
}

void CoverSearch::advance() {
  const std::size_t count =
      std::min({open_.size(), largest_wave, tree_.size() / nodes_for_each_box_of_wave + 1});
  const std::vector<Piece> wave(open_.end() - static_cast<std::ptrdiff_t>(count), open_.end());
  open_.resize(open_.size() - count);
  std::vector<Finding> findings(count);
  testers_.for_each(count, [&](ClauseTester& tester, std::size_t i) {
    findings[i] = examine(tester, wave[i].box);
  });
  for (std::size_t i = 0; i < count; ++i) {
    const Finding& finding = findings[i];
    if (finding.state == State::covered || state_ == State::refuted) {
      continue;
    }
    if (finding.state == State::open) {
      cut(wave[i], finding, 0);
    }
    if (state_ == State::open || finding.state == State::refuted) {
      state_ = finding.state;
      spot_ = finding.spot;
      spot_box_ = wave[i].box;
    }
  }
  if (state_ == State::open && open_.empty()) {
    state_ = State::covered;
  }
}

std::string CoverSearch::cuts() const {
  std::string text;
  for (std::vector<std::size_t> open{0}; !open.empty();) {
    const Node& node = tree_[open.back()];
    open.pop_back();
    text += node.cut;
    if (node.cut != uncut) {
      open.insert(open.end(), {node.halves + 1, node.halves});
    }
  }
  return text;
}

}  // namespace proviso::numeric
