#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "latex/conditionals.hpp"

namespace proviso::latex {

/// The tokens that a document prints: its files followed, its macros expanded, and its comments and
/// skipped branches left out. Packages give their definitions and nothing else.
class Expander {
 public:
  Expander(const std::shared_ptr<const Source>& source, Files files);

  /// Kind::end at the end of the document. After \begin or \end, environment() has its name.
  Token next();
  [[nodiscard]] const std::string& environment() const { return environment_; }

  [[nodiscard]] Input& input() { return input_; }
  [[nodiscard]] const Macros& macros() const { return macros_; }

  bool in_maths = false;
  std::vector<Note> warnings;

 private:
  /// Each of these acts on a command of its kind, and tells whether that is done with.
  bool run(Token& command);
  bool define(const Token& command);
  bool follow_file(const Token& command);
  bool count(const Token& command);
  bool begin_environment(const Token& command);
  bool end_environment(const Token& command);

  void track_groups(const Token& token);
  void brace_arguments(const Token& command);
  void input_file(const std::string& name, const Token& command);
  void use_packages(const Token& command);
  /// The text of an argument that names something, with its macros expanded.
  std::string name_in(const Tokens& argument, const Token& command);
  std::string name_argument(const Token& command);
  Tokens unbraced_file_name();

  Input input_;
  Macros macros_;
  Conditionals conditionals_{input_, macros_};
  std::string environment_;
  std::set<std::string> skipped_environments_;
  std::map<std::string, long, std::less<>> counters_;
  /// Text that tokens point into.
  std::deque<std::string> made_text_;
  /// For each open file but the first, the conditionals that were open before it.
  std::vector<std::size_t> conditionals_before_;
  /// The depth of the file with the outermost \begin{document}; 0 before that.
  std::size_t document_depth_ = 0;

  bool is_over_ = false;
  bool is_global_ = false;
  bool argument_may_follow_ = false;
};

}  // namespace proviso::latex
