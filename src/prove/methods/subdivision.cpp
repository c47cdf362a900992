// Branch and bound. On one variable with rule Coefficients as its leaf, this is root isolation by
// Descartes' rule of signs; elsewhere Taylor forms make it converge quadratically or better.

#include <algorithm>
#include <cmath>
#include <deque>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr Precision max_box_precision = 4096;
/// A side's ends may grow this much longer than those at the start.
constexpr std::int64_t max_extra_bits = 400;
constexpr std::int64_t max_extra_polynomial_bits = 8192;

/// A step that waits for the proofs of its premises, and where its own proof will go.
struct Fork {
  Step step;
  std::vector<Proof> proofs;
  std::shared_ptr<Fork> parent{};
  std::size_t place = 0;
};

struct Piece {
  Goal goal;
  Precision bits;
  /// Null for the whole box.
  std::shared_ptr<Fork> parent;
  std::size_t place;
};

std::int64_t end_bits(const Range& range) {
  return std::max(range.lower ? range.lower->bits() : 0, range.upper ? range.upper->bits() : 0);
}

double magnitude(const Interval& a) {
  return std::max(std::abs(a.lower_double()), std::abs(a.upper_double()));
}

}  // namespace

class Subdivision {
 public:
  Subdivision(Search& search, const Goal& root)
      : search_(search),
        kernel_(search.kernel()),
        root_(root),
        shape_(search.shape(root.claim.expr)) {
    for (const Side& side : root.box) {
      bit_limit_ = std::max(bit_limit_, end_bits(side.range));
    }
    bit_limit_ += shape_.polynomial && root.box.size() == 1 && root.box[0].range.integer
                      ? max_extra_polynomial_bits
                      : max_extra_bits;
    queue_.push_back({root_, default_precision, nullptr, 0});
  }

  // Breadth first, so that a zero that touches does not hide a counterexample elsewhere.
  Outcome run(std::int64_t max_boxes, std::int64_t max_work) {
    const std::int64_t work_before = search_.work_left();
    probing_ = max_boxes <= first_boxes;
    std::move(postponed_.begin(), postponed_.end(), std::back_inserter(queue_));
    postponed_.clear();
    // Once a piece is stuck only a counterexample can come, and a premise's says little.
    const auto is_hopeless = [&] { return outcome_.stuck && !search_.is_outermost(); };
    while (!queue_.empty() && !outcome_.counterexample && !is_hopeless() && visited_ < max_boxes &&
           work_before - search_.work_left() < max_work && !search_.exhausted()) {
      visit(queue_.front());
      queue_.pop_front();
      ++visited_;
    }
    if (outcome_.counterexample || outcome_.stuck || (queue_.empty() && postponed_.empty())) {
      return outcome_;
    }
    return {nullptr, std::nullopt, postponed_.empty() ? tightest_left() : postponed_[0].goal.box};
  }

 private:
  void visit(Piece& piece) {
    const Goal& goal = piece.goal;
    const Box moving = moving_sides(goal);
    search_.spend(static_cast<std::int64_t>(30 + 25 * goal.box.size()));
    for (const Side& side : moving) {
      const auto needed = static_cast<Precision>(end_bits(side.range) / 32 * 64 + 64);
      piece.bits = std::max(piece.bits, std::min(needed, max_box_precision));
    }
    if (closed(piece, search_.leaf(goal, Bound{}, piece.bits))) {
      return;
    }
    const bool tie = look_at_middle(piece);
    if (outcome_.counterexample || closed(piece, closing_leaf(goal, moving, piece.bits))) {
      return;
    }
    if (moving.empty() || (tie && moving.size() < moving_sides(root_).size())) {
      if (!moving.empty() && probing_) {
        postponed_.push_back(piece);
        return;
      }
      const std::int64_t cut_short = search_.times_cut_short();
      const Outcome pinned = search_.tentatively([&] { return search_.solve(goal); });
      if (closed(piece, pinned.proof)) {
        return;
      }
      if (pinned.counterexample) {
        outcome_.counterexample =
            counterexample_near(search_, root_, completed(goal.box, *pinned.counterexample));
      }
      if (search_.times_cut_short() != cut_short) {
        postponed_.push_back(piece);
      } else {
        outcome_.stuck = goal.box;
      }
      return;
    }
    auto reduced = reduce(goal, moving, piece.bits);
    if (!reduced) {
      outcome_.stuck = goal.box;
      return;
    }
    const auto fork = std::make_shared<Fork>(*std::move(reduced));
    fork->parent = piece.parent;
    fork->place = piece.place;
    fork->proofs.resize(fork->step.premises().size());
    for (std::size_t i = 0; i < fork->proofs.size(); ++i) {
      if (!fork->proofs[i]) {
        queue_.push_back({fork->step.premises()[i], piece.bits, fork, i});
      }
    }
  }

