#include "latex/words.hpp"

#include "latex/commands.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

bool only_sets_font(const Token& token) {
  const Role role = meaning_of(token.text).role;
  return token.nesting() != 0 || role == Role::font || role == Role::font_switch ||
         role == Role::text || role == Role::ignored;
}

}  // namespace

Phrase phrase_of(std::string_view text) {
  const bool in_brackets = text.starts_with('(') || text.starts_with('[');
  text.remove_prefix(std::min(text.find_first_not_of("([, "), text.size()));
  const std::string words = in_lower_case(text);
  const std::string first = words.substr(0, words.find_first_of(" ,:)"));
  const auto begins = [&](std::initializer_list<std::string_view> starts) {
    return std::any_of(starts.begin(), starts.end(),
                       [&](std::string_view start) { return words.starts_with(start); });
  };
  if (is_one_of(first, {"or", "either", "unless", "except", "otherwise", "else", "iff", "implies",
                        "then", "not", "never", "only", "whp"}) ||
      begins({"if and only", "with prob", "with high", "w.p", "w.h.p", "for some", "is false",
              "is not", "does not", "fails"})) {
    return Phrase::logic;
  }
  if (is_one_of(first, {"for", "if", "when", "whenever", "provided"})) {
    return Phrase::range;
  }
  if (in_brackets || is_one_of(first, {"since", "because", "by", "as", "where", "with", "using",
                                       "from", "see", "due", "i.e.", "e.g.", "always", "holds"})) {
    return Phrase::aside;
  }
  return first == "and" ? Phrase::conjunction : Phrase::other;
}

std::optional<std::string> word_of(TokenSpan tokens) {
  std::string word;
  for (const Token& token : tokens) {
    if (token.is_letter() || (!word.empty() && token.is_digit())) {
      word += token.text;
    } else if (token.is("\\_") && !word.empty()) {
      word += '_';
    } else if (!only_sets_font(token)) {
      return std::nullopt;
    }
  }
  return word.empty() ? std::nullopt : std::optional(word);
}

std::optional<std::string> index_of(TokenSpan tokens) {
  std::string index;
  for (const Token& token : tokens) {
    const Meaning meaning = meaning_of(token.text);
    if (token.is_letter() || token.is_digit() || token.is("_")) {
      index += token.text;
    } else if (meaning.role == Role::letter || meaning.role == Role::function ||
               token.is("\\infty")) {
      index += meaning.value;
    } else if (is_one_of(token.text, {"+", "-"})) {
      index += token.is("+") ? "plus" : "minus";
    } else if (is_one_of(token.text, {"*", "\\ast", "\\star", "'"})) {
      index += token.is("'") ? "prime" : "star";
    } else if (is_one_of(token.text, {",", "\\_"})) {
      index += token.is(",") ? "__" : "_";
    } else if (!token.is_blank() && !token.is("\\,") && !only_sets_font(token)) {
      return std::nullopt;
    }
  }
  return index.empty() ? std::nullopt : std::optional(index);
}

std::optional<std::string> decoration_of(TokenSpan tokens) {
  const std::string text = plain_text(tokens);
  const std::optional<std::string> word = word_of(tokens);
  // \mathit is how a name of several letters is set, and that may well be an exponent.
  const bool is_upright = std::any_of(tokens.begin(), tokens.end(), [](const Token& token) {
    return is_one_of(token.text, {"\\text", "\\textrm", "\\mathrm", "\\rm"});
  });
  if (is_one_of(text, {"*", "\\ast", "\\star", "+", "-", "\\max", "\\min"}) ||
      (word && word->size() > 1 && is_upright)) {
    return index_of(tokens);
  }
  return std::nullopt;
}

bool follows_the_alphabet(std::string_view letters) {
  return std::adjacent_find(letters.begin(), letters.end(),
                            [](char a, char b) { return a + 1 != b; }) == letters.end();
}

bool looks_like_a_word(std::string_view letters) {
  for (const std::string_view function :
       {"log", "ln", "exp", "sin", "cos", "tan", "max", "min", "sqrt"}) {
    if (letters.find(function) != std::string_view::npos) {
      return true;
    }
  }
  if (is_one_of(letters, {"if", "or", "for", "and", "mod", "opt", "alg", "val", "Pr", "Var"})) {
    return true;
  }
  // A factor twice would be written as a square.
  if (std::adjacent_find(letters.begin(), letters.end()) != letters.end()) {
    return true;
  }
  if (follows_the_alphabet(letters)) {
    return false;
  }
  return (letters.size() >= 3 && std::all_of(letters.begin(), letters.end(), is_capital)) ||
         (letters.size() >= 4 && letters.find_first_of("aeiou") != std::string_view::npos);
}

bool is_typed_word(std::string_view letters) {
  if (is_one_of(letters, {"log", "ln", "lg", "polylog", "Pr", "arg", "sup", "inf", "lim", "deg",
                          "det", "gcd"})) {
    return true;
  }
  const bool has_logarithm =
      letters.find("log") != std::string_view::npos || letters.find("ln") != std::string_view::npos;
  return letters.size() > 2 && !has_logarithm && looks_like_a_word(letters);
}

bool is_label(TokenSpan tokens) {
  const std::optional<std::string> word = word_of(tokens);
  const bool has_font = std::ranges::any_of(tokens, [](const Token& token) {
    const Meaning meaning = meaning_of(token.text);
    return meaning.role == Role::text ||
           (meaning.value.empty() &&
            (meaning.role == Role::font || meaning.role == Role::font_switch));
  });
  return (word && has_font) || is_typed_label(tokens) ||
         is_one_of(plain_text(tokens),
                   {"*", "\\ast", "\\star", "+", "-", "\\max", "\\min", "\\infty"});
}

bool is_typed_label(TokenSpan tokens) {
  const std::optional<std::string> word = word_of(tokens);
  if (!word || !std::ranges::all_of(*word, [](char c) { return is_ascii_letter(c); }) ||
      follows_the_alphabet(*word)) {
    return false;
  }
  // Small letters may be several indices, as in x_{ikt}.
  return std::ranges::all_of(*word, is_capital) ||
         (word->size() > 2 && word->find_first_of("aeo") != std::string::npos) ||
         is_one_of(*word, {"in", "min", "mix", "fin", "init", "sum", "run", "cur", "curr", "right",
                           "high", "diff", "dist", "first", "mid", "sup", "inf", "lin", "up"});
}

}  // namespace proviso::latex
