#include "language/family.hpp"

#include <algorithm>

#include "expr/logic.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

Expr tree_of_members(const Expr& index, std::int64_t first, std::int64_t last,
                     const std::function<Expr(std::int64_t)>& member) {
  if (first == last) {
    return member(first);
  }
  const std::int64_t middle = first + (last - first) / 2;
  const Expr earlier = tree_of_members(index, first, middle, member);
  return choice(truth_of({index, Relation::less_equal, middle}), earlier,
                tree_of_members(index, middle + 1, last, member));
}

}  // namespace

std::string family_of(const std::string& member) { return member.substr(0, member.find('[')); }

std::vector<Rational> indices_in(const std::string& member) {
  const std::size_t start = member.find('[') + 1;
  std::vector<Rational> indices;
  for (const std::string& text : split_at(member.substr(start, member.size() - start - 1), ',')) {
    const std::optional<Rational> index = Rational::parse(text);
    if (!index || !index->is_integer()) {
      return {};
    }
    indices.push_back(*index);
  }
  return indices;
}

Expr no_value() { return Expr(1) / Expr(0); }

bool FamilyShape::add_index(const Expr& lower, const Expr& upper, const Spans& spans,
                            std::size_t most) {
  Extent extent{settled(lower, spans), settled(upper, spans), {}, {}};
  extent.first = span_of(ceil(extent.lower), spans);
  extent.last = span_of(floor(extent.upper), spans);
  const bool is_finite = extent.first.is_bounded && extent.last.is_bounded;
  if (is_finite) {
    extents_.push_back(extent);
    size_ *= length(extents_.size() - 1);
  }
  if (size_ > most || (!is_finite && extent.lower.is_number() && extent.upper.is_number())) {
    throw TooLarge("this family is past the limit of " + std::to_string(most) + " members");
  }
  return is_finite;
}

std::size_t FamilyShape::length(std::size_t place) const {
  const Extent& extent = extents_[place];
  return static_cast<std::size_t>(
      std::max<std::int64_t>(extent.last.high - extent.first.low + 1, 0));
}

std::vector<std::size_t> FamilyShape::places_of(std::size_t member) const {
  std::vector<std::size_t> places(extents_.size());
  for (std::size_t i = places.size(); i-- > 0; member /= length(i)) {
    places[i] = member % length(i);
  }
  return places;
}

std::string FamilyShape::name_of(const std::string& family, std::size_t member) const {
  const std::vector<std::size_t> places = places_of(member);
  std::string name = family;
  for (std::size_t i = 0; i < places.size(); ++i) {
    name += i == 0 ? '[' : ',';
    name += std::to_string(extents_[i].first.low + static_cast<std::int64_t>(places[i]));
  }
  return name + "]";
}

std::optional<std::size_t> FamilyShape::member_named(const std::string& name) const {
  const std::vector<Rational> indices = indices_in(name);
  if (indices.size() != extents_.size()) {
    return std::nullopt;
  }
  std::size_t member = 0;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const Rational place = indices[i] - extents_[i].first.low;
    if (place < 0 || place >= length(i)) {
      return std::nullopt;
    }
    member = member * length(i) + static_cast<std::size_t>(place.to_int64().value_or(0));
  }
  return member;
}

Expr FamilyShape::Extent::holds(const Expr& index, const Span& span) const {
  std::vector<Expr> tests;
  if (!span.is_bounded || span.low < first.high) {
    tests.push_back(truth_of({lower, Relation::less_equal, index}));
  }
  if (!span.is_bounded || span.high > last.low) {
    tests.push_back(truth_of({index, Relation::less_equal, upper}));
  }
  if (!span.is_integer) {
    tests.push_back(truth_of({index, Relation::equal, floor(index)}));
  }
  return all_of(tests);
}

Expr FamilyShape::presence_of(std::size_t member) const {
  const std::vector<std::size_t> places = places_of(member);
  std::vector<Expr> tests;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const std::int64_t index = extents_[i].first.low + static_cast<std::int64_t>(places[i]);
    tests.push_back(extents_[i].holds(index, Span::between(index, index)));
  }
  return all_of(tests);
}

Expr FamilyShape::select_from(std::size_t place, std::size_t row, std::span<const Expr> indices,
                              const Spans& spans, const Members& members) const {
  if (place == extents_.size()) {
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
    return select_from(place + 1, row * length(place) + static_cast<std::size_t>(value - start),
                       indices, spans, members);
  });
  const Expr is_inside = extent.holds(index, span);
  return is_inside.is_number() && !is_inside.number().is_zero()
             ? tree
             : choice(is_inside, tree, no_value());
}

Variable where_present(Variable member, const Expr& presence) {
  std::optional<Expr> fixed;
  int room = 0;
  for (const std::optional<End>& end : {member.lower, member.upper}) {
    fixed = end && end->value.is_constant() ? std::optional(end->value) : fixed;
    room = end && end->open ? 2 : room;
  }
  room = fixed && !(fixed->is_number() && fixed->number().is_integer()) ? 2 : room;
  if (member.lower && !member.lower->value.is_constant()) {
    member.lower->value = choice(presence, member.lower->value, fixed.value_or(0) - room);
  }
  if (member.upper && !member.upper->value.is_constant()) {
    member.upper->value = choice(presence, member.upper->value, fixed.value_or(0) + room);
  }
  return member;
}

}  // namespace proviso