  // Hands the proof of a piece, if there is one, up through the steps that it completes.
  bool closed(const Piece& piece, Proof proof) {
    if (!proof) {
      return false;
    }
    std::size_t place = piece.place;
    for (Fork* fork = piece.parent.get(); fork != nullptr; fork = fork->parent.get()) {
      fork->proofs[std::exchange(place, fork->place)] = std::move(proof);
      if (std::ranges::count(fork->proofs, nullptr) > 0) {
        return true;
      }
      proof = std::move(fork->step).conclude(fork->proofs);
    }
    outcome_.proof = std::move(proof);
    return true;
  }

  static Sample middle_of(const Box& box) {
    Sample middle;
    for (const Side& side : box) {
      const Rational value = typical_value(side.range);
      middle.box.push_back({side.name, {value, value}});
    }
    return middle;
  }

  // Looks for a counterexample, and raises the precision until the value is clear of rounding.
  // Tells whether it stays too close to 0 for that.
  bool look_at_middle(Piece& piece) {
    const Fact& claim = piece.goal.claim;
    const Sample middle = middle_of(piece.goal.box);
    const Precision most = std::min(std::max(8 * piece.bits, 1024), max_box_precision);
    Precision bits = piece.bits;
    Enclosure value = value_at(search_, claim.expr, middle, bits);
    const auto is_clear = [&] {
      return value.defined == Defined::nowhere || !restricts(claim) ||
             value.value.is_accurate_to(24);
    };
    while (!is_clear() && bits < most) {
      value = value_at(search_, claim.expr, middle, bits *= 2);
    }
    piece.bits = is_clear() ? bits : piece.bits;
    if (value.defined != Defined::everywhere || !within(value.signs, root_.claim.signs)) {
      Assignment point;
      for (const Side& side : middle.box) {
        point.emplace(side.name, *side.range.lower);
      }
      outcome_.counterexample = counterexample_near(search_, root_, point);
    }
    return restricts(claim) && value.value.is_bounded() && overlap(value.signs, Signs::zero);
  }

  Proof closing_leaf(const Goal& goal, const Box& moving, Precision bits) {
    if (!restricts(goal.claim) || moving.empty()) {
      return nullptr;
    }
    const bool bounded = is_bounded(moving);
    const std::int64_t affordable = !bounded || moving.size() == 1 ? 5000 : 100;
    if ((shape_.polynomial || !bounded) && shape_.dense_terms <= affordable) {
      return search_
          .limited(search_.work_left(),
                   [&] { return Outcome{search_.leaf(goal, Coefficients{}, std::max(bits, 256))}; })
          .proof;
    }
    const auto first_order = kernel_.taylor_form(goal.box, goal.claim.expr, 1, bits);
    if (!first_order) {
      return nullptr;
    }
    if (within(first_order->signs(), goal.claim.signs)) {
      return search_.leaf(goal, Taylor{1}, bits);
    }
    // With many variables a higher order is dear, so it is tried only after a near miss.
    const bool near_miss = first_order->upper_double() > -1.6 * first_order->lower_double();
    if (++taylor_misses_ <= 8 || (moving.size() > 3 && (!near_miss || moving.size() > 8))) {
      return nullptr;
    }
    return search_.leaf(goal, Taylor{moving.size() == 1 ? 4 : 2}, bits);
  }

