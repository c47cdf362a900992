#include "expr/constant.hpp"

#include <algorithm>
#include <unordered_map>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/recurrence.hpp"

namespace proviso {
namespace {

// The binary digits of a binder beyond those that are asked for.
constexpr int digits_for_padding = 12;
// More digits would take long, and would never show a tie.
constexpr Precision precision_for_sign_of_integral = 128;
// What binder_work_done counts for a constant that takes about a quarter of a second.
constexpr std::int64_t counted_work_to_go_on = 5000;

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

// More digits of a binder take far more work, and may run out of it and give fewer. So a cheap
// enclosure comes first, and the precision is raised only while that helps.
Enclosure enclose_with_binders(const Expr& constant, int accuracy, Precision limit) {
  const Precision aim = precision_for_accuracy(accuracy + digits_for_padding);
  const bool is_patient = binder_accuracy(max_precision) > usual_accuracy;
  Enclosure best{Interval::whole(), Signs::any, Defined::perhaps};
  for (const Precision bits : {default_precision, 2 * default_precision, aim, 2 * aim, 4 * aim}) {
    const std::int64_t before = binder_work_done();
    const Enclosure next = enclose(constant, std::min(bits, limit));
    if (best.defined != Defined::everywhere) {
      best = next;
    } else if (next.defined == Defined::everywhere) {
      best = {intersect(next.value, best.value).value_or(next.value), next.signs & best.signs,
              best.defined, best.integer || next.integer};
    }
    if (best.defined == Defined::nowhere ||
        (best.defined == Defined::everywhere && best.value.is_accurate_to(accuracy)) ||
        ((bits >= aim || (!is_patient && bits > default_precision)) &&
         binder_work_done() - before > counted_work_to_go_on / (is_patient ? 1 : 8))) {
      break;
    }
  }
  return best;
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
  const Expr expr = with_calls_evaluated(constant);
  const int accuracy = digits * 10 / 3 + 4;
  const bool has_binder = expr.binder_depth() > 0;
  const Precision start = std::max(accuracy + 32, 2 * default_precision);
  if (expr.is_number()) {
    return {enclose(expr, start), expr.number(), std::nullopt};
  }
  const auto is_accurate = [&](const Enclosure& e) { return e.value.is_accurate_to(accuracy); };
  Value value{has_binder ? enclose_with_binders(expr, accuracy, std::max(limit, start))
                         : enclose_until(expr, start, std::max(limit, start), is_accurate),
              std::nullopt, std::nullopt};
  if (value.enclosure.defined != Defined::everywhere) {
    value.culprit = innermost_culprit(expr, value.enclosure);
  } else if (value.enclosure.signs == Signs::zero) {
    value.exact = 0;
  } else if (value.enclosure.value.is_accurate_to(accuracy)) {
    const Precision bits = has_binder ? value.enclosure.value.precision()
                                      : std::clamp(value.enclosure.value.precision(), 256, 4096);
    value.exact = recognised(expr, bits, has_binder ? bits : std::min(limit, 1 << 14));
  }
  if (value.exact) {
    value.enclosure = enclose(*value.exact, start);
  }
  return value;
}

Signs sign_of(const Expr& constant, Precision limit) {
  const Expr expr = with_calls_evaluated(constant);
  if (expr.is_number()) {
    return signs_of(expr.number().sign());
  }
  const auto is_slow = [](const Expr& part) {
    return is_binder(part, binders::integral) || is_binder(part, binders::min) ||
           is_binder(part, binders::max) ||
           (is_binder(part, binders::root) && part.binder_depth() > 1);
  };
  if (expr.binder_depth() > 0 && std::ranges::any_of(all_parts(expr), is_slow)) {
    limit = std::min(limit, precision_for_sign_of_integral);
  }
  const Enclosure enclosure = enclose_until(expr, default_precision, limit,
                                            [](const Enclosure& e) { return is_known(e.signs); });
  switch (enclosure.defined) {
    case Defined::everywhere: return enclosure.signs;
    case Defined::perhaps: return Signs::any;
    case Defined::nowhere: break;
  }
  return Signs::none;
}

}  // namespace proviso
