#include "expr/constant.hpp"

#include <algorithm>
#include <unordered_map>

namespace proviso {
namespace {

// Each pass costs several times the one before, so the last one dominates.
template <typename Settled>
Enclosure enclose_until(const Expr& constant, Precision start, Precision limit, Settled settled) {
  const Evaluator evaluate({&constant, 1}, {});
  for (Precision bits = std::min(start, limit);; bits = std::min(bits * 4, limit)) {
    Enclosure enclosure = evaluate(std::span<const Enclosure>(), bits).front();
    if (bits == limit || enclosure.defined == Defined::nowhere ||
        (enclosure.defined == Defined::everywhere && settled(enclosure))) {
      return enclosure;
    }
  }
}

Expr innermost_culprit(const Expr& constant, const Enclosure& whole) {
  const std::vector<Expr> nodes = all_parts(constant);
  const auto parts = Evaluator(nodes, {})(std::span<const Enclosure>(), whole.value.precision());
  std::unordered_map<Expr, const Enclosure*> enclosures;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    enclosures.emplace(nodes[i], &parts[i]);
  }
  Expr culprit = constant;
  while (culprit.op() != Op::binder) {
    std::span<const Expr> suspects = culprit.parts();
    // The branch that an `if` does not take is not to blame.
    if (culprit.op() == Op::choice && enclosures[suspects[0]]->defined == Defined::everywhere &&
        is_known(enclosures[suspects[0]]->signs)) {
      suspects = suspects.subspan(enclosures[suspects[0]]->signs == Signs::positive ? 1 : 2, 1);
    }
    const auto inner = std::ranges::find_if(
        suspects, [&](const Expr& part) { return enclosures[part]->defined == whole.defined; });
    if (inner == suspects.end()) {
      break;
    }
    culprit = Expr(*inner);
  }
  return culprit;
}

// A fraction far simpler than the enclosure's width calls for is worth an exact test.
std::optional<Rational> recognised(const Expr& constant, Precision bits, Precision limit) {
  const Interval value = enclose(constant, bits).value;
  const auto lower = value.lower();
  const auto upper = value.upper();
  if (!lower || !upper || lower->bits() > 4 * std::int64_t{bits} ||
      upper->bits() > 4 * std::int64_t{bits}) {
    return std::nullopt;
  }
  Rational candidate = simplest_between(*lower, *upper);
  if (*lower == *upper || (candidate.denominator().bits() * 3 < bits &&
                           sign_of(constant - Expr(candidate), limit) == Signs::zero)) {
    return candidate;
  }
  return std::nullopt;
}

}  // namespace

Value value_of(const Expr& constant, int digits, Precision limit) {
  const int accuracy = digits * 10 / 3 + 4;
  const Precision start = std::max(accuracy + 32, 2 * default_precision);
  if (constant.is_number()) {
    return {enclose(constant, start), constant.number(), std::nullopt};
  }
  Value value{enclose_until(constant, start, std::max(limit, start),
                            [&](const Enclosure& e) { return e.value.is_accurate_to(accuracy); }),
              std::nullopt, std::nullopt};
  if (value.enclosure.defined != Defined::everywhere) {
    value.culprit = innermost_culprit(constant, value.enclosure);
  } else if (value.enclosure.signs == Signs::zero) {
    value.exact = 0;
  } else if (value.enclosure.value.is_accurate_to(accuracy)) {
    value.exact = recognised(constant, std::clamp(value.enclosure.value.precision(), 256, 4096),
                             std::min(limit, 1 << 14));
  }
  if (value.exact) {
    value.enclosure = enclose(*value.exact, start);
  }
  return value;
}

Signs sign_of(const Expr& constant, Precision limit) {
  if (constant.is_number()) {
    return signs_of(constant.number().sign());
  }
  const Enclosure enclosure = enclose_until(constant, default_precision, limit,
                                            [](const Enclosure& e) { return is_known(e.signs); });
  switch (enclosure.defined) {
    case Defined::everywhere: return enclosure.signs;
    case Defined::perhaps: return Signs::any;
    case Defined::nowhere: break;
  }
  return Signs::none;
}

}  // namespace proviso
