#include "verify/goal.hpp"

namespace proviso::verify {

std::optional<Range> cut(std::optional<Range> range, Side side, const Rational& at, bool is_open) {
  if (!range) {
    return range;
  }
  Rational value = at;
  if (range->is_integer) {
    value =
        side == lower ? (is_open ? floor(at) + 1 : ceil(at)) : (is_open ? ceil(at) - 1 : floor(at));
    is_open = false;
  }
  if (const auto& all = range->members) {
    const auto next = side == lower ? std::lower_bound(all->begin(), all->end(), value)
                                    : std::upper_bound(all->begin(), all->end(), value);
    if (next == (side == lower ? all->end() : all->begin())) {
      return std::nullopt;
    }
    value = side == lower ? *next : *(next - 1);
  }
  auto& [end, open, is_integer, members] = *range;
  if (end[side] == Expr(value)) {
    open[side] = open[side] || is_open;
  } else if (!end[side] || (side == lower) == ((*end[side])->number < value)) {
    end[side] = value;
    open[side] = is_open;
  }
  const bool is_empty =
      range->is_point() ? open[lower] || open[upper]
                        : end[lower] && end[upper] && (*end[upper])->number < (*end[lower])->number;
  return is_empty ? std::nullopt : range;
}

Goal Goal::claiming(Fact other) const {
  spend(bytes());
  return {box, facts, other};
}

Goal Goal::given(Fact fact) const {
  Goal result = claiming(claim);
  result.facts.push_back(fact);
  return result;
}

Goal Goal::with(Expr x, const Range& range) const {
  Goal result = claiming(claim);
  result.box[x] = range;
  return result;
}

Goal Goal::substituted(const std::map<Expr, Expr>& replacements) const {
  Goal result = claiming({substitute(claim.expr, replacements), claim.signs});
  for (Fact& fact : result.facts) {
    fact.expr = substitute(fact.expr, replacements);
  }
  return result;
}

}  // namespace proviso::verify
