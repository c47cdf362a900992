#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "language/lowering.hpp"

namespace proviso {

/// The values of a bound system's names, and its assumptions by the variables that they mention.
class Environment {
 public:
  Environment(std::shared_ptr<const System> system, const std::vector<std::string>& free)
      : lowering(std::move(system), free) {}

  /// See BoundSystem::links_of.
  std::vector<Comparison> links_of(const syntax::Node& formula, SectionId section,
                                   const Lowering::Bindings& bindings);
  std::vector<Comparison> links_of(const Assumption& assumption);
  /// Assumptions are numbered in the order in which they are added, and must outlive this.
  void add_assumption(const Assumption& assumption);
  [[nodiscard]] const std::vector<Comparison>& assumption(std::size_t index) const {
    return assumptions_[index].links;
  }

  /// What a claim ranges over, as increasing indices.
  struct Reach {
    std::vector<std::size_t> variables;
    std::vector<std::size_t> assumptions;
  };
  /// Follows ends and assumptions from the variables of `links` until no new variable turns up.
  [[nodiscard]] Reach reach_of(const std::vector<Comparison>& links, SectionId section) const;
  [[nodiscard]] Claim claim_of(std::vector<Comparison> links, SectionId section) const;

  Lowering lowering;

 private:
  struct Assumed {
    std::vector<Comparison> links;
    /// Enough of its variables to reach all the others, through it or earlier assumptions.
    std::vector<std::size_t> variables;
  };

  void collect(const Expr& expr, SectionId section, std::vector<std::size_t>& variables) const;
  void collect_untied(const Expr& expr, SectionId section, std::vector<std::size_t>& variables);
  [[nodiscard]] std::vector<std::size_t> assumptions_seen(std::size_t variable,
                                                          SectionId section) const;

  std::vector<Assumed> assumptions_;
  std::unordered_map<const Assumption*, std::size_t> numbers_;
  std::map<std::pair<SectionId, std::size_t>, std::vector<std::size_t>> assumptions_on_;
  /// One variable of each large term that an assumption of the section has.
  std::map<SectionId, std::unordered_map<Expr, std::size_t>> delegates_;
};

}  // namespace proviso
