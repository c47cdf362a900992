#pragma once

// The values of the names that a condition's quantifiers bind, read from its proof.

#include <functional>

#include "prove/circumstances.hpp"

namespace proviso {

/// For a condition that holds: a value for each `exists` and `eventually` that it asserts.
std::vector<BoundValue> examples_for(const BoundSystem& bound, const BoundCondition& condition,
                                     const Decision& decision, const ProveOptions& options);

/// A quantifier or a shape, as it is written, whose free names have these values.
struct QuantifierAt {
  const BoundSystem& bound;
  SectionId section;
  const syntax::Node& node;
  const BoundSystem::Bindings& bindings;
  std::function<Expr(const Expr&)> at_point;
};

/// The value of a false `forall`'s variable that makes it so: the least, if that can be found. For
/// a false shape, two or three values. Empty if none is found, or for any other node.
std::vector<BoundValue> values_against(const QuantifierAt& quantifier, const Decision& decision,
                                       const ProveOptions& options);

/// Whether a formula has a quantifier or a shape, so that its proof has values to tell.
bool binds_values(const syntax::Node& formula);

}  // namespace proviso
