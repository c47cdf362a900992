#include "prove/witness.hpp"

#include <algorithm>
#include <unordered_map>

#include "expr/constant.hpp"
#include "prove/margin.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// Sides that agree to this many bits may be printed alike.
constexpr int telling_apart_bits = 64;

std::optional<Quantity> quantity_at(const Expr& expr, const Location& location, Precision limit) {
  const Expr there = substitute(expr, location.values);
  if (there.is_constant()) {
    return quantity_of(there, limit);
  }
  const Goal around{location.box(), {}, {}};
  return Quantity{Kernel().enclose(around, there, sample_precision).value, {}};
}

}  // namespace

void add_sides(Witness& witness, const Comparison& link, const Location& location) {
  // A floor or a cancellation can leave a side rough until the precision is very high.
  const auto side = [&](const Expr& expr) {
    const std::optional<Quantity> value = quantity_at(expr, location, report_precision);
    return value && (value->exact || value->enclosure.is_accurate_to(telling_apart_bits))
               ? value
               : quantity_at(expr, location, max_precision);
  };
  witness.left = side(link.left);
  witness.right = side(link.right);
  if (!witness.left || !witness.right) {
    return;
  }
  const Interval& left = witness.left->enclosure;
  const Interval& right = witness.right->enclosure;
  if (is_known(compare(left, right)) && !hull(left, right).is_accurate_to(telling_apart_bits)) {
    return;
  }
  witness.gap = link.relation == Relation::not_equal || link.left == link.right
                    ? quantity_of(0)
                    : quantity_at(link.left - link.right, location, max_precision);
}

Witness witness_of(const Claim& claim, std::span<const Goal> goals, const Refutation& refutation) {
  const Location& location = refutation.location;
  const std::unordered_map<Expr, Expr> values(location.values.begin(), location.values.end());
  const Goal around{location.box(), {}, {}};
  Witness witness;
  for (const Variable& variable : claim.variables) {
    Coordinate& coordinate = witness.point.emplace_back();
    coordinate.name = variable.name;
    if (const Range* bracket = around.range_of(variable.name)) {
      coordinate.enclosure = Interval(bracket->lower, bracket->upper, sample_precision);
    } else {
      coordinate.exact = values.at(Expr::variable(variable.name));
      coordinate.enclosure = enclose(*coordinate.exact, sample_precision).value;
    }
  }
  const std::size_t first_link = goals.size() - claim.links.size();
  witness.link = std::max(refutation.goal, first_link) - first_link;
  witness.subexpression = refutation.undefined;
  if (!refutation.undefined && !is_formula_link(claim.links[witness.link])) {
    add_sides(witness, claim.links[witness.link], location);
  }
  return witness;
}

}  // namespace proviso::proof