  // Moves to the face where a monotone claim is least, if that is a step forward.
  std::optional<Fork> to_face(const Goal& goal, const Side& side, Signs slope, Precision bits) {
    const Signs wanted = goal.claim.signs;
    const auto binds = [&](const Fact& fact) {
      return restricts(fact) && fact.expr.mentions(side.name);
    };
    if ((wanted != Signs::positive && wanted != Signs::nonnegative) ||
        within(Signs::nonzero, slope) || std::any_of(goal.facts.begin(), goal.facts.end(), binds)) {
      return std::nullopt;
    }
    const Edge from = within(slope, Signs::nonnegative) ? Edge::lower : Edge::upper;
    const bool open = side.range.is_open(from);
    if (open && wanted == Signs::positive && overlap(slope, Signs::zero)) {
      return std::nullopt;
    }
    const Monotone rule{side.name, from, slope, open ? Signs::nonnegative : wanted};
    std::optional<Step> step = kernel_.step(goal, rule, bits);
    if (!step) {
      return std::nullopt;
    }
    std::vector proofs{search_.leaf(step->premises()[0], Bound{}, bits),
                       search_.leaf(step->premises()[1], Bound{}, bits)};
    if (!proofs[0] || !proofs[1]) {
      return std::nullopt;
    }
    return Fork{*std::move(step), std::move(proofs)};
  }

  std::optional<Fork> reduce(const Goal& goal, const Box& moving, Precision bits) {
    std::vector<Expr> slopes;
    for (const Side& side : moving) {
      slopes.push_back(kernel_.slope(goal.claim.expr, side.name).value_or(1 / Expr(0)));
    }
    const auto gradient = kernel_.enclose(goal.box, {}, slopes, bits);
    bool smooth = !is_constrained(goal) && restricts(goal.claim);
    for (std::size_t i = 0; i < moving.size(); ++i) {
      const bool defined = gradient[i].defined == Defined::everywhere;
      smooth = smooth && defined && gradient[i].value.is_bounded() && moving[i].range.is_bounded();
      if (auto face = defined ? to_face(goal, moving[i], gradient[i].signs, bits) : std::nullopt) {
        return face;
      }
    }
    // The side over which the claim can change most, or else the one split least so far.
    std::size_t chosen = 0;
    double most = -1;
    for (std::size_t i = 0; i < moving.size(); ++i) {
      const double weight =
          smooth ? magnitude(gradient[i].value) * width_of(moving[i].range) : share_of(moving[i]);
      if (weight > most) {
        most = weight;
        chosen = i;
      }
    }
    const Side& side = moving[chosen];
    if (end_bits(side.range) > bit_limit_) {
      return std::nullopt;
    }
    const Split rule{side.name, splitting_point(side.range)};
    return Fork{kernel_.step(goal, rule, bits).value(), {}};
  }

  static double width_of(const Range& range) { return (*range.upper - *range.lower).approximate(); }

  // How much of its first range a side still spans, on a scale that makes infinite ones finite.
  [[nodiscard]] double share_of(const Side& side) const {
    const Range& first = *root_.range_of(side.name);
    if (first.is_bounded()) {
      return ((*side.range.upper - *side.range.lower) / (*first.upper - *first.lower))
          .approximate();
    }
    const double size = static_cast<double>(end_bits(side.range));
    if (!side.range.is_bounded()) {
      return 2 / (1 + size);
    }
    const Rational& low = *side.range.lower;
    const Rational& high = *side.range.upper;
    return ((high - low) / (1 + abs(low) + abs(high))).approximate() / std::sqrt(1 + size);
  }

  // Among the boxes left, the one where the claim comes closest to failing.
  Box tightest_left() {
    const Piece* tightest = &queue_.back();
    std::optional<Interval> least;
    const std::size_t stride = queue_.size() / 24 + 1;
    for (std::size_t i = 0; i < queue_.size(); i += stride) {
      const Piece& piece = queue_[i];
      const Interval size =
          abs(value_at(search_, root_.claim.expr, middle_of(piece.goal.box), piece.bits).value);
      if (!least || compare(size, *least) == Signs::negative) {
        least = size;
        tightest = &piece;
      }
    }
    return tightest->goal.box;
  }

