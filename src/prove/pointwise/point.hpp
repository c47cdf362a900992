#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "expr/claim.hpp"
#include "expr/evaluate.hpp"
#include "prove/decision.hpp"
#include "prove/pointwise/range.hpp"

namespace proviso::pointwise {

/// What a claim does at one point. `excluded` points break an assumption.
enum class Status : std::uint8_t { holds, excluded, fails, undefined, unsettled };

std::vector<std::string> names_of(const std::vector<Variable>& variables);

/// Decides a claim at single points: in intervals, and if they cannot tell, in exact arithmetic
/// and at rising precision. Safe to share between threads.
class PointJudge {
 public:
  /// `claim` must outlive this.
  explicit PointJudge(const Claim& claim);

  struct Ruling {
    Status status = Status::unsettled;
    /// A lower bound on the least margin of the inequalities, where there is one.
    std::optional<Rational> margin;
  };
  [[nodiscard]] Ruling operator()(const Values& point, Precision limit) const;

  /// Requires a point where the claim fails or is undefined.
  [[nodiscard]] Witness witness(const Values& point, Status status) const;
  /// Requires that `end` has no value at its point.
  [[nodiscard]] Witness witness(const BadEnd& end) const;
  /// The least margin of the inequalities, if there are any and they have a value.
  [[nodiscard]] std::optional<Quantity> margin(const Values& point) const;
  /// "m = 4, k = 2".
  [[nodiscard]] std::string describe(const Values& point) const;

 private:
  const Claim& claim_;
  std::vector<Comparison> assumptions_;
  /// Those of the assumptions, then those of the links.
  std::vector<Expr> margins_;
  Evaluator evaluate_;
};

}  // namespace proviso::pointwise
