#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "language/parser.hpp"
#include "language/system.hpp"

namespace proviso {

/// Finds the declaration that a name means in a section. The System must outlive this.
class Scope {
 public:
  /// `extra` names are known everywhere, though nothing declares them.
  explicit Scope(const System& system, const std::vector<std::string>& extra = {});

  /// An index into System::declarations.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name, SectionId section) const;
  [[nodiscard]] bool is_extra(const std::string& name) const { return extra_.contains(name); }
  /// Whether what stands in `outer` can be seen from `inner`.
  [[nodiscard]] bool encloses(SectionId outer, SectionId inner) const;

  /// For parsing a formula in `section`, inside a function with these `arguments`.
  [[nodiscard]] syntax::KnownNames known_names(
      SectionId section, const std::vector<std::string>& arguments = {}) const;

 private:
  const System& system_;
  std::vector<std::map<std::string, std::size_t>> by_section_;
  std::set<std::string> extra_;
};

}  // namespace proviso
