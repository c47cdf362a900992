#pragma once

#include <optional>
#include <string>
#include <vector>

#include "latex/commands.hpp"
#include "latex/symbols.hpp"

namespace proviso::latex {

/// Reads a span of tokens from the front.
class Cursor {
 public:
  explicit Cursor(TokenSpan tokens) : rest_(tokens) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] Token peek(std::size_t ahead = 0) const {
    return ahead < rest_.size() ? rest_[ahead] : Token{};
  }
  Token take();
  void skip_blanks();
  /// Takes `text` if it is next after blanks.
  bool accept(std::string_view text);
  /// One token, or what stands in braces.
  TokenSpan argument();
  /// The tokens before the first `closer` outside braces, or before the group's end.
  TokenSpan before(std::string_view closer);

 private:
  TokenSpan rest_;
};

/// Turns the tokens of a display into symbols.
class Scanner {
 public:
  Scanner(const Display& display, const Options& options, const Sources& sources, Purpose purpose)
      : display_(display),
        options_(options),
        sources_(sources),
        for_steps_(purpose == Purpose::steps) {}

  Symbols run();

 private:
  /// An open brace, or the start of what scan() was given.
  struct Brace {
    std::size_t first_symbol = 0;
    bool has_over = false;
  };
  /// The last name, while subscripts and primes can still reach it.
  struct Name {
    std::size_t symbol = 0;
    /// The number of symbols at which it can be reached.
    std::size_t reach = 0;
    std::string stem{};
    std::string index{};
    std::string decoration{};
    std::string primes{};
  };

  void scan(TokenSpan tokens);
  void scan_token(const Token& token, Cursor& cursor);
  bool scan_layout(const Token& token, Cursor& cursor);
  bool scan_construct(const Token& token, Cursor& cursor);
  void scan_by_role(const Token& token, Cursor& cursor);
  void scan_environment(const Token& token, Cursor& cursor);
  void scan_mark(const Token& token, std::string mark, Cursor& cursor);
  void scan_sized(std::string_view side, Cursor& cursor);
  void scan_argument(const Token& owner, Cursor& cursor);
  void open_brace(const Token& token);
  void close_brace(const Token& token);

  // In scanner_names.cpp.
  void scan_number(const Token& first, Cursor& cursor);
  void scan_letters(const Token& first, Cursor& cursor);
  void scan_greek(const Token& token, std::string_view name);
  void scan_font(const Token& token, std::string_view style, TokenSpan content);
  void scan_text(const Token& token, TokenSpan content);
  void scan_accent(const Token& token, std::string_view accent, Cursor& cursor);
  void scan_subscript(const Token& token, Cursor& cursor);
  void scan_superscript(const Token& token, Cursor& cursor);
  void scan_script(const Token& token, Cursor& cursor);
  void scan_prime(const Token& token);
  void add_name(const Token& token, const std::string& stem);
  void add_word(const Token& token, const std::string& word);
  [[nodiscard]] bool name_in_reach() const {
    return name_.reach == symbols_.size() && name_.reach > 0;
  }
  void respell_name();
  void refuse_namesakes();

  // In scanner_steps.cpp.
  bool scan_for_step(const Token& token, Cursor& cursor);
  void scan_step_mark(const Token& token, std::string_view mark, Cursor& cursor);
  void scan_stacked(const Token& token, Cursor& cursor);
  void scan_styled(const Token& token, const std::string& style, TokenSpan content);
  void begin_in_step(const Token& token, const std::string& name);
  std::shared_ptr<const Symbols> note_of(const Token& token, TokenSpan content, bool is_text);
  void demote_lone_bars();

  Symbol& add(Symbol::Kind kind, std::string text, const Token& token);
  void refuse(const Token& token, std::string reason, std::string spelling = {});

  const Display& display_;
  const Options& options_;
  const Sources& sources_;
  bool for_steps_;
  Symbols symbols_;
  std::vector<Brace> braces_;
  Name name_;
  /// The command that each Greek name came from, since \epsilon and \varepsilon share one.
  std::map<std::string_view, std::string_view> spellings_;
  int space_ = 0;
  bool after_tab_ = false;
  int column_ = 0;
  int arguments_open_ = 0;
  /// The open inner environments.
  enum class Inner : std::uint8_t { lines, cases, matrix };
  std::vector<Inner> environments_;
};

}  // namespace proviso::latex
