#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "numeric/models/cover.hpp"

namespace proviso::numeric {

/// Looks for cuts that cover a box for a clause. It proves nothing: `covers` confirms them. What it
/// finds does not depend on the number of threads.
class CoverSearch {
 public:
  enum class State {
    open,
    covered,
    /// The clause seems false at `spot`.
    refuted,
    /// Near `spot` it is too close to false, or not smooth enough, for smaller boxes to help.
    stuck,
  };

  /// `clause` must outlive this.
  CoverSearch(const Clause& clause, const FastBox& box, int threads);

  /// Tests a few more boxes. Requires State::open.
  void advance();

  [[nodiscard]] State state() const { return state_; }
  /// Requires State::covered.
  [[nodiscard]] std::string cuts() const;
  /// The last point in doubt, with a value for each expanded variable, and its box.
  [[nodiscard]] const std::vector<double>& spot() const { return spot_; }
  [[nodiscard]] const FastBox& spot_box() const { return spot_box_; }
  [[nodiscard]] const TesterPool& testers() const { return testers_; }

 private:
  struct Node {
    char cut = uncut;
    /// The place of its lower half in the tree; the upper one follows.
    std::size_t halves = 0;
  };
  struct Piece {
    FastBox box;
    std::size_t node = 0;
  };
  struct Finding;

  [[nodiscard]] Finding examine(ClauseTester& tester, const FastBox& box) const;
  void cut(const Piece& piece, const Finding& finding, std::size_t done);

  const Clause& clause_;
  FastBox whole_;
  TesterPool testers_;
  std::vector<Node> tree_;
  /// The piece that is most likely to fail comes last.
  std::vector<Piece> open_;
  State state_ = State::open;
  std::vector<double> spot_;
  FastBox spot_box_;
};

}  // namespace proviso::numeric
