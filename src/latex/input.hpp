#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "latex/read.hpp"
#include "latex/tokens.hpp"

namespace proviso::latex {

/// Where a file is looked for first: in the folders of the open \import commands, or where TeX
/// runs.
enum class Search : std::uint8_t { imports_first, main_first };

/// The tokens still to be read, unexpanded: those of the open files, and those put back.
/// Each file ends with a token of Kind::end, which stays until close_file().
class Input {
 public:
  Input(const std::shared_ptr<const Source>& source, Files files);

  Token next();
  void put_back(const Token& token);
  void put_back(TokenSpan tokens);
  Token next_visible();
  /// Takes `text` if it is the next token after spaces.
  bool accept(std::string_view text);

  /// One token, or what stands in braces. `owner` is the command that wants it.
  Tokens argument(const Token& owner);
  std::optional<Tokens> optional_argument(const Token& owner);
  /// The tokens before the first `delimiter` outside braces, which is taken too.
  Tokens until(TokenSpan delimiter, const Token& owner);
  /// Counts work on macros against max_macro_tokens.
  void charge(std::size_t tokens, const Token& owner);

  /// The file that TeX would open for `name`, which may lack `extension`.
  std::optional<std::filesystem::path> find(const std::string& name, const std::string& extension,
                                            const Token& owner,
                                            Search search = Search::imports_first);
  /// Goes on in a file that find() gave. Throws InputError if it is open already.
  void open_file(const std::filesystem::path& path, const Token& owner);
  /// Goes on in a file of which only the definitions count.
  void open_preamble(const std::shared_ptr<const Source>& source);
  /// Makes the current file, and those that it opens, look in `folder` first.
  void import_from(const std::filesystem::path& folder) { open_.back().import_folder = folder; }
  /// The innermost such folder, relative to that of the main file.
  [[nodiscard]] std::filesystem::path import_folder() const;
  /// Goes back to the file before. False if there is none.
  bool close_file();
  /// Drops the rest of the current file.
  void abandon_file();

  [[nodiscard]] Tokenizer& tokenizer() { return open_.back().tokenizer; }
  [[nodiscard]] std::size_t depth() const { return open_.size(); }
  [[nodiscard]] bool in_package() const { return open_.back().is_package; }
  [[nodiscard]] bool in_preamble_file() const { return open_.back().is_preamble; }
  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] Position position(const Token& token) const;

  /// The text after each "% proviso:" that was passed, for its reader to take.
  std::deque<Token> comments;

 private:
  struct OpenFile {
    Tokenizer tokenizer;
    std::uint16_t index = 0;
    bool is_package = false;
    bool is_preamble = false;
    /// The next token is the last.
    Tokens waiting{};
    std::optional<std::filesystem::path> import_folder{};
  };

  Sources sources_;
  Files files_;
  std::map<std::filesystem::path, std::uint16_t> index_of_file_;
  std::vector<OpenFile> open_;
  std::size_t bytes_read_ = 0;
  std::size_t files_sought_ = 0;
  std::size_t macro_tokens_ = 0;
};

}  // namespace proviso::latex
