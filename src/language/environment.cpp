#include "language/environment.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_set>

#include "expr/domain.hpp"

namespace proviso {
namespace {

/// Stands for a variable of every claim, so that assumptions on parameters alone reach them all.
constexpr std::size_t no_variable = SIZE_MAX;
/// Up to here, listing the variables of a term again is cheaper than remembering it.
constexpr std::size_t most_listed_variables = 16;

std::vector<std::size_t> increasing(const std::unordered_set<std::size_t>& indices) {
  std::vector<std::size_t> sorted(indices.begin(), indices.end());
  std::ranges::sort(sorted);
  return sorted;
}

}  // namespace

std::vector<Comparison> Environment::links_of(const syntax::Node& formula, SectionId section,
                                              const Lowering::Bindings& bindings) {
  std::vector<Comparison> links = lowering.links_of(formula, section, bindings);
  // A claim is undefined where any link is, but an `and` is false there if another part is.
  const auto has_value = [](const Comparison& link) { return is_total(link.margin()); };
  if (links.size() == 1 || ungrouped(formula).kind == syntax::Kind::chain ||
      std::ranges::all_of(links, has_value)) {
    return links;
  }
  return {{conjunction_of(links), Relation::greater, 0}};
}

std::vector<Comparison> Environment::links_of(const Assumption& assumption) {
  if (const auto added = numbers_.find(&assumption); added != numbers_.end()) {
    return assumptions_[added->second].links;
  }
  std::vector<Comparison> links = lowering.links_of(assumption.formula, assumption.section);
  if (ungrouped(assumption.formula).kind == syntax::Kind::chain) {
    return links;
  }
  // A claim is undefined where the first assumption that may lack a value does, but an `and` is
  // false if a later part is. So two such parts have to stay together.
  std::vector<Comparison> total;
  std::vector<Comparison> partial;
  for (const Comparison& link : links) {
    (is_total(link.margin()) ? total : partial).push_back(link);
  }
  if (partial.size() < 2) {
    return links;
  }
  total.push_back({conjunction_of(partial), Relation::greater, 0});
  return total;
}

void Environment::add_assumption(const Assumption& assumption) {
  Assumed assumed{links_of(assumption), {}};
  for (const Comparison& link : assumed.links) {
    collect_untied(link.left, assumption.section, assumed.variables);
    collect_untied(link.right, assumption.section, assumed.variables);
  }
  assumed.variables = increasing({assumed.variables.begin(), assumed.variables.end()});
  if (assumed.variables.empty()) {
    assumed.variables.push_back(no_variable);
  }
  for (const std::size_t variable : assumed.variables) {
    assumptions_on_[{assumption.section, variable}].push_back(assumptions_.size());
  }
  numbers_.emplace(&assumption, assumptions_.size());
  assumptions_.push_back(std::move(assumed));
}

Environment::Reach Environment::reach_of(const std::vector<Comparison>& links,
                                         SectionId section) const {
  std::unordered_set<std::size_t> variables;
  std::unordered_set<std::size_t> assumptions;
  std::vector<std::size_t> pending{no_variable};
  for (const Comparison& link : links) {
    collect(link.left, section, pending);
    collect(link.right, section, pending);
  }
  while (!pending.empty()) {
    const std::size_t next = pending.back();
    pending.pop_back();
    if (!variables.insert(next).second) {
      continue;
    }
    if (next != no_variable) {
      const Variable& variable = lowering.variables()[next];
      collect(variable.lower.value_or(End{}).value, section, pending);
      collect(variable.upper.value_or(End{}).value, section, pending);
    }
    for (const std::size_t index : assumptions_seen(next, section)) {
      if (assumptions.insert(index).second) {
        const std::vector<std::size_t>& tied = assumptions_[index].variables;
        pending.insert(pending.end(), tied.begin(), tied.end());
      }
    }
  }
  variables.erase(no_variable);
  return {increasing(variables), increasing(assumptions)};
}

Claim Environment::claim_of(std::vector<Comparison> links, SectionId section) const {
  const Reach reach = reach_of(links, section);
  Claim claim{{}, {}, std::move(links)};
  claim.variables.reserve(reach.variables.size());
  for (const std::size_t index : reach.variables) {
    claim.variables.push_back(lowering.variables()[index]);
  }
  for (const std::size_t index : reach.assumptions) {
    const std::vector<Comparison>& assumed = assumptions_[index].links;
    claim.assumptions.insert(claim.assumptions.end(), assumed.begin(), assumed.end());
  }
  return claim;
}

void Environment::collect(const Expr& expr, SectionId section,
                          std::vector<std::size_t>& variables) const {
  for (const std::string& name : expr.variables()) {
    if (const auto index = lowering.variable_index(name, section)) {
      variables.push_back(*index);
    }
  }
}

// The first assumption with a long sum ties all its variables together. For later ones, one of them
// stands for all, or else the work would grow with the length of the sum times its uses.
void Environment::collect_untied(const Expr& expr, SectionId section,
                                 std::vector<std::size_t>& variables) {
  if (expr.variables().size() <= most_listed_variables) {
    collect(expr, section, variables);
    return;
  }
  std::unordered_map<Expr, std::size_t>& delegates = delegates_[section];
  if (const auto known = delegates.find(expr); known != delegates.end()) {
    if (known->second != no_variable) {
      variables.push_back(known->second);
    }
    return;
  }
  const std::size_t first = variables.size();
  for (const Expr& part : expr.parts()) {
    collect_untied(part, section, variables);
  }
  delegates.emplace(expr, variables.size() > first ? variables[first] : no_variable);
}

std::vector<std::size_t> Environment::assumptions_seen(std::size_t variable,
                                                       SectionId section) const {
  std::vector<std::size_t> seen;
  for (;; section = lowering.system()->sections[section].parent) {
    if (const auto here = assumptions_on_.find({section, variable});
        here != assumptions_on_.end()) {
      seen.insert(seen.end(), here->second.begin(), here->second.end());
    }
    if (section == top_level) {
      return seen;
    }
  }
}

}  // namespace proviso
