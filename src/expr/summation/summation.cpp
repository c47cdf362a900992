#include "expr/summation/summation.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "expr/binder.hpp"
#include "expr/domain.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "expr/logic.hpp"
#include "expr/summation/tail.hpp"
#include "support/budget.hpp"

namespace proviso::summation {
namespace {

constexpr std::int64_t work_of_a_term = 20;
constexpr std::int64_t work_of_a_product = 10;

/// The terms before the first expansion is tried, and the factor by which they grow.
constexpr int first_head = 32;
constexpr int head_growth = 4;
constexpr int max_expansion_order = 500;
/// An expansion loses about this many binary digits by rounding.
constexpr int rounded_digits = 16;
/// An end with more binary digits counts as infinite.
constexpr int max_end_bits = 1000;
/// On boxes that are not narrow, more terms than this would be lost in the width.
constexpr int longest_rough_head = 128;
constexpr int narrow_accuracy = 16;

/// The sum or product of one formula.
class Accumulator {
 public:
  Accumulator(Summand summand, bool is_product, Precision bits)
      : summand_(std::move(summand)),
        evaluator_({&summand_.formula, 1}, summand_.names),
        is_product_(is_product),
        bits_(bits) {
    const std::int64_t words = bits / 64;
    step_work_ = bits <= default_precision
                     ? 1
                     : 2 + words * static_cast<int>(std::bit_width<std::uint64_t>(words)) / 4;
    const Tape& tape = evaluator_.tape();
    for (std::size_t place = tape.first_operation(); place < tape.size(); ++place) {
      term_work_ += step_work_ * enclosure_cost(tape[place].node);
    }
  }

  /// Over the integers from `first` to `last`, either of which may be missing.
  Enclosure over(const std::optional<Rational>& first, const std::optional<Rational>& last,
                 bool is_partial) {
    if (first && last && *last < *first) {
      return nothing();
    }
    if (first && *first >= -max_unfolded_terms) {
      return over(Stretch{*first, last, is_partial});
    }
    const Expr index = summand_.index();
    Accumulator mirrored(summand_.with(substitute(summand_.formula, {{index, -index}})),
                         is_product_, bits_);
    const Stretch below{std::max(-last.value_or(0), Rational(1)),
                        first ? std::optional(-*first) : std::nullopt, is_partial};
    return joined(mirrored.over(below), over(Rational(0), last, is_partial));
  }

  [[nodiscard]] Enclosure term_on(const Interval& indices) const {
    return evaluator_(summand_.box(indices), bits_).front();
  }

  [[nodiscard]] Enclosure joined(const Enclosure& a, const Enclosure& b) const {
    return {is_product_ ? a.value * b.value : a.value + b.value, Signs::any,
            std::max(a.defined, b.defined)};
  }

  /// Whether more work would have given a narrower result.
  bool ran_out = false;

 private:
  [[nodiscard]] Enclosure nothing() const { return {Interval(is_product_ ? 1 : 0, bits_)}; }

  // Nothing if that is too much work, which the first term shows for a sum of sums too.
  std::optional<Enclosure> one_by_one(const Rational& first, const Rational& last,
                                      bool is_partial) {
    Enclosure total = nothing();
    std::vector<Enclosure> box = summand_.box(Interval(bits_));
    std::int64_t work = term_work_;
    for (Rational index = last; index >= first && total.defined != Defined::nowhere; index -= 1) {
      if ((last - index < 2 && (index - first) * work > *shared_work) || *shared_work < 0 ||
          cancellation_requested()) {
        ran_out = true;
        return std::nullopt;
      }
      const std::int64_t before = *shared_work;
      *shared_work -= term_work_;
      box.back().value = Interval(index, bits_);
      Enclosure term = std::move(evaluator_(box, bits_).front());
      work = before - *shared_work;
      if (is_partial) {
        term = {hull(term.value, nothing().value), Signs::any,
                std::min(term.defined, Defined::perhaps)};
      }
      total = joined(total, term);
    }
    return total;
  }

  // Factors of both signs need not be alike, so their product may have either.
  static Interval product_of(const Interval& factors, const Interval& count) {
    const Interval size = pow(abs(factors), count);
    return within(Signs::nonzero, factors.signs()) ? hull(size, -size) : pow(factors, count);
  }

