#pragma once

// How formulas look when each quantifier is tried at a few points. This steers, and proves nothing.

#include <span>

#include "prove/search/search.hpp"

namespace proviso::proof {

/// `no` stands also for a formula without a value.
enum class Look { no, unclear, yes };

/// At the point that `box` is close around.
Look look_at(Search& search, const Expr& formula, const Box& box);
/// `no` if it is so at one of the samples; otherwise the best.
Look look_on(Search& search, const Expr& formula, std::span<const Sample> samples);

/// As is_wrong_at, but a claim with quantifiers need only look wrong.
bool seems_wrong_at(Search& search, const Fact& claim, const Sample& sample);

/// Samples of the goal's region, at which the facts with quantifiers only look true.
std::vector<Sample> plausible_samples(Search& search, const Goal& goal);

/// Terms in a quantifier's free variables at which its body may change: the ends of its range, and
/// where a comparison in it is tight or has an extreme margin.
const std::vector<Expr>& telling_terms(Search& search, const Expr& quantifier);

/// Members of the quantifier's range at this point, at all scales.
std::vector<Rational> telling_points(Search& search, const Expr& quantifier, const Box& box);

}  // namespace proviso::proof
