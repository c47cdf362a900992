#include "language/includes.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>

#include "language/load.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> existing_system(const fs::path& stem) {
  std::error_code ignored;
  for (const fs::path& path : {stem, fs::path(stem.string() + ".cond")}) {
    if (fs::exists(path, ignored) && !fs::is_directory(path, ignored)) {
      return path;
    }
  }
  return std::nullopt;
}

using Conditions = std::vector<PlacedCondition>;

/// Leaves one entry for each statement, in order. It is kept if any way to it keeps it.
void merge_diamonds(Conditions& conditions) {
  std::ranges::stable_sort(conditions, {}, &PlacedCondition::statement);
  Conditions merged;
  for (PlacedCondition& condition : conditions) {
    if (merged.empty() || merged.back().statement != condition.statement) {
      merged.push_back(std::move(condition));
    } else {
      merged.back().is_dropped = merged.back().is_dropped && condition.is_dropped;
    }
  }
  conditions = std::move(merged);
}

class IncludeExpander {
 public:
  explicit IncludeExpander(std::string shipped) : shipped_(std::move(shipped)) {}

  ExpandedFile expand(const std::shared_ptr<const Source>& source) {
    const std::size_t root = add_file(source);
    result_.conditions = place(root, top_level);
    result_.title = files_[root].title;
    return std::move(result_);
  }

 private:
  struct File {
    std::string name;
    std::vector<syntax::Statement> statements;
    std::size_t first_origin = 0;
    std::string title{};
    /// The conditions of each copy, by the scope that it stands in.
    std::map<SectionId, Conditions> copies{};
    bool is_being_placed = false;
  };

  std::size_t add_file(const std::shared_ptr<const Source>& source) {
    index_of_[identity_of_file(source->name)] = files_.size();
    files_.push_back({source->name, syntax::read_statements(source), origins_});
    origins_ += files_.back().statements.size();
    result_.includes.emplace_back();
    return files_.size() - 1;
  }

  const Conditions& place(std::size_t index, SectionId outer) {
    File& file = files_[index];
    file.is_being_placed = true;
    reading_.push_back(file.name);

    Conditions conditions;
    std::optional<std::string> title;
    std::vector<std::pair<SectionId, Position>> open;
    for (std::size_t i = 0; i < file.statements.size(); ++i) {
      const syntax::Statement& statement = file.statements[i];
      const SectionId section = open.empty() ? outer : open.back().first;
      const syntax::Word& keyword = statement.keyword;
      if (keyword.text == "section") {
        open.emplace_back(add_section(statement, section), keyword.position);
      } else if (keyword.text == "end") {
        if (open.empty()) {
          throw InputError("this 'end' closes no section", keyword.position);
        }
        open.pop_back();
      } else if (keyword.text == "title") {
        if (title) {
          throw InputError("this file has a title already", keyword.position);
        }
        title = statement.text.text;
      } else if (keyword.text == "include") {
        include({statement, index, section, file.first_origin + i}, conditions);
      } else {
        if (keyword.text == "condition") {
          conditions.push_back({result_.statements.size(), statement.words[0].text});
        }
        result_.statements.push_back({statement, index, section, file.first_origin + i});
      }
    }
    if (!open.empty()) {
      throw InputError("this section has no 'end'", open.back().second);
    }

    reading_.pop_back();
    file.is_being_placed = false;
    file.title = title.value_or(file.title);
    merge_diamonds(conditions);
    number_copies(conditions);
    return file.copies[outer] = std::move(conditions);
  }

  [[nodiscard]] const std::string& written_id(const PlacedCondition& condition) const {
    return result_.statements[condition.statement].statement.words[0].text;
  }

  /// Extends the ids of copies, and those extended before that now clash with another.
  void number_copies(Conditions& conditions) const {
    std::map<std::string, int> uses;
    std::map<std::pair<std::string, std::size_t>, int> copies;
    const auto key_of = [&](const PlacedCondition& condition) {
      return std::pair(condition.id, result_.statements[condition.statement].origin);
    };
    for (const PlacedCondition& condition : conditions) {
      ++uses[condition.id];
      ++copies[key_of(condition)];
    }
    std::map<std::string, int> last_number;
    for (PlacedCondition& condition : conditions) {
      const std::string stem = condition.id;
      if (copies[key_of(condition)] > 1 || (uses[stem] > 1 && stem != written_id(condition))) {
        do {
          condition.id = stem + "." + std::to_string(++last_number[stem]);
        } while (!uses.emplace(condition.id, 1).second);
      }
    }
  }

  SectionId add_section(const syntax::Statement& statement, SectionId parent) {
    int depth = 1;
    for (SectionId outer = parent; outer != top_level; outer = result_.sections[outer].parent) {
      ++depth;
    }
    if (depth > syntax::max_nesting) {
      throw TooLarge(
          "sections are nested deeper than the limit of " + std::to_string(syntax::max_nesting),
          statement.keyword.position);
    }
    result_.sections.push_back({statement.text.text, parent});
    return result_.sections.size() - 1;
  }

