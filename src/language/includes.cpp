#include "language/includes.hpp"

#include <algorithm>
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

class IncludeExpander {
 public:
  explicit IncludeExpander(std::string shipped) : shipped_(std::move(shipped)) {}

  ExpandedFile expand(const std::shared_ptr<const Source>& source) {
    const File& root = files_[read(source, top_level)];
    result_.title = root.title;
    result_.conditions = root.conditions;
    return std::move(result_);
  }

 private:
  struct File {
    std::string title;
    std::vector<std::size_t> conditions;
    bool is_complete = false;
  };

  std::size_t read(const std::shared_ptr<const Source>& source, SectionId outer) {
    const std::size_t index = files_.size();
    files_.emplace_back();
    result_.includes.emplace_back();
    index_of_[identity_of_file(source->name)] = index;
    reading_.push_back(source->name);

    std::optional<std::string> title;
    std::vector<std::pair<SectionId, Position>> open;
    for (syntax::Statement& statement : syntax::read_statements(source)) {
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
        include(statement, index, section);
      } else {
        if (keyword.text == "condition") {
          files_[index].conditions.push_back(result_.statements.size());
        }
        result_.statements.push_back({std::move(statement), index, section});
      }
    }
    if (!open.empty()) {
      throw InputError("this section has no 'end'", open.back().second);
    }

    reading_.pop_back();
    File& file = files_[index];
    file.title = title.value_or(file.title);
    std::sort(file.conditions.begin(), file.conditions.end());
    file.conditions.erase(std::unique(file.conditions.begin(), file.conditions.end()),
                          file.conditions.end());
    file.is_complete = true;
    return index;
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

  std::size_t file_for(const syntax::Word& name, SectionId section) {
    const std::string& asking = name.position.source->name;
    const std::string path =
        find_system(name.text, fs::path(asking).parent_path(), shipped_, asking, name.position);
    if (const auto known = index_of_.find(identity_of_file(path)); known != index_of_.end()) {
      if (!files_[known->second].is_complete) {
        throw InputError("the includes form a cycle: " + joined(reading_, " -> ") + " -> " + path,
                         name.position);
      }
      return known->second;
    }
    if (reading_.size() > max_include_depth) {
      throw TooLarge(
          "includes are nested deeper than the limit of " + std::to_string(max_include_depth),
          name.position);
    }
    return read(read_source(path == "-" ? "./-" : path, Quotes::keep), section);
  }

  void include(const syntax::Statement& statement, std::size_t into, SectionId section) {
    const std::size_t from = file_for(statement.text, section);
    result_.includes[into].insert(from);
    result_.includes[into].insert(result_.includes[from].begin(), result_.includes[from].end());
    if (files_[into].title.empty()) {
      files_[into].title = files_[from].title;
    }

    std::map<std::string, bool> was_met;
    for (const syntax::Word& id : statement.words) {
      was_met[id.text] = false;
    }
    std::vector<std::string> ids;
    for (const std::size_t condition : files_[from].conditions) {
      ids.push_back(result_.statements[condition].statement.words[0].text);
      if (const auto excepted = was_met.find(ids.back()); excepted != was_met.end()) {
        excepted->second = true;
      } else {
        files_[into].conditions.push_back(condition);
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
  std::vector<File> files_;
  std::map<std::string, std::size_t> index_of_;
  std::vector<std::string> reading_;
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
