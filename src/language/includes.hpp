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
};

/// A condition file with every include replaced by the statements of its file.
struct ExpandedFile {
  std::string title;
  std::vector<Section> sections{Section{}};
  /// All but title, include, section and end, in the order of reading.
  std::vector<PlacedStatement> statements;
  /// The conditions that no `except` dropped, as increasing indices into `statements`.
  std::vector<std::size_t> conditions;
  /// For each file, those that it includes, directly or not.
  std::vector<std::set<std::size_t>> includes;
};

/// Throws InputError for a missing file, a cycle, or an unknown id after `except`.
ExpandedFile expand_includes(const std::shared_ptr<const Source>& source,
                             const std::string& shipped);

/// The path of the system `name`: in `folder`, else in `shipped`. A shipped system is preferred to
/// the file `asking`, which may well bear its name. Throws InputError at `position`.
std::string find_system(const std::string& name, const std::string& folder,
                        const std::string& shipped, const std::string& asking = {},
                        const Position& position = {});

}  // namespace proviso
