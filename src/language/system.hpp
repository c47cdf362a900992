#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "language/syntax.hpp"

namespace proviso {

/// An index into System::sections.
using SectionId = std::size_t;
inline constexpr SectionId top_level = 0;

struct Section {
  std::string title;
  SectionId parent = top_level;
};

struct Declaration {
  enum class Kind { integer, real, param, let, result };
  Kind kind = Kind::param;
  std::string name;
  /// Not empty for a `let` that is a function.
  std::vector<std::string> arguments;
  /// Missing for a variable, and for a `param` without a default.
  std::optional<syntax::Node> value;
  /// Set for a variable.
  std::optional<syntax::Range> range;
  SectionId section = top_level;
  Position position;
  /// Not empty for a family. Its `range` is that of each member, and its `value` is a Kind::list or
  /// that of each member.
  std::vector<syntax::Range> indices{};

  [[nodiscard]] bool is_variable() const { return kind == Kind::integer || kind == Kind::real; }
  [[nodiscard]] bool is_family() const { return !indices.empty(); }
  /// Whether it replaces one member of a family in its section. Its name is then like "r[1,2]".
  [[nodiscard]] bool is_member() const { return name.ends_with(']'); }
  /// What stands in its indices, and in its value or range.
  [[nodiscard]] std::vector<const syntax::Node*> formulas() const;
  /// Whether it is a function that calls itself.
  [[nodiscard]] bool is_recursive() const;
};

struct Assumption {
  syntax::Node formula;
  SectionId section = top_level;
  Position position;
  /// What the author calls it, and where it comes from. Either may be empty.
  std::string name{};
  std::string source{};
};

struct Condition {
  std::string id;
  std::string description;
  syntax::Node formula;
  SectionId section = top_level;
  Position position;
  /// If its file is included in several scopes: the id that it was written with, which `id`
  /// extends.
  std::string shared_id{};

  [[nodiscard]] const std::string& written_id() const { return shared_id.empty() ? id : shared_id; }
};

/// A condition file with its includes merged in and its replacements made. Every name in it is
/// declared, and no two declarations of one name can be seen from one section.
struct System {
  /// The name of the file that was read.
  std::string file;
  std::string title;
  std::vector<std::string> premises;
  std::vector<Section> sections{Section{}};
  std::vector<Declaration> declarations;
  std::vector<Assumption> assumptions;
  std::vector<Condition> conditions;
  /// The ids that `include ... except` left out and no other condition took.
  std::vector<std::string> dropped;
};

/// A condition file that reads back as `system`, without includes or comments.
std::string to_text(const System& system);

}  // namespace proviso
