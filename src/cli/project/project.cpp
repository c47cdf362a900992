#include "cli/project/project.hpp"

#include <toml++/toml.h>

#include <algorithm>

#include "support/text.hpp"

namespace proviso::cli {
namespace {

class ProjectReader {
 public:
  explicit ProjectReader(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  [[nodiscard]] Project read() const {
    const toml::table root = parsed();
    allow_keys(root, {"paper", "conditions", "outputs"});
    Project project{inputs(root.get("paper"), "audit"), inputs(root.get("conditions"), "check"),
                    outputs(root.get("outputs"))};
    if (project.papers.empty() && project.conditions.empty()) {
      throw InputError("there is nothing to guard", {source_}, "list a paper or conditions");
    }
    return project;
  }

 private:
  [[nodiscard]] Position place_of(const toml::source_region& region) const {
    return {source_, static_cast<int>(region.begin.line), static_cast<int>(region.begin.column)};
  }

  [[nodiscard]] toml::table parsed() const {
    try {
      return toml::parse(source_->text);
    } catch (const toml::parse_error& error) {
      throw InputError(printable(error.description()), place_of(error.source()),
                       "this file is TOML: text stands in quotes, and a path has / and not \\");
    }
  }

  void allow_keys(const toml::table& table, const std::vector<std::string>& keys) const {
    for (const auto& entry : table) {
      const std::string key(entry.first.str());
      if (std::ranges::count(keys, key) == 0) {
        const std::string close = did_you_mean(key, keys);
        throw InputError("unknown key '" + key + "'", place_of(entry.first.source()),
                         close.empty() ? "the keys here are " + joined(keys, ", ") : close);
      }
    }
  }

  [[nodiscard]] std::string text_of(const toml::node& node, const std::string& what) const {
    if (!node.is_string()) {
      throw InputError("expected " + what + " in quotes", place_of(node.source()));
    }
    return node.as_string()->get();
  }

  /// Cut at spaces, but for those within single or double quotes.
  [[nodiscard]] std::vector<std::string> words_in(const toml::node& node) const {
    std::vector<std::string> words;
    bool is_in_word = false;
    char quote = 0;
    for (const char c : text_of(node, "a command line")) {
      const bool is_gap = quote == 0 && (c == ' ' || c == '\t' || c == '\n');
      words.resize(words.size() + (is_gap || is_in_word ? 0 : 1));
      is_in_word = !is_gap;
      if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
        quote = quote == 0 ? c : '\0';
      } else if (!is_gap) {
        words.back() += c;
      }
    }
    if (quote != 0) {
      throw InputError(std::string("a ") + quote + " in this line is never closed",
                       place_of(node.source()));
    }
    return words;
  }

  [[nodiscard]] Task input(const toml::node& node, const std::string& command) const {
    Task task{{}, command, {}, place_of(node.source())};
    const toml::table* table = node.as_table();
    if (table != nullptr) {
      allow_keys(*table, command == "audit" ? std::vector<std::string>{"file", "options", "steps"}
                                            : std::vector<std::string>{"file", "options"});
      if (const toml::node* options = table->get("options")) {
        task.words = words_in(*options);
      }
      if (const toml::node* steps = table->get("steps"); steps != nullptr && !steps->is_boolean()) {
        throw InputError("'steps' is true or false", place_of(steps->source()));
      }
      task.decides_steps = (*table)["steps"].value_or(true);
    }
    task.file = text_of(table != nullptr && table->contains("file") ? *table->get("file") : node,
                        "a file's name");
    task.words.insert(task.words.end(), {"--", task.file});
    return task;
  }

  [[nodiscard]] std::vector<Task> inputs(const toml::node* node, const std::string& command) const {
    std::vector<Task> tasks;
    if (node != nullptr && node->is_array()) {
      for (const toml::node& item : *node->as_array()) {
        tasks.push_back(input(item, command));
      }
    } else if (node != nullptr) {
      tasks.push_back(input(*node, command));
    }
    return tasks;
  }

  [[nodiscard]] std::vector<Task> outputs(const toml::node* node) const {
    if (node == nullptr) {
      return {};
    }
    if (!node->is_table()) {
      throw InputError("'outputs' is a table", place_of(node->source()),
                       "write [outputs] on a line of its own");
    }
    std::vector<Task> tasks;
    for (const auto& entry : *node->as_table()) {
      const std::string file(entry.first.str());
      const Position position = place_of(entry.first.source());
      if (!entry.second.is_string() || file == "paper" || file == "conditions") {
        throw InputError(
            "expected a file's name in quotes, and the command that makes it", position,
            R"(as in "table.tex" = "table paper.cond"; other keys go above [outputs])");
      }
      std::vector<std::string> words = words_in(entry.second);
      const auto command = words.begin() + (!words.empty() && words[0] == "proviso" ? 1 : 0);
      if (command == words.end()) {
        throw InputError("the command is missing", position);
      }
      tasks.push_back({file, *command, {command + 1, words.end()}, position});
    }
    std::ranges::stable_sort(tasks, {}, [](const Task& task) { return task.position.line; });
    return tasks;
  }

  std::shared_ptr<const Source> source_;
};

}  // namespace

Project read_project(const std::shared_ptr<const Source>& source) {
  return ProjectReader(source).read();
}

std::filesystem::path folder_with(const std::string& name, const std::filesystem::path& start) {
  for (std::filesystem::path folder = start;; folder = folder.parent_path()) {
    if (std::error_code ignored; std::filesystem::exists(folder / name, ignored)) {
      return folder;
    }
    if (folder == folder.parent_path()) {
      return {};
    }
  }
}

}  // namespace proviso::cli
