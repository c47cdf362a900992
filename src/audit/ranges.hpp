#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "audit/audit.hpp"
#include "audit/equivalence.hpp"

namespace proviso::audit {

using Names = std::set<std::string>;

/// The declaration of each name outside sections.
std::map<std::string, const Declaration*> outer_declarations(const System* system);

/// The names and the functions that a formula uses, itself or through the `let`s of `declared`.
Names names_in(const latex::Formula& formula,
               const std::map<std::string, const Declaration*>& declared);

/// Says what the names of statements stand for. A variable ranges as the reference file has it. A
/// parameter that a statement of the paper lacks gets its default, and every other name ranges over
/// the positive reals: a slip need not show at the paper's own values.
class Ranges {
 public:
  /// Throws InputError for a bad setting.
  Ranges(const Audit& audit, std::vector<Setting> settings);

  struct Comparand {
    Pair pair;
    /// The names that were given one value.
    Point fixed;
    std::vector<std::string> defaults;
  };
  /// Two statements of `condition`, with `values` put in even where they are out of range.
  Comparand comparand(const ConditionAudit& condition, const Statement& first,
                      const Statement& second, const Values& values);

  /// The names that `general` depends on and `special` does not, parameters with defaults aside.
  Names missing_names(const ConditionAudit& condition, const Statement& general,
                      const Statement& special);

 private:
  /// The system in which the `free` parameters range.
  const BoundSystem& bound_with(const Names& free);
  [[nodiscard]] Names free_parameters(const Statement& first, const Statement& second) const;

  System system_;
  std::vector<Setting> settings_;
  std::map<std::string, const Declaration*> declared_;
  /// The parameters that have a default.
  Names parameters_;
  std::map<Names, BoundSystem> bound_;
};

}  // namespace proviso::audit
