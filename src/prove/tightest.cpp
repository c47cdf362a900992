#include "prove/tightest.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace proviso {
namespace {

bool is_proved_less(const Quantity& a, const Quantity& b) {
  return a.exact && b.exact ? *a.exact < *b.exact
                            : compare(a.enclosure, b.enclosure) == Signs::negative;
}

std::optional<std::size_t> least_margin_among(const std::vector<std::size_t>& candidates,
                                              std::span<const Decision> decisions) {
  const Quantity* least = nullptr;
  for (const std::size_t i : candidates) {
    const Quantity& infimum = decisions[i].margin->infimum;
    least = least == nullptr || has_lower_top(infimum, *least) ? &infimum : least;
  }
  std::optional<std::size_t> tightest;
  const Quantity* best = nullptr;
  std::size_t rivals = 0;
  bool is_any_rough = false;
  for (const std::size_t i : candidates) {
    const Margin& margin = *decisions[i].margin;
    if (is_proved_less(*least, margin.infimum)) {
      continue;
    }
    ++rivals;
    is_any_rough = is_any_rough || is_rough_margin(margin.infimum);
    const Quantity& key = margin.at_lower_end ? *margin.at_lower_end : margin.infimum;
    if (best == nullptr || has_lower_top(key, *best)) {
      best = &key;
      tightest = i;
    }
  }
  return rivals > 1 && is_any_rough ? std::nullopt : tightest;
}

/// Which parameters a formula uses, as its author wrote it: binding has put numbers in their place.
class ParameterUses {
 public:
  explicit ParameterUses(const BoundSystem& bound) {
    for (const Declaration& declaration : bound.system->declarations) {
      if (!declaration.arguments.empty()) {
        declarations_.emplace(declaration.name, &declaration);
      }
    }
    for (const BoundName& name : bound.names) {
      declarations_.emplace(name.written.name, &name.written);
      if (name.declared->kind == Declaration::Kind::param) {
        parameters_.insert(name.written.name);
      }
    }
  }

  /// Directly or through definitions.
  [[nodiscard]] std::set<std::string> in(const syntax::Node& formula) const {
    std::set<std::string> names;
    collect(formula, names);
    std::erase_if(names, [&](const std::string& name) { return !parameters_.contains(name); });
    return names;
  }

  [[nodiscard]] bool is_parameter(const syntax::Node& side) const {
    return side.kind == syntax::Kind::name && parameters_.contains(side.text);
  }

  /// Whether it compares parameters with numbers and each other, and does nothing else.
  [[nodiscard]] bool is_range(const syntax::Node& formula) const {
    const std::vector<syntax::Node>& sides = formula.children;
    const auto is_bare = [&](const syntax::Node& side) {
      std::set<std::string> names;
      collect(side, names);
      return names.empty() || is_parameter(side);
    };
    return formula.kind == syntax::Kind::chain && std::ranges::all_of(sides, is_bare) &&
           std::ranges::any_of(sides, [&](const auto& side) { return is_parameter(side); });
  }

 private:
  void collect(const syntax::Node& node, std::set<std::string>& names) const {
    for (const syntax::Node& child : node.children) {
      collect(child, names);
    }
    const auto [first, last] = declarations_.equal_range(node.text);
    if (first == last || !names.insert(node.text).second) {
      return;
    }
    for (auto entry = first; entry != last; ++entry) {
      if (entry->second->value) {
        collect(*entry->second->value, names);
      }
    }
  }

  std::multimap<std::string, const Declaration*> declarations_;
  std::set<std::string> parameters_;
};

}  // namespace

bool is_rough_margin(const Quantity& margin) {
  constexpr int telling_bits = 7;
  return !margin.exact && !margin.enclosure.is_accurate_to(telling_bits);
}

std::optional<std::size_t> tightest_of(const BoundSystem& bound,
                                       std::span<const Decision> decisions) {
  if (std::ranges::any_of(decisions,
                          [](const auto& one) { return one.verdict != Verdict::holds; }) ||
      std::ranges::none_of(decisions, [](const auto& one) { return one.margin.has_value(); })) {
    return std::nullopt;
  }
  const ParameterUses uses(bound);
  std::set<std::string> of_results;
  for (const BoundName& name : bound.names) {
    if (name.written.kind == Declaration::Kind::result && name.written.value) {
      of_results.merge(uses.in(*name.written.value));
    }
  }
  // A condition that ties such a parameter to another makes that one matter too.
  std::vector<std::set<std::string>> parameters;
  parameters.reserve(decisions.size());
  for (const BoundCondition& condition : bound.conditions) {
    parameters.push_back(uses.in(condition.written->formula));
  }
  const auto bears_on_results = [&](const std::set<std::string>& names) {
    return std::ranges::any_of(names,
                               [&](const std::string& name) { return of_results.contains(name); });
  };
  for (std::size_t before = 0; std::exchange(before, of_results.size()) != of_results.size();) {
    for (const std::set<std::string>& names : parameters) {
      if (bears_on_results(names)) {
        of_results.insert(names.begin(), names.end());
      }
    }
  }
  std::vector<std::size_t> candidates;
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    if (decisions[i].margin && (of_results.empty() || bears_on_results(parameters[i]))) {
      candidates.push_back(i);
    }
  }
  const std::optional<std::size_t> least = least_margin_among(candidates, decisions);
  return least && uses.is_range(bound.conditions[*least].written->formula) ? std::nullopt : least;
}

}  // namespace proviso
