#include "verify/family.hpp"

#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

Expr tree_of_members(Expr index, std::int64_t first, std::int64_t last,
                     const std::function<Expr(std::int64_t)>& member) {
  if (first == last) {
    return member(first);
  }
  const std::int64_t middle = first + (last - first) / 2;
  return apply(Op::choice, truth_of({Rational(middle) - index, nonnegative}),
               tree_of_members(index, first, middle, member),
               tree_of_members(index, middle + 1, last, member));
}

}  // namespace

Expr all_of(const std::vector<Expr>& formulas) {
  return formulas.empty() ? 1 : balanced(Op::all, formulas);
}

Shape::Shape(const std::vector<Range>& indices, const Spans& spans, std::size_t most) {
  for (const Range& index : indices) {
    expect(index.end[lower] && index.end[upper] && index.is_integer && indices.size() <= 200,
           "an index needs a range of integers with two ends");
    const std::array end{settled(*index.end[lower], spans), settled(*index.end[upper], spans)};
    extents_.push_back(
        {end, span_of(call("ceil", end[lower]), spans), span_of(call("floor", end[upper]), spans)});
    size_ *= length(rank() - 1);
    expect(extents_.back().first.is_bounded && extents_.back().last.is_bounded && size_ <= most,
           "a family has more members than the limit");
  }
}

std::size_t Shape::length(std::size_t place) const {
  const Extent& extent = extents_[place];
  return static_cast<std::size_t>(
      std::max<std::int64_t>(extent.last.high - extent.first.low + 1, 0));
}

std::vector<std::int64_t> Shape::indices_of(std::size_t member) const {
  std::vector<std::int64_t> indices(rank());
  for (std::size_t i = rank(); i-- > 0; member /= length(i)) {
    indices[i] = extents_[i].first.low + static_cast<std::int64_t>(member % length(i));
  }
  return indices;
}

std::string Shape::suffix_of(std::size_t member) const {
  std::string text;
  for (const std::int64_t index : indices_of(member)) {
    text += (text.empty() ? "[" : ",") + std::to_string(index);
  }
  return text + "]";
}

// What the span of the index shows is not tested again.
Expr Shape::Extent::holds(Expr index, const Span& span) const {
  std::vector<Expr> tests;
  if (!span.is_bounded || span.low < first.high) {
    tests.push_back(truth_of({index - end[lower], nonnegative}));
  }
  if (!span.is_bounded || span.high > last.low) {
    tests.push_back(truth_of({end[upper] - index, nonnegative}));
  }
  if (!span.is_integer) {
    tests.push_back(truth_of({index - call("floor", index), zero}));
  }
  return all_of(tests);
}

Expr Shape::presence_of(std::size_t member) const {
  std::vector<Expr> tests;
  for (const std::int64_t index : indices_of(member)) {
    tests.push_back(extents_[tests.size()].holds(Rational(index), Span::between(index, index)));
  }
  return all_of(tests);
}

Expr Shape::select(const std::vector<Expr>& indices, const Spans& spans,
                   const std::function<Expr(std::size_t)>& members, std::size_t place,
                   std::size_t row) const {
  expect(indices.size() == rank(), "a member has the wrong number of indices");
  if (place == rank()) {
    return members(row);
  }
  const Extent& extent = extents_[place];
  const Expr index = settled(indices[place], spans);
  const Span span = span_of(index, spans);
  const std::int64_t start = extent.first.low;
  const std::int64_t first = span.is_bounded ? std::max(start, span.low) : start;
  const std::int64_t last =
      span.is_bounded ? std::min(extent.last.high, span.high) : extent.last.high;
  if (last < first) {
    return no_value();
  }
  const Expr tree = tree_of_members(index, first, last, [&](std::int64_t value) {
    return select(indices, spans, members, place + 1,
                  row * length(place) + static_cast<std::size_t>(value - start));
  });
  const Expr is_inside = extent.holds(index, span);
  return is_inside == 1 ? tree : apply(Op::choice, is_inside, tree, no_value());
}

Range where_present(Range range, Expr presence) {
  Expr fixed;
  for (const std::optional<Expr>& end : range.end) {
    fixed = end && !(*end)->has_variable ? *end : fixed;
  }
  const bool is_tight = !range.is_open[lower] && !range.is_open[upper] && fixed->is_number() &&
                        fixed->number.is_integer();
  const Expr room = is_tight ? 0 : 2;
  for (const Side side : {lower, upper}) {
    if (std::optional<Expr>& end = range.end[side]; end && (*end)->has_variable) {
      end = apply(Op::choice, presence, *end, side == lower ? fixed - room : fixed + room);
    }
  }
  return range;
}

}  // namespace proviso::verify
