#include "verify/summation/quick_terms.hpp"

#include <algorithm>
#include <cmath>

#include "verify/functions.hpp"

namespace proviso::verify::summation {

QuickTerms::QuickTerms(Expr body, Expr i, Evaluator around) : functions_(around.bits()) {
  const std::vector<Expr> parts = needed_parts_of({body});
  const auto place = [&](Expr e) {
    return static_cast<std::size_t>(std::lower_bound(parts.begin(), parts.end(), e) -
                                    parts.begin());
  };
  for (const Expr e : parts) {
    const bool moves = contains({e}, i);
    is_usable_ = is_usable_ && (moves ? e == i || e->is_strict() : around.value(e).is_defined);
    values_.push_back(moves ? Bounds{} : bounds_of(around.value(e).interval));
    if (moves) {
      const int rounding = e->op == Op::call ? e->function->rounding : 0;
      steps_.push_back({e, e->op, rounding, place(e), place(e->a), place(e->b)});
    }
  }
}

std::optional<Bounds> QuickTerms::operate(const Step& step, double index) {
  if (step.op == Op::variable) {
    return Bounds{index};
  }
  const Bounds a = values_[step.a];
  const Bounds b = values_[step.b];
  switch (step.op) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return b.has_zero() ? std::nullopt : std::optional(a * reciprocal(b));
    default: break;
  }
  return step.rounding < 0   ? Bounds{std::floor(a.low), std::floor(a.high)}
         : step.rounding > 0 ? Bounds{std::ceil(a.low), std::ceil(a.high)}
                             : functions_.values(step.node, a, b, b);
}

std::optional<Bounds> QuickTerms::at(std::int64_t index) {
  spend(40 * steps_.size());
  if (!is_usable_ || std::abs(index) > std::int64_t{1} << 52) {
    return std::nullopt;
  }
  for (const Step& step : steps_) {
    const std::optional<Bounds> value = operate(step, static_cast<double>(index));
    if (!value || !(value->high - value->low <= 0x1p-44 * value->size()) ||
        !std::isfinite(value->size())) {
      return std::nullopt;
    }
    values_[step.place] = *value;
  }
  return values_.back();
}

}  // namespace proviso::verify::summation
