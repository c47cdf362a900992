#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "language/statements.hpp"
#include "language/system.hpp"

namespace proviso {

/// A statement with the file and the section that it stands in.
struct PlacedStatement {
  syntax::Statement statement;
  std::size_t file = 0;
  SectionId section = top_level;
  /// The same for all copies of one written statement, and for no other.
  std::size_t origin = 0;
};

struct PlacedCondition {
  /// An index into ExpandedFile::statements.
  std::size_t statement = 0;
  /// As written, or with ".1", ".2" and so on where that has copies in several scopes.
  std::string id;
  /// Whether every include that leads to it has it after `except`.
  bool is_dropped = false;
};

/// A condition file with every include replaced by the statements of its file. A file has one copy
/// for each scope that includes it.
struct ExpandedFile {
  std::string title;
  std::vector<Section> sections{Section{}};
  /// All but title, include, section and end, in the order of reading.
  std::vector<PlacedStatement> statements;
  /// In the order of `statements`.
  std::vector<PlacedCondition> conditions;
  /// For each file, those that it includes, directly or not.
  std::vector<std::set<std::size_t>> includes;
};

/// Throws InputError for a missing file, a cycle, an unknown id after `except`, or too many copies.
ExpandedFile expand_includes(const std::shared_ptr<const Source>& source,
                             const std::string& shipped);

/// The path of the system `name`: in `folder`, else in `shipped`. A shipped system is preferred to
/// the file `asking`, which may well bear its name. Throws InputError at `position`.
std::string find_system(const std::string& name, const std::string& folder,
                        const std::string& shipped, const std::string& asking = {},
                        const Position& position = {});

}  // namespace proviso
