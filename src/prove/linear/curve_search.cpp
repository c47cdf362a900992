#include "prove/linear/curve_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "prove/search/points.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// Before any case is split, a term that is off by this share of its size gets a tangent.
constexpr double plain_excess = 0.01;
/// The linear programs see no error below this.
constexpr double least_excess = 2e-9;
/// An error below this share of the room in the strict inequalities hints at a witness.
constexpr double harmless_excess = 1.0 / 16;
/// For reading one bend, here and in the diagnosis.
constexpr std::int64_t bend_work = 60;

}  // namespace

CurveSearch::CurveSearch(Search& search, const Goal& goal, std::vector<Bend> bends,
                         std::int64_t work, std::int64_t unbounded_work)
    : LinearSearch(search, goal, work, unbounded_work), bends_(std::move(bends)) {
  terms_.reserve(bends_.size());
  for (const Bend& bend : bends_) {
    terms_.push_back(
        {system_.term(bend.above), system_.term(bend.scale), system_.term(bend.scale * bend.atom)});
  }
  find_definitions();
}

CurveSearch::Reading CurveSearch::reading_of(std::size_t bend,
                                             const std::vector<double>& point) const {
  const auto value = [&](Id id) { return rough_value_of(system_[id], point); };
  const double scale = value(terms_[bend].scale);
  Reading reading{value(terms_[bend].above) / scale, value(terms_[bend].whole) / scale};
  const double excess = scale * (reading.height - bends_[bend].outline->height_at(reading.place));
  reading.excess = std::isfinite(excess) ? excess : 0;
  return reading;
}

// The bend in the flaw's column, or else the one that is furthest off.
std::size_t CurveSearch::culprit_of(const Flaw& flaw, const std::vector<double>& point) const {
  std::pair<double, std::size_t> worst{0, 0};
  for (std::size_t bend = 0; bend < bends_.size(); ++bend) {
    const auto& entries = system_[terms_[bend].whole].rough_form.entries;
    if (std::ranges::count(entries, flaw.column, &Entry<double>::column) > 0) {
      return bend;
    }
  }
  for (std::size_t bend = 0; bend < bends_.size(); ++bend) {
    worst = std::max(worst, {std::abs(reading_of(bend, point).excess), bend});
  }
  return worst.second;
}

Id CurveSearch::lemma_of(std::size_t bend, const Border& border) {
  const auto [entry, is_new] = lemma_ids_.try_emplace({bend, &border});
  if (is_new) {
    entry->second = lemma(bends_[bend].lemma_of(border));
    origins_.emplace(entry->second, entry->first);
  }
  return entry->second;
}

Derivation CurveSearch::proof_of_lemma(Id id) {
  const auto [bend, border] = origins_.at(id);
  return bends_[bend].proof_of(search_, goal_, *border);
}

// Only a line that holds on the whole range.
bool CurveSearch::assume_if_new(std::size_t bend, const Border* border) {
  if (border == nullptr || border->range != bends_[bend].outline->curve().side().range) {
    return false;
  }
  const Id id = lemma_of(bend, *border);
  const bool is_new = !is_assumed(id);
  assume(id);
  return is_new;
}

bool CurveSearch::tighten(const Finding& finding) {
  const std::vector<double>& point = finding.rough_point;
  const bool is_nonlinear = finding.flaw->kind == Flaw::Kind::nonlinear;
  const std::size_t culprit = is_nonlinear ? culprit_of(*finding.flaw, point) : bends_.size();
  bool is_tighter = false;
  for (std::size_t bend = 0; bend < bends_.size() && spend(bend_work); ++bend) {
    Outline& outline = *bends_[bend].outline;
    if (depth_ == 0 && outline.first_secant()) {
      is_tighter = assume_if_new(bend, &*outline.first_secant()) || is_tighter;
    }
    const auto [place, height, excess] = reading_of(bend, point);
    const double size = std::abs(rough_value_of(system_[terms_[bend].whole], point) - excess);
    const double shortfall = -outline.curve().curvature() * excess;
    if (shortfall > least_excess + (bend == culprit ? 0 : plain_excess * size)) {
      is_tighter = assume_if_new(bend, outline.border_between(place, height)) || is_tighter;
    }
    if (bend == culprit && std::abs(excess) < harmless_excess * point[0] && is_tighter) {
      look_inside();
    }
  }
  return is_tighter && !witness_ && spend(0);
}

