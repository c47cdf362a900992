#pragma once

#include <cstddef>

#include "audit/steps/wording.hpp"

namespace proviso::audit::steps {

/// How far what a sentence says stays in force, for sentences that are entered in order.
class Reach {
 public:
  explicit Reach(const Outline& outline) : outline_(outline) {}

  void enter(const Wording& wording, Span sentence);

  /// Empty for a claim.
  [[nodiscard]] Span force_of(const Usage& usage) const;
  [[nodiscard]] std::size_t end_of_function(std::size_t piece, const latex::Link& link) const;
  /// The end of the example or the exercise that `piece` is in, or else of the paper.
  [[nodiscard]] std::size_t end_of_example(std::size_t piece) const;

 private:
  [[nodiscard]] std::size_t end_of_names(std::size_t piece) const;

  const Outline& outline_;
  bool is_lasting_ = false;
  std::size_t example_end_ = 0;
};

}  // namespace proviso::audit::steps
