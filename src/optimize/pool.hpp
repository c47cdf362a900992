#pragma once

#include <vector>

#include "optimize/model.hpp"

namespace proviso::optimize {

/// The links of a claim without variables of its own, with each `and` taken apart.
std::vector<Fact> conjuncts_in(const Claim& claim);

/// Many facts about the unknowns alone, such as the cases of an unfolded `forall`. Few of them
/// matter, so each joins the problem only once a point is seen to violate it.
class Pool {
 public:
  /// Fewer facts than this all join at once.
  static constexpr std::size_t least_size = 200;

  Pool(std::vector<Fact> facts, const std::vector<Unknown>& unknowns, std::size_t condition);

  /// A few of those that seem violated most.
  [[nodiscard]] std::vector<Constraint> worst_at(const Guess& at) const;

 private:
  std::vector<Fact> facts_;
  Evaluator evaluate_;
  std::size_t condition_;
};

}  // namespace proviso::optimize