  // The number of terms, times one enclosure of them all.
  [[nodiscard]] Enclosure all_alike(const Stretch& stretch) const {
    const Enclosure term = term_on({stretch.first, stretch.last, bits_});
    const auto most =
        stretch.last ? std::optional(*stretch.last - stretch.first + 1) : std::nullopt;
    const Interval count(most && !stretch.is_partial ? *most : 0, most, bits_);
    return {is_product_ ? product_of(term.value, count) : count * term.value, Signs::any,
            term.defined == Defined::everywhere && (most || stretch.is_partial)
                ? Defined::everywhere
                : Defined::perhaps};
  }

  // For a product, the sum of the logarithms.
  [[nodiscard]] Enclosure expanded(const Stretch& stretch) const {
    const std::int64_t digits = stretch.first.bits();
    const auto order = static_cast<int>(std::min<std::int64_t>(
        {bits_ / (digits - 2) + 2, std::int64_t{1} << std::min<std::int64_t>(digits - 2, 20),
         max_expansion_order}));
    std::int64_t products = first_head;
    Enclosure total = sum_of_tail(is_product_ ? summand_.with(log(summand_.formula)) : summand_,
                                  stretch, order, bits_, products);
    *shared_work -= products * (work_of_a_product + step_work_);
    return total;
  }

  /// The differences between two of its numbers.
  static Interval spread(const Interval& values) { return values + -values; }

  [[nodiscard]] bool is_narrow(const Interval& tail, const Interval& head) const {
    const Interval size = is_product_ ? nothing().value : abs(head) + abs(tail);
    const Interval noise = is_product_ ? spread(head) / abs(head) : spread(head);
    const Interval rounding = size * Interval(pow(Rational(2), rounded_digits - bits_), bits_);
    return tail.is_bounded() && hull(noise, hull(rounding, -rounding)).contains(spread(tail));
  }

  // Certificates depend on how far this goes: the checker must go as far.
  Enclosure over(Stretch rest) {
    const bool is_rough =
        rest.is_partial || std::ranges::any_of(summand_.others, [](const Enclosure& other) {
          return !other.value.is_accurate_to(narrow_accuracy);
        });
    const Rational longest_head =
        is_rough ? longest_rough_head : Rational(bits_) * bits_ * bits_ / 256;
    Enclosure head = nothing();
    Enclosure best = all_alike(rest);
    for (Rational count = first_head;; count *= head_growth) {
      const Rational start = std::max(rest.first, Rational(0)) + count;
      const bool finishes =
          rest.last && (*rest.last < start + count ||
                        (count > longest_head && (!is_rough || *rest.last < start + 1000)));
      if (!finishes && count > longest_head) {
        return best;
      }
      const auto more = one_by_one(rest.first, finishes ? *rest.last : start - 1, rest.is_partial);
      if (!more) {
        return best;
      }
      head = joined(head, *more);
      if (finishes || head.defined == Defined::nowhere) {
        return head;
      }
      rest.first = start;
      Enclosure tail = expanded(rest);
      const bool is_last =
          tail.defined == Defined::nowhere ||
          (tail.defined == Defined::everywhere && is_narrow(tail.value, head.value)) ||
          (rest.is_partial && tail.defined == Defined::everywhere) || !head.value.is_bounded();
      if (is_product_) {
        // Without a logarithm, a factor may be negative.
        tail.value = tail.defined == Defined::everywhere ? exp(tail.value) : Interval::whole(bits_);
      }
      for (const Enclosure& other : {joined(head, tail), joined(head, all_alike(rest))}) {
        best = {intersect(best.value, other.value).value_or(other.value), Signs::any,
                other.defined == Defined::perhaps ? best.defined : other.defined};
      }
      if (is_last) {
        return best;
      }
    }
  }

  Summand summand_;
  Evaluator evaluator_;
  bool is_product_;
  Precision bits_;
  std::int64_t step_work_ = 1;
  std::int64_t term_work_ = work_of_a_term;
};

/// The least and the greatest value of the first or the last index.
struct IndexEnd {
  std::optional<Rational> least;
  std::optional<Rational> greatest;

