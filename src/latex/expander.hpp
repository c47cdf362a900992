#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "latex/conditionals.hpp"

namespace proviso::latex {

/// The tokens that a document prints: its files followed, its macros expanded, and its comments and
/// skipped branches left out. Packages give their definitions and nothing else.
class Expander {
 public:
  Expander(const std::shared_ptr<const Source>& source, const Options& options, Files files,
           Purpose purpose);

  /// The start or the end of an environment, also of one that the paper defines.
  struct Event {
    bool begins = false;
    std::string environment;
    Place place;
  };

  /// Kind::end at the end of the document. After \begin or \end, environment() has its name.
  Token next();
  [[nodiscard]] const std::string& environment() const { return environment_; }

  [[nodiscard]] Input& input() { return input_; }
  [[nodiscard]] const Macros& macros() const { return macros_; }

  /// What \newtheorem calls an environment, or else its name.
  [[nodiscard]] std::string title_of(const std::string& environment) const;
  /// A formula is a group, in which definitions end.
  void open_formula() { macros_.open(Macros::Group::environment, "$"); }
  void close_formula() { macros_.close_environment("$"); }

  bool in_maths = false;
  std::vector<Note> warnings;
  /// When steps are read: those up to the last token, for its reader to take.
  std::vector<Event> events;

 private:
  /// Each of these acts on a command of its kind, and tells whether that is done with.
  bool run(Token& command);
  bool run_macro(const Macro& macro, Token& command);
  bool define(const Token& command, bool is_global);
  /// Settles whether the macro can be followed.
  void classify(const std::string& name, Macro& macro) const;
  bool declare_environment(const Token& command);

  bool begin_environment(const Token& command);
  bool end_environment(const Token& command);

  void track_groups(const Token& token);
  void brace_arguments(const Token& command);
  void note_event(bool begins, const Token& command);
  /// Whether TeX surely runs what is being read.
  [[nodiscard]] bool is_certain() const {
    return !conditionals_.is_undecided() && !macros_.in_argument();
  }
  /// The text of an argument that names something, with its macros expanded.
  std::string name_in(const Tokens& argument, const Token& command);
  std::string name_argument(const Token& command);
  void put_back_text(std::string text, const Token& owner);

  // In expander_counters.cpp.
  bool count(const Token& command);

  // In expander_files.cpp.
  bool follow_file(const Token& command);
  void start_document(const Token& command);
  void import_file(const std::filesystem::path& folder, const std::string& name,
                   const Token& command);
  void input_file(const std::string& name, const Token& command, Search search);
  void use_packages(const Token& command);
  void note_opened_file();
  Tokens unbraced_file_name();

  // In expander_names.cpp.
  bool make_name(const Token& command);
  /// Tells whether `token` was replaced by what it stands for.
  bool expand_once(const Token& token, std::size_t depth);
  Token made_command(const std::string& name, const Token& owner);
  /// For a macro that is not followed, and those in it down to `depth`.
  void doubt_what_it_defines(const Macro& macro, const Token& call, int depth);

  Purpose purpose_;
  bool tolerates_missing_files_;
  Input input_;
  Macros macros_;
  Conditionals conditionals_{input_, macros_};
  std::string environment_;

  std::map<std::string, std::string> titles_;
  /// The files that \includeonly lists.
  std::optional<std::set<std::string>> included_;
  /// What \AtBeginDocument was given.
  Tokens postponed_;
  std::map<std::string, long, std::less<>> counters_;
  /// Text that tokens point into.
  std::deque<std::string> made_text_;
  /// For each open file but the first, the conditionals that were open before it.
  std::vector<std::size_t> conditionals_before_;
  /// The depth of the file with the outermost \begin{document}; 0 before that.
  std::size_t document_depth_ = 0;

  std::size_t tested_tokens_ = 0;

  bool is_over_ = false;
  bool is_global_ = false;
  bool argument_may_follow_ = false;
};

}  // namespace proviso::latex