  std::size_t file_for(const PlacedStatement& include) {
    if (const auto known = included_by_.find(include.origin); known != included_by_.end()) {
      return known->second;
    }
    const syntax::Word& name = include.statement.text;
    const std::string& asking = name.position.source->name;
    const std::string path =
        find_system(name.text, fs::path(asking).parent_path(), shipped_, asking, name.position);
    const auto known = index_of_.find(identity_of_file(path));
    if (known != index_of_.end() && files_[known->second].is_being_placed) {
      throw InputError("the includes form a cycle: " + joined(reading_, " -> ") + " -> " + path,
                       name.position);
    }
    return included_by_[include.origin] =
               known != index_of_.end()
                   ? known->second
                   : add_file(read_source(path == "-" ? "./-" : path, Quotes::keep));
  }

  /// The conditions of the file's copy in `section`, which is made if there is none.
  const Conditions& copy_in(std::size_t index, SectionId section, const Position& include) {
    const File& file = files_[index];
    if (const auto known = file.copies.find(section); known != file.copies.end()) {
      return known->second;
    }
    if (reading_.size() > max_include_depth) {
      throw TooLarge(
          "includes are nested deeper than the limit of " + std::to_string(max_include_depth),
          include);
    }
    for (std::size_t i = 0; !file.copies.empty() && i < file.statements.size(); ++i) {
      const syntax::Statement& statement = file.statements[i];
      // Each declared name gets its own tree of the range.
      copied_symbols_ += (1 + statement.words.size()) *
                         (1 + (statement.tokens ? statement.tokens->list.size() : 0));
    }
    if (copied_symbols_ > max_copied_symbols) {
      throw TooLarge("files that are included in several scopes grow past the limit of " +
                         std::to_string(max_copied_symbols) + " symbols",
                     include);
    }
    return place(index, section);
  }

  void include(const PlacedStatement& placed, Conditions& into) {
    const syntax::Statement& statement = placed.statement;
    const std::size_t from = file_for(placed);
    const Conditions& offered = copy_in(from, placed.section, statement.text.position);
    result_.includes[placed.file].insert(from);
    result_.includes[placed.file].insert(result_.includes[from].begin(),
                                         result_.includes[from].end());
    if (files_[placed.file].title.empty()) {
      files_[placed.file].title = files_[from].title;
    }

    std::map<std::string, bool> was_met;
    for (const syntax::Word& id : statement.words) {
      was_met[id.text] = false;
    }
    std::vector<std::string> ids;
    for (const PlacedCondition& condition : offered) {
      into.push_back(condition);
      if (condition.is_dropped) {
        continue;
      }
      ids.push_back(condition.id);
      for (const std::string& id : {condition.id, written_id(condition)}) {
        if (const auto excepted = was_met.find(id); excepted != was_met.end()) {
          excepted->second = into.back().is_dropped = true;
        }
      }
    }
    for (const syntax::Word& id : statement.words) {
      if (!was_met[id.text]) {
        throw InputError("'" + statement.text.text + "' has no condition '" + id.text + "'",
                         id.position, "it has " + joined(ids, ", "));
      }
    }
  }

  std::string shipped_;
  ExpandedFile result_;
  /// A deque, as a file is in use while those that it includes are added.
  std::deque<File> files_;
  std::map<std::string, std::size_t> index_of_;
  /// The file that an include names, by the origin of that statement.
  std::map<std::size_t, std::size_t> included_by_;
  std::vector<std::string> reading_;
  std::size_t origins_ = 0;
  std::size_t copied_symbols_ = 0;
};

}  // namespace

std::string shipped_near(const std::string& binary, const std::string& installed) {
  std::error_code error;
  const fs::path folder = fs::canonical(binary, error).parent_path();
  for (const fs::path& candidate : {folder / "conditions", folder / installed}) {
    if (const fs::path found = fs::canonical(candidate, error); !error) {
      return found;
    }
  }
  return "";
}

std::vector<std::string> shipped_systems(const std::string& shipped) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(shipped, ignored)) {
    if (entry.path().extension() == ".cond") {
      names.push_back(entry.path().lexically_relative(shipped).replace_extension());
    }
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string find_system(const std::string& name, const std::string& folder,
                        const std::string& shipped, const std::string& asking,
                        const Position& position) {
  const std::optional<fs::path> near = existing_system(fs::path(folder) / name);
  if (near && (asking.empty() || identity_of_file(*near) != identity_of_file(asking))) {
    return *near;
  }
  const std::vector<std::string> names = shipped_systems(shipped);
  const std::string stem = name.ends_with(".cond") ? name.substr(0, name.size() - 5) : name;
  if (std::find(names.begin(), names.end(), stem) != names.end()) {
    return fs::path(shipped) / (stem + ".cond");
  }
  for (const std::string& nested : names) {
    if (nested.ends_with("/" + stem)) {
      return fs::path(shipped) / (nested + ".cond");
    }
  }
  if (near) {
    return *near;
  }
  std::error_code ignored;
  if (!name.empty() && fs::is_directory(fs::path(folder) / name, ignored)) {
    throw InputError("'" + name + "' is a folder, not a condition file", position);
  }
  std::string hint = did_you_mean(stem, names);
  if (hint.empty() && !names.empty()) {
    hint = "the shipped systems are " + joined(names, ", ");
  }
  throw InputError("there is no file and no shipped system '" + name + "'", position, hint);
}

ExpandedFile expand_includes(const std::shared_ptr<const Source>& source,
                             const std::string& shipped) {
  return IncludeExpander(shipped).expand(source);
}

}  // namespace proviso
