// Sums and products: the first terms one by one, and the others by their asymptotic form.

#include <algorithm>
#include <utility>

#include "verify/binders.hpp"
#include "verify/summation/asymptotic.hpp"
#include "verify/summation/quick_terms.hpp"

namespace proviso::verify::summation {
namespace {

/// A missing end is infinite.
using Index = std::optional<Rational>;

/// A long run is added on doubles up to this precision, and a very long one at any.
constexpr int bits_of_doubles = 96;
constexpr int long_run = 5000;
constexpr int very_long_run = 400'000;
constexpr int longest_run = 20'000'000;

// The differences between two of its numbers.
Interval spread(const Interval& values) { return values + -values; }

bool is_wide(const Interval& a) {
  return !has_finite_ends(a) || (abs(a) * point({1, -12}, a.bits)).high < spread(a).high;
}

struct Totals {
  Expr node;
  Expr i;
  Expr body;
  Evaluator& outer;
  bool is_product = node->binds("prod");
  std::int64_t bits = outer.bits();
  Value nothing{point({is_product ? 1 : 0}, bits)};

  [[nodiscard]] Interval indices(const Index& first, const Index& last) const {
    return {first ? around(*first, bits).low : infinity(-1),
            last ? around(*last, bits).high : infinity(1), bits};
  }
  [[nodiscard]] Value term(const Index& first, const Index& last) const {
    const Interval range = indices(first, last);
    return outer.within_binder(node, i, {range, signs_in(range), true}).value(body);
  }
  [[nodiscard]] Value joined(const Value& a, const Value& b) const {
    return {is_product ? a.interval * b.interval : a.interval + b.interval, any, false,
            a.is_defined && b.is_defined};
  }

  // Short blocks are added on doubles, so that their rounding stays small.
  [[nodiscard]] Value on_doubles(std::int64_t first, std::int64_t last) const {
    QuickTerms quick(body, i, outer.within_binder(node, i, {whole_line(bits), any, true}));
    Value total = nothing;
    Bounds block;
    for (std::int64_t index = first; index <= last; ++index) {
      if (const std::optional<Bounds> next = quick.at(index)) {
        block = block + *next;
      } else {
        total = joined(total, term(index, index));
      }
      if (index % 16 == 0 || index == last) {
        total = joined(total, {interval_of(std::exchange(block, {}), bits)});
      }
    }
    return total;
  }

  // If `is_partial`, only some of the terms count, and then finitely many.
  [[nodiscard]] Value one_by_one(const Rational& first, const Rational& last,
                                 bool is_partial) const {
    if (!is_product && !is_partial && first.bits() < 50 && last.bits() < 50 &&
        (bits <= bits_of_doubles ? long_run : very_long_run) < last - first) {
      return on_doubles(static_cast<std::int64_t>(first.above),
                        static_cast<std::int64_t>(last.above));
    }
    Value total = nothing;
    for (Rational index = first; !(last < index); index.above += 1) {
      Value next = term(index, index);
      next.interval = is_partial ? hull(next.interval, nothing.interval) : next.interval;
      total = joined(total, next);
    }
    return total;
  }

  // Factors of both signs need not be alike, so their product may have either.
  static Interval product_of(const Interval& factors, const Interval& count) {
    const Interval size = power(abs(factors), count);
    return within(nonzero, signs_in(factors)) ? hull(size, -size) : power(factors, count);
  }

  // The number of terms, times one enclosure of them all.
  [[nodiscard]] Value all_alike(const Rational& first, const Index& last, bool is_partial) const {
    const Value each = term(first, last);
    const Index most = last ? Index(*last - first + 1) : last;
    const Interval count = indices(most && !is_partial ? most : 0, most);
    return {is_product ? product_of(each.interval, count) : count * each.interval, any, false,
            each.is_defined && (last || is_partial)};
  }

  // The sum of `formula`. Throws Formless.
  [[nodiscard]] Interval by_form(Expr formula, const Rational& first, const Index& last, int order,
                                 bool is_partial) const {
    Asymptotics ring{around(first, bits), order};
    const Asymptotic form = form_of(formula, i, node, outer, ring);
    Interval total = ring.number(0);
    for (const auto& [scale, coefficient] : form) {
      const int lower_by = static_cast<int>(floor(form.rbegin()->first.first - scale.first).above);
      const Interval size = last || !is_partial || scale < Scale{-1, -1}
                                ? ring.sum(scale, last, 2 * (order - lower_by))
                                : indices(0, last);
      total = total + coefficient * (is_partial ? hull(size, {}) : size);
    }
    return total;
  }

  // For a product, the sum of the logarithms. With a sign that alternates, even and odd apart.
  [[nodiscard]] Value far_terms(const Rational& first, const Index& last, bool is_partial) const {
    const Expr formula = is_product ? log(body) : body;
    const std::int64_t digits = first.bits() - 2;
    const auto order = static_cast<int>(
        std::min<std::int64_t>({bits / digits + 2, 1 << std::min<std::int64_t>(digits, 20), 600}));
    const int step = std::ranges::any_of(parts_of({body}),
                                         [&](Expr e) {
                                           return e->op == Op::pow && e->a->is_number() &&
                                                  e->a->number.sign() < 0 && contains({e}, i);
                                         })
                         ? 2
                         : 1;
    Interval total;
    try {
      for (int r = 0; r < step; ++r) {
        total = total + by_form(substitute(formula, {{i, step * i + r}}), ceil((first - r) / step),
                                last ? Index(floor((*last - r) / step)) : last, order, is_partial);
      }
    } catch (const Formless&) {
      return {whole_line(bits), any, false, false};
    }
    return {total};
  }

