#pragma once

#include <optional>
#include <vector>

#include "verify/evaluate.hpp"
#include "verify/series.hpp"

namespace proviso::verify::summation {

/// The terms of a long sum, on doubles.
class QuickTerms {
 public:
  /// `around` has values for the variables of `body` other than i.
  QuickTerms(Expr body, Expr i, Evaluator around);

  /// Nothing if the term may have no value, or if doubles lose their digits.
  std::optional<Bounds> at(std::int64_t index);

 private:
  struct Step {
    Expr node;
    Op op;
    int rounding;
    std::size_t place;
    std::size_t a;
    std::size_t b;
  };
  std::optional<Bounds> operate(const Step& step, double index);

  Functions functions_;
  std::vector<Step> steps_;
  std::vector<Bounds> values_;
  bool is_usable_ = true;
};

}  // namespace proviso::verify::summation
