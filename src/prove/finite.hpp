#pragma once

// Goals about finitely many integer points.

#include <functional>
#include <optional>
#include <vector>

#include "kernel/points/parts.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// An integer side with a few values that decides the shape of the goal: the number of terms of a
/// sum or a quantifier, or the member of a family that an index names. Null if there is none.
const Side* shaping_side(const Goal& goal);

/// The goal with this value for a variable, and without the sides that it then does not mention.
Goal shaped(const Goal& goal, const std::string& name, const Rational& value);

/// Whether its sides are integers that look values up in long tables, which are trees of `if`.
/// A linear program would split those one test at a time.
bool has_long_tables(const Goal& goal);

/// The increasing members of a bounded integer range.
std::vector<Rational> members_of(const Range& range);

/// The steps that give every side both ends, each evidently and given those before it. Nothing if
/// there are none, or if a side is not an interval of integers.
std::optional<std::vector<Narrow>> ends_for_all(Kernel& kernel, Goal goal);

/// The names of the sides, in order.
std::vector<std::string> names_in(const Box& box);
/// The cut that suits the present part; nothing at a point.
std::optional<Cut> usual_cut(const IntegerParts& parts);
/// About how many parts a walk visits that cuts each until `is_done`, and the work for one.
double estimated_parts(IntegerParts& parts, const std::function<bool()>& is_done);
inline constexpr double work_for_a_part = 8;
/// The least point of the present part.
Assignment least_corner(const IntegerParts& parts, const Box& box);

/// A point, and a close lower bound on the claim's expression there.
struct LowPoint {
  Assignment point;
  double value = 0;
};

/// The points with the lowest bounds, in order: up to `count` for each value of a shaping side, all
/// below `ceiling`. One that misses a fact by a rounding error may be among them. Nothing if the
/// region is not evidently finite, or `budget` is not enough.
std::optional<std::vector<LowPoint>> lowest_points(Kernel& kernel, const Goal& goal,
                                                   std::size_t count, double ceiling,
                                                   Budget& budget);

}  // namespace proviso::proof
