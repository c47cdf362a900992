#include <algorithm>

#include "expr/function.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {
namespace {

/// A partial derivative, and how often it was taken in each moving variable.
struct Partial {
  Expr expr;
  std::vector<int> counts;
  std::size_t last_variable = 0;
};

// No condition file can name a variable so.
const char* const operand_name = "#operand";

bool all_defined(const std::vector<Enclosure>& enclosures) {
  return std::all_of(enclosures.begin(), enclosures.end(),
                     [](const Enclosure& one) { return one.defined == Defined::everywhere; });
}

}  // namespace

std::optional<Interval> Kernel::taylor_form(const Box& box, const Expr& expr, int order,
                                            Precision bits) {
  Box closed;
  Box middle;
  std::vector<std::string> moving;
  std::vector<Interval> offsets;
  for (const auto& [name, range] : box) {
    if (!expr.mentions(name)) {
      continue;
    }
    if (!range.is_bounded()) {
      return std::nullopt;
    }
    const Rational centre = (*range.lower + *range.upper) / 2;
    closed.push_back({name, {range.lower, range.upper}});
    middle.push_back({name, {centre, centre}});
    if (!range.is_point()) {
      moving.push_back(name);
      offsets.emplace_back(*range.lower - centre, *range.upper - centre, bits);
    }
  }

  std::vector<Partial> partials{{expr, std::vector<int>(moving.size())}};
  std::size_t level_start = 0;
  for (int level = 0; level < order; ++level) {
    const std::size_t level_end = partials.size();
    for (std::size_t i = level_start; i < level_end; ++i) {
      for (std::size_t v = partials[i].last_variable; v < moving.size(); ++v) {
        const std::optional<Expr>& next = slope(partials[i].expr, moving[v]);
        if (!next) {
          return std::nullopt;
        }
        partials.push_back({*next, partials[i].counts, v});
        ++partials.back().counts[v];
      }
    }
    level_start = level_end;
  }

  std::vector<Expr> roots;
  roots.reserve(partials.size());
  for (const Partial& partial : partials) {
    roots.push_back(partial.expr);
  }
  const auto on_box = enclose(closed, {}, roots, bits);
  if (!all_defined(on_box)) {
    return std::nullopt;
  }
  const auto at_middle = enclose(middle, {}, std::span(roots).first(level_start), bits);
  Interval total(bits);
  for (std::size_t i = 0; i < partials.size(); ++i) {
    Interval term = i < level_start ? at_middle[i].value : on_box[i].value;
    for (std::size_t v = 0; v < moving.size(); ++v) {
      if (const int count = partials[i].counts[v]; count == 1) {
        term = term * offsets[v];
      } else if (count > 1) {
        term = term * pow(offsets[v], Rational(count)) / Interval(factorial(count), bits);
      }
    }
    total = total + term;
  }
  work_ += 8 * static_cast<std::int64_t>(partials.size() + box.size());
  return total;
}

// f, f', ..., f^(order) as expressions in operand_name; empty if `node` is no smooth function.
std::vector<Expr> Kernel::outer_derivatives(const Expr& node, int order) {
  const Expr operand = Expr::variable(operand_name);
  std::vector<Expr> derivatives;
  if (node.op() == Op::pow && node.operand(1).is_number()) {
    derivatives.push_back(pow(operand, node.operand(1)));
  } else if (is_smooth_call(node)) {
    derivatives.push_back(node.function()(operand));
  }
  for (int k = 0; k < order && !derivatives.empty(); ++k) {
    const std::optional<Expr>& next = slope(derivatives.back(), operand_name);
    if (!next) {
      return {};
    }
    derivatives.push_back(*next);
  }
  return derivatives;
}

std::optional<Interval> Kernel::series_remainder(const Goal& goal, const Expr& node,
                                                 const Expr& centre, int order, Precision bits) {
  const std::vector<Expr> derivatives = outer_derivatives(node, order);
  if (derivatives.empty()) {
    return std::nullopt;
  }
  const auto ends = enclose(goal.box, goal.facts, std::vector{node.operand(), centre}, bits);
  const Interval between = hull(ends[0].value, ends[1].value);
  const auto values =
      enclose({{operand_name, {between.lower(), between.upper()}}}, {}, derivatives, bits);
  if (!all_defined(ends) || !all_defined(values)) {
    return std::nullopt;
  }
  return values.back().value / Interval(factorial(order), bits);
}

Expr Kernel::series_polynomial(const Series& series) {
  const std::vector<Expr> derivatives = outer_derivatives(series.node, series.order);
  const Substitution at_centre{{Expr::variable(operand_name), series.centre}};
  const Expr step = series.node.operand() - series.centre;
  Expr total = substitute(derivatives.front(), at_centre);
  for (int k = 1; k < series.order; ++k) {
    const Expr value = substitute(derivatives[static_cast<std::size_t>(k)], at_centre);
    total = total + value / factorial(k) * pow(step, k);
  }
  return total + Expr::variable(series.remainder.name) * pow(step, series.order);
}

}  // namespace proviso::proof
