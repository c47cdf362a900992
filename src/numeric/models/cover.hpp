#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "numeric/models/clause.hpp"
#include "support/parallel.hpp"

namespace proviso::numeric {

// Cuts are a tree of boxes, written root first. `uncut` is a leaf. The letter a, b, ... halves the
// first, second, ... side, and is followed by the cuts of the lower half and then of the upper one.
inline constexpr char uncut = '.';
inline constexpr char first_side = 'a';
inline constexpr std::size_t max_cut_sides = 26;

/// The lower and the upper half of `box`. Requires that the side is bounded.
std::pair<FastBox, FastBox> halves_of(const FastBox& box, std::size_t side);

/// Tests a clause on many boxes at once.
class TesterPool {
 public:
  /// `clause` must outlive this. `threads` is as for Threads.
  TesterPool(const Clause& clause, int threads);

  /// Calls `test` for each index below `count`, in no fixed order, with a tester that is free.
  void for_each(std::size_t count, const std::function<void(ClauseTester&, std::size_t)>& test);

  /// The totals of all testers.
  [[nodiscard]] std::int64_t work() const;
  [[nodiscard]] std::int64_t boxes() const;

 private:
  const Clause& clause_;
  Threads threads_;
  std::vector<ClauseTester> testers_;
};

/// Whether `cuts` is one tree that halves only expanded variables, and on each leaf of which the
/// clause is evidently true.
bool covers(const Clause& clause, const FastBox& box, std::string_view cuts, TesterPool& testers);

}  // namespace proviso::numeric
