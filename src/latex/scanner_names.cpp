#include "expr/function.hpp"
#include "language/lexer.hpp"
#include "latex/scanner.hpp"
#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

std::string take_digits(Cursor& cursor) {
  std::string digits;
  while (cursor.peek().is_digit()) {
    digits += cursor.take().text;
  }
  return digits;
}

/// Whether the next tokens are {,} and a digit.
bool at_braced_comma(const Cursor& cursor) {
  return cursor.peek().is("{") && cursor.peek(1).is(",") && cursor.peek(2).is("}") &&
         cursor.peek(3).is_digit();
}

/// As in 10,000, where the comma cannot part two items of a list.
bool at_three_zeros(const Cursor& cursor) {
  return cursor.peek().is(",") && cursor.peek(1).is("0") && cursor.peek(2).is("0") &&
         cursor.peek(3).is("0") && !cursor.peek(4).is_digit();
}

/// The argument of ^ or _, which may be a command with an argument of its own: x_\text{max}.
TokenSpan script_argument(Cursor& cursor) {
  cursor.skip_blanks();
  const Role role = meaning_of(cursor.peek().text).role;
  if (role != Role::font && role != Role::text) {
    return cursor.argument();
  }
  const TokenSpan command = cursor.argument();
  const TokenSpan content = cursor.argument();
  return {command.data(), content.empty() ? command.data() + 1 : content.data() + content.size()};
}

}  // namespace

void Scanner::scan_number(const Token& first, Cursor& cursor) {
  std::string text = std::string(first.text) + take_digits(cursor);
  std::vector<std::string> groups{text};
  while (at_braced_comma(cursor)) {
    cursor.argument();
    text += groups.emplace_back(take_digits(cursor));
  }
  const bool are_thousands =
      std::all_of(groups.begin() + 1, groups.end(), [](const auto& g) { return g.size() == 3; }) &&
      groups[0] != "0" && (groups.size() > 2 || groups.back() == "000");
  if (groups.size() > 1 && !are_thousands) {
    return refuse(first, "'" + joined(groups, ",") + "' looks like a number with a decimal comma");
  }
  while (for_steps_ && at_three_zeros(cursor) && groups[0].size() <= 3 && groups[0] != "0" &&
         !first.is(".")) {
    cursor.take();
    text += take_digits(cursor);
  }
  if (!first.is(".") && cursor.peek().is(".") && cursor.peek(1).is_digit()) {
    text += cursor.take().text;
    text += take_digits(cursor);
  }
  if (is_one_of(cursor.peek().text, {"e", "E"}) &&
      cursor.peek(cursor.peek(1).is("-") ? 2 : 1).is_digit()) {
    return refuse(first, "'" + text + "e' may start a power of ten, or be a product with e");
  }
  // Spaces may set digits in groups, as in 1\,000\,000.
  Symbol* last =
      symbols_.empty() || symbols_.back().kind != Symbol::Kind::number ? nullptr : &symbols_.back();
  const std::size_t whole_digits = std::min(text.find('.'), text.size());
  if (last != nullptr && space_ <= Symbol::medium && !cursor.peek().is("^") &&
      (last->text.find('.') == std::string::npos
           ? whole_digits == 3
           : whole_digits == text.size() && space_ == Symbol::thin)) {
    last->text += text;
    space_ = 0;
    return;
  }
  add(Symbol::Kind::number, text, first);
}

void Scanner::scan_letters(const Token& first, Cursor& cursor) {
  Tokens letters{first};
  while (cursor.peek().is_letter()) {
    letters.push_back(cursor.take());
  }
  const std::string word = text_of(letters);
  if (word.size() > 1 && (options_.numbers.contains(word) || options_.functions.contains(word))) {
    add_word(first, word);
  } else if (for_steps_ && is_typed_word(word)) {
    add_word(first, word);
    symbols_.back().is_joined = true;
  } else if (looks_like_a_word(word) && !(for_steps_ && word.size() == 2)) {
    refuse(first,
           "'" + abbreviated(word, 40) +
               "' may be a word or a product; set a word upright, or part the factors",
           word);
  } else {
    for (const Token& letter : letters) {
      add_name(letter, std::string(letter.text));
      symbols_.back().touches_letter = &letter != letters.data();
    }
  }
}

