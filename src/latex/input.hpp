#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "latex/read.hpp"
#include "latex/tokens.hpp"

namespace proviso::latex {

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
                                            const Token& owner);
  /// Goes on in a file that find() gave. Throws InputError if it is open already.
  void open_file(const std::filesystem::path& path, const Token& owner);
  /// Goes back to the file before. False if there is none.
  bool close_file();
  /// Drops the rest of the current file.
  void abandon_file();

  [[nodiscard]] Tokenizer& tokenizer() { return open_.back().tokenizer; }
  [[nodiscard]] std::size_t depth() const { return open_.size(); }
  [[nodiscard]] bool in_package() const { return open_.back().is_package; }
  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] Position position(const Token& token) const;

 private:
  struct OpenFile {
    Tokenizer tokenizer;
    std::uint16_t index = 0;
    bool is_package = false;
    /// The next token is the last.
    Tokens waiting{};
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