  [[nodiscard]] bool is_narrow(const Interval& tail, const Interval& head) const {
    const Interval size = is_product ? nothing.interval : abs(head) + abs(tail);
    const Interval noise = is_product ? spread(head) / abs(head) : spread(head);
    return spread(tail).high < std::max(noise.high, (size * point({1, 24 - bits}, bits)).high) ||
           tail.is_point();
  }

  [[nodiscard]] Value from(Rational first, const Index& last, bool is_partial) const {
    const bool is_rough = is_partial || std::ranges::any_of(parts_of({node}), [&](Expr e) {
                            return e->op == Op::variable && is_wide(outer.value(e).interval);
                          });
    const Rational longest_head = is_rough ? 128 : Rational(bits * bits * bits, 256);
    Value head = nothing;
    Value best = all_alike(first, last, is_partial);
    for (Rational count = 32;; count = count * 4) {
      const Rational start = std::max(first, Rational(0)) + count;
      if (last && (*last < start + count ||
                   (longest_head < count && *last - first < (is_rough ? 2000 : longest_run)))) {
        return joined(head, one_by_one(first, *last, is_partial));
      }
      if (longest_head < count) {
        return best;
      }
      head = joined(head, one_by_one(first, start - 1, is_partial));
      first = start;
      Value tail = far_terms(first, last, is_partial);
      const bool is_done =
          !has_finite_ends(head.interval) ||
          (tail.is_defined && (is_partial || is_narrow(tail.interval, head.interval)));
      // Without a logarithm, a factor may be negative, and the tail is the whole line.
      tail.interval = is_product && tail.is_defined ? exp(tail.interval) : tail.interval;
      for (const Value& other :
           {joined(head, tail), joined(head, all_alike(first, last, is_partial))}) {
        best = {{std::max(best.interval.low, other.interval.low),
                 std::min(best.interval.high, other.interval.high), bits},
                any,
                false,
                best.is_defined || other.is_defined};
      }
      if (is_done) {
        return best;
      }
    }
  }

  [[nodiscard]] Value over(const Index& first, const Index& last, bool is_partial) const {
    if (first && last && *last < *first) {
      return nothing;
    }
    if (first && !(*first < -1000)) {
      return from(*first, last, is_partial);
    }
    const Totals mirrored{node, i, substitute(body, {{i, -i}}), outer};
    return joined(mirrored.from(std::max(-last.value_or(0), Rational(1)),
                                first ? Index(-*first) : first, is_partial),
                  over(0, last, is_partial));
  }
};

// The least or the greatest of some integers. Past 2^1000 it moves outward.
Index index_at(const Interval& integers, int direction) {
  const Dyadic far{direction, 1000};
  const Dyadic& end = direction < 0 ? integers.low : integers.high;
  return (direction < 0 ? far < end : end < far)
             ? Index(fraction_at(std::clamp(end, Dyadic{-1, 1000}, Dyadic{1, 1000})))
             : std::nullopt;
}

}  // namespace

// The terms that count for all values of the ends are taken in full, and the others in part.
Value value_of_terms(Expr node, Evaluator& outer) {
  const Expr i = unused_variable({node});
  const Range range = range_of(node, i).range;
  const Totals totals{node, i, body_at(node, i), outer};
  const Interval all = whole_line(outer.bits());
  const Interval firsts = range.end[lower] ? ceil(outer.value(node->a).interval) : all;
  const Interval lasts = range.end[upper] ? floor(outer.value(node->b).interval) : all;
  const Index a0 = index_at(firsts, -1);
  const Index a1 = index_at(firsts, 1);
  const Index b0 = index_at(lasts, -1);
  const Index b1 = index_at(lasts, 1);
  require(range.is_integer && !range.is_open[lower] && !range.is_open[upper],
          "a sum or product is not over a closed range of integers");
  const bool has_ends = outer.value(node->a).is_defined && outer.value(node->b).is_defined;
  if (a0 && b1 && *b1 < *a0) {
    return {totals.nothing.interval, any, true, has_ends};
  }
  const bool is_finite = range.end[lower] && range.end[upper];
  const bool has_core =
      (!range.end[lower] || a1) && (!range.end[upper] || b0) && (!is_finite || !(*b0 < *a1));
  Value total{all, any, false, false};
  if (has_core) {
    total = totals.over(a1, b0, false);
    total = range.end[lower] ? totals.joined(total, totals.over(a0, *a1 - 1, true)) : total;
    total = range.end[upper] ? totals.joined(total, totals.over(*b0 + 1, b1, true)) : total;
  } else if (is_finite || (range.end[lower] ? a0 : b1)) {
    // Any tail of a series that converges absolutely is a limit of its partial sums.
    total = totals.over(a0, b1, true);
    total.is_defined = total.is_defined && (is_finite || totals.over(a0, b1, false).is_defined);
  }
  const Value each = totals.term(a0, b1);
  if (each.is_integer) {
    total.interval = {ceil(total.interval).low, floor(total.interval).high, outer.bits()};
  }
  // A product that converges absolutely is 0 only if a factor is.
  return {total.interval.high < total.interval.low ? all : total.interval,
          totals.is_product ? each.signs | positive
                            : signs_of_sum(each.signs, each.signs) | (has_core ? 0 : zero),
          each.is_integer, total.is_defined && has_ends};
}

}  // namespace proviso::verify::summation