void Scanner::scan_greek(const Token& token, std::string_view name) {
  if (token.is_command()) {
    const std::string_view earlier = spellings_.emplace(name, token.text).first->second;
    if (earlier != token.text) {
      return refuse(
          token, std::string(earlier) + " and " + std::string(token.text) + " would be one name");
    }
  }
  // The change of a potential is one name.
  if (is_one_of(name, {"Phi", "Psi"}) && name_in_reach() && symbols_.back().text == "Delta" &&
      space_ <= Symbol::thin) {
    name_.stem += name;
    space_ = 0;
    return respell_name();
  }
  add_name(token, std::string(name));
}

void Scanner::add_name(const Token& token, const std::string& stem) {
  add(Symbol::Kind::name, stem, token);
  name_ = {symbols_.size() - 1, symbols_.size(), stem};
}

void Scanner::add_word(const Token& token, const std::string& word) {
  const Meaning meaning = meaning_of("\\" + word);
  const bool is_declared = options_.numbers.contains(word) || options_.functions.contains(word);
  if (!is_declared && meaning.role == Role::function) {
    add(Symbol::Kind::function, std::string(meaning.value), token);
  } else if (!is_declared && for_steps_ && (word.starts_with("arg") || word == "mod")) {
    refuse(token, "it has " + word, word);
  } else if (!is_declared && for_steps_ && meaning.role == Role::refused &&
             Symbol{Symbol::Kind::mark, std::string(meaning.mark)}.is_large_operator()) {
    add(Symbol::Kind::mark, std::string(meaning.mark), token);
  } else if (!is_declared && meaning.role == Role::refused && !for_steps_) {
    refuse(token, "it has " + std::string(meaning.value) + " (" + word + ")");
  } else if (!is_declared && phrase_of(word) != Phrase::other) {
    add(Symbol::Kind::text, word, token);
  } else {
    const std::vector<std::string>& keywords = syntax::keywords();
    const bool is_taken = word == "in" || word == "inf" ||
                          std::find(keywords.begin(), keywords.end(), word) != keywords.end() ||
                          (!is_declared && find_function(word) != nullptr);
    add_name(token, is_taken ? word + "_" : word);
    symbols_.back().is_word = word.size() > 1;
  }
}

void Scanner::respell_name() {
  constexpr std::size_t longest_name = 200;
  Symbol& symbol = symbols_[name_.symbol];
  symbol.text = name_.stem + name_.index + name_.decoration + name_.primes;
  if (symbol.text.size() > longest_name) {
    symbol = {Symbol::Kind::problem, "a name in it is too long", symbol.place};
    name_ = {};
  }
}

void Scanner::refuse_namesakes() {
  std::map<std::string, std::string> variants;
  for (Symbol& symbol : symbols_) {
    if (symbol.kind == Symbol::Kind::name &&
        variants.emplace(symbol.text, symbol.variant).first->second != symbol.variant) {
      symbol.kind = Symbol::Kind::problem;
      symbol.text = "two symbols that are printed differently would be one name, " + symbol.text;
    }
  }
}

void Scanner::scan_font(const Token& token, std::string_view style, TokenSpan content) {
  const std::optional<std::string> word = word_of(content);
  const std::string text = plain_text(content);
  const bool is_one_symbol =
      text.size() == 1 || (!content.empty() && meaning_of(text).role == Role::letter);
  if (for_steps_ && is_one_symbol && !style.empty()) {
    scan_styled(token, std::string(style), content);
  } else if (style == "bold" && is_one_symbol) {
    refuse(token, "the bold " + text + " may be a vector or a matrix");
  } else if (word) {
    add_word(token, *word + std::string(style == "bold" ? "" : style));
    if (word->size() == 1 && is_one_of(token.text, {"\\mathsf", "\\sf", "\\mathtt", "\\tt"})) {
      symbols_.back().variant = token.text.substr(token.text.size() - 2);
    }
  } else if (!style.empty() && style != "bold") {
    refuse(token, "it has more than a letter in " + std::string(token.text));
  } else if (phrase_of(text) != Phrase::other &&
             text.find_first_of("\\<>=+-") == std::string::npos && !text.starts_with('(')) {
    add(Symbol::Kind::text, text, token);
  } else {
    scan(content);
  }
}

