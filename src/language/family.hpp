#pragma once

// Families exist only in the language. A member is a plain variable or value, and an index that is
// not a number becomes a tree of `if`s. The checker's verify/family.cpp builds the same trees.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "language/span.hpp"

namespace proviso {

/// The most members of all declared families together, and of one that a quantifier binds.
inline constexpr std::size_t max_members = 100'000;
inline constexpr std::size_t max_bound_members = 1000;

/// "r" for "r[1,2]", and any other name as it is.
std::string family_of(const std::string& member);

/// 1 and 2 for "r[1,2]"; none unless they are all integers.
std::vector<Rational> indices_in(const std::string& member);

/// An expression that has no value.
Expr no_value();

/// The indices of a family. Its members are numbered from 0, with the last index running fastest.
/// If an end is a variable, they are all those that there are for some value of it.
class FamilyShape {
 public:
  /// Adds an index. False if an end has no finite span. Throws TooLarge past `most` members.
  bool add_index(const Expr& lower, const Expr& upper, const Spans& spans, std::size_t most);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// How many values the index at this place takes.
  [[nodiscard]] std::size_t length(std::size_t place) const;
  [[nodiscard]] std::vector<std::size_t> places_of(std::size_t member) const;
  /// Such as "r[1,2]".
  [[nodiscard]] std::string name_of(const std::string& family, std::size_t member) const;
  [[nodiscard]] std::optional<std::size_t> member_named(const std::string& name) const;
  /// The formula that the member is within the ends.
  [[nodiscard]] Expr presence_of(std::size_t member) const;

  using Members = std::function<Expr(std::size_t)>;
  /// The member with these indices; no value where there is none.
  [[nodiscard]] Expr select(std::span<const Expr> indices, const Spans& spans,
                            const Members& members) const {
    return select_from(0, 0, indices, spans, members);
  }

 private:
  struct Extent {
    Expr lower;
    Expr upper;
    /// The values of the first and of the last index.
    Span first;
    Span last;

    [[nodiscard]] Expr holds(const Expr& index, const Span& span) const;
  };

  [[nodiscard]] Expr select_from(std::size_t place, std::size_t row, std::span<const Expr> indices,
                                 const Spans& spans, const Members& members) const;

  std::vector<Extent> extents_;
  std::size_t size_ = 1;
};

/// The range of a member that is there only where `presence` is true. Elsewhere its ends must not
/// leave it empty, or those values of the size would be passed over.
Variable where_present(Variable member, const Expr& presence);

}  // namespace proviso