SharedPlan CurveSearch::refine(const Finding& finding) {
  const std::size_t bend = culprit_of(*finding.flaw, finding.rough_point);
  const auto [place, height, excess] = reading_of(bend, finding.rough_point);
  const Border* border = std::abs(excess) > least_excess
                             ? bends_[bend].outline->border_between(place, height)
                             : nullptr;
  if (border == nullptr) {
    near_misses_ = 0;
  }
  if (!witness_ && (border == nullptr || std::abs(excess) < harmless_excess * finding.rough_point[0])) {
    look_inside();
  }
  if (border == nullptr || witness_) {
    return nullptr;
  }
  const Id id = lemma_of(bend, *border);
  if (is_assumed(id) || !system_[id].has_cases) {
    return nullptr;
  }
  assume(id);
  return repair({.given = id});
}

void CurveSearch::find_definitions() {
  for (const Fact& fact : goal_.facts) {
    if (fact.signs != Signs::zero || fact.expr.op() != Op::sub) {
      continue;
    }
    const auto is_defined = [&](const auto& known) { return fact.expr.mentions(known.first); };
    if (system_[system_.fact(fact)].is_linear && std::ranges::none_of(definitions_, is_defined)) {
      continue;
    }
    for (const std::size_t side : {0U, 1U}) {
      const Expr& name = fact.expr.operand(side);
      const Expr& value = fact.expr.operand(1 - side);
      if (name.op() == Op::variable && !value.mentions(name.name()) &&
          std::ranges::none_of(definitions_, [&](const auto& known) {
            return known.first == name.name() || known.second.mentions(name.name());
          })) {
        definitions_.emplace_back(name.name(), value);
        break;
      }
    }
  }
}

Signs CurveSearch::required_signs(Id id) const {
  const Given& given = system_[id];
  const auto is_defined = [&](const auto& known) { return given.fact.expr.mentions(known.first); };
  const bool needs_room = is_inside_ && !origins_.contains(id) && given.is_assumed() &&
                          !given.has_cases && !given.form.entries.empty() &&
                          given.fact.signs != Signs::zero &&
                          (!given.is_linear || std::ranges::any_of(definitions_, is_defined));
  return needs_room ? given.fact.signs & Signs::nonzero : given.fact.signs;
}

// The solutions come ever closer to a witness, but from outside. With room in the inequalities,
// one of them is a witness as soon as the errors are smaller than that. Failures make it rarer.
void CurveSearch::look_inside() {
  if (is_inside_) {
    try_exact_point();
    return;
  }
  if (!std::has_single_bit(++near_misses_)) {
    return;
  }
  const Checkpoint before = checkpoint();
  const linear::Basis basis = basis_;
  is_inside_ = true;
  for (const Id id : assumed_.givens) {
    if (const Signs signs = required_signs(id); signs != system_[id].fact.signs) {
      relaxation_.require(system_[id].form, signs, id);
    }
  }
  explore();
  is_inside_ = false;
  go_back(before);
  basis_ = basis;
}

void CurveSearch::try_exact_point() {
  if (definitions_.empty()) {
    return;
  }
  const linear::Solution<Rational> exact = relaxation_.solver().solve(budget_, &basis_);
  if (exact.status != linear::Status::optimal) {
    return;
  }
  Assignment point = assignment_at(exact.point);
  for (const auto& [name, value] : definitions_) {
    point[name] = substitute(value, substitution_of(point));
  }
  spend(bend_work * std::ssize(goal_.facts));
  witness_ = counterexample_near(search_, goal_, point);
}

}  // namespace proviso::proof::arithmetic
