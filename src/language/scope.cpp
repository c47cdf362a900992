#include "language/scope.hpp"

namespace proviso {

Scope::Scope(const System& system, const std::vector<std::string>& extra)
    : system_(system), by_section_(system.sections.size()), extra_(extra.begin(), extra.end()) {
  for (std::size_t index = 0; index < system.declarations.size(); ++index) {
    const Declaration& declaration = system.declarations[index];
    by_section_[declaration.section].emplace(declaration.name, index);
  }
}

std::optional<std::size_t> Scope::find(const std::string& name, SectionId section) const {
  while (true) {
    if (const auto found = by_section_[section].find(name); found != by_section_[section].end()) {
      return found->second;
    }
    if (section == top_level) {
      return std::nullopt;
    }
    section = system_.sections[section].parent;
  }
}

bool Scope::encloses(SectionId outer, SectionId inner) const {
  while (inner != outer && inner != top_level) {
    inner = system_.sections[inner].parent;
  }
  return inner == outer;
}

syntax::KnownNames Scope::known_names(SectionId section,
                                      const std::vector<std::string>& arguments) const {
  const std::set<std::string> local(arguments.begin(), arguments.end());
  const auto arity = [this, section, local](const std::string& name) {
    const std::optional<std::size_t> index = find(name, section);
    if (local.contains(name) || (!index && is_extra(name))) {
      return std::optional(syntax::Arity{});
    }
    if (!index) {
      return std::optional<syntax::Arity>();
    }
    const Declaration& declared = system_.declarations[*index];
    return std::optional(syntax::Arity{declared.arguments.size(), false, declared.indices.size()});
  };
  const auto list = [this, section, local] {
    std::vector<std::string> names(local.begin(), local.end());
    names.insert(names.end(), extra_.begin(), extra_.end());
    for (const Declaration& declaration : system_.declarations) {
      if (encloses(declaration.section, section) && !declaration.is_member()) {
        names.push_back(declaration.name);
      }
    }
    return names;
  };
  return {arity, list};
}

}  // namespace proviso
