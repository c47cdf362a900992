#include "survey/choice.hpp"

#include <algorithm>

#include "survey/extent.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

std::size_t inequalities_on(const BoundSystem& bound, const std::string& name) {
  return std::ranges::count_if(bound.conditions, [&](const BoundCondition& condition) {
    return std::ranges::any_of(condition.claim.links, [&](const Comparison& link) {
      return link.is_inequality() && link.margin().mentions(name);
    });
  });
}

struct NameUse {
  std::string name;
  std::size_t count = 0;
  std::size_t order = 0;
};

void sort_by_use(std::vector<NameUse>& uses) {
  std::erase_if(uses, [](const NameUse& use) { return use.count == 0; });
  std::ranges::stable_sort(uses, std::greater(), &NameUse::count);
}

std::vector<std::string> names_in(const std::vector<NameUse>& uses) {
  std::vector<std::string> names;
  std::ranges::transform(uses, std::back_inserter(names), &NameUse::name);
  return names;
}

}  // namespace

std::vector<std::string> ranging_names(const BoundSystem& bound) {
  std::vector<NameUse> uses;
  for (const BoundCondition& condition : bound.conditions) {
    for (const Variable& variable : without_single_values(condition.claim).variables) {
      if (std::ranges::count(uses, variable.name, &NameUse::name) == 0) {
        uses.push_back({variable.name, inequalities_on(bound, variable.name)});
      }
    }
  }
  sort_by_use(uses);
  return names_in(uses);
}

std::vector<std::string> main_parameters(const BoundSystem& bound) {
  constexpr std::size_t most_candidates = 16;
  std::vector<NameUse> uses;
  for (const BoundName& name : bound.names) {
    const Declaration& written = name.written;
    if (written.kind == Declaration::Kind::param && written.section == top_level &&
        !written.is_family() && uses.size() < most_candidates) {
      const AxisNames alone(bound, {written.name});
      uses.push_back({written.name, inequalities_on(alone.free, written.name), uses.size()});
    }
  }
  sort_by_use(uses);
  uses.resize(std::min<std::size_t>(uses.size(), 2));
  std::ranges::sort(uses, std::less(), &NameUse::order);
  return names_in(uses);
}

std::vector<Setting> lower_end_settings(const BoundSystem& bound) {
  std::vector<Setting> settings;
  for (const Variable& variable : without_single_values({bound.variables, {}, {}}).variables) {
    if (variable.lower && variable.lower->value.is_number() &&
        bound.presence_of(variable.name, top_level) == 1 &&
        (variable.integer || !variable.lower->open)) {
      settings.push_back({variable.name, to_string(variable.integer ? first_integer(*variable.lower)
                                                                    : variable.lower->value)});
    }
  }
  return settings;
}

}  // namespace proviso::survey
