#pragma once

// The rules that look at the goal on many boxes: Cover and Points.

#include <memory>
#include <string>
#include <vector>

#include "kernel/kernel.hpp"
#include "numeric/models/clause.hpp"

namespace proviso::proof {

/// Terms such that, wherever one of them is positive, the claim is true or a fact is not. They come
/// from the comparisons of a claim that is a disjunction, and of facts that are conjunctions.
std::vector<Expr> clause_terms(const Goal& goal);

/// A goal as the numeric engine takes it.
struct GoalClause {
  numeric::Clause clause;
  numeric::FastBox box;
};

/// Null if the rule's variables or its order are not allowed. Its cuts are not looked at.
std::unique_ptr<const GoalClause> clause_of(const Goal& goal, const Cover& rule);

bool is_covered(const Goal& goal, const Cover& rule, int threads);

bool is_true_at_all_points(Kernel& kernel, const Goal& goal, const Points& rule, Precision bits);

}  // namespace proviso::proof
