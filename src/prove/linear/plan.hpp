#pragma once

#include <memory>
#include <vector>

#include "prove/linear/relaxation.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof::arithmetic {

/// A proof that some givens are never all true. It cites them by Id, not by their place among a
/// goal's facts, so a case that it does not use can be left out above it.
struct Plan;
using SharedPlan = std::shared_ptr<const Plan>;
struct Plan {
  struct Premise {
    /// What the rule adds to the goal.
    Ids added;
    SharedPlan plan;
  };
  /// In Linear, Alternatives and Forget, an index is an Id.
  Rule rule;
  std::vector<Premise> premises{};
  /// The facts and ends that it takes from its goal, in increasing order.
  Ids needs{};
};

/// A weight, and the givens that it multiplies.
struct WeightedProduct {
  Rational weight;
  Ids factors{};
};

/// Rule Linear, with the weights made integers without a common factor.
SharedPlan leaf_plan(const System& system, const std::vector<WeightedProduct>& terms);
SharedPlan leaf_plan(const System& system, const Combination& combination);

/// The proof for a goal with this box and these facts. `search` proves the parts; if it cannot,
/// the result will not replay.
Derivation derivation_of(Search& search, const System& system, const Plan& plan, const Box& box,
                         const Ids& facts);

/// A step of a proof.
Derivation derived(Rule rule, std::vector<Derivation> premises = {});

}  // namespace proviso::proof::arithmetic
