#include "audit/audit.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "audit/collect.hpp"
#include "audit/special_cases.hpp"

namespace proviso::audit {
namespace {

/// A statement is compared with this many earlier meanings; by then the condition is in dispute.
constexpr std::size_t most_meanings = 8;

/// The values of both, unless they are different cases.
std::optional<Values> joint_values(const Statement& first, const Statement& second) {
  Values values = first.special_case;
  for (const auto& [name, value] : second.special_case) {
    if (values.emplace(name, value).first->second != value) {
      return std::nullopt;
    }
  }
  return values;
}

/// The reference first, and the general statements before their special cases.
std::vector<std::size_t> order_of_comparison(const std::vector<Statement>& statements) {
  std::vector<std::size_t> order(statements.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return statements[i].formula.problem.has_value(); });
  const auto rank = [&](std::size_t i) {
    return std::pair(statements[i].reference == nullptr, statements[i].special_case.size());
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  return order;
}

/// Compares a statement with the first one of each meaning so far, and tells whether it has a new
/// one.
bool has_new_meaning(ConditionAudit& condition, std::size_t index,
                     const std::vector<std::size_t>& meanings, Ranges& ranges,
                     const ProveOptions& options) {
  Statement& statement = condition.statements[index];
  std::vector<Difference> differences;
  std::vector<std::size_t> undecided;
  for (const std::size_t earlier : meanings) {
    const Statement& other = condition.statements[earlier];
    const std::optional<Values> values = joint_values(other, statement);
    if (!values) {
      continue;
    }
    if (differences.size() + undecided.size() == most_meanings) {
      break;
    }
    Ranges::Comparand comparand = ranges.comparand(condition, other, statement, *values);
    const Equivalence found = compare(comparand.pair, options);
    if (found.answer == Equivalence::Answer::same) {
      statement.same_as = earlier;
      statement.defaults = std::move(comparand.defaults);
      return false;
    }
    if (const std::optional<Separation>& separation = found.separation) {
      Point point = std::move(comparand.fixed);
      point.insert(point.end(), separation->point.begin(), separation->point.end());
      differences.push_back({separation->first_holds ? earlier : index,
                             separation->first_holds ? index : earlier, std::move(point)});
    } else {
      undecided.push_back(earlier);
    }
  }
  condition.differences.insert(condition.differences.end(), differences.begin(), differences.end());
  for (const std::size_t earlier : undecided) {
    condition.undecided.emplace_back(earlier, index);
  }
  return true;
}

void compare_statements(ConditionAudit& condition, Ranges& ranges, const ProveOptions& options) {
  const std::vector<std::size_t> order = order_of_comparison(condition.statements);
  std::vector<std::size_t> meanings;
  for (const std::size_t index : order) {
    if (!meanings.empty() && options.deadline.passed()) {
      condition.undecided.emplace_back(meanings[0], index);
    } else if (has_new_meaning(condition, index, meanings, ranges, options)) {
      meanings.push_back(index);
    }
  }
  condition.agreement = !condition.differences.empty()               ? Agreement::differ
                        : order.size() < condition.statements.size() ? Agreement::unreadable
                        : !condition.undecided.empty()               ? Agreement::unknown
                                                                     : Agreement::agree;
}

std::vector<Setting> settings_used(const Audit& audit, std::vector<Setting> settings) {
  Names names;
  for (const ConditionAudit& condition : audit.conditions) {
    for (const Statement& statement : condition.statements) {
      names.merge(names_in(statement.formula, outer_declarations(audit.against.get())));
    }
  }
  std::erase_if(settings, [&](const Setting& setting) {
    return !names.contains(canonical_name(setting.name));
  });
  return settings;
}

void warn_of_natural_log(Audit& audit) {
  for (const ConditionAudit& condition : audit.conditions) {
    for (const Statement& statement : condition.statements) {
      if (statement.formula.assumes_natural_log) {
        audit.warnings.push_back(
            {"\\log is read as the natural logarithm; --log-base sets its base",
             statement.formula.position});
        return;
      }
    }
  }
}

}  // namespace

const char* name_of(Agreement agreement) {
  constexpr std::array names{"differ", "unreadable", "unknown", "agree"};
  return names.at(static_cast<std::size_t>(agreement));
}

latex::Options reading_options(const AuditOptions& options) {
  latex::Options reading;
  for (const auto& [name, declaration] : outer_declarations(options.against.get())) {
    if (declaration->arguments.empty()) {
      reading.numbers.insert(name);
    } else {
      reading.functions[name] = declaration->arguments.size();
    }
  }
  for (const Setting& setting : options.settings) {
    reading.numbers.insert(canonical_name(setting.name));
  }
  return reading;
}

Audit audit_paper(std::string paper, latex::Document document, const AuditOptions& options) {
  Audit audit{.paper = std::move(paper),
              .against = options.against,
              .warnings = std::move(document.warnings),
              .takes_all = options.all};
  collect_conditions(std::move(document.formulas), options, audit);
  warn_of_natural_log(audit);
  Ranges ranges(
      audit, options.has_other_names ? settings_used(audit, options.settings) : options.settings);
  infer_special_cases(audit, ranges, options.prove);
  // A hard comparison gets a share of the time, but so much that easy ones never run out.
  constexpr std::size_t most_shares = 8;
  std::size_t left = audit.conditions.size();
  for (ConditionAudit& condition : audit.conditions) {
    ProveOptions own = options.prove;
    own.deadline = options.prove.deadline.share(std::min(left--, most_shares));
    compare_statements(condition, ranges, own);
    audit.agreement = std::min(audit.agreement, condition.agreement);
  }
  return audit;
}

}  // namespace proviso::audit
