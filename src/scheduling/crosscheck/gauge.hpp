#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "expr/tape.hpp"
#include "scheduling/crosscheck/quantities.hpp"
#include "scheduling/crosscheck/stated_facts.hpp"

namespace proviso::crosscheck {

/// What one run says of a clause. Of two readings, the lesser is nearer to a violation.
struct Reading {
  enum class Outcome : std::uint8_t { violated, held, not_exercised };
  Outcome outcome = Outcome::not_exercised;
  /// By about how much the claim is true; if it is not exercised, by how much the premise is false.
  double slack = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool is_exercised() const { return outcome != Outcome::not_exercised; }
  friend bool operator==(const Reading&, const Reading&) = default;
  friend std::partial_ordering operator<=>(const Reading& a, const Reading& b) {
    return a.outcome != b.outcome ? a.outcome <=> b.outcome : a.slack <=> b.slack;
  }
};

/// A clause, laid out for evaluation on many runs. On schedule::Real, `violated` is proved.
/// Safe to share between threads.
template <typename Number>
class Gauge {
 public:
  explicit Gauge(const Clause& clause);

  /// The least over all ways to pick the jobs that it names. Throws schedule::Unsettled.
  [[nodiscard]] Reading operator()(const ObservedRun<Number>& run) const;

 private:
  /// A term has a value or none. A formula is 1, 0 or not known, and has a slack unless a term in
  /// it has no value.
  struct Register {
    std::optional<Number> value{};
    std::optional<double> slack{};
  };

  [[nodiscard]] static Register constant(const Expr& node);
  void run_plan(const Tape::Plan& plan, std::vector<Register>& registers) const;

  int chain_length_;
  std::vector<std::string> names_;
  Tape tape_;
  std::size_t premise_;
  std::size_t claim_;
  Tape::Plan premise_plan_;
  Tape::Plan claim_plan_;
  std::vector<Register> constants_;
  std::vector<RunQuantity<Number>> quantities_;
  Picks picks_;
};

}  // namespace proviso::crosscheck
