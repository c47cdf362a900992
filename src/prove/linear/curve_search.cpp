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
/// A fact with less slack than this holds the solution back.
constexpr double least_slack = 1e-7;
/// An error below this share of the room in the strict inequalities hints at a witness.
constexpr double harmless_excess = 1.0 / 16;
/// A witness is sought only where this share of the room is left, so as not to end in a sliver.
constexpr double inner_room_share = 1.0 / 256;
/// For reading one bend, here and in the diagnosis.
constexpr std::int64_t bend_work = 60;

}  // namespace

bool is_past_boxes(const Goal& goal) {
  constexpr int many_variables = 8;
  return std::ranges::count_if(goal.box, [](const Side& side) { return !side.range.integer; }) >=
         many_variables;
}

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
    for (const Ids& one_case : system_.cases(entry->second)) {
      for (const Id id : one_case) {
        origins_.emplace(id, entry->first);
      }
    }
  }
  return entry->second;
}

Derivation CurveSearch::proof_of_lemma(Id id) {
  const auto [bend, border] = origins_.at(id);
  return bends_[bend].proof_of(search_, goal_, *border);
}

Outcome CurveSearch::decide() {
  assume_first_lines();
  Outcome outcome = settle();
  if (outcome.counterexample) {
    outcome.counterexample = counterexample_near(search_, goal_, *outcome.counterexample);
  }
  return outcome;
}

void CurveSearch::assume_first_lines() {
  for (std::size_t bend = 0; bend < bends_.size(); ++bend) {
    for (const std::optional<Border>* line : bends_[bend].outline->first_lines()) {
      if (*line) {
        assume(lemma_of(bend, **line));
      }
    }
  }
}

std::set<int> CurveSearch::pressing_columns(const std::vector<double>& point) const {
  std::set<int> columns;
  for (const Id id : assumed_.givens) {
    const Given& given = system_[id];
    if (given.is_formula) {
      return {};
    }
    if (!given.is_linear && given.is_assumed() && !origins_.contains(id) &&
        std::abs(rough_value_of(given, point)) < least_slack) {
      for (const auto& entry : given.rough_form.entries) {
        columns.insert(entry.column);
      }
    }
  }
  return columns;
}

// With cases, exact tangents would mostly be taken back before they are needed.
bool CurveSearch::assume_tangents(const std::vector<double>& point) {
  const std::set<int> pressing = pressing_columns(point);
  const std::size_t count = assumed_.givens.size();
  for (std::size_t bend = 0; bend < bends_.size() && spend(bend_work); ++bend) {
    Outline& outline = *bends_[bend].outline;
    const Given& whole = system_[terms_[bend].whole];
    const auto [place, height, excess] = reading_of(bend, point);
    const double allowed =
        pressing.contains(whole.rough_form.entries.front().column)
            ? 0
            : plain_excess * (std::abs(rough_value_of(whole, point) - excess) + plain_excess);
    if (-outline.curve().curvature() * excess > least_excess + allowed) {
      if (const Border* tangent = outline.border_between(place, height)) {
        assume(lemma_of(bend, *tangent));
      }
    }
  }
  return assumed_.givens.size() > count && spend(0);
}

std::optional<Id> CurveSearch::line_against(const Flaw& flaw, const std::vector<double>& point) {
  const std::size_t bend = culprit_of(flaw, point);
  const auto [place, height, excess] = reading_of(bend, point);
  const Border* border = std::abs(excess) > least_excess
                             ? bends_[bend].outline->border_between(place, height)
                             : nullptr;
  if (border == nullptr || is_assumed(lemma_of(bend, *border))) {
    return std::nullopt;
  }
  return lemma_of(bend, *border);
}

bool CurveSearch::tighten(const Finding& finding) {
  const std::vector<double>& point = finding.rough_point;
  if (assume_tangents(point)) {
    return true;
  }
  if (finding.flaw->kind != Flaw::Kind::nonlinear || !spend(0)) {
    return false;
  }
  const std::optional<Id> line = line_against(*finding.flaw, point);
  if (!is_inside_) {
    if (std::has_single_bit(++near_misses_) || !line) {
      look_inside(point[0]);
    }
  } else if (const double excess = reading_of(culprit_of(*finding.flaw, point), point).excess;
             !line || std::abs(excess) < harmless_excess * point[0]) {
    try_exact_point();
  }
  if (witness_ || !line || system_[*line].has_cases) {
    return false;
  }
  assume(*line);
  return true;
}

// What is left for this is a secant.
SharedPlan CurveSearch::refine(const Finding& finding) {
  const std::optional<Id> line = line_against(*finding.flaw, finding.rough_point);
  if (!line || !system_[*line].has_cases) {
    return nullptr;
  }
  assume(*line);
  return repair({.given = *line});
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
// one of them is a witness as soon as the errors are smaller than that.
void CurveSearch::look_inside(double room) {
  const Checkpoint before = checkpoint();
  const linear::Basis basis = basis_;
  is_inside_ = true;
  relaxation_.solver().set_bounds(
      0, {moved_by(0, 1, Rational::from_double(room * inner_room_share)), 1});
  for (const Id id : assumed_.givens) {
    if (const Signs signs = required_signs(id); signs != system_[id].fact.signs) {
      relaxation_.require(system_[id].form, signs, id);
    }
  }
  explore();
  is_inside_ = false;
  relaxation_.aim_at(0);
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
