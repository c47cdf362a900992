#include "prove/pointwise/point.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/domain.hpp"

namespace proviso::pointwise {
namespace {

constexpr Precision first_precision = 192;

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

std::optional<Quantity> quantity_at(const Expr& expr, const Substitution& point) {
  Value value = value_of(substitute(expr, point));
  if (value.enclosure.defined != Defined::everywhere) {
    return std::nullopt;
  }
  return Quantity{std::move(value.enclosure.value), std::move(value.exact)};
}

std::optional<Expr> first_without_value(std::span<const Expr> roots, const Substitution& point) {
  for (const Expr& node : subexpressions(roots)) {
    const bool partial = node.is_opaque() || !gaps_of(node).empty();
    if (partial && sign_of(0 * substitute(node, point)) == Signs::none) {
      return node;
    }
  }
  return std::nullopt;
}

Point coordinates(const std::vector<Variable>& variables, const Values& values) {
  Point point;
  for (std::size_t i = 0; i < values.size(); ++i) {
    point.push_back({variables[i].name, values[i], Interval(values[i], first_precision)});
  }
  return point;
}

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

PointJudge::PointJudge(const Claim& claim)
    : claim_(claim),
      assumptions_(ordered_assumptions(claim)),
      margins_(all_margins(claim)),
      evaluate_(margins_, names_of(claim.variables)) {}

PointJudge::Ruling PointJudge::operator()(const Values& point, Precision limit) const {
  std::vector<Enclosure> box;
  for (const Rational& value : point) {
    box.push_back({Interval(value, first_precision), Signs::any, Defined::everywhere, true});
  }
  std::vector<Enclosure> enclosures = evaluate_(box, first_precision);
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

Witness PointJudge::witness(const Values& point, Status status) const {
  const Substitution substitution = substitution_of(claim_.variables, point);
  Witness result;
  result.point = coordinates(claim_.variables, point);
  if (status == Status::undefined) {
    result.subexpression = first_without_value(margins_, substitution);
    return result;
  }
  const auto is_false = [&](const Comparison& link) {
    return within(sign_of(substitute(link.margin(), substitution)), ~link.wanted());
  };
  const auto link = std::find_if(claim_.links.begin(), claim_.links.end() - 1, is_false);
  result.link = static_cast<std::size_t>(link - claim_.links.begin());
  result.left = quantity_at(link->left, substitution);
  result.right = quantity_at(link->right, substitution);
  return result;
}

Witness PointJudge::witness(const BadEnd& end) const {
  Witness result;
  result.point = coordinates(claim_.variables, end.point);
  result.subexpression =
      first_without_value({&end.end, 1}, substitution_of(claim_.variables, end.point));
  return result;
}

std::optional<Quantity> PointJudge::margin(const Values& point) const {
  std::optional<Expr> least;
  for (const Comparison& link : claim_.links) {
    if (link.is_inequality()) {
      least = least ? min(*least, link.margin()) : link.margin();
    }
  }
  return least ? quantity_at(*least, substitution_of(claim_.variables, point)) : std::nullopt;
}

std::string PointJudge::describe(const Values& point) const {
  std::string text;
  for (std::size_t i = 0; i < point.size(); ++i) {
    text += (i == 0 ? "" : ", ") + claim_.variables[i].name + " = " + point[i].to_string();
  }
  return text;
}

}  // namespace proviso::pointwise
