#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "expr/claim.hpp"
#include "expr/evaluate.hpp"
#include "kernel/points/range.hpp"

namespace proviso::pointwise {

/// The precision of the first try in intervals.
inline constexpr Precision point_precision = 192;

/// What a claim does at one point. `excluded` points break an assumption.
enum class Status : std::uint8_t { holds, excluded, fails, undefined, unsettled };

std::vector<std::string> names_of(const std::vector<Variable>& variables);

/// The margins of its ordered assumptions, and then those of its links.
std::vector<Expr> all_margins(const Claim& claim);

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

 private:
  const Claim& claim_;
  std::vector<Comparison> assumptions_;
  std::vector<Expr> margins_;
  Evaluator evaluate_;
};

}  // namespace proviso::pointwise
