#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "kernel/expander.hpp"
#include "kernel/theorem.hpp"

namespace proviso::proof {

/// Applies proof rules. It remembers layouts and derivatives, so use one for each thread.
class Kernel {
 public:
  /// What remains to prove `goal` by `rule`; nothing if the rule does not apply.
  /// May throw TooLarge.
  std::optional<std::vector<Goal>> premises(const Goal& goal, const Rule& rule, Precision bits);

  /// The same, as a step that makes a Theorem once its premises are proved.
  std::optional<Step> step(const Goal& goal, const Rule& rule, Precision bits);

  /// The theorem of `goal`, if `derivation` proves it; else null.
  Proof replay(const Goal& goal, const Derivation& derivation);

  /// Encloses `roots` on the points of `box` at which `facts` are true.
  std::vector<Enclosure> enclose(const Box& box, std::span<const Fact> facts,
                                 std::span<const Expr> roots, Precision bits);
  Enclosure enclose(const Goal& goal, const Expr& expr, Precision bits = default_precision);

  /// Whether `fact` is evidently true throughout the goal's region.
  bool evidently(const Goal& goal, const Fact& fact, Precision bits = default_precision);

  /// Whether `expr` is continuous in `variable` along any segment of the goal's box on which it
  /// has a value.
  bool is_continuous(const Goal& goal, const Expr& expr, const std::string& variable,
                     Precision bits);

  const std::optional<Expr>& slope(const Expr& expr, const std::string& variable);

  /// Encloses `expr` on a bounded box by rule Taylor; nothing if it is not smooth there.
  std::optional<Interval> taylor_form(const Box& box, const Expr& expr, int order, Precision bits);

  /// The signs that rule Coefficients shows the claim to have.
  Signs coefficient_signs(const Goal& goal, Precision bits);

  /// The values that rule Series allows for its new variable; nothing if the rule cannot apply.
  std::optional<Interval> series_remainder(const Goal& goal, const Expr& node, const Expr& centre,
                                           int order, Precision bits);
  /// What rule Series puts in place of `node`.
  Expr series_polynomial(const Series& series);

  /// Whether the terms of rule Linear show that the goal's region is empty, given the parts.
  bool contradicts(const Goal& goal, const Linear& rule);

  /// The work done so far, in the units of Polynomial::work_done.
  [[nodiscard]] std::int64_t work_done() const { return work_; }

  /// How many threads one rule may use; 0 means one for each core. No result depends on it.
  int threads = 1;

 private:
  struct Layout {
    Evaluator evaluator;
    std::vector<std::string> variables;
    std::int64_t cost = 0;
  };
  struct FactsHash {
    std::size_t operator()(const std::vector<Fact>& facts) const;
  };

  const Layout& layout(std::span<const Fact> facts, std::span<const Expr> roots);
  std::vector<Expr> outer_derivatives(const Expr& node, int order);

  std::unordered_map<std::vector<Fact>, Layout, FactsHash> layouts_;
  std::unordered_map<Expr, std::unordered_map<std::string, std::optional<Expr>>> slopes_;
  Expander expander_;
  std::int64_t work_ = 0;
};

/// The logarithm of a product of powers, by log(ab) = log a + log b, log(a/b) = log a - log b,
/// log(a^b) = b log a, log(cbrt a) = log(a)/3 and log(exp a) = a. Appends to `bases`, from left to
/// right, each operand at which that stops, except positive numbers: these must be positive.
Expr logarithm_of(const Expr& product, std::vector<Expr>& bases);

/// Nonnegative, or positive at an open end.
inline Signs inside(bool open) { return open ? Signs::positive : Signs::nonnegative; }

/// How far `value` is inside the end: value - end for a lower one, end - value for an upper one.
inline Expr distance(Edge edge, const Expr& value, const Expr& end) {
  return edge == Edge::lower ? value - end : end - value;
}

}  // namespace proviso::proof
