#pragma once

// A member of a family is a plain variable or value, and an index that is not a number becomes a
// tree of `if`s over the members.

#include "verify/span.hpp"

namespace proviso::verify {

inline Expr no_value() { return Expr(1) / Expr(0); }
/// True if there are none.
Expr all_of(const std::vector<Expr>& formulas);

/// The indices of a family. Its members are numbered from 0, with the last index running fastest.
/// If an end is a variable, they are all those that there are for some value of it.
class Shape {
 public:
  Shape(const std::vector<Range>& indices, const Spans& spans, std::size_t most);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t rank() const { return extents_.size(); }
  /// How many values the index at this place takes.
  [[nodiscard]] std::size_t length(std::size_t place) const;
  /// Such as "[1,2]".
  [[nodiscard]] std::string suffix_of(std::size_t member) const;
  /// The formula that the member is within the ends.
  [[nodiscard]] Expr presence_of(std::size_t member) const;

  /// The member with these indices; no value where there is none.
  [[nodiscard]] Expr select(const std::vector<Expr>& indices, const Spans& spans,
                            const std::function<Expr(std::size_t)>& members, std::size_t place = 0,
                            std::size_t row = 0) const;

 private:
  struct Extent {
    std::array<Expr, 2> end;
    /// The values of the first and of the last index.
    Span first;
    Span last;

    [[nodiscard]] Expr holds(Expr index, const Span& span) const;
  };

  [[nodiscard]] std::vector<std::int64_t> indices_of(std::size_t member) const;

  std::vector<Extent> extents_;
  std::size_t size_ = 1;
};

/// The range of a member that is there only where `presence` is true. Elsewhere it has a point,
/// whatever its ends are, so that no value of the family's size is passed over.
Range where_present(Range range, Expr presence);

}  // namespace proviso::verify