void Scanner::scan_text(const Token& token, TokenSpan content) {
  if (const std::optional<std::string> word = word_of(content);
      word && std::none_of(content.begin(), content.end(),
                           [](const Token& inner) { return inner.is("$") || inner.is("\\("); })) {
    if (token.is("\\textbf")) {
      return scan_font(token, "bold", content);
    }
    add_word(token, *word);
    symbols_.back().from_text = true;
    return;
  }
  bool in_maths = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= content.size(); ++i) {
    if (i < content.size() && !is_one_of(content[i].text, {"$", "\\(", "\\)"})) {
      continue;
    }
    const TokenSpan part = content.subspan(start, i - start);
    const std::string text = plain_text(part);
    if (in_maths ||
        (!text.empty() && text.find_first_not_of("0123456789.,; ") == std::string::npos)) {
      scan(part);
    } else if (!text.empty()) {
      add(Symbol::Kind::text, text, token);
    } else if (std::any_of(part.begin(), part.end(), [](const Token& t) { return t.is_blank(); })) {
      space_ += Symbol::medium;
    }
    in_maths = !in_maths;
    start = i + 1;
  }
}

void Scanner::scan_accent(const Token& token, std::string_view accent, Cursor& cursor) {
  const std::size_t before = symbols_.size();
  scan(script_argument(cursor));
  if (name_in_reach() && name_.symbol == before && (for_steps_ || symbols_.size() == before + 1)) {
    name_.stem += accent;
    respell_name();
  } else {
    refuse(token, "it has " + std::string(token.text) + " on more than a name",
           std::string(token.text) + "(" + std::to_string(symbols_.size() - before) + ")");
  }
}

void Scanner::scan_subscript(const Token& token, Cursor& cursor) {
  if (!name_in_reach()) {
    add(Symbol::Kind::mark, "_", token);
    return scan_argument(token, cursor);
  }
  if (Cursor ahead = cursor; for_steps_ && !is_label(script_argument(ahead))) {
    return scan_script(token, cursor);
  }
  cursor.skip_blanks();
  const bool is_bare_digit = cursor.peek().is_digit();
  const TokenSpan content = script_argument(cursor);
  const std::optional<std::string> index = index_of(content);
  if (!index) {
    refuse(token, "the subscript " + abbreviated(plain_text(content), 40) + " makes no name");
  } else if (is_bare_digit && cursor.peek().is_digit()) {
    refuse(token, "only the first digit after '_' is printed small; put braces round the number");
  } else {
    name_.index += "_" + *index;
    respell_name();
  }
}

void Scanner::scan_superscript(const Token& token, Cursor& cursor) {
  if (name_in_reach()) {
    Cursor ahead = cursor;
    const TokenSpan content = script_argument(ahead);
    const auto primes = std::count_if(content.begin(), content.end(),
                                      [](const Token& inner) { return inner.is("\\prime"); });
    const bool only_primes = primes > 0 && static_cast<std::size_t>(primes) == content.size();
    const std::optional<std::string> decoration =
        for_steps_ && is_typed_label(content) ? index_of(content) : decoration_of(content);
    if (only_primes ||
        (decoration && name_.stem != "e" && !options_.numbers.contains(*decoration))) {
      name_.primes.append(static_cast<std::size_t>(primes), '\'');
      if (decoration) {
        Symbol& symbol = symbols_[name_.symbol];
        name_.decoration += "_" + *decoration;
        symbol.variant += "up";
        symbol.is_joined = symbol.is_joined || !decoration_of(content);
      }
      cursor = ahead;
      return respell_name();
    }
    const std::string letters = text_of(content);
    if (!for_steps_ && name_.stem != "e" && letters.size() >= 3 && !follows_the_alphabet(letters) &&
        !options_.numbers.contains(symbols_[name_.symbol].text) &&
        std::all_of(content.begin(), content.end(), [](const Token& t) { return t.is_letter(); })) {
      cursor = ahead;
      return refuse(
          token, "the superscript '" + abbreviated(letters, 40) + "' may be a word or a product");
    }
  }
  scan_script(token, cursor);
}

void Scanner::scan_script(const Token& token, Cursor& cursor) {
  // In x^2_i the subscript still belongs to x.
  const Name base = name_in_reach() ? name_ : Name{};
  add(Symbol::Kind::mark, std::string(token.text), token);
  scan_argument(token, cursor);
  name_ = base;
  name_.reach = base.reach > 0 ? symbols_.size() : 0;
}

void Scanner::scan_prime(const Token& token) {
  if (!name_in_reach()) {
    return refuse(token, "it has a derivative (a prime on more than a name)", "'");
  }
  name_.primes += '\'';
  respell_name();
}

}  // namespace proviso::latex
