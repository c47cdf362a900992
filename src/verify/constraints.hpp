#pragma once

#include <set>

#include "verify/logic.hpp"

namespace proviso::verify {

/// A declared variable with its range, or an assumption.
struct Constraint {
  std::optional<Expr> variable;
  Range range{};
  /// For a variable, the ends that are not numbers.
  std::vector<Fact> facts{};
};

/// The constraints that can be seen from the line in hand.
class Constraints {
 public:
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  void add(Constraint constraint) {
    Entry entry;
    // An end ties its variables one way only, so it cannot stand in for a later term.
    if (constraint.variable) {
      entry.tied = variables_in(constraint.facts);
    } else {
      for (const Fact& fact : constraint.facts) {
        tie(fact.expr, entry.tied);
      }
    }
    entry.keys = constraint.variable  ? std::vector{*constraint.variable}
                 : entry.tied.empty() ? std::vector{every_condition}
                                      : entry.tied;
    limit_memory(bytes_ += 16 * entry.tied.size());
    for (const Fact& fact : constraint.facts) {
      (always_has_value(fact.expr) ? entry.total : entry.partial).push_back(fact);
    }
    for (const Expr key : entry.keys) {
      by_key_[key].push_back(entries_.size());
    }
    entry.constraint = std::move(constraint);
    entries_.push_back(std::move(entry));
  }

  /// Takes back the range of a variable that nothing mentions yet.
  void retire(Expr x) {
    for (const std::size_t index : std::exchange(by_key_[x], {})) {
      entries_[index].keys.clear();
    }
  }

  void forget_from(std::size_t count) {
    delegates_.clear();
    for (; entries_.size() > count; entries_.pop_back()) {
      for (const Expr key : entries_.back().keys) {
        by_key_[key].pop_back();
      }
    }
  }

  // An end or assumption that may lack a value must have one wherever the earlier ones are true.
  std::vector<Goal> goals_of(const std::vector<Fact>& links) {
    const std::set<std::size_t> applying = reached_from(variables_in(links));
    Goal region;
    std::vector<Fact> partial;
    for (const bool is_variable : {true, false}) {
      for (const std::size_t index : applying) {
        const Entry& entry = entries_[index];
        if (entry.constraint.variable.has_value() != is_variable) {
          continue;
        }
        spend(200 + 8 * entry.constraint.facts.size());
        std::ranges::copy(entry.total, std::back_inserter(region.facts));
        std::ranges::copy(entry.partial, std::back_inserter(partial));
        if (is_variable) {
          region.box[*entry.constraint.variable] = entry.constraint.range;
        }
      }
    }
    limit_memory((region.bytes() + 8 * partial.size()) * (partial.size() + links.size()));
    std::vector<Goal> goals;
    for (const Fact& fact : partial) {
      goals.push_back(region.claiming({fact.expr, any}));
      region.facts.push_back(fact);
    }
    for (const Fact& link : links) {
      goals.push_back(region.claiming(link));
    }
    return goals;
  }

 private:
  struct Entry {
    Constraint constraint{};
    /// It applies if one of its `keys` is in use, and then those `tied` to it are in use too.
    std::vector<Expr> keys{};
    std::vector<Expr> tied{};
    std::vector<Fact> total{};
    std::vector<Fact> partial{};
  };
  /// The key of an assumption without variables.
  static constexpr Expr every_condition{};

  static std::vector<Expr> variables_in(const std::vector<Fact>& facts) {
    std::vector<Expr> roots;
    std::ranges::transform(facts, std::back_inserter(roots), &Fact::expr);
    std::vector<Expr> found = parts_of(std::move(roots));
    std::erase_if(found, [](Expr part) { return part->op != Op::variable; });
    return found;
  }

  // Once an assumption has tied the variables of a term together, one of them stands for all.
  void tie(Expr e, std::vector<Expr>& tied) {
    spend(100);
    if (const auto known = delegates_.find(e); known != delegates_.end()) {
      tied.push_back(known->second);
    } else if (e->op == Op::variable) {
      tied.push_back(e);
    } else if (e->has_variable) {
      const std::size_t first = tied.size();
      for (const Expr part : std::set{e->a, e->b, e->c}) {
        tie(part, tied);
      }
      delegates_[e] = tied[first];
    }
  }

  bool always_has_value(Expr e) {
    spend(100);
    if (const auto known = totality_.find(e); known != totality_.end()) {
      return known->second;
    }
    return totality_[e] = e->is_leaf() || (is_total_operation(e) && always_has_value(e->a) &&
                                           always_has_value(e->b) && always_has_value(e->c));
  }

  // A condition ranges over its own variables, and those tied to them by an end or an assumption.
  std::set<std::size_t> reached_from(std::vector<Expr> pending) {
    std::set<std::size_t> reached;
    std::set<Expr> used;
    for (pending.push_back(every_condition); !pending.empty();) {
      const Expr next = pending.back();
      pending.pop_back();
      spend(100);
      if (!used.insert(next).second) {
        continue;
      }
      for (const std::size_t index : by_key_[next]) {
        spend(100);
        if (reached.insert(index).second) {
          std::ranges::copy(entries_[index].tied, std::back_inserter(pending));
        }
      }
    }
    return reached;
  }

  std::vector<Entry> entries_;
  std::map<Expr, std::vector<std::size_t>> by_key_;
  std::map<Expr, Expr> delegates_;
  std::map<Expr, bool> totality_;
  std::uint64_t bytes_ = 0;
};

}  // namespace proviso::verify
