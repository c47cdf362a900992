#pragma once

// Looking at single points: it finds counterexamples and steers the search, and proves nothing.

#include "prove/search/search.hpp"

namespace proviso::proof {

/// A plain member of the range, well inside it if it has an inside.
Rational typical_value(const Range& range);

/// Where to split a range that is not a point: a plain number near the middle, by orders of
/// magnitude if the range spans many.
Rational splitting_point(const Range& range);

/// Members of the range at and near its ends and at all scales, plain ones first.
std::vector<Rational> telling_values(const Range& range);

/// Points ever closer to an end. Requires that the lower end is finite.
std::vector<Rational> cuts_towards(const Range& range, Edge edge);

/// `point` with a typical value for each side that it lacks.
Assignment completed(const Box& box, Assignment point);

Sample sample_at(const Assignment& point);
Enclosure value_at(Search& search, const Expr& expr, const Sample& sample,
                   Precision bits = sample_precision);

/// Whether the fact is certainly true at the point.
bool is_true_at(Search& search, const Fact& fact, const Sample& sample);

/// Whether the point is certainly in the goal's region.
bool is_in_region(Search& search, const Goal& goal, const Sample& sample);

/// Whether the claim is certainly false, or has no value, at the point. If `hasty`, a value too
/// small to tell is taken for 0 where the claim allows that.
bool is_wrong_at(Search& search, const Fact& claim, const Sample& sample, bool hasty = false);

std::vector<Sample> draw_samples(Search& search, const Goal& region);
std::optional<Assignment> sampled_counterexample(Search& search, const Goal& goal);

/// A counterexample at `point`, or at a point of the box next to it.
std::optional<Assignment> counterexample_near(Search& search, const Goal& goal,
                                              const Assignment& point);

/// The signs that `expr` has at the goal's samples; zero stands for too small to tell.
Signs signs_seen(Search& search, const Goal& goal, const Expr& expr);

/// Walks downhill on `expr` inside the goal's region (compass search).
Sample descend(Search& search, const Goal& goal, const Expr& expr, Sample start);

/// The goal's sample at which `expr` is least.
std::optional<Sample> lowest_sample(Search& search, const Goal& goal, const Expr& expr);

}  // namespace proviso::proof