  explicit IndexEnd(const Interval& values) : least(values.lower()), greatest(values.upper()) {
    const Rational far = pow(Rational(2), max_end_bits);
    least = least && *least > -far ? std::optional(std::min(*least, far)) : std::nullopt;
    greatest =
        greatest && *greatest < far ? std::optional(std::max(*greatest, -far)) : std::nullopt;
  }
};

std::optional<Rational> moved(const std::optional<Rational>& end, int step) {
  return end ? std::optional(*end + step) : std::nullopt;
}

// A product that converges absolutely is 0 only if a factor is.
Signs signs_of_total(Signs term, bool is_product, bool has_a_term) {
  return is_product ? term | Signs::positive
                    : sum_signs(term, term) | (has_a_term ? Signs::none : Signs::zero);
}

}  // namespace

// The terms that count for all values of the ends are taken in full, and the others in part.
Enclosure total_of(const Expr& node, std::span<const Enclosure> variables, Precision bits,
                   bool& ran_out) {
  const Variable range = range_of(node, unused_name("i", {&node, 1}));
  const auto ends = Evaluator(node.parts().first(2), node.variables())(variables, bits);
  if (const Defined defined = std::max(ends[0].defined, ends[1].defined);
      defined == Defined::nowhere || !range.integer) {
    return {Interval::whole(bits), Signs::any, std::max(defined, Defined::perhaps)};
  }
  const IndexEnd first(range.lower ? ceil(ends[0].value) : Interval::whole(bits));
  const IndexEnd last(range.upper ? floor(ends[1].value) : Interval::whole(bits));
  std::vector<std::string> names = node.variables();
  names.push_back(range.name);
  const bool is_product = is_binder(node, binders::prod);
  Accumulator terms({body_at(node, Expr::variable(range.name)), names, variables}, is_product,
                    bits);
  if (first.least && last.greatest && *last.greatest < *first.least) {
    return {Interval(is_product ? 1 : 0, bits), Signs::any,
            std::max(ends[0].defined, ends[1].defined), true};
  }
  const bool has_core = (!range.lower || first.greatest) && (!range.upper || last.least) &&
                        (!range.lower || !range.upper || *first.greatest <= *last.least);
  Enclosure total{Interval::whole(bits), Signs::any, Defined::perhaps};
  if (has_core) {
    total = terms.over(first.greatest, last.least, false);
    if (range.lower) {
      total = terms.joined(total, terms.over(first.least, moved(first.greatest, -1), true));
    }
    if (range.upper) {
      total = terms.joined(total, terms.over(moved(last.least, 1), last.greatest, true));
    }
  } else if (range.lower && range.upper) {
    total = terms.over(first.least, last.greatest, true);
  } else if (range.lower ? first.least : last.greatest) {
    // Any tail of a series that converges absolutely is a limit of its partial sums.
    const bool converges =
        terms.over(first.least, last.greatest, false).defined == Defined::everywhere;
    total = terms.over(first.least, last.greatest, true);
    total.defined = converges ? total.defined : Defined::perhaps;
  }
  ran_out = terms.ran_out;
  const Enclosure term = terms.term_on({first.least, last.greatest, bits});
  total.defined = std::max({total.defined, ends[0].defined, ends[1].defined});
  total.integer = term.integer;
  if (total.integer && total.defined == Defined::everywhere) {
    total.value = intersect(ceil(total.value), floor(total.value)).value_or(total.value);
  }
  total.signs = signs_of_total(term.signs, is_product, has_core) & total.value.signs();
  if (total.defined == Defined::nowhere || total.signs == Signs::none) {
    return {Interval::whole(bits), Signs::any, std::max(total.defined, Defined::perhaps)};
  }
  return total;
}

// The sum of 1/(i log(i)) diverges.
Expr lacks_terms(const Expr& node) {
  const Variable range = range_of(node, unused_name("i", {&node, 1}));
  const Expr i = Expr::variable(range.name);
  const Expr term = body_at(node, i);
  const Expr gap = lacks_value(term);
  Expr in_a_term = gap == 0 ? gap : bind_variable(binders::exists, range, gap);
  if (range.upper) {
    return in_a_term;
  }
  const Expr size = abs(is_binder(node, binders::prod) ? term - 1 : term);
  const Expr large = truth_of(Fact{1000 * i * log(i) * size - 1, Signs::positive});
  return any_of(std::array{
      in_a_term, bind_variable(binders::forall, {range.name, true, End{1000}, {}, {}}, large)});
}

}  // namespace proviso::summation
