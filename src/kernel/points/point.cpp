#include "kernel/points/point.hpp"

#include <algorithm>

#include "expr/constant.hpp"

namespace proviso::pointwise {
namespace {

bool settles(const Enclosure& margin, Signs wanted) {
  return margin.defined == Defined::everywhere &&
         (within(margin.signs, wanted) || within(margin.signs, ~wanted));
}

// Whether all of `comparisons` are true. `sharpen(i)` improves margins[i].
template <typename Sharpen>
Status conjunction(std::span<const Comparison> comparisons, std::span<Enclosure> margins,
                   Sharpen sharpen) {
  bool is_false = false;
  bool is_open = false;
  bool may_lack_value = false;
  for (std::size_t i = 0; i < comparisons.size(); ++i) {
    const Signs wanted = comparisons[i].wanted();
    if (margins[i].defined != Defined::nowhere && !settles(margins[i], wanted)) {
      margins[i] = sharpen(i);
    }
    if (margins[i].defined == Defined::nowhere) {
      return Status::undefined;
    }
    may_lack_value = may_lack_value || margins[i].defined == Defined::perhaps;
    is_open = is_open || !settles(margins[i], wanted);
    is_false = is_false || within(margins[i].signs, ~wanted);
  }
  if (is_false && !may_lack_value) {
    return Status::fails;
  }
  return is_open ? Status::unsettled : Status::holds;
}

}  // namespace

std::vector<std::string> names_of(const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable& variable : variables) {
    names.push_back(variable.name);
  }
  return names;
}

std::vector<Expr> all_margins(const Claim& claim) {
  const std::vector<Comparison> assumptions = ordered_assumptions(claim);
  std::vector<Expr> margins;
  for (const auto* list : {&assumptions, &claim.links}) {
    for (const Comparison& comparison : *list) {
      margins.push_back(comparison.margin());
    }
  }
  return margins;
}

PointJudge::PointJudge(const Claim& claim)
    : claim_(claim),
      assumptions_(ordered_assumptions(claim)),
      margins_(all_margins(claim)),
      evaluate_(margins_, names_of(claim.variables)) {}

PointJudge::Ruling PointJudge::operator()(const Values& point, Precision limit) const {
  std::vector<Enclosure> box;
  for (const Rational& value : point) {
    box.push_back({Interval(value, point_precision), Signs::any, Defined::everywhere, true});
  }
  std::vector<Enclosure> enclosures = evaluate_(box, point_precision);
  const auto status_from = [&](std::size_t start, std::span<const Comparison> comparisons) {
    return conjunction(comparisons, std::span(enclosures).subspan(start), [&](std::size_t i) {
      const Expr margin = substitute(margins_[start + i], substitution_of(claim_.variables, point));
      return value_of(margin, 17, limit).enclosure;
    });
  };

  for (std::size_t i = 0; i < assumptions_.size(); ++i) {
    if (const Status met = status_from(i, {&assumptions_[i], 1}); met != Status::holds) {
      return {met == Status::fails ? Status::excluded : met, std::nullopt};
    }
  }
  const std::size_t start = claim_.assumptions.size();
  Ruling ruling{status_from(start, claim_.links), std::nullopt};
  std::optional<Interval> least;
  for (std::size_t i = 0; i < claim_.links.size(); ++i) {
    if (claim_.links[i].is_inequality()) {
      const Interval& margin = enclosures[start + i].value;
      least = least ? min(*least, margin) : margin;
    }
  }
  if (least && (ruling.status == Status::holds || ruling.status == Status::fails)) {
    ruling.margin = least->lower();
  }
  return ruling;
}

}  // namespace proviso::pointwise
