#pragma once

// The numbers that steer the whole search. None affects soundness. A number that only one method
// uses is named at the top of that method's file. Work is in the units of Polynomial::work_done.

#include <array>
#include <cstddef>
#include <cstdint>

#include "number/interval.hpp"

namespace proviso::proof {

/// A part of an amount of work.
struct Share {
  std::int64_t parts = 1;
  std::int64_t out_of = 1;

  friend constexpr std::int64_t operator*(std::int64_t work, Share share) {
    return work / share.out_of * share.parts + work % share.out_of * share.parts / share.out_of;
  }
};

/// How hard one pass over the goals tries.
struct Pass {
  std::int64_t work = 0;
  /// How deeply steps may nest that could be repeated for ever.
  int guesses = 0;
  /// Whether to trust the order of the methods, rather than give each its turn.
  bool eager = false;
};

/// Shallow passes come first: a wrong guess then wastes little before the next is tried. Eager
/// passes find long proofs by an early method, and the others find short proofs by a late one.
inline constexpr std::array<Pass, 5> usual_passes{
    {{60'000, 3}, {300'000, 5, true}, {800'000, 7}, {2'500'000, 9, true}, {5'000'000, 12}}};
/// With --effort, each further pair of passes has this many times the work of the last.
inline constexpr std::int64_t effort_step = 8;
/// Keeps all work far inside 64 bits.
inline constexpr std::int64_t max_effort = 1'000'000'000;
/// The passes for a claim of so high a degree that most methods cannot read it.
inline constexpr std::size_t huge_degree_passes = 3;

/// What the first of several competing attempts gets, in an eager pass and in another.
inline constexpr Share eager_share{3, 4};
inline constexpr Share first_share{1, 3};
/// For an attempt that is likely to succeed, but must leave work for a second.
inline constexpr Share tentative_share{2, 3};
/// An attempt is repeated only if it had less than this share of the work now on offer.
inline constexpr Share retry_share{2, 3};
/// The caller's goal keeps the rest for Stage::closing, which finds the last counterexamples.
inline constexpr Share before_closing_share{7, 8};
/// What a pass adds for counterexamples, and at least this much, which confirms a plain one.
inline constexpr Share refuting_share{1, 8};
inline constexpr std::int64_t least_refuting_work = 100'000;
/// For the proof at a point that doubles have shown to be a counterexample: dozens of roots.
inline constexpr std::int64_t confirming_work = 500'000;

/// Less than this does not pay for a first look at a goal and its premises.
inline constexpr std::int64_t least_useful_work = 30'000;
/// Charged for looking a goal up and for meeting a size limit, so that every loop uses up work.
inline constexpr std::int64_t recall_work = 10;
inline constexpr std::int64_t size_limit_work = 1000;

/// Keeps the recursion well inside a worker thread's stack.
inline constexpr int max_goal_depth = 120;
/// With more, samples and changes of variable seldom get anywhere, and descent gets more work.
inline constexpr std::size_t crowded_variables = 16;
/// A goal with more variables gets a few samples, and only the turns that ask for any size.
inline constexpr std::size_t max_search_variables = 64;

/// For values at samples: enough to tell 10^-50 from 0.
inline constexpr Precision sample_precision = 192;
/// For coefficients, in which a change of variable cancels many digits.
inline constexpr Precision coefficient_precision = 256;
/// For constants that may be exactly 0: past the separation bound of the usual nested roots.
inline constexpr Precision tie_precision = 1024;

/// A report names this many methods, which fit in a column.
inline constexpr std::size_t methods_reported = 2;

}  // namespace proviso::proof
