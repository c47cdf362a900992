#include "audit/special_cases.hpp"

#include <algorithm>

#include "expr/algebra.hpp"

namespace proviso::audit {
namespace {

/// A statement, and the statements of its condition that have a name which it lacks.
struct Restatement {
  const ConditionAudit* condition = nullptr;
  Statement* statement = nullptr;
  std::vector<const Statement*> general{};
};

/// What is known of one display.
struct Block {
  std::map<std::string, std::set<Rational>> stated;
  std::map<std::string, std::vector<Restatement>> lacking;
};

/// The statements that others may be special cases of: the reference, and the first few wordings.
std::vector<const Statement*> possible_generals(const ConditionAudit& condition) {
  constexpr std::size_t most_wordings = 8;
  std::vector<const Statement*> found;
  std::set<std::string> wordings;
  for (const Statement& statement : condition.statements) {
    if (!statement.formula.problem &&
        (statement.reference != nullptr ||
         (wordings.size() < most_wordings &&
          wordings.insert(to_text(statement.formula.chains[0])).second))) {
      found.push_back(&statement);
    }
  }
  return found;
}

std::map<std::size_t, Block> blocks_of(Audit& audit, Ranges& ranges, const ProveOptions& options) {
  std::map<std::size_t, Block> blocks;
  for (const ConditionAudit& condition : audit.conditions) {
    for (const Statement& statement : condition.statements) {
      for (const auto& [name, value] : statement.special_case) {
        blocks[statement.formula.display].stated[name].insert(value);
      }
    }
  }
  for (ConditionAudit& condition : audit.conditions) {
    const std::vector<const Statement*> generals = possible_generals(condition);
    for (Statement& statement : condition.statements) {
      if (statement.reference != nullptr || options.deadline.passed()) {
        continue;
      }
      Block& block = blocks[statement.formula.display];

      for (const Statement* general : generals) {
        if (general == &statement || statement.formula.problem) {
          continue;
        }
        Names missing = ranges.missing_names(condition, *general, statement);
        std::erase_if(missing,
                      [&](const auto& name) { return statement.special_case.contains(name); });
        if (missing.empty()) {
          continue;
        }
        // Unless the display gives the name a value, it may be a positive factor that was divided
        // out.
        if (!block.stated.contains(*missing.begin()) &&
            is_rearrangement(
                ranges.comparand(condition, *general, statement, statement.special_case).pair,
                options)) {
          continue;
        }
        for (const std::string& name : missing) {
          std::vector<Restatement>& list = block.lacking[name];
          if (list.empty() || list.back().statement != &statement) {
            list.push_back({&condition, &statement});
          }
          list.back().general.push_back(general);
        }
      }
    }
  }
  return blocks;
}

// If g(v, x) = c s(x) for all x, then v is a root of g(v, p) s(q) - g(v, q) s(p) for any p and q.
void add_roots(const Expr& general, const Expr& special, const std::string& name,
               std::set<Rational>& roots) {
  Substitution p;
  Substitution q;
  const Expr both = general + special;
  for (const std::string& other : both.variables()) {
    if (other != name) {
      const auto count = static_cast<std::int64_t>(p.size());
      p.emplace_back(Expr::variable(other), Rational(7 + 6 * count, 101));
      q.emplace_back(Expr::variable(other), Rational(11 + count * count, 37));
    }
  }
  try {
    Algebra algebra;
    const Polynomial condition = algebra
                                     .ratio(substitute(general, p) * substitute(special, q) -
                                            substitute(general, q) * substitute(special, p))
                                     .above;
    const std::optional<std::size_t> unknown = algebra.generator_of(Expr::variable(name));
    if (!unknown || condition.is_zero()) {
      return;
    }
    for (const auto& [factor, multiplicity] : factorize(condition).factors) {
      const std::optional<Rational> slope = factor.coefficient(*unknown, 1).constant();
      const std::optional<Rational> offset = factor.coefficient(*unknown, 0).constant();
      if (factor.degree(*unknown) == 1 && slope && offset) {
        roots.insert(-*offset / *slope);
      }
    }
  } catch (const TooLarge&) {
    // Then only small integers are tried.
  }
}

std::set<Rational> candidates_for(const std::string& name, const std::vector<Restatement>& lacking,
                                  Ranges& ranges) {
  constexpr std::size_t enough = 16;
  std::set<Rational> values;
  for (const Restatement& item : lacking) {
    for (const Statement* general : item.general) {
      if (values.size() >= enough) {
        return values;
      }
      const Pair pair =
          ranges.comparand(*item.condition, *general, *item.statement, item.statement->special_case)
              .pair;
      for (std::size_t i = 0; i < std::min(pair.first.size(), pair.second.size()); ++i) {
        add_roots(pair.first[i].margin(), pair.second[i].margin(), name, values);
      }
      // Some fraction would explain nearly any slip, and 0 a term that was lost.
      std::erase_if(values, [](const Rational& value) { return !value.is_integer() || value < 1; });
    }
  }
  if (values.empty() || *values.rbegin() == 1) {
    constexpr int largest_guess = 12;
    for (int value = 2; value <= largest_guess; ++value) {
      values.insert(value);
    }
  }
  return values;
}

std::size_t count_explained(const std::string& name, const Rational& value,
                            const std::vector<Restatement>& lacking, Ranges& ranges,
                            const ProveOptions& options) {
  std::size_t count = 0;
  for (const Restatement& item : lacking) {
    Values values = item.statement->special_case;
    values[name] = value;
    const auto explains = [&](const Statement* general) {
      return !options.deadline.passed() &&
             is_rearrangement(
                 ranges.comparand(*item.condition, *general, *item.statement, values).pair,
                 options);
    };
    count += std::any_of(item.general.begin(), item.general.end(), explains) ? 1 : 0;
  }
  return count;
}

std::optional<Rational> value_for(const std::string& name, const std::set<Rational>& stated,
                                  const std::vector<Restatement>& lacking, Ranges& ranges,
                                  const ProveOptions& options) {
  if (stated.size() == 1) {
    return *stated.begin();
  }
  std::optional<Rational> best;
  std::size_t most = 0;
  for (const Rational& value : stated.empty() ? candidates_for(name, lacking, ranges) : stated) {
    const std::size_t count = count_explained(name, value, lacking, ranges, options);
    // The value 1 in a single statement is more likely a factor that was lost.
    if (count > most && (value != 1 || count > 1 || !stated.empty())) {
      best = value;
      most = count;
    }
  }
  return best;
}

}  // namespace

void infer_special_cases(Audit& audit, Ranges& ranges, const ProveOptions& options) {
  for (auto& [display, block] : blocks_of(audit, ranges, options)) {
    for (const bool is_stated : {true, false}) {
      for (const auto& [name, lacking] : block.lacking) {
        const std::set<Rational>& stated = block.stated[name];
        if (stated.empty() == is_stated) {
          continue;
        }
        if (const std::optional<Rational> value =
                value_for(name, stated, lacking, ranges, options)) {
          for (const Restatement& item : lacking) {
            item.statement->special_case[name] = *value;
          }
        }
      }
    }
  }
}

}  // namespace proviso::audit
