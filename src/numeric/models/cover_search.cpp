// Depth first and worst first: a proof needs every box in any order, and this way a counterexample
// or a tie ends the search early.

#include "numeric/models/cover_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace proviso::numeric {
namespace {

// The checker rounds differently, so a box must be covered with this many errors to spare.
constexpr double search_caution = 1.1;
// After this many boxes of the cube, a new model is cheaper than more of them.
constexpr std::int64_t most_boxes_in_piece = 500;
// A side that is this share of its first width, or less, is not cut again.
constexpr double least_share_of_side = 0x1p-26;
// A tie is suspected once a side or an error is this small, and then the point itself is tested.
constexpr double suspect_share_of_side = 0x1p-10;
constexpr double suspect_error = 0x1p-16;
// What the curvature of a polynomial counts for beside its model's error, in choosing a cut.
constexpr double curvature_weight = 1.0 / 256;
// A wave of boxes keeps the threads busy. It grows with the tree, so that little is wasted.
constexpr std::size_t nodes_for_each_box_of_wave = 16;
constexpr std::size_t largest_wave = 256;
// Cuts that are made at once, without a test in between, while the error is far above the value.
constexpr std::size_t most_blind_cuts = 3;
constexpr double error_for_blind_cut = 4;

// A smaller share of the error is not traced to its variables.
constexpr double least_traced_weight = 1e-4;
// What a side's share of its first width counts for. It decides where nothing else does.
constexpr double width_weight = 1e-6;

double width_of(FastInterval a) { return a.upper_double() - a.lower_double(); }

// Adds `weight`, shared among the variables by how much the polynomial changes with each.
void share_among_variables(const Monomials& monomials, const TaylorModel& model, double weight,
                           std::vector<double>& blame) {
  if (model.is_constant() || weight < least_traced_weight) {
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

using Known = ClauseTester::Known;

bool is_lost(const Known& known) {
  return known.range.defined != Defined::everywhere || std::isinf(known.model.error());
}

/// What an operand adds to the error of an operation, on any one scale.
struct Fault {
  /// By its own error, and by the change of its polynomial across the box.
  double inherited = 0;
  double caused = 0;
};

Fault fault_of(Op op, const Known& result, const Known& own, const Known& other) {
  if (is_lost(own) || is_lost(other)) {
    return {is_lost(own) ? 1.0 : 0.0, 0};
  }
  const TaylorModel& model = own.model;
  double gain = op == Op::mul ? abs(other.range.value).upper_double() : 1;
  if (!is_field_operation(op)) {
    gain = (is_lost(result) ? 1 : result.model.radius()) / (model.radius() + underflow_loss);
  }
  // Without a polynomial, all that the result changes is error.
  return {gain * model.error(),
          result.model.is_constant() ? gain * (model.radius() - model.error()) : 0};
}

// Traces the errors, which `weights` has for some places, back to the variables that cause them.
std::vector<double> blame_for(const Clause& clause, const ClauseTester& tester,
                              std::vector<double> weights) {
  std::vector<double> blame(clause.monomials.variables());
  for (auto place = tester.order().rbegin(); place != tester.order().rend(); ++place) {
    const Known& known = tester.at(*place);
    const double weight = weights[*place];
    if (known.source != *place) {
      weights[known.source] += weight;
    } else if (weight > least_traced_weight && !clause.tape.is_constant(*place)) {
      const Tape::Step& step = clause.tape[*place];
      const Known& a = tester.at(step.first);
      const Known& b = tester.at(step.last);
      const bool alone = &a == &b || clause.tape.is_constant(step.last);
      Fault of_a = fault_of(step.node.op(), known, a, b);
      Fault of_b = alone ? Fault{} : fault_of(step.node.op(), known, b, a);
      if (!known.model.is_constant()) {
        // The terms that were dropped are mostly those of the operand of higher degree.
        const double dropped = std::max(known.model.error() - of_a.inherited - of_b.inherited, 0.0);
        const auto degrees = static_cast<double>(a.model.degree() + b.model.degree());
        of_a.caused = dropped * static_cast<double>(a.model.degree()) / degrees;
        of_b.caused = dropped - of_a.caused;
      }
      const double scale =
          weight / (of_a.inherited + of_a.caused + of_b.inherited + of_b.caused + underflow_loss);
      weights[step.first] += scale * of_a.inherited;
      weights[step.last] += scale * of_b.inherited;
      share_among_variables(clause.monomials, a.model, scale * of_a.caused, blame);
      share_among_variables(clause.monomials, b.model, scale * of_b.caused, blame);
    }
  }
  return blame;
}

/// How the terms stand at the point at which a box is in doubt.
struct Standing {
  /// Whether some term may be positive there, and whether it is then nearly 0.
  bool has_hope = false;
  bool is_near_tie = false;
  /// How many times its value the error of the best term is.
  double excess = HUGE_VAL;
  /// For each variable, the share of the doubt that comes from it.
  std::vector<double> blame;
};

Standing standing_at(const Clause& clause, const ClauseTester& tester, const CubePoint& point) {
  Standing standing;
  std::vector<double> weights(clause.tape.size());
  std::vector<double> curvature(point.size());
  for (const auto& [place, sign] : clause.terms) {
    const Known& known = tester.at(place);
    const TaylorModel& model = known.model;
    const double middle = sign * model.polynomial()[0];
    if (is_lost(known) && known.range.defined != Defined::nowhere) {
      standing.has_hope = true;
      standing.excess = 0;
      weights[place] += 1;
    } else if (!is_lost(known) && middle + model.radius() >= 0) {
      const double value = sign * value_near(clause.monomials, model.polynomial(), point);
      const double radius = model.radius() + underflow_loss;
      if (value + model.error() >= 0) {
        standing.has_hope = true;
        standing.is_near_tie |= std::abs(value) + model.error() < suspect_error;
      }
      const double typical = std::max(std::abs(value), middle);
      standing.excess =
          std::min(standing.excess, model.is_constant() ? 0 : model.error() / typical);
      weights[place] += model.error() / radius;
      for (std::size_t i = 0; i < point.size(); ++i) {
        curvature[i] += clause.monomials.bend(model.polynomial(), i) / radius;
      }
    }
  }
  const double total = std::accumulate(weights.begin(), weights.end(), underflow_loss);
  std::ranges::transform(weights, weights.begin(), [&](double weight) { return weight / total; });
  standing.blame = blame_for(clause, tester, std::move(weights));
  for (std::size_t i = 0; i < point.size(); ++i) {
    standing.blame[i] += curvature_weight * curvature[i] / total;
  }
  return standing;
}

// Whether even the box of this one point cannot be covered.
bool is_tie(ClauseTester& tester, FastBox box, const std::vector<double>& spot) {
  std::ranges::transform(spot, box.begin(), FastInterval::at);
  return tester.doubt(box, 1, 1).has_value();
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
  Standing standing = standing_at(clause_, tester, *point);
  const auto share_of = [&](std::size_t side) {
    return width_of(box[side]) / width_of(whole_[side]);
  };
  Finding finding{State::open, *point};
  for (std::size_t i = 0; i < point->size(); ++i) {
    finding.spot[i] = box[i].lower_double() + ((*point)[i] + 1) / 2 * width_of(box[i]);
    standing.blame[i] += width_weight * share_of(i);
  }
  do {
    const auto most = std::ranges::max_element(standing.blame);
    finding.sides.push_back(static_cast<std::size_t>(most - standing.blame.begin()));
    *most /= 2;
    standing.excess /= error_for_blind_cut;
  } while (standing.excess > 1 && finding.sides.size() <= most_blind_cuts);

  const double share = share_of(finding.sides.front());
  if (!standing.has_hope) {
    finding.state = State::refuted;
  } else if (!(share > least_share_of_side) ||
             ((standing.is_near_tie || share < suspect_share_of_side) &&
              is_tie(tester, box, finding.spot))) {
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
