#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audit/naming.hpp"
#include "language/bind.hpp"
#include "latex/read.hpp"
#include "prove/decide.hpp"

/// Does a paper say the same each time that it states a condition?
namespace proviso::audit {

/// One place where a condition is stated.
struct Statement {
  /// For the reference, only its position and its chain are set.
  latex::Formula formula;
  /// Set for the condition of the file that the paper is compared against.
  const Condition* reference = nullptr;
  /// The values for which it stands: those that its tag gives, and those inferred for its display.
  Values special_case{};
  /// The statement that it was proved to agree with, if it is not the first of its meaning.
  std::optional<std::size_t> same_as{};
  /// The parameters that it lacks and that statement has, whose defaults were put in.
  std::vector<std::string> defaults{};
};

/// At `point`, the statement at index `holds` is true and the one at `fails` is false.
struct Difference {
  std::size_t holds = 0;
  std::size_t fails = 0;
  Point point;
};

/// In order of precedence: an audit's is the least of its conditions'.
enum class Agreement { differ, unreadable, unknown, agree };
const char* name_of(Agreement agreement);

struct ConditionAudit {
  std::string id;
  /// In the order of the paper, and then the reference.
  std::vector<Statement> statements{};
  std::vector<Difference> differences{};
  /// Pairs of statements that were neither shown to agree nor to differ.
  std::vector<std::pair<std::size_t, std::size_t>> undecided{};
  Agreement agreement = Agreement::agree;
};

struct Audit {
  std::string paper;
  std::shared_ptr<const System> against;
  /// In the order in which the paper first states them.
  std::vector<ConditionAudit> conditions{};
  /// The displayed formulas that are not conditions.
  std::vector<latex::Formula> others{};
  /// Empty without `against`.
  std::vector<std::string> only_in_paper{};
  std::vector<std::string> only_in_against{};
  std::vector<latex::Note> warnings{};
  /// Whether the conditions stand for all of the paper's inequalities.
  bool takes_all = false;
  Agreement agreement = Agreement::agree;
};

struct AuditOptions {
  TagPattern pattern{};
  /// Whether every readable inequality is a condition.
  bool all = false;
  std::shared_ptr<const System> against{};
  /// Ranges and values for names, over those of `against`.
  std::vector<Setting> settings{};
  /// Whether `settings` may be about names that no condition has.
  bool has_other_names = false;
  ProveOptions prove{};
};

/// What the reader should know about the names of `options`.
latex::Options reading_options(const AuditOptions& options);

/// Finds the conditions of `document`, and compares the statements of each.
/// Throws InputError for a bad setting.
[[nodiscard]] Audit audit_paper(std::string paper, latex::Document document,
                                const AuditOptions& options);

/// A condition file with every meaning that the paper gives each condition. Its names are
/// parameters without defaults, and each statement that was not read is a premise.
std::string condition_file(const Audit& audit);

}  // namespace proviso::audit
