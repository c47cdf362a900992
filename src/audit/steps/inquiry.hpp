#pragma once

#include <deque>
#include <optional>

#include "audit/steps/claims.hpp"
#include "audit/steps/samples.hpp"
#include "expr/binder_enclosure.hpp"
#include "prove/decide_one.hpp"

namespace proviso::audit::steps {

/// What the provers made of a claim.
struct Attempt {
  Claim claim{};
  Decision decision{};
  /// Whether the points at which it has no value were left out.
  bool is_narrowed = false;

  [[nodiscard]] bool holds() const { return decision.verdict == Verdict::holds; }
  [[nodiscard]] bool fails() const { return decision.verdict == Verdict::fails; }
};

/// One step with all that may bear on it. Members may throw TooLarge.
class Inquiry {
 public:
  Inquiry(const Library& paper, const Occurrence& occurrence, Meaning formula,
          const ProveOptions& options);
  Inquiry(const Inquiry&) = delete;
  Inquiry& operator=(const Inquiry&) = delete;
  ~Inquiry() = default;

  [[nodiscard]] Claim claim(const Premises& from) const { return claim_from(meaning.links, from); }
  [[nodiscard]] Attempt prove(const Claim& claim, Thoroughness thoroughness) const;
  /// Whether the step was true at each of several samples.
  [[nodiscard]] bool seems_true(const Premises& from) const;
  /// `from` without those of `optional` that samples show no need for. The largest go first, and
  /// then the last.
  [[nodiscard]] Premises needed(Premises from, Premises optional) const;
  /// A point of the range at which the claim is proved false.
  [[nodiscard]] std::optional<Witness> witness_of(const Claim& claim) const;

  /// A premise that the paper does not state. It lives as long as this.
  const Premise* propose(syntax::Node formula);
  /// A variable as a term.
  [[nodiscard]] syntax::Node term(const std::string& variable) const;
  /// The variables of the step, once definitions are put in.
  [[nodiscard]] std::vector<std::string> free_variables() const;
  /// That each variable is positive, unless it has a lower end or is called real.
  Premises positivity();

  const Library& library;
  const Occurrence& step;
  const Meaning meaning;
  /// What is assumed. It has a point.
  Premises premises;
  /// Whether something that is in force was left out, as no sample met it.
  bool has_conflict = false;

 private:
  [[nodiscard]] bool has_used_its_work() const;

  std::int64_t binder_work_before_ = binder_work_done();
  const ProveOptions& options_;
  std::deque<Premise> own_;
};

Premises operator+(Premises some, const Premises& more);

/// Hypotheses that make a step true.
struct Remedy {
  Premises added{};
  /// Those of the step's own premises that it still needs.
  Premises kept{};
  bool is_proved = false;
  /// Whether the paper says them somewhere.
  bool is_stated = false;
};

/// Looks among what the paper states elsewhere, and then among simple ranges.
std::optional<Remedy> remedy_for(Inquiry& inquiry);

/// The kind of slip that a false step is; nothing if the paper may have a reason for it.
std::optional<Slip> slip_of(Inquiry& inquiry, const std::optional<Remedy>& remedy);

}  // namespace proviso::audit::steps
