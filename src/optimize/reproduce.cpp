#include "optimize/reproduce.hpp"

#include <algorithm>
#include <map>

namespace proviso::optimize {
namespace {

using Formulas = std::map<std::string, syntax::Node>;

/// Tells whether it changed anything.
bool write_into(syntax::Node& node, const Formulas& formulas) {
  if (const auto found = formulas.find(node.text);
      node.kind == syntax::Kind::name && found != formulas.end()) {
    const syntax::Joint joint = node.joint;
    node = found->second;
    if (node.kind == syntax::Kind::negate) {
      node = {syntax::Kind::group, joint, "", {found->second}, {}};
    }
    node.joint = joint;
    return true;
  }
  bool changed = false;
  for (syntax::Node& child : node.children) {
    if (write_into(child, formulas)) {
      changed = true;
      child.joint = child.joint == syntax::Joint::adjacent ? syntax::Joint::times : child.joint;
    }
  }
  return changed;
}

std::string setting_text(Declaration written, const Formulas& formulas, const std::string& typed) {
  bool changed = written.value && write_into(*written.value, formulas);
  if (auto& range = written.range) {
    changed = (range->lower && write_into(*range->lower, formulas)) || changed;
    changed = (range->upper && write_into(*range->upper, formulas)) || changed;
    for (syntax::Node& value : range->values) {
      changed = write_into(value, formulas) || changed;
    }
  }
  return !changed ? typed : written.value ? to_text(*written.value) : to_text(*written.range);
}

}  // namespace

std::optional<std::vector<Setting>> reproducing_settings(const BoundSystem& bound,
                                                         const Values& row,
                                                         const std::vector<Setting>& point) {
  const auto declared = [&](const std::string& name) {
    return std::find_if(bound.names.begin(), bound.names.end(),
                        [&](const BoundName& known) { return known.written.name == name; });
  };
  std::vector<Setting> settings;
  const auto put = [&](const std::string& name, const std::string& value) {
    std::erase_if(settings, [&](const Setting& setting) { return setting.name == name; });
    settings.push_back({name, value});
  };
  Formulas formulas;
  for (const auto& [name, value] : point) {
    if (declared(name) == bound.names.end()) {
      if (value.starts_with('[')) {
        return std::nullopt;
      }
      formulas.emplace(name, bound.parse(value, name));
    }
  }
  for (const Setting& setting : bound.options.settings) {
    const std::string name = canonical_name(setting.name);
    put(name, setting_text(declared(name)->written, formulas, setting.value));
  }
  for (const auto& [name, value] : row) {
    const auto variable =
        std::find_if(bound.variables.begin(), bound.variables.end(),
                     [&name = name](const Variable& v) { return v.name == name; });
    if (!variable->lower || !variable->upper || variable->lower->value != variable->upper->value) {
      put(name, value.to_string());
    }
  }
  for (const auto& [name, value] : point) {
    if (!formulas.contains(name)) {
      put(name, value);
    }
  }
  return settings;
}

}  // namespace proviso::optimize