  Search& search_;
  Kernel& kernel_;
  Goal root_;
  Shape shape_;
  std::int64_t bit_limit_ = 0;
  std::int64_t taylor_misses_ = 0;
  std::int64_t visited_ = 0;
  bool probing_ = false;
  std::deque<Piece> queue_;
  /// Pieces that other methods may settle when there is more work to spend.
  std::vector<Piece> postponed_;
  Outcome outcome_;
};

Outcome by_subdivision(Search& search, const Goal& goal, std::int64_t max_boxes,
                       std::int64_t max_work) {
  if (moving_sides(goal).empty()) {
    return {};
  }
  std::shared_ptr<Subdivision>& subdivision = search.subdivision(goal);
  if (!subdivision) {
    subdivision = std::make_shared<Subdivision>(search, goal);
  }
  const bool isolates = goal.box.size() == 1 && is_polynomial_claim(search, goal);
  return search.as_method(isolates ? "root isolation" : "boxes",
                          [&] { return subdivision->run(max_boxes, max_work); });
}

namespace {

// So few integer points can be looked at one by one.
constexpr std::int64_t few_points = 500;
// What a subdivision gets that is not expected to end.
constexpr std::int64_t few_boxes = 400;
constexpr Share few_boxes_share{1, 12};

// Whether subdivision will end: it isolates roots among the integers, or there are few points, or
// the box is bounded and the claim nowhere seems to touch 0.
bool is_likely_to_end(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  Rational points = 1;
  for (const auto& [name, range] : sides) {
    points *=
        range.integer && range.is_bounded() ? *range.upper - *range.lower + 1 : few_points + 1;
  }
  const Shape& shape = search.shape(goal.claim.expr);
  if (points <= few_points || (shape.polynomial && sides.size() == 1 && sides[0].range.integer)) {
    return true;
  }
  Goal closure = goal;
  for (Side& side : closure.box) {
    side.range.lower_open = side.range.upper_open = false;
  }
  for (Fact& fact : closure.facts) {
    const bool is_strict = fact.signs == Signs::positive || fact.signs == Signs::negative;
    fact.signs = is_strict && !fact.expr.is_opaque() ? fact.signs | Signs::zero : fact.signs;
  }
  const auto is_clear = [&](const Sample& sample) {
    const Enclosure value = value_at(search, goal.claim.expr, sample);
    return value.defined == Defined::everywhere && !overlap(value.signs, Signs::zero);
  };
  if (!is_bounded(sides)) {
    return false;
  }
  const std::vector<Sample>& samples = search.samples(closure);
  return std::all_of(samples.begin(), samples.end(), is_clear);
}

Outcome by_all_boxes(Search& search, const Goal& goal) {
  return by_subdivision(search, goal, std::numeric_limits<std::int64_t>::max());
}

Outcome by_first_boxes(Search& search, const Goal& goal) {
  return is_likely_to_end(search, goal) ? by_all_boxes(search, goal)
                                        : by_subdivision(search, goal, first_boxes / 3);
}

Outcome by_few_boxes(Search& search, const Goal& goal) {
  return by_subdivision(search, goal, few_boxes, search.work_left() * few_boxes_share);
}

// Subdivision has the last word on it, and finds the counterexamples that are left.
bool is_callers_goal(Search& search, const Goal& /*goal*/) { return search.is_outermost(); }

}  // namespace

Method subdivision_method() {
  return {
      .name = "boxes",
      .meaning = "The range is split, and the margin is enclosed on each part.",
      .turns = {
          {.stage = Stage::competing, .place = 10, .run = by_first_boxes},
          {.stage = Stage::closing, .place = 10, .run = by_few_boxes},
          {.stage = Stage::closing, .place = 30, .run = by_all_boxes, .applies = is_callers_goal}}};
}

}  // namespace proviso::proof
